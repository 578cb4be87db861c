using System.Globalization;
using System.Text.Json;

namespace CellMatch.Cli.Tests.Solving;

public sealed class StatisticsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("solve", "first-annealing")]
    [InlineData("frame", "first-frame")]
    public void Each_method_has_a_row_that_sums_a_batch_and_the_results_are_left_alone(string command, string firstAnswer)
    {
        _ = Tool.Output("generate", "--users", "300", "--cells", "150", "--radius-m", "60", "--macros", "0", "--drops", "2", "--out", folder["n.jsonl"]);

        ProgramRun run = Tool.Run([command, folder["n.jsonl"], "--work-limit", "5000", "--json", "--stats"]);

        Assert.Equal(2, run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonDocument.Parse(line)).Count());
        string[][] rows = [.. run.Error.Split('\n').Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))];
        Assert.Equal(["Method", "Work", "Seconds", "Answers", "Bounds"], rows.Single(row => row is ["Method", ..]));
        Assert.InRange(double.Parse(rows.Single(row => row is ["auto", ..])[1], CultureInfo.InvariantCulture), 10_000, 100_000);
        Assert.Equal("2", rows.First(row => row.FirstOrDefault() == firstAnswer)[3]);
    }

    [Fact]
    public void Without_the_option_there_is_no_table() =>
        Assert.DoesNotContain("Method", Tool.Run(["solve", Path.Combine(Outside.RepositoryRoot, "examples", "office.json")]).Error, StringComparison.Ordinal);
}
