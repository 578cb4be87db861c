using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Locality;

/// <summary>The best association of a solve, and its least bound. It starts from serving nobody, and from the <see cref="CountingBound"/>.</summary>
internal sealed class BestAssociation : BestKnown
{
    private readonly LinkTable table;
    private readonly WeightGrid grid;
    private Func<Assignment[]> read = () => [];
    private Incumbent? followed;

    public BestAssociation(LinkTable table, WeightGrid grid)
        : base(Criterion.LargestSumWithin(table.Rules.ProofTolerance))
    {
        this.table = table;
        _ = Improve(0);
        _ = Tighten(CountingBound.Of(table));
        this.grid = grid;
    }

    public Assignment[] Pairs => read();

    /// <summary>Keeps a feasible association if it is the best so far.</summary>
    public void Offer(Assignment[] pairs)
    {
        if (Improve(table.WorthOf(pairs)))
        {
            read = () => pairs;
            followed?.Adopt(pairs);
        }
    }

    /// <summary>The same for one that a search improves in place. It is read only when needed, so it must never get worse.</summary>
    public void Offer(double value, Func<Assignment[]> pairs)
    {
        if (Improve(value))
        {
            read = pairs;
        }
    }

    /// <summary>From now on the incumbent is offered after every task, and takes over any better association.</summary>
    public void Follow(Incumbent incumbent) => followed = incumbent;

    public override void Collect()
    {
        if (followed?.Value > Value)
        {
            Offer(followed.Value, followed.Assignments);
        }
    }

    protected override double Attainable(double bound) => grid.RoundDown(bound);
}
