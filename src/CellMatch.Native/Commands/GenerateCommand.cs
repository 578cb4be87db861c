using CellMatch.Formats;
using CellMatch.Native.Output;
using CellMatch.Native.Wire;
using CellMatch.Radio;

namespace CellMatch.Native.Commands;

/// <summary>Draws networks from a scenario.</summary>
internal static class GenerateCommand
{
    public static Reply Run(Request request, CancellationToken cancellation)
    {
        int? drops = (int?)request.Integer("drops", 1, Array.MaxLength);
        long first = request.Integer("first_drop", 0, long.MaxValue / 2) ?? 0;
        long seed = request.Integer("seed", long.MinValue) ?? 0;
        bool? isSparse = request.Value("sparse", Request.FlagOf);
        var batch = new ParallelBatch(drops ?? 1, request.Value("threads", OptionValues.Threads) ?? Environment.ProcessorCount);
        DropGenerator generator = ScenarioOf(request).Generator;
        var networks = new Network[drops ?? 1];
        batch.Run((index, _) => networks[index] = generator.Draw(seed, first + index, keepPositions: true, batch.ThreadsEach).Slot(0), cancellation);
        return NetworkArrays.Of(networks, isBatch: drops is not null, isSparse);
    }

    private static Scenario ScenarioOf(Request request)
    {
        Scenario scenario = Scenario.Paper;
        foreach (ScenarioKey key in ScenarioKeys.All)
        {
            scenario = request.Text(key.Name) is string text ? scenario.With(key, text) : scenario;
        }

        request.RefuseOthers();
        return SiteFiles.Load(scenario);
    }
}
