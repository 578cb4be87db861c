namespace CellMatch.Cli.Tests.Frames;

/// <summary>The summaries do not claim more than their bounds show.</summary>
public sealed class FrameSummaryTests : IDisposable
{
    private const string Office = "examples/office.json";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("solve")]
    [InlineData("frame", "--goal", "proportional")]
    public void A_heuristic_says_that_its_gap_is_to_a_loose_bound(params string[] command)
    {
        Assert.Matches(@"(?s)gap at most \d.*loose bound.*verify --compare", Tool.Output([.. command, Office, "--algorithm", "mrcg"]));
        Assert.DoesNotMatch("at most|loose", Tool.Output([.. command, Office]));
    }

    [Fact]
    public void So_does_a_batch()
    {
        _ = Tool.Output("generate", "--drops", "3", "--out", folder["drops.jsonl"]);
        Assert.Matches("loose bound.*verify --compare", Tool.Output("solve", folder["drops.jsonl"], "--algorithm", "mrcg"));
        Assert.DoesNotContain("loose", Tool.Output("solve", folder["drops.jsonl"]));
    }

    // Two users share one cell, at the rates 1 and 2, and each needs one slot of two.
    [Fact]
    public void Without_a_bottleneck_the_worst_served_are_listed_beside_their_baseline()
    {
        string network = folder.Write("n.json", """
            {"version": 1, "noise_dbm": 0, "threshold_db": -3, "cells": [{"id": "c", "power_dbm": 0}], "users": [{"id": "near"}, {"id": "far"}], "gains": [[3], [1]]}
            """);
        string summary = Tool.Output("frame", network, "--rate", "shannon");

        Assert.Contains("The bound shows no bottleneck. Worst served: 'far', 'near'.", summary);
        Assert.Matches(@"(?s)per frame +throughput +baseline.*near +1 +2 +1 +1 .*far +1 +1 +0\.5 +0\.5 .*in bit/s/Hz", summary);
        Assert.Contains("All users get the same", Tool.Output("frame", network));
    }
}
