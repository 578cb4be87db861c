namespace CellMatch.Cli.Tests.Solving;

public sealed class AllowedCellsLimitTests : IDisposable
{
    private const int Limit = 220_000;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Limit, 0)]
    [InlineData(Limit + 1, 2)]
    public void A_list_has_one_limit_wherever_it_is_read(int length, int status)
    {
        string[] levels = ["--unit", "dbm", "--noise-dbm", "-95", "--threshold-db", "10"];
        string list = string.Join(',', Enumerable.Repeat("c", length)), quoted = string.Join(',', Enumerable.Repeat("\"c\"", length));
        string json = $$"""
            {"version": 1, "noise_dbm": 0, "threshold_db": 0, "cells": [{"id": "c", "power_dbm": 20}],
             "users": [{"id": "u", "allowed_cells": [{{quoted}}]}], "gains": [[1]]}
            """;
        string[][] commands =
        [
            ["solve", folder.Write("n.json", json)],
            ["solve", folder.Write("wide.csv", $"user,c,allowed_cells\nu,-60,\"{list}\"\n"), .. levels],
            ["solve", folder.Write("t.csv", "user,c\nu,-60\n"), .. levels, "--user-table", folder.Write("users.csv", $"id,allowed_cells\nu,\"{list}\"\n")],
        ];

        Assert.All(commands.Select(Tool.Run), run =>
            Assert.Equal((status, status != 0), (run.ExitCode, run.Error.Contains("220,000 ids in one user's allowed_cells", StringComparison.Ordinal))));
    }
}
