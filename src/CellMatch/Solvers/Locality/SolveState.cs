using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Locality;

/// <summary>What the subsolvers of one slot share. They run one at a time, so none needs a copy.</summary>
internal sealed class SolveState : ILaneState
{
    /// <summary>A <see cref="Remainder"/> and its users keep several numbers for each link, which a city cannot afford.</summary>
    private const int MostCellsWithRemainder = 30_000;

    private NeighbourGraph? graph;
    private Incumbent? incumbent;

    public SolveState(Job job, Tactics tactics, Sizes sizes)
    {
        Job = job;
        Tactics = tactics;
        Sizes = sizes;
        Cells = [.. Enumerable.Range(0, Table.CellCount).Where(Table.HasLinks)];
        HasLinkWeights = !SearchesRates(Table, sizes);
        Grid = HasLinkWeights ? WeightGrid.Of(Table) : default;
        Best = new BestAssociation(Table, Grid) { Cutoff = job.Cutoff };
    }

    /// <summary>Builds <see cref="Graph"/> and <see cref="Incumbent"/>, for all subsolvers after it.</summary>
    public static Subsolver<SolveState> Neighbours { get; } = new("neighbour-graph", Role.Setup, state => [state.FindNeighbours()]);

    public Job Job { get; }

    public LinkTable Table => Job.Table;

    public RunControl Control => Job.Control;

    public Tactics Tactics { get; }

    public Sizes Sizes { get; }

    /// <summary>The cells that have links.</summary>
    public int[] Cells { get; }

    /// <summary>Whether an answer counts as the sum of its links' weights, as most subsolvers assume. See <see cref="SearchesRates"/>.</summary>
    public bool HasLinkWeights { get; }

    /// <summary>Whether the carriers are few enough to search them all at once.</summary>
    public bool IsSmall => (long)Cells.Length * Table.Channels <= Sizes.Direct;

    /// <summary>What the weights have in common.</summary>
    public WeightGrid Grid { get; }

    public BestAssociation Best { get; }

    BestKnown ILaneState.Best => Best;

    /// <summary>Whether <see cref="Neighbours"/> has run to its end. It fails only when a limit ends the solve.</summary>
    public bool HasNeighbours => incumbent is not null;

    /// <summary>Which cells disturb each other.</summary>
    public NeighbourGraph Graph => graph ?? throw new InvalidOperationException("The neighbours have not been found yet.");

    /// <summary>An answer to improve in place. With link weights it starts as the best, and is offered after every task.</summary>
    public Incumbent Incumbent => incumbent ?? throw new InvalidOperationException("The neighbours have not been found yet.");

    /// <summary>The links that a better answer may still use; null if the network is too large to keep track, or has no link weights.</summary>
    public Remainder? Remainder => HasLinkWeights && Cells.Length <= MostCellsWithRemainder ? field ??= new Remainder(Table, Cells) : null;

    /// <summary>The most that an answer of no interest is worth.</summary>
    public double ToBeat => Math.Max(Incumbent.Value, Grid.RoundDown(Job.Cutoff));

    /// <summary>How often a search of the whole has become easier: by links that were ruled out, or by prices on guards.</summary>
    public int Simplifications { get; private set; }

    /// <summary>The guards' prices for a search of some carriers, once a subsolver has found any.</summary>
    public Func<Carrier[], CarrierPrices?>? GuardPrices { get; set; }

    /// <summary>The work that a first try of the whole deserves after the last simplification.</summary>
    public long StepsForWholeSearch { get; private set; }

    /// <summary>Whether a search has found that better answers no longer come easily.</summary>
    public bool HasSearchSlowed { get; set; }

    /// <summary>Whether searches should go on. Branch and bound wants a good first answer and no more.</summary>
    public bool WantsAnswers => Tactics.HasFlag(Tactics.Improve) || !HasSearchSlowed;

    public bool IsOver => Best.IsSettled || Control.ShouldStop;

    /// <summary>
    /// Whether the rates themselves are searched. Under Shannon rates a link has no weight of its own. Under a table and power control
    /// a small network is quicker without those weights too, but a large one has better bounds with them.
    /// </summary>
    public static bool SearchesRates(LinkTable table, Sizes sizes) => table.Rules.Rate is { } rate
        && (rate.IsShannon || (table.Rules.PowerControl && Enumerable.Range(0, table.CellCount).Count(table.HasLinks) * (long)table.Channels <= sizes.Direct / 3));

    /// <summary>States a bound that holds for the answers within the <see cref="Remainder"/>.</summary>
    public void BoundRemainder(double bound) => Best.Tighten(Remainder?.WholeBound(bound) ?? bound);

    /// <summary>Notes that a search of the whole has become easier, and what its next try should get.</summary>
    public void NoteSimplification(long stepsForSearch)
    {
        Simplifications++;
        StepsForWholeSearch = stepsForSearch;
    }

    private long FindNeighbours()
    {
        var pacer = new Pacer(Control, Control.StepsLeft);
        for (int cell = 0; !HasLinkWeights && cell < Table.CellCount && !pacer.Tick(1); cell++)
        {
            Table.SortEssential(cell, pacer);
        }

        GainsByCell? gainsByCell = GainsByCell.Of(Table, pacer);
        graph = gainsByCell is null ? null : NeighbourGraph.Build(Table, pacer);
        if (graph is null)
        {
            return pacer.Steps;
        }

        incumbent = new Incumbent(Table, gainsByCell!, HasLinkWeights ? Best.Pairs : []);
        if (HasLinkWeights)
        {
            Best.Follow(incumbent);
        }

        return pacer.Steps + incumbent.Steps;
    }
}
