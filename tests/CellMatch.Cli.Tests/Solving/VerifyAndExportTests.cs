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
    public void An_answer_that_partly_fails_gets_its_score()
    {
        string network = folder.Write("n.json", """
            {"version": 1, "noise_dbm": 0, "threshold_db": 0,
             "cells": [{"id": "m", "power_dbm": 0, "always_on": true}, {"id": "a", "power_dbm": 0}, {"id": "b", "power_dbm": 0}],
             "users": [{"id": "g", "served_by": "m"}, {"id": "x", "weight": 2}, {"id": "y", "weight": 5}],
             "gains": [[2, 1, 1], [0, 20, 1], [0, 9, 1]]}
            """);
        string result = folder.Write("r.json", """{"objective": 7, "assignments": [{"user": "x", "cell": "a"}, {"user": "y", "cell": "b"}]}""");
        JsonElement verdict = JsonElement.Parse(Tool.Run("verify", network, result, "--json").Output);

        Assert.Equal([2, 1, 1], new[] { "objective", "held", "protected_broken" }.Select(key => verdict.GetProperty(key).GetDouble()));
        Assert.Equal(2, verdict.GetProperty("violations").GetArrayLength());
        Assert.Equal([("x", 10, true), ("y", -10, false)], verdict.GetProperty("links").EnumerateArray().Select(Link));
        Assert.Equal([("g", -1.761, false)], verdict.GetProperty("protected").EnumerateArray().Select(Link));
        Assert.Contains("Held: 1 of 2 links, objective 2. Broken: 1 of 1 protected user.", Tool.Run("verify", network, result).Output, StringComparison.Ordinal);

        string plan = folder.Write("p.json", """
            {"goal": "coverage", "cells": [{"cell": "a"}, {"cell": "b"}], "assignments": [{"user": "x", "cell": "a"}, {"user": "y", "cell": "b"}]}
            """);
        Assert.Equal(2, JsonElement.Parse(Tool.Run("verify", network, plan, "--json").Output).GetProperty("objective").GetDouble());

        static (string, double, bool) Link(JsonElement link) =>
            (link.GetProperty("user").GetString()!, Math.Round(link.GetProperty("sinr_db").GetDouble(), 3), link.GetProperty("holds").GetBoolean());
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
