namespace CellMatch.Radio.Layouts;

/// <summary>Full rings of sites around one at the origin. Each has a hexagon with a corner to the north.</summary>
internal sealed class HexagonalGrid
{
    private static readonly double Root3 = Math.Sqrt(3);

    // Steps to the six neighbours, anticlockwise from the east, along axes that are 60 degrees apart.
    private static readonly (int Q, int R)[] Steps = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)];

    /// <param name="scenario">The keys.</param>
    /// <param name="count">The key that counts the sites.</param>
    /// <exception cref="ScenarioException">They do not fill their last ring.</exception>
    public HexagonalGrid(Scenario scenario, ScenarioKey count)
    {
        int rings = Rings(scenario.Count(count), count);
        double spacing = scenario.Number(ScenarioKeys.SiteDistance);
        Sites = [.. Grid(rings).Select(site => At(site, spacing))];
        Wrapping = scenario.Flag(ScenarioKeys.WrapAround) ? new([.. Shifts(rings).Select(shift => At(shift, spacing))]) : Wrapping.None;
    }

    public Position[] Sites { get; }

    public Wrapping Wrapping { get; }

    public static Position InHexagon(Position centre, double acrossSides, ref RandomStream random)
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

    private static int Rings(int sites, ScenarioKey key)
    {
        int rings = 0;
        while (SitesWithin(rings) < sites)
        {
            rings++;
        }

        return SitesWithin(rings) == sites ? rings : throw new ScenarioException(
            key.Name, $"Hexagonal rings hold 1, 7, 19, 37 or more {key}, but not {sites}. The next full number is {SitesWithin(rings)}.");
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
}
