using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Bounds;

/// <summary>
/// Branch and bound on which cells are on, with a <see cref="MatchingRelaxation"/> as the bound, for one channel at full power. Well
/// below 0 dB cells compete for users more than they disturb each other, which a matching sees and a doll does not. The branch with
/// the highest bound is split next, so that bound holds for the whole at any time.
/// </summary>
internal sealed class MatchingTree(SolveState state)
{
    private const int BranchesEachStep = 32;
    private const long TrialEachCell = 1_000_000;

    /// <summary>Caps the memory of the open branches at about 70 MB.</summary>
    private const int MostBranches = 1 << 20;

    /// <summary>Each branch is a matching over all links, so with more of them than this the tree hardly grows.</summary>
    private const int MostLinks = 20_000;

    private readonly PriorityQueue<(Branch Branch, int SplitOn), double> open = new();

    /// <summary>The most that the branches which are no longer open can be worth.</summary>
    private double closed;

    public static Subsolver<SolveState> Subsolver { get; } = new("matching-tree", Role.Bound, state => new MatchingTree(state).Run())
    {
        Applies = Applies,
        Trial = state => TrialEachCell * state.Cells.Length,
    };

    private static bool Applies(SolveState state) =>
        state.Table is { HasSharedUsers: true, Rules: { Channels: 1, PowerControl: false, Rate: null } }
        && state.Cells.Length <= Branch.MostCarriers
        && state.Cells.Sum(cell => state.Table.EndOfEssential(cell) - state.Table.FirstLink(cell)) <= MostLinks;

    private IEnumerable<Turn> Run()
    {
        var pacer = new Pacer(state.Control, state.Control.StepsLeft);
        if (SubproblemBuilder.Build(state.Table, Carrier.Every(state.Cells, 1), null, Scratch.None, pacer) is not { } problem)
        {
            yield return pacer.Steps;
            yield break;
        }

        var crew = new Crew<MatchingRelaxation>(state.Job.Options.Threads, () => new MatchingRelaxation(problem));
        yield return (2 * pacer.Steps) + Evaluate(crew, [default]);
        while (open.Count is > 0 and <= MostBranches - (2 * BranchesEachStep))
        {
            yield return Evaluate(crew, Split());
        }
    }

    private List<Branch> Split()
    {
        List<Branch> halves = [];
        while (halves.Count < 2 * BranchesEachStep && open.TryDequeue(out var next, out _))
        {
            halves.Add(next.Branch.With(next.SplitOn, isOn: true));
            halves.Add(next.Branch.With(next.SplitOn, isOn: false));
        }

        return halves;
    }

    private long Evaluate(Crew<MatchingRelaxation> crew, List<Branch> branches)
    {
        var results = new (BoundedBranch Bounded, long Steps)[branches.Count];
        crew.Run(branches.Count, (relaxation, number) => results[number] = relaxation.Evaluate(branches[number]));
        foreach (var (bounded, _) in results)
        {
            Keep(bounded);
        }

        double highest = open.TryPeek(out _, out double priority) ? -priority : 0;
        _ = state.Best.Tighten(Math.Max(closed, highest));
        return results.Sum(entry => entry.Steps);
    }

    private void Keep(BoundedBranch bounded)
    {
        if (bounded.Choices is { } choices)
        {
            _ = state.Incumbent.TryImprove(choices);
        }

        if (bounded.SplitOn >= 0 && bounded.Bound > state.Grid.Cutoff(state.ToBeat))
        {
            open.Enqueue((bounded.Branch, bounded.SplitOn), -bounded.Bound);
            return;
        }

        closed = Math.Max(closed, state.Grid.RoundDown(bounded.Bound));
    }
}
