using System.Text.Json;

namespace CellMatch.Cli.Tests.Rates;

/// <summary>Two pairs, each with an SNR of 15 and an INR of 100. The optimum is one link alone, at 4 bit/s/Hz.</summary>
public sealed class PowerCommandTests : IDisposable
{
    private const string Pairs = """
        {"version": 1, "noise_dbm": 0, "threshold_db": -200, "cells": [{"id": "a", "power_dbm": 0}, {"id": "b", "power_dbm": 0}],
         "users": [{"id": "1", "allowed_cells": ["a"]}, {"id": "2", "allowed_cells": ["b"]}], "gains": [[15, 100], [100, 15]]}
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("own.json", """{"assignments": [{"user": "1", "cell": "a", "power_dbm": 0}, {"user": "2", "cell": "b", "power_dbm": null}]}""")]
    [InlineData("own.json", """{"assignments": [{"user": "1", "cell": "a", "power_dbm": 0}, {"user": "2", "cell": "b", "power_dbm": -9999}]}""")]
    [InlineData("own.csv", "user,cell,power_dbm\n1,a,0\n2,b,-inf\n")]
    [InlineData("own.csv", "user,cell,power_dbm\n1,a,0\n2,b,-380\n")]
    public void A_power_of_next_to_nothing_is_a_silent_link(string name, string answer)
    {
        JsonElement verdict = JsonElement.Parse(Tool.Output("verify", folder.Write("pairs.json", Pairs), folder.Write(name, answer), "--rate", "shannon", "--compare", "--json"));
        Assert.Equal(4, verdict.GetProperty("objective").GetDouble(), 12);
        Assert.Equal(4, verdict.GetProperty("optimum").GetDouble(), 12);
        Assert.InRange(verdict.GetProperty("bound").GetDouble(), 4, 4.004);
        Assert.Equal((1, 0), (verdict.GetProperty("held").GetInt32(), verdict.GetProperty("gap").GetDouble()));
    }

    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("mat")]
    [InlineData("npz")]
    public void A_stored_result_keeps_its_tolerance_and_verifies(string format)
    {
        string network = folder.Write("pairs.json", Pairs), result = folder["result." + format];
        _ = Tool.Output("solve", network, "--rate", "shannon", "--power-control", "--tolerance", "0.2", "--out", result);
        Assert.Contains("a tolerance of 0.2", Tool.Output("verify", network, result, "--compare"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(4.003, 0)]
    [InlineData(4.005, 1)]
    [InlineData(3.999, 1)]
    public void An_optimal_results_bound_must_lie_within_the_tolerance_above_it(double bound, int exitCode)
    {
        string claim = FormattableString.Invariant($$"""{"status": "optimal", "bound": {{bound}}, "assignments": [{"user": "1", "cell": "a", "power_dbm": 0}]}""");
        Assert.Equal(exitCode, Tool.Run("verify", folder.Write("pairs.json", Pairs), folder.Write("claim.json", claim), "--rate", "shannon").ExitCode);
    }
}
