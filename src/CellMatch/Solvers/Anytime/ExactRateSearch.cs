using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Anytime;

/// <summary>Branch and bound over the whole of a small network whose rates are searched. It seeks only answers that beat the best so far.</summary>
internal static class ExactRateSearch
{
    /// <summary>Each try starts afresh, so it is far longer than the last.</summary>
    private const long FirstSteps = 2_000_000_000, Growth = 16;

    /// <summary>
    /// Before the first try the other bounds get this many steps for each pair of carriers. Theirs is the only bound if a limit ends that
    /// try, which is the likelier the larger the network.
    /// </summary>
    private const long DelayEachPair = 900;

    /// <summary>It is the only way to a proof, so it gets this many times the work of another bound.</summary>
    private const double Share = 4;

    public static Subsolver<SolveState> Subsolver { get; } = new("exact-rate-search", Role.Bound, Run)
    {
        Applies = state => state is { HasLinkWeights: false, IsSmall: true, Table.Rules.HasContinuousPowers: false },
        Delay = state => DelayEachPair * (long)Math.Pow(state.Cells.Length * state.Table.Channels, 2),
    };

    private static IEnumerable<Turn> Run(SolveState state)
    {
        for (long steps = state.Job.WantsProof ? state.Control.StepsLeft : FirstSteps; TrySearch(state, steps); steps = Math.Min(steps, long.MaxValue / 64) * Growth)
        {
            yield return new Turn(0) { Share = Share };
        }
    }

    /// <summary>Charges its own work. False if the network is too large for the search.</summary>
    private static bool TrySearch(SolveState state, long steps)
    {
        RunControl control = state.Control;
        Scratch scratch = state.Job.Scratch;
        using Scratch.Loan loan = scratch.Lend();
        var pacer = new Pacer(control, control.StepsLeft);
        Subproblem? problem = SubproblemBuilder.Build(state.Table, Carrier.Every(state.Cells, state.Table.Channels), null, scratch, pacer);
        if (problem is null || (problem.HasShannonRates && !ShannonLanes.Fit(problem)))
        {
            control.Spend(pacer.Steps);
            return false;
        }

        var solver = new SubproblemSolver(problem, scratch, control, pacer.Steps) { ToBeat = state.Best.ToBeat };
        SearchResult result = solver.Solve(Math.Min(steps, control.StepsLeft - pacer.Steps));
        control.Spend(solver.Steps);
        state.Best.Offer(result.Assignments(state.Table));
        if (result.IsProved)
        {
            _ = state.Best.Tighten(state.Best.ToBeat);
        }

        return true;
    }
}
