using CellMatch.Radio.Antennas;
using static CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio.Layouts;

/// <summary>Rings of masts, each with three switchable sectors that face corners of its hexagon. Users are uniform, but not nearer than the least distance.</summary>
internal sealed class SectorMasts() : CellLayout("sectors")
{
    private static readonly double[] Azimuths = [0, 120, 240];

    public override KeyValues Keys { get; } = new() { [Masts] = 19, [SiteDistance] = 500, [WrapAround] = true, [Antenna] = null, [Tilt] = null };

    public override KeyValues Defaults { get; } = new()
    {
        [Users] = 570,
        [ScenarioKeys.PathLoss] = "uma",
        [ScenarioKeys.Power] = 46,
        [ScenarioKeys.Fading] = "none",
    };

    public override Placer Prepare(Scenario scenario)
    {
        var grid = new HexagonalGrid(scenario, Masts);
        int users = scenario.Count(Users);
        double spacing = scenario.Number(SiteDistance);
        double least = scenario.Number(MinDistance);
        if (least > spacing / 2)
        {
            throw new ScenarioException(
                MinDistance.Name, $"Users cannot keep {least} m from masts that are {spacing} m apart. Set '{MinDistance}' to at most {spacing / 2}.");
        }

        Station[] sectors = [.. grid.Sites.SelectMany((site, mast) => Azimuths.Select((azimuth, sector) => SectorAt(site, mast, sector, azimuth)))];
        return new Placer(streams => new Placement(sectors, Scatter.Stations(default, (users, streams.For(Purpose.Users), Anywhere))), (sectors.Length, users))
        {
            Sites = sectors,
            Wrapping = grid.Wrapping,
        };

        Position Anywhere(int index, ref RandomStream random)
        {
            Position mast = grid.Sites[random.Next(grid.Sites.Length)];
            while (true)
            {
                Position place = HexagonalGrid.InHexagon(mast, spacing, ref random);
                if (Wrapping.PlainSquared(mast, place) >= least * least)
                {
                    return place;
                }
            }
        }
    }

    private static Station SectorAt(Position site, int mast, int sector, double azimuth) => new(
        site, Details: new StationDetails { Id = FormattableString.Invariant($"m{mast + 1}-{sector + 1}"), Antenna = new AntennaDetails { Azimuth = azimuth } });
}
