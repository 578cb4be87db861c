using CellMatch.Solvers;
using CellMatch.Solvers.Greedy;
using CellMatch.Tests.Frames;
using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Portfolio;

/// <summary>A wrong bound must never pass for a proof, wherever an answer meets it.</summary>
public class ProofTests
{
    private static readonly Algorithm TooLow = new WrongBound(0.5);

    [Theory]
    [InlineData(false, 10, 10, true)]
    [InlineData(false, 9.95, 10, true)]
    [InlineData(false, 9.8, 10, false)]
    [InlineData(false, 10.00000000001, 10, true)]
    [InlineData(false, -10, -9.95, true)]
    [InlineData(false, 10, double.PositiveInfinity, false)]
    [InlineData(false, double.NegativeInfinity, 10, false)]
    [InlineData(true, 10.05, 10, true)]
    [InlineData(true, 10.2, 10, false)]
    [InlineData(true, double.PositiveInfinity, 10, false)]
    [InlineData(true, double.PositiveInfinity, double.PositiveInfinity, true)]
    public void An_answer_is_proved_within_the_tolerance(bool minimises, double value, double bound, bool isProved) =>
        Assert.Equal(isProved, new Criterion(minimises, Tolerance: 0.01).Proves(value, bound));

    [Theory]
    [InlineData(0)]
    [InlineData(0.999)]
    public void A_solve_whose_answer_beats_its_bound_fails(double share) =>
        AssertBeaten(() => Contract.Solve(RandomNetworks.Apart(3), new WrongBound(share)));

    [Fact]
    public void So_does_a_frame_whose_pricing_does()
    {
        FrameOptions options = FrameCases.Options(FrameGoal.MaxMin);
        AssertBeaten(() => FrameCases.Plan(FrameCases.Ring(5), options with { Solve = options.Solve with { Algorithm = TooLow } }));
    }

    [Fact]
    public void So_does_a_study_in_which_one_algorithm_beats_another_s_proof()
    {
        var study = new Study { Scenario = Scenario.Paper, Algorithms = [new FalseProof(), Algorithm.Mrcg], Drops = 20 };
        AssertBeaten(() => study.Run(cancellation: TestContext.Current.CancellationToken));
    }

    [Fact]
    public void Statistics_show_the_methods_that_ran_and_are_the_same_on_any_threads()
    {
        Network network = RandomNetworks.Field(0, 300);
        var options = new SolveOptions { WorkLimit = 30_000 };
        MethodStatistics one = Contract.Solve(network, options with { Threads = 1 }).Statistics, three = Contract.Solve(network, options with { Threads = 3 }).Statistics;
        Assert.Equal(one.Parts.Select(Counted), three.Parts.Select(Counted));
        Assert.InRange(one.Parts.Sum(method => method.Work), 0.9 * one.Work, one.Work);
        Assert.InRange(one.Work, 30_000, 60_000);
        Assert.Contains(one.Parts, method => method is { Name: "first-annealing", Answers: 1, Bounds: 0 });
        Assert.Contains(one.Parts, method => method.Bounds > 1);

        static (string, double, int, int) Counted(MethodStatistics method) => (method.Name, method.Work, method.Answers, method.Bounds);
    }

    [Fact]
    public void Statistics_of_a_frame_gather_both_lanes()
    {
        MethodStatistics statistics = FrameCases.Plan(RandomNetworks.Field(0, 60), FrameCases.Options(FrameGoal.MaxMin, work: 30_000)).Statistics;
        Assert.Contains(statistics.Parts, method => method is { Name: "cover-search", Answers: > 0 });
        Assert.Contains(statistics.Parts.Single(method => method.Name == "column-generation").Parts, part => part is { Name: "master", Work: > 0 });
    }

    private static void AssertBeaten(Action run) =>
        Assert.Contains("beats the bound", Assert.Throws<InvalidOperationException>(run).Message, StringComparison.Ordinal);

    /// <summary>Gives the greedy answer, and a share of its worth as the bound.</summary>
    private sealed class WrongBound(double share) : Algorithm("wrong-bound")
    {
        internal override Answer Run(Job job)
        {
            Assignment[] pairs = GreedyAlgorithm.Admit(job, Rankings.RelativeGain, new Pacer(null));
            return new Answer(pairs, share * job.Table.WorthOf(pairs));
        }
    }

    private sealed class FalseProof() : Algorithm("false-proof")
    {
        internal override Answer Run(Job job) => Answer.Proved([]);
    }
}
