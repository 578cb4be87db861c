using static CellMatch.Radio.Layouts.HexagonalGrid;
using static CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio.Layouts;

/// <summary>Rings of macros on a hexagonal grid. Small cells, and a share of the users, stand in clusters within the hexagons.</summary>
internal sealed class Hexagonal() : CellLayout("hexagonal")
{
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
        var grid = new HexagonalGrid(scenario, Macros);
        int macroUsers = macros * scenario.Count(MacroUsers);
        if (clusters > 0 && radius > spacing / 2)
        {
            throw new ScenarioException(ClusterRadius.Name,
                $"Clusters of radius {radius} m do not fit between macros {spacing} m apart. Set 'cluster_radius_m' to at most {spacing / 2}.");
        }

        Position[] sites = grid.Sites;
        Spot onGrid = (int index, ref RandomStream _) => sites[index];
        Spot inTurn = (int index, ref RandomStream random) => InHexagon(sites[index % macros], spacing, ref random);
        Spot anywhere = (int _, ref RandomStream random) => InHexagon(sites[random.Next(macros)], spacing, ref random);
        return new Placer(Place, (macros + cells, macroUsers + users))
        {
            HasFixedRoles = macros == 1 || macroUsers == 0,
            Wrapping = grid.Wrapping,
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
}
