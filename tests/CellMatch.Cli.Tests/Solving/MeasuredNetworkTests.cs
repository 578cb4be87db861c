using System.Text.Json;
using static CellMatch.Cli.Tests.Solving.SolveCommandTests;

namespace CellMatch.Cli.Tests.Solving;

/// <summary>Public measurements, from their files to an answer. Work limits stand in for time limits, so that a slow machine changes nothing.</summary>
public sealed class MeasuredNetworkTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Uji_library_is_proved()
    {
        string[] network = [Data("uji-library/trn01rss.csv"), .. Levels, "--missing", "100"];
        JsonElement result = Solve([.. network, "--time-limit", "none"]);
        Assert.Equal(("optimal", 12, 9),
            (result.GetProperty("status").GetString(), result.GetProperty("served").GetInt32(), Served([.. network, "--algorithm", "mrcg"])));
        Assert.Equal(2, Tool.Run(["solve", .. network[..^2]]).ExitCode);
    }

    [Theory]
    [InlineData("uji-validation/validationData.csv", "--columns", "WAP*", 73, 100)]
    [InlineData("tampere-wifi/TUT2.mat", "--variable", "database.trainingMacs", 42, 49)]
    public void The_search_beats_the_greedy_rule(string file, string option, string value, int greedy, int atLeast)
    {
        string[] network = [Data(file), .. Levels, "--missing", "100", option, value];
        Assert.Equal(greedy, Served([.. network, "--algorithm", "mrcg"]));
        Assert.InRange(Served([.. network, "--work-limit", "2000000"]), atLeast, int.MaxValue);
    }

    [Theory]
    [InlineData("duke-cbrs-lte/Duke_CBRS.csv", "--user-column", "latitude,longitude", "--cell-column", "PCI", "--value-column", "rsrp")]
    [InlineData("kit-handover-rsrp/rsrp_30kmh_0.mat", "--transpose")]
    public void The_independent_checker_agrees(string file, params string[] options)
    {
        string[] network = [Data(file), .. Levels, .. options];
        _ = Tool.Output(["export", .. network, "--out", folder["n.jsonl"]]);
        JsonElement result = Solve([.. network, "--out", folder["r.jsonl"], "--out", folder["r.csv"]]);
        ProgramRun check = Outside.Run(
            Outside.Program("python3"), [Outside.Shared("tools/networks.py"), "check", folder["n.jsonl"], folder["r.jsonl"]]);
        Assert.Equal(("optimal", $"{result.GetProperty("served")}.0"), (result.GetProperty("status").GetString(), check.Output.Trim()));
        Assert.StartsWith("Valid", Tool.Output("verify", folder["n.jsonl"], folder["r.csv"]), StringComparison.Ordinal);
    }

    [Fact]
    public void Melbourne_goes_from_two_position_files_to_a_map()
    {
        string[] positions = ["--sites-file", Data("eua-melbourne/site-optus-melbCBD.csv"), "--users-file",
            Data("eua-melbourne/users-melbcbd-generated.csv"), "--seed", "3"];
        string summary = Tool.Output(["solve", .. positions, "--work-limit", "100000", "--out", folder["map.html"], "--out", folder["r.json"]]);
        Assert.Matches(@"^Served \d\d+ of 816 users", summary);
        Assert.Contains("10003026", File.ReadAllText(folder["map.html"]), StringComparison.Ordinal);
        Assert.StartsWith("Valid", Tool.Output(["verify", folder["r.json"], .. positions]), StringComparison.Ordinal);
    }

    private static string Data(string file) => Outside.Shared("data/" + file);
}
