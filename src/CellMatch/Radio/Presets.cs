using static CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio;

/// <summary>Named starting points. The keys' own defaults are the paper's, and each layout brings those that suit it.</summary>
internal static class Presets
{
    public const string Paper = "paper";

    private static readonly OrderedDictionary<string, KeyValues> Table = new()
    {
        [Paper] = [],
        ["poisson"] = new()
        {
            [Layout] = "poisson",
            [Users] = 60,
            [Cells] = 30,
            [Width] = 300,
            [Depth] = 300,
            [ScenarioKeys.PathLoss] = "umi",
            [ScenarioKeys.Power] = 30,
            [Threshold] = 6,
        },
        ["hetnet"] = new() { [Layout] = "hexagonal" },
        ["indoor"] = new() { [Layout] = "indoor" },
        ["rural"] = new()
        {
            [Layout] = "hexagonal",
            [ScenarioKeys.PathLoss] = "rma",
            [Frequency] = 0.7,
            [SiteDistance] = 1732,
            [ClusterRadius] = 150,
            [CellHeight] = 10,
        },
        ["city"] = new()
        {
            [Users] = 100_000,
            [Cells] = 20_000,
            [Macros] = 0,
            [Radius] = 700,
            [ScenarioKeys.Power] = 30,
            [Threshold] = 6,
            [Heard] = 32,
        },
        ["d2d"] = new()
        {
            [Layout] = "pairs",
            [ScenarioKeys.Power] = 40,
            [Threshold] = RateModel.NoThresholdDb,
            [Bandwidth] = 5,
            [NoiseFigure] = 5,
            [MinDistance] = 1,
            [ScenarioKeys.Fading] = "none",
        },
        ["rooms"] = new()
        {
            [Layout] = "rooms",
            [MinPower] = 10,
            [Threshold] = 0,
            [NoiseFigure] = 7.02,
            [ScenarioKeys.Fading] = "none",
        },
        ["urban-macro"] = Calibration("uma", siteDistance: 500, leastDistance: 35, powerDbm: 49),
        ["urban-micro"] = Calibration("umi", siteDistance: 200, leastDistance: 10, powerDbm: 44),
    };

    public static IEnumerable<string> Names => Table.Keys;

    public static KeyValues Named(string name) => Table[name];

    /// <summary>A drop of the large-scale calibration in 3GPP TR 38.901, 7.8.1.</summary>
    private static KeyValues Calibration(string model, double siteDistance, double leastDistance, double powerDbm) => new()
    {
        [Layout] = "sectors",
        [ScenarioKeys.PathLoss] = model,
        [SiteDistance] = siteDistance,
        [MinDistance] = leastDistance,
        [ScenarioKeys.Power] = powerDbm,
        [Frequency] = 6,
        [Antenna] = "array",
        [Tilt] = 12,
        [IndoorShare] = 0.8,
    };
}
