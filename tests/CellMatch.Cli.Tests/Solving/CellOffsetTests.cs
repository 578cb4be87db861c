using System.Text.Json;

namespace CellMatch.Cli.Tests.Solving;

public sealed class CellOffsetTests : IDisposable
{
    private static readonly string[] Levels = ["--unit", "dbm", "--noise-dbm", "-95", "--threshold-db", "10"];

    private readonly TempFolder folder = new();
    private readonly string table;

    // Cell b drowns u1 until it is 7 dB quieter.
    public CellOffsetTests() => table = folder.Write("t.csv", "user,a,b\nu1,-60,-63\nu2,-90,-50\n");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("b=-8", 0, -8)]
    [InlineData("*=-8 a=0", 0, -8)]
    [InlineData("a,b=2.5", 2.5, 2.5)]
    public void An_offset_is_the_same_as_other_readings(string offsets, double ofA, double ofB)
    {
        string shifted = folder.Write("s.csv", FormattableString.Invariant($"user,a,b\nu1,{ofA - 60},{ofB - 63}\nu2,{ofA - 90},{ofB - 50}\n"));
        string[] given = [.. offsets.Split(' ').SelectMany(offset => new[] { "--cell-offset-db", offset })];
        _ = Tool.Output(["export", table, .. Levels, "--power-dbm", "20", "--out", folder["gains.json"]]);

        Assert.Equal(Sinrs(["solve", shifted, .. Levels]), Sinrs(["solve", table, .. Levels, .. given]));
        Assert.Equal(Sinrs(["solve", shifted, .. Levels]), Sinrs(["solve", folder["gains.json"], .. given]));
    }

    [Theory]
    [InlineData("--power-dbm 20 --cell-power-dbm b=12", "b=-8", 2)]
    [InlineData("--cell-power-dbm b=-8", "b=-8", 2)]
    [InlineData("--cell-power-dbm b=12", "b=-3", 1)]
    public void A_power_that_changes_nothing_is_refused_with_the_command_that_turns_the_cell_down(string powers, string offset, int served)
    {
        ProgramRun refused = Tool.Run(["solve", table, .. Levels, .. powers.Split(' ')]);
        string[] offered = refused.Error.Split('\n').First(line => line.StartsWith("  cellmatch ", StringComparison.Ordinal)).Trim().Split(' ')[1..];

        Assert.Equal(2, refused.ExitCode);
        Assert.Equal([.. Levels, "--cell-offset-db", offset], offered[2..]);
        Assert.Equal(served, Sinrs(["solve", table, .. offered[2..]]).Length);
    }

    [Fact]
    public void Under_power_control_a_power_is_that_of_the_measurement()
    {
        JsonElement link = SolveCommandTests.Solve([folder.Write("one.csv", "user,a\nu,-60\n"), .. Levels, "--cell-power-dbm", "a=20", "--power-control"])
            .GetProperty("assignments")[0];

        // The link needs -85 dBm, which is 25 dB below the reading.
        Assert.Equal(-5, link.GetProperty("power_dbm").GetDouble(), 1e-6);
    }

    [Theory]
    [InlineData("nobody=-3", "no cell 'nobody'")]
    [InlineData("a=490", "510 dBm")]
    public void A_bad_offset_is_refused(string offset, string cause)
    {
        ProgramRun run = Tool.Run(["solve", table, .. Levels, "--power-control", "--power-dbm", "20", "--cell-offset-db", offset]);
        Assert.Equal((2, true), (run.ExitCode, run.Error.Contains(cause, StringComparison.Ordinal)));
    }

    private static double[] Sinrs(string[] command) =>
    [
        .. JsonElement.Parse(Tool.Output([.. command, "--json"])).GetProperty("assignments").EnumerateArray()
            .Select(link => Math.Round(link.GetProperty("sinr_db").GetDouble(), 6)),
    ];
}
