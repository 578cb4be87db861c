using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Rates;

/// <summary><see cref="RateAnnealing"/> as a subsolver.</summary>
internal static class RateSearch
{
    /// <summary>The share of the run that annealing may take where other searches follow.</summary>
    private const double ShareAsStart = 0.4;

    /// <summary>Where the rates themselves are searched, it is the only search.</summary>
    public static Subsolver<SolveState> Subsolver { get; } = new("rate-annealing", Role.Search, Run) { Applies = state => !state.HasLinkWeights };

    /// <summary>Where a table gives links their weights, it finds the answer that the other searches start from.</summary>
    public static Subsolver<SolveState> AsStart { get; } = new("rate-annealing-start", Role.Setup, Start)
    {
        Applies = state => state.HasLinkWeights && state.Table.Rules.Rate is not null,
    };

    private static IEnumerable<Turn> Run(SolveState state)
    {
        if (Begin(state, state.Control) is not { } annealing)
        {
            yield break;
        }

        // An exact search of rates is the quicker the better the answer that it must beat, so the easy gains come first.
        if (state.IsSmall && state.Tactics.HasFlag(Tactics.Prove))
        {
            AnnealUntil(annealing, state.Control, () => annealing.HasSlowed);
            state.Best.Offer(annealing.Value, annealing.Assignments);
            yield return 0;
        }

        while (!HasEnded(annealing, state))
        {
            long steps = annealing.Step();
            state.Best.Offer(annealing.Value, annealing.Assignments);
            yield return steps;
        }
    }

    private static IEnumerable<Turn> Start(SolveState state)
    {
        RunControl part = state.Control.Part((long)(ShareAsStart * state.Control.ExpectedSteps));
        if (Begin(state, part) is { } annealing)
        {
            AnnealUntil(annealing, part, () => HasEnded(annealing, state));
            state.Best.Offer(annealing.Assignments());
        }

        yield return 0;
    }

    private static bool HasEnded(RateAnnealing annealing, SolveState state) => state.Tactics.HasFlag(Tactics.Improve) ? annealing.HasStalled : annealing.HasSlowed;

    private static RateAnnealing? Begin(SolveState state, RunControl control)
    {
        var pacer = new Pacer(control, control.StepsLeft);
        var annealing = RateAnnealing.From(state.Job with { Control = control }, state.Incumbent.GainsByCell, state.Graph, state.Best.Pairs, pacer);
        control.Spend(pacer.Steps);
        return annealing;
    }

    private static void AnnealUntil(RateAnnealing annealing, RunControl control, Func<bool> hasEnded)
    {
        while (!hasEnded() && !control.ShouldStop)
        {
            control.Spend(annealing.Step());
        }
    }
}
