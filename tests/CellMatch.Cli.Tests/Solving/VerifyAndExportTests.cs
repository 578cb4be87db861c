using System.Text.Json;
using static CellMatch.Cli.Tests.Solving.SolveCommandTests;

namespace CellMatch.Cli.Tests.Solving;

public sealed class VerifyAndExportTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_violation_is_named_and_gives_exit_status_1()
    {
        string result = folder.Write("r.json", """{"assignments": [{"user": "garage", "cell": "lab"}]}""");
        ProgramRun run = Tool.Run("verify", Office, result);
        Assert.Equal(1, run.ExitCode);
        Assert.Matches("(?s)^Not valid.*'garage' on cell 'lab'.*below its threshold", run.Output);
        Assert.True(JsonElement.Parse(Tool.Output("verify", Office, result, "--threshold-db", "-30", "--json")).GetProperty("valid").GetBoolean());
    }

    [Fact]
    public void Flags_replace_the_recorded_rules()
    {
        _ = Tool.Output("solve", Office, "--channels", "2", "--out", folder["r.csv"]);
        Assert.Equal(1, Tool.Run("verify", Office, folder["r.csv"], "--channels", "1").ExitCode);
    }

    [Fact]
    public void A_batch_is_verified_whole_or_in_part_and_counts_must_match()
    {
        _ = Tool.Output("generate", "--seed", "1", "--out", folder["a.jsonl"]);
        _ = Tool.Output("export", Office, "--out", folder["b.jsonl"]);
        string batch = folder.Write("n.jsonl", File.ReadAllText(folder["a.jsonl"]) + File.ReadAllText(folder["b.jsonl"]));
        Assert.Contains("2 networks: ", Tool.Output("solve", batch, "--out", folder["all.json"]), StringComparison.Ordinal);
        string second = folder.Write("second.json", Tool.Output("solve", batch, "--network", "2", "--json"));
        Assert.StartsWith("Valid: all 2", Tool.Output("verify", batch, folder["all.json"]), StringComparison.Ordinal);
        Assert.All([folder["all.json"], second],
            result => Assert.StartsWith("Valid: 4 users", Tool.Output("verify", batch, result, "--network", "2"), StringComparison.Ordinal));
        Assert.Equal((2, 2), (Tool.Run("verify", batch, second).ExitCode, Tool.Run("verify", Office, folder["all.json"]).ExitCode));
    }

    [Fact]
    public void An_exported_model_has_the_same_optimum_in_another_solver()
    {
        _ = Tool.Output("export", Office, "--out", folder["m.lp"], "--out", folder["m.mps"]);
        Assert.Matches(@"Objective value:\s+4\.0", Outside.Run(Outside.Program("cbc"), [folder["m.lp"], "solve"]).Output);
        Assert.Matches(@"Objective value:\s+-4\.0", Outside.Run(Outside.Program("cbc"), [folder["m.mps"], "solve"]).Output);
    }

    [Fact]
    public void Export_refuses_what_the_file_would_lose() =>
        Assert.Equal((2, false), (Tool.Run("export", Office, "--channels", "2", "--out", folder["n.json"]).ExitCode, File.Exists(folder["n.json"])));
}
