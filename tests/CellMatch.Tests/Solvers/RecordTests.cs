using CellMatch.Benchmarks.Record;

namespace CellMatch.Tests.Solvers;

/// <summary>Holds the solvers to benchmarks/record.csv. docs/performance.md says how to rewrite it after a change that is meant.</summary>
public class RecordTests
{
    private static readonly ILookup<string, RecordEntry> Stored = RecordEntry.ReadByCase(Path.Combine(Outside.RepositoryRoot, "benchmarks", "record.csv"));

    public static TheoryData<string> QuickCases => [.. RecordCase.All.Where(posed => posed.IsQuick).Select(posed => posed.Name)];

    [Theory]
    [MemberData(nameof(QuickCases))]
    public void Quality_has_not_fallen(string name)
    {
        RecordCase posed = RecordCase.All.Single(each => each.Name == name);
        RecordEntry[] present = [.. posed.Run(RecordCase.FirstSeed, threads: 1)];
        string? fall = new RecordChange(posed, [.. Stored[name]], present).Fall;
        Assert.True(fall is null, $"{fall}\nStored:\n{string.Join('\n', Stored[name])}\nNow:\n{string.Join<RecordEntry>('\n', present)}");
    }

    [Fact]
    public void The_record_has_every_case_and_no_other() =>
        Assert.Equal(RecordCase.All.Select(posed => (posed.Name, posed.Networks)), Stored.Select(entries => (entries.Key, entries.Count())));

    [Theory]
    [InlineData(null, false, 100, 110, 1000, null)]
    [InlineData(null, true, 110, 110, 1000, null)]
    [InlineData(null, false, 99, 109, 1000, "worse answers")]
    [InlineData(null, false, 100, 112, 1000, "wider gaps")]
    [InlineData(null, false, 100, 110, 1200, "more work to a proof")]
    [InlineData(FrameGoal.Shortest, false, 101, 100, 1000, "worse answers")]
    public void A_fall_is_noticed(FrameGoal? goal, bool isProved, double objective, double bound, long steps, string? fall)
    {
        RecordEntry proof = new("", 0, IsProved: true, 1, 1, 1000);
        RecordEntry[] stored = [proof, new("", 1, IsProved: false, 100, 110, 1000)];
        RecordEntry[] present = [proof with { Steps = steps }, new("", 1, isProved, objective, bound, 1000)];
        var posed = new RecordCase("", 2, 1) { Goal = goal };
        Assert.Equal(fall, new RecordChange(posed, stored, present).Fall);
        Assert.Equal("fewer proofs", new RecordChange(posed, stored, [proof with { IsProved = false }, stored[1]]).Fall);
    }
}
