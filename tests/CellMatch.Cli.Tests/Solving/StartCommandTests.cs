using System.Text.Json.Nodes;
using CellMatch.Formats;

namespace CellMatch.Cli.Tests.Solving;

public sealed class StartCommandTests : IDisposable
{
    // The cells do not hear each other. Cell x reaches a and b, and cell y reaches c.
    private const string Before = """
        {"version": 1, "noise_dbm": 0, "threshold_db": 0, "cells": [{"id": "x", "power_dbm": 0}, {"id": "y", "power_dbm": 0}],
         "users": [{"id": "a", "weight": 2}, {"id": "b"}, {"id": "c"}], "gains": [[10, 0], [10, 0], [0, 10]]}
        """;

    // Now c has left, b weighs 0.5 more than a, and the order is another.
    private const string After = """
        {"version": 1, "noise_dbm": 0, "threshold_db": 0, "cells": [{"id": "y", "power_dbm": 0}, {"id": "x", "power_dbm": 0}],
         "users": [{"id": "b", "weight": 2.5}, {"id": "a", "weight": 2}], "gains": [[0, 10], [0, 10]]}
        """;

    private readonly TempFolder folder = new();
    private readonly string before, after;

    public StartCommandTests()
    {
        before = folder.Write("before.json", Before);
        after = folder.Write("after.json", After);
        _ = Tool.Output("solve", before, "--out", folder["start.json"]);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(".json")]
    [InlineData(".csv")]
    [InlineData(".mat")]
    [InlineData(".npz")]
    public void A_start_in_any_format_is_matched_by_id_and_the_result_verifies(string extension)
    {
        string file = folder["loop" + extension];
        _ = Tool.Output("solve", before, "--out", file);
        Assert.Equal(2, Solver.Solve(NetworkFile.Read(after), StartingFrom(file), TestContext.Current.CancellationToken).Start!.Objective);

        JsonNode result = JsonNode.Parse(Tool.Output("solve", after, "--start", file, "--handover-cost", "0.25", "--json", "--out", file))!;
        Assert.Equal((2.25, 2.25, 2.0), ((double)result["objective"]!, (double)result["bound"]!, (double)result["start_objective"]!));
        Assert.Equal((1, 1), ((int)result["start_links_gone"]!, (int)result["new_links"]!));
        Assert.Equal("""[{"user":"b","from":null,"to":"x"},{"user":"a","from":"x","to":null}]""", result["changes"]!.ToJsonString());
        Assert.Contains("objective 2.25", Tool.Output("verify", after, file), StringComparison.Ordinal);
    }

    [Fact]
    public void A_link_that_does_not_pay_for_its_handover_is_not_made()
    {
        string summary = Tool.Output("solve", after, "--start", folder["start.json"], "--handover-cost", "0.5");
        Assert.Contains("Objective 2, bound 2", summary, StringComparison.Ordinal);
        Assert.Contains("was worth 2, and 1 link of it had left the network. The answer has 0 changes", summary, StringComparison.Ordinal);
    }

    [Fact]
    public void A_false_count_of_new_links_does_not_verify_and_no_optimum_is_compared()
    {
        string honest = Tool.Output("solve", after, "--start", folder["start.json"], "--handover-cost", "0.25", "--json");
        Assert.Equal(1, Tool.Run("verify", after, folder.Write("false.json", honest.Replace("\"new_links\":1", "\"new_links\":0", StringComparison.Ordinal))).ExitCode);
        Assert.Equal(2, Tool.Run("verify", after, folder.Write("true.json", honest), "--compare").ExitCode);
    }

    [Fact]
    public void A_batch_takes_one_start_or_one_for_each_network()
    {
        string batch = folder.Write("batch.jsonl", string.Concat(Enumerable.Repeat(After.ReplaceLineEndings(" ") + "\n", 3)));
        const string OfA = """{"assignments": [{"user": "a", "cell": "x"}]}""", OfB = """{"assignments": [{"user": "b", "cell": "x"}]}""";
        Assert.Equal([2, 2, 2], StartObjectives(batch, folder["start.json"]));
        Assert.Equal([2, 2.5, 2], StartObjectives(batch, folder.Write("three.jsonl", $"{OfA}\n{OfB}\n{OfA}\n")));
        Assert.Equal([2.5], StartObjectives(batch, folder["three.jsonl"], "--network", "2"));
        Assert.Contains("fewer results", Tool.Run("solve", batch, "--start", folder.Write("two.jsonl", $"{OfA}\n{OfB}\n")).Error, StringComparison.Ordinal);
        Assert.Contains("more results", Tool.Run("solve", after, "--start", folder["two.jsonl"]).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"assignments": [{"user": "1", "cell": "1"}]}""", "None of its links is in the network")]
    [InlineData("""{"assignments": [{"user": "a", "cell": "x"}, {"user": "a", "cell": "y"}]}""", "serves user 'a' twice")]
    [InlineData("""{"assignments": [{"user": "a", "cell": "x"}, {"user": "b", "cell": "x"}]}""", "two users on one channel")]
    [InlineData("""{"serving_cell": [7, -1]}""", "There is no cell 7")]
    [InlineData("""{"goal": "max-min", "slots": [{"share": 1, "assignments": [{"user": "a", "cell": "x"}]}]}""", "holds a frame")]
    public void A_start_that_fits_no_answer_is_refused_with_its_file_and_cause(string start, string cause)
    {
        ProgramRun run = Tool.Run("solve", after, "--start", folder.Write("bad.json", start));
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        Assert.Contains("bad.json", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_negative_cost_is_refused() =>
        Assert.Contains("--handover-cost", Tool.Run("solve", after, "--start", folder["start.json"], "--handover-cost", "-1").Error, StringComparison.Ordinal);

    private static double[] StartObjectives(string networks, string start, params string[] more) =>
        [.. Tool.Output(["solve", networks, "--start", start, "--json", .. more]).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => (double)JsonNode.Parse(line)!["start_objective"]!)];

    private SolveOptions StartingFrom(string file) => new() { StartFrom = ResultFile.ReadStart(file, NetworkFile.Read(after)) };
}
