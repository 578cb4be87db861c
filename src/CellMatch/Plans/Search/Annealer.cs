namespace CellMatch.Plans.Search;

/// <summary>
/// Simulated annealing over the settings of some cells. A move gives a cell another setting, or hands it that of a cell which covers one of
/// its points. Protected users are never given up. Cost and changes have prices, which rise while the plan is beyond its limit and fall
/// while it is within, so the search keeps crossing the limit and meets many plans that just fit.
/// </summary>
internal sealed class Annealer
{
    private const long StepsEachPause = 1_000_000;

    private const int Off = PlanProblem.Off, MovesEachUpdate = 32, NearestCells = 12;

    /// <summary>Of eight moves, these change one cell, and these swap the settings of two.</summary>
    private const int SingleMoves = 2, Swaps = 4;

    /// <summary>In mean weights: the first temperature if a cell serves one user, the last, and the price of what only breaks ties.</summary>
    private const double FirstHeat = 0.45, LastHeat = 0.1, TiePrice = 0.01;

    /// <summary>The factor by which a price moves at each update.</summary>
    private const double PriceStep = 1.003;

    private readonly PlanProblem problem;
    private readonly Ranking ranking;
    private readonly double leastCostPrice, mostCostPrice, leastChangePrice;

    /// <summary>The settings of the run's best plan, and the cells that have moved since.</summary>
    private readonly int[] bestSettings;

    private readonly List<int> moved = [];
    private readonly bool[] hasMoved;
    private RandomStream random;
    private Score? best;
    private double costPrice, changePrice;

    public Annealer(PlanState state)
    {
        problem = state.Problem;
        ranking = state.Ranking;
        random = state.NewRandom();
        Plan = new WorkingPlan(problem);
        bestSettings = new int[Plan.Settings.Length];
        hasMoved = new bool[Plan.Settings.Length];
        double[] costs = [.. problem.Switchable.Select(cell => problem.Costs[cell]).Where(cost => cost > 0).DefaultIfEmpty(1)];
        leastChangePrice = TiePrice * problem.MeanWeight;
        leastCostPrice = leastChangePrice / 10 / costs.Average();
        mostCostPrice = problem.TotalWeight / costs.Min();
        costPrice = LimitsCost ? problem.MeanWeight / costs.Average() : leastCostPrice;
        changePrice = ranking.LimitsChanges ? problem.MeanWeight : leastChangePrice;
    }

    public WorkingPlan Plan { get; }

    /// <summary>A temperature at which whole cells still come and go. It grows with the users that a cell of the loaded plan serves.</summary>
    public double Heat { get; private set; }

    private bool LimitsCost => ranking.SeeksCheapest || double.IsFinite(ranking.Budget);

    /// <summary>Loads the best plan of a lane, or without one the plan nearest to today.</summary>
    public void Load(ScoredPlan? plan)
    {
        Plan.Load(plan?.Settings ?? problem.NearestToToday(), plan?.CellOfUser);
        Plan.Settings.CopyTo(bestSettings, 0);
        int on = problem.Switchable.Count(cell => Plan.Settings[cell] != Off);
        Heat = FirstHeat * problem.MeanWeight * Math.Sqrt(Math.Max(1, Plan.Score.Covered / problem.MeanWeight / Math.Max(1, on)));
    }

    /// <summary>Goes back to settings that it had before.</summary>
    public void Restore(int[] settings)
    {
        Plan.Load(settings);
        settings.CopyTo(bestSettings, 0);
    }

    /// <summary>Cools from a temperature in this many moves, and pauses now and then. It ends at the best plan that it met.</summary>
    /// <param name="cells">Those that start moves.</param>
    /// <param name="moves">The length of the run.</param>
    /// <param name="firstHeat">The first temperature, as a weight.</param>
    /// <param name="mayEndWorse">Whether the first half of the run is forgotten, so that the run gives one of its own.</param>
    public IEnumerable<long> Cool(int[] cells, long moves, double firstHeat, bool mayEndWorse = false)
    {
        best = Plan.Beats(ranking, null) ? Plan.Score : null;
        double lastHeat = Math.Min(firstHeat, LastHeat * problem.MeanWeight);
        for (long made = 0; made < moves; made += MovesEachUpdate)
        {
            best = mayEndWorse && made <= moves / 2 ? null : best;
            double heat = firstHeat + ((lastHeat - firstHeat) * made / moves);
            for (int move = 0; move < MovesEachUpdate; move++)
            {
                Propose(cells[random.Next(cells.Length)], heat);
            }

            UpdatePrices();
            Plan.Count(MovesEachUpdate * 45);
            if (Plan.Steps > StepsEachPause)
            {
                yield return Plan.TakeSteps();
            }
        }

        ReturnToBest();
        Tidy(cells);
    }

    /// <summary>Some cells that share points, found from one or two at random.</summary>
    public int[] Region(int size)
    {
        List<int> cells = [problem.Switchable[random.Next(problem.Switchable.Length)]];
        HashSet<int> seen = [cells[0]];
        bool spansTwoPlaces = (LimitsCost || ranking.LimitsChanges) && random.Next(2) == 0;
        for (int tries = 0; cells.Count < size && tries < 20 * size; tries++)
        {
            // Drawing from the earlier cells more often keeps the region round.
            int cell = tries == 0 && spansTwoPlaces ? problem.Switchable[random.Next(problem.Switchable.Length)]
                : NeighbourOf(cells[random.Next(1 + random.Next(cells.Count))]);
            if (problem.Choices[cell].Length > 1 && seen.Add(cell))
            {
                cells.Add(cell);
            }

            Plan.Count(40);
        }

        return [.. cells];
    }

    /// <summary>Takes the working plan for the best of the run, after changes from outside.</summary>
    public void Adopt(IEnumerable<int> cells)
    {
        foreach (int cell in cells)
        {
            bestSettings[cell] = Plan.Settings[cell];
        }
    }

    private int NeighbourOf(int cell)
    {
        int[] points = problem.PointsOf[cell];
        if (points.Length == 0)
        {
            return cell;
        }

        int[] near = problem.CellsOf[points[random.Next(points.Length)]];
        return near[random.Next(near.Length <= NearestCells || random.Next(4) == 0 ? near.Length : NearestCells)];
    }

    private int AnyChoice(int cell) => problem.Choices[cell][random.Next(problem.Choices[cell].Length)];

    private void Propose(int cell, double heat)
    {
        int was = Plan.Settings[cell], kind = random.Next(8);
        int other = kind < SingleMoves ? cell : NeighbourOf(cell);
        if (other == cell)
        {
            int setting = problem.KnowsToday && kind == 0 ? problem.TodayOf(cell) : AnyChoice(cell);
            if (setting != was && problem.Allows(cell, setting))
            {
                Try(cell, setting, cell, Off, heat);
            }

            return;
        }

        // The cell takes the other's setting. That takes the cell's own in return, or any.
        int taken = Plan.Settings[other], given = kind < SingleMoves + Swaps ? was : AnyChoice(other);
        if (taken == was || given == taken || !problem.Allows(cell, taken) || !problem.Allows(other, given))
        {
            return;
        }

        if (taken == Off)
        {
            Try(other, given, cell, Off, heat);
        }
        else
        {
            Try(cell, taken, other, given, heat);
        }
    }

    /// <summary>Most moves fail, so the last step of one is judged before it is made.</summary>
    private void Try(int cell, int setting, int other, int otherSetting, double heat)
    {
        int violations = Plan.Violations;
        double least = Worth() - (heat * random.NextExponential());
        Plan.Put(cell, Off);
        Plan.Put(other, otherSetting);
        if (setting != Off && violations == 0 && !problem.HasCapacities)
        {
            double price = (costPrice * problem.Costs[cell]) + (changePrice * (problem.ChangeOf(cell, setting) - problem.ChangeOf(cell, Off)));
            if (Worth() + Plan.GainOf(cell, setting) - price < least)
            {
                Plan.Undo();
                return;
            }
        }

        Plan.Put(cell, setting);
        if (Plan.Violations > violations || (Plan.Violations == violations && Worth() < least))
        {
            Plan.Undo();
            return;
        }

        Keep();
    }

    private double Worth()
    {
        Score score = Plan.Score;
        return score.Covered - (costPrice * score.Cost) - (changePrice * score.Changes);
    }

    private void Keep()
    {
        foreach (var (cell, _) in Plan.OnTrial)
        {
            if (!hasMoved[cell])
            {
                hasMoved[cell] = true;
                moved.Add(cell);
            }
        }

        Plan.Keep();
        if (Plan.Beats(ranking, best))
        {
            best = Plan.Score;
            Adopt(moved);
            ForgetMoves();
        }
    }

    private void ForgetMoves()
    {
        moved.ForEach(cell => hasMoved[cell] = false);
        moved.Clear();
    }

    private void UpdatePrices()
    {
        Score score = Plan.Score;
        if (LimitsCost)
        {
            bool mustSave = ranking.SeeksCheapest ? score.Covered >= ranking.Target : score.Cost > ranking.Budget;
            costPrice = Math.Clamp(mustSave ? costPrice * PriceStep : costPrice / PriceStep, leastCostPrice, Math.Max(leastCostPrice, mostCostPrice));
        }

        if (ranking.LimitsChanges)
        {
            double most = problem.TotalWeight + (costPrice * score.Cost);
            changePrice = Math.Clamp(score.Changes > ranking.MostChanges ? changePrice * PriceStep : changePrice / PriceStep, leastChangePrice, most);
        }
    }

    /// <summary>A run that met no valid plan stays where it is.</summary>
    private void ReturnToBest()
    {
        if (best is null)
        {
            Adopt(moved);
        }

        moved.ForEach(cell => Plan.Put(cell, bestSettings[cell]));
        Plan.Keep();
        ForgetMoves();
    }

    /// <summary>Takes back each change, and switches off each cell, that gains nothing.</summary>
    private void Tidy(int[] cells)
    {
        foreach (int cell in best is null ? [] : cells)
        {
            foreach (int setting in (ReadOnlySpan<int>)[problem.TodayOf(cell), Off])
            {
                Score before = Plan.Score;
                if (setting != Plan.Settings[cell] && problem.Allows(cell, setting))
                {
                    Plan.Put(cell, setting);
                    Plan.Settle(isKept: Plan.Beats(ranking, before));
                }
            }
        }

        Adopt(cells);
    }
}
