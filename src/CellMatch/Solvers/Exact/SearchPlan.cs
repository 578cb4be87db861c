namespace CellMatch.Solvers.Exact;

/// <summary>The order in which the search takes a subproblem's items.</summary>
internal sealed class SearchPlan
{
    /// <summary>Coupling only estimates what a cut costs. Blurring it gives each search longer than this an order of its own, and some are far quicker.</summary>
    public const long LongSearch = 2_000_000;

    /// <summary>Below this many carriers the whole search costs less than ordering them.</summary>
    private const int FewCarriers = 5;
    private const int MostPasses = 6, MostStarts = 12;

    /// <summary>The steps of search that pay for a pass of ordering, for each pair of units.</summary>
    private const long SearchStepsEachPair = 40;

    private const double Blur = 0.6;

    private readonly Items items;
    private readonly UnitCoupling? coupling;
    private readonly SweepOrder sweep;
    private readonly Item[] ordered;
    private readonly int[] unitStart;
    private bool isCoupled;

    public SearchPlan(Subproblem problem, Division division, Scratch scratch)
    {
        // Under Shannon rates each set orders its own candidates.
        bool needsNoOrder = problem.CarrierCount < FewCarriers || problem.HasShannonRates;
        items = needsNoOrder || division == Division.ByCarrier ? Items.ByCarrier(problem, scratch) : Items.WithHeavyUsersApart(problem, scratch);
        coupling = needsNoOrder ? null : new UnitCoupling(problem, items, scratch);
        sweep = new SweepOrder(items.UnitCount, scratch);
        ordered = scratch.Take<Item>(items.Count);
        unitStart = scratch.Take<int>(items.UnitCount);
        LineUp();
    }

    /// <summary>The items in the order of the search.</summary>
    public ReadOnlySpan<Item> Order => ordered.AsSpan(0, items.Count);

    /// <summary>The units in the order of the search.</summary>
    public ReadOnlySpan<int> Units => sweep.Order;

    /// <inheritdoc cref="Items.SplitsCarriers"/>
    public bool SplitsCarriers => items.SplitsCarriers;

    /// <summary>Orders the units, with an effort that is small beside a search of this many steps. Returns the steps that it took.</summary>
    public long Arrange(long searchSteps, ref RandomStream random)
    {
        if (coupling is null)
        {
            return 0;
        }

        long steps = 0;
        bool isLong = searchSteps > LongSearch;
        if (isLong || !isCoupled)
        {
            coupling.Fill(sweep, isLong ? Blur : 0, ref random);
            steps += coupling.Steps;
            isCoupled = true;
        }

        long passes = searchSteps / (SearchStepsEachPair * (items.UnitCount + 1) * (items.UnitCount + 1));
        int starts = (int)Math.Clamp(passes / MostPasses, 1, MostStarts);
        steps += sweep.Find(starts, (int)Math.Min(passes, MostPasses), ref random);
        LineUp();
        return steps;
    }

    /// <summary>Goes back to some earlier <see cref="Units"/>.</summary>
    public void Adopt(ReadOnlySpan<int> units)
    {
        units.CopyTo(sweep.Order);
        LineUp();
    }

    public void Reverse()
    {
        sweep.Order.Reverse();
        LineUp();
    }

    private void LineUp()
    {
        Span<int> start = unitStart.AsSpan(0, items.UnitCount);
        start.Clear();
        foreach (ref readonly Item item in items.All)
        {
            start[item.Unit]++;
        }

        int total = 0;
        foreach (int unit in sweep.Order)
        {
            int size = start[unit];
            start[unit] = total;
            total += size;
        }

        foreach (ref readonly Item item in items.All)
        {
            ordered[start[item.Unit]++] = item;
        }

        if (SplitsCarriers && isCoupled)
        {
            PutLikeliestLast(coupling!);
        }
    }

    /// <summary>Within a unit the likeliest item comes last, so that the first doll to see the unit already has its best.</summary>
    private void PutLikeliestLast(UnitCoupling estimate)
    {
        for (int i = 1; i < items.Count; i++)
        {
            Item item = ordered[i];
            double likelihood = estimate.LikelihoodOf(item.FirstOption);
            int at = i;
            for (; at > 0 && ordered[at - 1].Unit == item.Unit && estimate.LikelihoodOf(ordered[at - 1].FirstOption) > likelihood; at--)
            {
                ordered[at] = ordered[at - 1];
            }

            ordered[at] = item;
        }
    }
}
