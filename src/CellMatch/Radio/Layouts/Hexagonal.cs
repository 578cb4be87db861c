using static CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio.Layouts;

/// <summary>Rings of macros on a hexagonal grid. Small cells, and a share of the users, stand in clusters within the hexagons.</summary>
internal sealed class Hexagonal() : CellLayout("hexagonal")
{
    private static readonly double Root3 = Math.Sqrt(3);

    // Steps to the six neighbours, anticlockwise from the east, along axes that are 60 degrees apart.
    private static readonly (int Q, int R)[] Steps = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)];

    public override KeyValues Keys { get; } = new()
    {
        [Cells] = 28,
        [Macros] = 7,
        [MacroUsers] = 1,
        [SiteDistance] = 500,
        [Clusters] = 1,
        [ClusterRadius] = 50,
        [ClusterShare] = 0.67,
        [WrapAround] = true,
    };

    public override KeyValues Defaults { get; } = new()
    {
        [Users] = 70,
        [ScenarioKeys.PathLoss] = "umi",
        [ScenarioKeys.Power] = 30,
        [MacroPower] = 46,
        [MacroThreshold] = -6,
        [ScenarioKeys.Fading] = "none",
    };

    public override Placer Prepare(Scenario scenario)
    {
        var (users, cells, macros, spacing) = (scenario.Count(Users), scenario.Count(Cells), scenario.Count(Macros), scenario.Number(SiteDistance));
        var (clusters, radius, share) = (macros * scenario.Count(Clusters), scenario.Number(ClusterRadius), scenario.Number(ClusterShare));
        int rings = Rings(macros), macroUsers = macros * scenario.Count(MacroUsers);
        if (clusters > 0 && radius > spacing / 2)
        {
            throw new ScenarioException(ClusterRadius.Name,
                $"Clusters of radius {radius} m do not fit between macros {spacing} m apart. Set 'cluster_radius_m' to at most {spacing / 2}.");
        }

        Position[] sites = [.. Grid(rings).Select(site => At(site, spacing))];
        Spot onGrid = (int index, ref RandomStream _) => sites[index];
        Spot inTurn = (int index, ref RandomStream random) => InHexagon(sites[index % macros], spacing, ref random);
        Spot anywhere = (int _, ref RandomStream random) => InHexagon(sites[random.Next(macros)], spacing, ref random);
        return new Placer(Place, (macros + cells, macroUsers + users))
        {
            HasFixedRoles = macros == 1 || macroUsers == 0,
            Wrapping = scenario.Flag(WrapAround) ? new([.. Shifts(rings).Select(shift => At(shift, spacing))]) : Wrapping.None,
        };

        Placement Place(DropStreams streams)
        {
            // Centres keep a radius away from the hexagon's sides, so that a cluster lies wholly inside.
            Station[] centres = Scatter.Stations(default, (clusters, streams.For(Purpose.Clusters),
                (int index, ref RandomStream random) => InHexagon(sites[index % macros], spacing - (2 * radius), ref random)));
            Spot cell = (int index, ref RandomStream random) => Scatter.InDisc(centres[index % clusters].Position, radius, ref random);
            Spot user = (int index, ref RandomStream random) =>
            {
                // Both are drawn, so that another share moves only the users who change sides.
                Position inCluster = cell(random.Next(clusters), ref random), outside = anywhere(index, ref random);
                return random.NextDouble() < share ? inCluster : outside;
            };
            return new Placement(
                Scatter.Stations((macros, default, onGrid), (cells, streams.For(Purpose.Cells), clusters > 0 ? cell : inTurn)),
                Scatter.Stations((macroUsers, streams.For(Purpose.MacroUsers), inTurn),
                    (users, streams.For(Purpose.Users), clusters > 0 ? user : anywhere)));
        }
    }

    private static int Rings(int macros)
    {
        int rings = 0;
        while (SitesWithin(rings) < macros)
        {
            rings++;
        }

        return SitesWithin(rings) == macros ? rings : throw new ScenarioException(
            Macros.Name, $"Hexagonal rings hold 1, 7, 19, 37 or more macros, but not {macros}. The next full number is {SitesWithin(rings)}.");
    }

    private static int SitesWithin(int rings) => (3 * rings * (rings + 1)) + 1;

    private static IEnumerable<(int Q, int R)> Grid(int rings) =>
        (from ring in Enumerable.Range(1, rings)
         from side in Enumerable.Range(0, 6)
         from step in Enumerable.Range(0, ring)
         select Combine(side, ring, (side + 2) % 6, step)).Prepend((0, 0));

    // The six translations by which the rings tile the plane.
    private static IEnumerable<(int Q, int R)> Shifts(int rings) =>
        Enumerable.Range(0, 6).Select(side => Combine(side, rings + 1, (side + 1) % 6, rings));

    private static (int Q, int R) Combine(int first, int firstSteps, int second, int secondSteps) =>
        ((firstSteps * Steps[first].Q) + (secondSteps * Steps[second].Q), (firstSteps * Steps[first].R) + (secondSteps * Steps[second].R));

    private static Position At((int Q, int R) site, double spacing) => new(spacing * (site.Q + (site.R / 2.0)), spacing * site.R * Root3 / 2);

    private static Position InHexagon(Position centre, double acrossSides, ref RandomStream random)
    {
        while (true)
        {
            double x = random.NextDouble() - 0.5, y = ((2 * random.NextDouble()) - 1) / Root3;
            if (Math.Abs(x) + (Root3 * Math.Abs(y)) < 1)
            {
                return new(centre.X + (acrossSides * x), centre.Y + (acrossSides * y));
            }
        }
    }
}
