using CellMatch.Frames;
using CellMatch.Frames.Goals;
using CellMatch.Tests.Frames;
using CellMatch.Tests.Rates;
using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Portfolio;

/// <summary>
/// Copies of a tiny network that do not hear each other. They can all play one frame, so under every goal their optimum is that of one
/// copy, which is enumerated. The numbers of copies reach every size at which the subsolvers change.
/// </summary>
internal static class FrameContractCases
{
    private const long Steps = 60_000_000;

    /// <summary>The oracle's geometric mean is good to this share.</summary>
    private const double Slack = 2e-5;

    private static readonly Rules Rated = new() { Rate = RateCases.Steps };

    private static readonly Problem[] Problems =
    [
        new("ring", FrameCases.Ring(5), Rules.Default, Copies: 1),
        new("rings", FrameCases.Ring(5), Rules.Default, Copies: 21),
        new("many rings", FrameCases.Ring(5), Rules.Default, Copies: 301),
        new("field", RandomNetworks.Field(1, 3), Rules.Default, Copies: 1),
        new("fields", RandomNetworks.Field(2, 3), Rules.Default, Copies: 20),
        new("rated field", RandomNetworks.Field(3, 3), Rated, Copies: 1),
        new("rated fields", RandomNetworks.Field(4, 3), Rated, Copies: 20),
        new("fields under power control", RandomNetworks.Field(2, 3), new Rules { PowerControl = true }, Copies: 20),
        new("many rings under power control", FrameCases.Ring(5), new Rules { PowerControl = true }, Copies: 301),
        new("rated rings", FrameCases.Ring(5), Rated, Copies: 21),
    ];

    public static IEnumerable<SubsolverRun> RunsOf(Subsolver<FrameState> subsolver, FrameGoal goal) => Problems.Select(problem =>
        new ContractCase<FrameState>(problem.Label, problem.Oracle.Best(goal), Steps, (threads, control) => Prepare(problem, goal, threads, control), ValueOf)
        {
            Slack = Slack,
        }.RunOf(subsolver));

    private static FrameState Prepare(Problem problem, FrameGoal goal, int threads, RunControl control)
    {
        var options = new FrameOptions { Goal = goal, Solve = new SolveOptions { Rules = problem.Rules, TimeLimit = null, Threads = threads } };
        var (best, start) = FirstFrame.Of(Goal.Of(goal, new FrameProblem(problem.Network, problem.Rules, hasWholeSlots: goal == FrameGoal.Shortest)));
        return new FrameState(number: 0, best, start, options, control);
    }

    private static double? ValueOf(FrameState state)
    {
        IEnumerable<FrameSlot> slots = state.Best.Draft.Columns.Zip(state.Best.Draft.Lengths, (column, length) => new FrameSlot(length, column.Pairs));
        FrameVerification check = FrameVerifier.Verify(state.Problem.Network, state.Options.Goal, slots, state.Problem.Rules);
        return check.IsFeasible ? check.Objective : null;
    }

    private sealed record Problem(string Label, Network One, Rules Rules, int Copies)
    {
        public FrameOracle Oracle { get; } = new(One, Rules);

        public Network Network { get; } = RandomNetworks.SideBySide([.. Enumerable.Repeat(One, Copies)]);
    }
}
