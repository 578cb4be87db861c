using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Bounds;

/// <summary>
/// Branch and bound on which cells are on, with a <see cref="MatchingRelaxation"/> as the bound, for one channel at full power. Well
/// below 0 dB cells compete for users more than they disturb each other, which a matching sees and a doll does not. The branch with
/// the highest bound is split next, so that bound holds for the whole at any time.
/// </summary>
internal sealed class MatchingTree(SolveState state) : IBound
{
    private const int BranchesEachStep = 32;

    /// <summary>Caps the memory of the open branches at about 70 MB.</summary>
    private const int MostBranches = 1 << 20;

    /// <summary>Each branch is a matching over all links, so with more of them than this the tree hardly grows.</summary>
    private const int MostLinks = 20_000;

    private readonly PriorityQueue<(Branch Branch, int Culprit), double> open = new();
    private Crew<MatchingRelaxation>? crew;

    /// <summary>The most that the branches which are no longer open can be worth.</summary>
    private double closed;

    public static Subsolver<SolveState> Subsolver { get; } = new("matching-tree", Role.Bound, state => state.Lower(new MatchingTree(state)))
    {
        Applies = Suits,
        Trial = state => state.TrialOf(1_000_000),
    };

    public double Bound { get; private set; } = double.PositiveInfinity;

    public bool IsExhausted { get; private set; }

    public static bool Suits(SolveState state) =>
        state.Table is { HasSharedUsers: true, Rules: { Channels: 1, PowerControl: false, Rate: null } }
        && state.Cells.Length <= Branch.MostSlots
        && state.Cells.Sum(cell => state.Table.EndOfEssential(cell) - state.Table.FirstLink(cell)) <= MostLinks;

    public long Step() => crew is null ? Begin() : Judge(crew, Split());

    private long Begin()
    {
        var pacer = new Pacer(state.Control, state.Control.StepsLeft);
        if (SubproblemBuilder.Build(state.Table, Slot.Every(state.Cells, 1), null, Scratch.None, pacer) is not { } problem)
        {
            IsExhausted = true;
            return pacer.Steps;
        }

        crew = new(state.Job.Options.Threads, () => new MatchingRelaxation(problem));
        return (2 * pacer.Steps) + Judge(crew, [default]);
    }

    private List<Branch> Split()
    {
        List<Branch> halves = [];
        while (halves.Count < 2 * BranchesEachStep && open.TryDequeue(out var next, out _))
        {
            halves.Add(next.Branch.With(next.Culprit, isOn: true));
            halves.Add(next.Branch.With(next.Culprit, isOn: false));
        }

        return halves;
    }

    private long Judge(Crew<MatchingRelaxation> judges, List<Branch> branches)
    {
        var verdicts = new (Verdict Verdict, long Steps)[branches.Count];
        judges.Run(branches.Count, (relaxation, number) => verdicts[number] = relaxation.Judge(branches[number]));
        foreach (var (verdict, _) in verdicts)
        {
            File(verdict);
        }

        double highest = open.TryPeek(out _, out double priority) ? -priority : 0;
        Bound = Math.Min(Bound, Math.Max(closed, highest));
        IsExhausted = open.Count is 0 or > MostBranches - (2 * BranchesEachStep);
        return verdicts.Sum(entry => entry.Steps);
    }

    private void File(Verdict verdict)
    {
        if (verdict.Choices is { } choices)
        {
            _ = state.Incumbent.TryImprove(choices);
        }

        if (verdict.Culprit >= 0 && verdict.Bound > state.Grid.Cutoff(state.ToBeat))
        {
            open.Enqueue((verdict.Branch, verdict.Culprit), -verdict.Bound);
            return;
        }

        closed = Math.Max(closed, state.Grid.RoundDown(verdict.Bound));
    }
}
