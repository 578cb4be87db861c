namespace CellMatch.Plans.Search;

/// <summary>
/// Which covered points are served where cells have capacities, mended around each change by short augmenting paths. It is valid, and close to
/// the best matching that <see cref="UserMatching"/> would find.
/// </summary>
internal sealed class LocalMatching
{
    private const int Unserved = -1, LongestPath = 2;

    private readonly PlanProblem problem;
    private readonly CoverageCount coverage;
    private readonly int[] settings, linkOf, load;

    /// <summary>By cell, and in the order of its points, its place among the links of each.</summary>
    private readonly int[][] placesOf;

    private readonly List<(int Point, int Link)> log = [];
    private readonly List<int> freed = [];
    private readonly bool hasEqualWeights;

    /// <summary>Follows these settings as their owner changes them, and starts with nobody served.</summary>
    public LocalMatching(PlanProblem problem, CoverageCount coverage, int[] settings)
    {
        this.problem = problem;
        this.coverage = coverage;
        this.settings = settings;
        linkOf = Array.ConvertAll(problem.Users, _ => Unserved);
        load = new int[settings.Length];
        placesOf = [.. problem.PointsOf.Select((points, cell) => Array.ConvertAll(points, point => Array.IndexOf(problem.CellsOf[point], cell)))];
        hasEqualWeights = Array.TrueForAll(problem.Quanta, quanta => quanta == problem.Quanta[0]);
    }

    /// <summary>The quanta of the served points.</summary>
    public int Served { get; private set; }

    /// <summary>The work so far.</summary>
    public long Steps { get; private set; }

    /// <summary>Takes a whole matching, given as each user's cell, as far as its links hold here.</summary>
    public void Adopt(int[] cellOfUser)
    {
        for (int point = 0; point < linkOf.Length; point++)
        {
            int link = Array.IndexOf(problem.CellsOf[point], cellOfUser[problem.Users[point]]);
            Set(point, link >= 0 && Holds(point, link) ? link : Unserved);
        }
    }

    /// <summary>Follows a change of one cell's setting.</summary>
    public void Mend(int cell)
    {
        freed.Clear();
        foreach (int block in problem.Blocks.OfCell[cell].Blocks)
        {
            for (int point = block * GainBlocks.Width; point < Math.Min((block + 1) * GainBlocks.Width, linkOf.Length); point++)
            {
                MendPoint(point);
            }
        }

        freed.Add(cell);
        freed.ForEach(open => Fill(open, LongestPath));
        Steps += 4 * GainBlocks.Width * problem.Blocks.OfCell[cell].Blocks.Length;
    }

    public void Keep() => log.Clear();

    public void Undo()
    {
        for (int at = log.Count - 1; at >= 0; at--)
        {
            Set(log[at].Point, log[at].Link);
        }

        log.Clear();
    }

    private void MendPoint(int point)
    {
        if (linkOf[point] != Unserved && !Holds(point, linkOf[point]))
        {
            freed.Add(problem.CellsOf[point][linkOf[point]]);
            Move(point, Unserved);
        }

        if (linkOf[point] == Unserved && coverage.IsCovered(point))
        {
            Serve(point);
        }
    }

    /// <summary>Gives a point a cell with room, or else the place of a lighter point, which is then tried in turn.</summary>
    private void Serve(int point)
    {
        int[] cells = problem.CellsOf[point];
        int lightest = point, linkOfLightest = Unserved;
        for (int link = 0; link < cells.Length; link++)
        {
            if (!Holds(point, link))
            {
                continue;
            }

            if (load[cells[link]] < problem.Capacities[cells[link]])
            {
                Move(point, link);
                return;
            }

            if (!hasEqualWeights && LightestOn(cells[link]) is int other && problem.Quanta[other] < problem.Quanta[lightest])
            {
                lightest = other;
                linkOfLightest = link;
            }
        }

        if (lightest != point)
        {
            Move(lightest, Unserved);
            Move(point, linkOfLightest);
            Serve(lightest);
        }
    }

    private int? LightestOn(int cell)
    {
        int? lightest = null;
        int[] points = problem.PointsOf[cell];
        for (int at = 0; at < points.Length; at++)
        {
            bool isLighter = linkOf[points[at]] == placesOf[cell][at] && (lightest is not int other || problem.Quanta[points[at]] < problem.Quanta[other]);
            lightest = isLighter ? points[at] : lightest;
        }

        Steps += 2 * points.Length;
        return lightest;
    }

    /// <summary>Gives a cell's room to unserved points, or to points of full cells that can then take one.</summary>
    private void Fill(int cell, int pathLength)
    {
        int[] points = problem.PointsOf[cell];
        while (load[cell] < problem.Capacities[cell] && HeaviestWaiting(cell) is int at)
        {
            Move(points[at], placesOf[cell][at]);
        }

        for (int at = 0; pathLength > 1 && at < points.Length && load[cell] < problem.Capacities[cell]; at++)
        {
            int point = points[at], link = linkOf[point];
            int other = link == Unserved ? cell : problem.CellsOf[point][link];
            if (other != cell && load[other] == problem.Capacities[other] && Holds(point, placesOf[cell][at]))
            {
                Move(point, placesOf[cell][at]);
                Fill(other, pathLength - 1);
            }
        }
    }

    /// <summary>The place among a cell's points of the heaviest one that it covers and that is unserved.</summary>
    private int? HeaviestWaiting(int cell)
    {
        int? heaviest = null;
        int[] points = problem.PointsOf[cell];
        for (int at = 0; at < points.Length; at++)
        {
            bool isHeavier = linkOf[points[at]] == Unserved && (heaviest is not int other || problem.Quanta[points[at]] > problem.Quanta[points[other]]);
            heaviest = isHeavier && Holds(points[at], placesOf[cell][at]) ? at : heaviest;
        }

        Steps += 2 * points.Length;
        return heaviest;
    }

    private bool Holds(int point, int link)
    {
        Steps += 6;
        int cell = problem.CellsOf[point][link];
        if (!problem.Network.IsAlwaysOn[cell])
        {
            return settings[cell] != PlanProblem.Off && coverage.Holds(point, link, problem.ChannelOf(settings[cell]));
        }

        int channel = 0;
        while (channel < problem.Channels.Length && !coverage.Holds(point, link, channel))
        {
            channel++;
        }

        return channel < problem.Channels.Length;
    }

    private void Move(int point, int link)
    {
        log.Add((point, linkOf[point]));
        Set(point, link);
    }

    private void Set(int point, int link)
    {
        Count(point, -1);
        linkOf[point] = link;
        Count(point, 1);
    }

    private void Count(int point, int sign)
    {
        if (linkOf[point] != Unserved)
        {
            load[problem.CellsOf[point][linkOf[point]]] += sign;
            Served += sign * problem.Quanta[point];
        }
    }
}
