using System.Globalization;
using CellMatch.Formats;

namespace CellMatch.Cli.Tests.Tables;

/// <summary>Networks that nothing is wrong with raise no doubt as tables, in any unit and layout.</summary>
public sealed class CleanTableTests : IDisposable
{
    private const int Seeds = 4;

    private readonly TempFolder folder = new();

    /// <summary>A city is too large to be drawn again and again.</summary>
    public static TheoryData<string> PresetNames => [.. Radio.Presets.Names.Except(["city"])];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(PresetNames))]
    public void Presets(string preset) => Assert.All(Enumerable.Range(0, Seeds), seed => ReadsBack(Scenario.Preset(preset).Drop(seed)));

    [Fact]
    public void Every_benchmark_family()
    {
        const string Script = """
            import json, runpy, sys
            make = runpy.run_path(sys.argv[1])["make"]
            for family in sys.argv[2].split():
                for seed in range(40 if family == "small" else 2):
                    print(json.dumps(make(family, seed)))
            """;
        const string Families =
            "small paper16 disc30 field30 field20w field16low field20needy guard40 crowd10 d2d20 rayleigh10 faint10 square20 rooms4 floor9 tiers1";
        string path = folder.Write("families.jsonl", Python.Output(Script, Outside.Shared("tools/networks.py"), Families));
        Assert.All(NetworkFile.ReadAll(path), ReadsBack);
    }

    private static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private void ReadsBack(Network network)
    {
        var gains = new ReadOptions { Unit = ValueUnit.Linear, Power = Power.FromDbm(20), Noise = network.Noise, Threshold = network.Threshold };
        Func<double, string> inDb = gain => gain > 0 ? Text(Math.Round(10 * Math.Log10(gain), 2)) : "";
        string header = "user," + string.Join(',', network.Cells.Select(cell => cell.Id));
        (IEnumerable<string> Lines, ReadOptions Options)[] tables =
        [
            (Wide(Text, named: false), gains),
            (Wide(inDb, named: true).Prepend(header), gains with { Unit = ValueUnit.Db }),
            (Wide(gain => inDb(gain > 0 ? 1 / gain : 0), named: false), gains with { Unit = ValueUnit.LossDb }),
            (Long().Prepend("user,cell,gain"), gains with { Unit = ValueUnit.Db }),
        ];
        foreach (var (lines, options) in tables)
        {
            File.WriteAllLines(folder["t.csv"], lines);
            Assert.Equal(network.Gains.EntryCount, NetworkFile.Read(folder["t.csv"], options).Gains.EntryCount);
        }

        IEnumerable<string> Wide(Func<double, string> field, bool named) =>
            network.Users.Select((user, k) => (named ? user.Id + "," : "") + string.Join(',', network.Cells.Select((_, n) => field(network.Gains[k, n]))));

        IEnumerable<string> Long() =>
            network.Users.SelectMany(
                (user, k) => network.Gains.HeardCells(k).ToArray().Select(n => $"{user.Id},{network.Cells[n].Id},{inDb(network.Gains[k, n])}"));
    }
}
