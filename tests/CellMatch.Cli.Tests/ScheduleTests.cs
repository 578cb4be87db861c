using System.Text.Json.Nodes;

namespace CellMatch.Cli.Tests;

public sealed class ScheduleTests : IDisposable
{
    // One cell. Its two users within reach have weights 2.6 and 1, so the second gets slot 3 of the first 6, and the third none.
    private const string OneCell = """
        {"version": 1, "noise_dbm": 0, "threshold_db": 0, "cells": [{"id": "[red]", "power_dbm": 0}],
         "users": [{"id": "=1+1", "weight": 2.6}, {"id": "b"}, {"id": "far"}], "gains": [[10], [100], [0.1]]}
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_JSON_holds_the_slots_and_their_figures()
    {
        JsonNode result = JsonNode.Parse(Tool.Output("schedule", folder.Write("net.json", OneCell), "--slots", "6", "--algorithm", "exact", "--json"))!;
        Assert.Equal(["=1+1", "=1+1", "b", "=1+1", "=1+1", "=1+1"],
            result["slots"]!.AsArray().Select(slot => (string)slot!["assignments"]![0]!["user"]!));
        Assert.Equal(36.0 / (3 * 26), (double)result["jain_users"]!, 1e-12);
        Assert.Equal((1, 1, 6), ((double)result["jain_cells"]!, (double)result["mean_served"]!, (int)result["longest_wait"]!));
        Assert.Equal([(5, 1), (1, 3), (0, 6)], result["users"]!.AsArray().Select(user => ((int)user!["links"]!, (int)user["longest_wait"]!)));
    }

    [Fact]
    public void The_summary_states_the_figures_and_keeps_ids_as_text()
    {
        string summary = Tool.Output("schedule", folder.Write("net.json", OneCell), "--slots", "6");
        Assert.Contains("Jain's index: 0.462 between users, 1.000 between cells.", summary, StringComparison.Ordinal);
        Assert.Contains("Longest wait: 6 slots. Never served: 1 user; the others waited at most 3.", summary, StringComparison.Ordinal);
        Assert.Matches(@"\[red\] +6 +100.0% +0", summary);
    }

    // Later releases may add keys and columns, but those of version 1 keep their names and values.
    [Fact]
    public void Files_still_hold_what_the_stored_samples_hold()
    {
        Tool.Output("schedule", folder.Write("net.json", OneCell), "--slots", "3", "--algorithm", "exact",
            "--out", folder["s.json"], "--out", folder["s.csv"]);
        string samples = Path.Combine(Outside.RepositoryRoot, "tests", "CellMatch.Cli.Tests", "Fixtures");
        JsonNode written = JsonNode.Parse(File.ReadAllText(folder["s.json"]))!;
        Assert.All(JsonNode.Parse(File.ReadAllText(Path.Combine(samples, "schedule-v1.json")))!.AsObject(), pair =>
            Assert.True(JsonNode.DeepEquals(pair.Value, written[pair.Key])));
        Assert.Equal(File.ReadLines(Path.Combine(samples, "schedule-v1.csv")), File.ReadLines(folder["s.csv"]), (stored, line) =>
            line.StartsWith(stored, StringComparison.Ordinal));
        Assert.StartsWith("1,'=1+1,[red],10,", File.ReadLines(folder["s.csv"]).ElementAt(1), StringComparison.Ordinal);
    }

    [Fact]
    public void Fading_follows_the_seed_and_not_the_threads()
    {
        string[] arguments = ["schedule", folder.Write("net.json", OneCell), "--fading", "rayleigh", "--json"];
        string first = Tool.Output([.. arguments, "--threads", "1"]);
        Assert.Equal(first, Tool.Output([.. arguments, "--threads", "2"]));
        Assert.NotEqual(JsonNode.Parse(first)!["slots"]!.ToJsonString(),
            JsonNode.Parse(Tool.Output([.. arguments, "--seed", "1"]))!["slots"]!.ToJsonString());
    }

    [Fact]
    public void Weights_make_a_measured_network_fairer()
    {
        double Jain(string fairness) => (double)JsonNode.Parse(Tool.Output(
            "schedule", Outside.Shared("data/uji-library/trn01rss.csv"), "--unit", "dbm", "--missing", "100",
            "--noise-dbm", "-95", "--threshold-db", "10",
            "--algorithm", "mrcg", "--slots", "60", "--fairness", fairness, "--json"))!["jain_users"]!;

        // Without weights the greedy rule serves the same 9 of the 576 users in every slot.
        Assert.Equal(9.0 / 576, Jain("none"), 1e-12);
        Assert.InRange(Jain("users"), 5 * 9.0 / 576, 1);
    }

    [Theory]
    [InlineData("--slots 0", "--slots")]
    [InlineData("--fairness user", "Did you mean 'users'?")]
    [InlineData("--rician-k-db 3", "--fading rician")]
    [InlineData("--reliability 0.9 --fading rayleigh", "Use one of the two")]
    [InlineData("--out schedule.html", ".json, .csv")]
    public void Bad_options_are_refused(string options, string message)
    {
        ProgramRun run = Tool.Run(["schedule", folder.Write("net.json", OneCell), .. options.Split(' ')]);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }
}
