using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Prices;

namespace CellMatch.Solvers.Bounds;

/// <summary>The bounds of a long solve, worked on in turn. The least of them counts, and the one that has it gets most of the work.</summary>
internal sealed class BoundPool : IBound
{
    /// <summary>Once it has had this many steps for each cell, a bound that is not the least is charged this many times its work.</summary>
    private const long TrialEachCell = 100_000, SharedUsersTrialEachCell = 1_000_000, PricesTrialEachCell = 3_000_000, LaggardCharge = 4;

    /// <summary>What a step of a search of the whole counts as while the prices may still make it easier.</summary>
    private const long WholeSearchCharge = 2;

    /// <summary>Cliques see at once that clusters share a user, so there they start this many times sooner.</summary>
    private const long SoonerWithSharedUsers = 20;

    /// <summary>With this many times the least gap, it is charged that twice over.</summary>
    private const double FarBehind = 2;

    /// <summary>The prices keep several numbers for each link and search every cell many times, which a city cannot afford.</summary>
    private const int MostCellsToPrice = 30_000;

    private readonly List<Member> members = [];
    private readonly Job job;
    private readonly Terrain terrain;
    private readonly Sizes sizes;
    private readonly Remainder? remainder;
    private readonly PriceBound? prices;
    private int helpfulStagesSeen;
    private double least = double.PositiveInfinity;

    public BoundPool(Job job, Terrain terrain, Sizes sizes)
    {
        this.job = job;
        this.terrain = terrain;
        this.sizes = sizes;
        if (terrain.Cells.Length <= MostCellsToPrice)
        {
            remainder = new Remainder(job.Table, terrain.Cells);
            var priced = new PriceBound(job, terrain, remainder, sizes);
            if (priced.IsUseful)
            {
                prices = priced;
                members.Add(new Member(priced, Copies: 1));
            }
        }

        // Every channel poses the same problem, so one channel's bound serves all. Only once that is final are they searched together.
        int channels = job.Table.Channels;
        long headStart = sizes.StepsBeforeCliques / (job.Table.HasSharedUsers ? SoonerWithSharedUsers : 1);
        bool canEliminate = remainder is not null && job.Table.Rules is { Channels: 1, PowerControl: false, Rate: null };
        members.Add(new Member(canEliminate ? new ClusterElimination(job, terrain, remainder!, sizes) : Clusters(1), channels));
        members.Add(new Member(new CliqueBound(job, terrain.Cells, () => Bound / channels), channels) { Charged = headStart });
        if (MatchingTree.Suits(job, terrain))
        {
            members.Add(new Member(new MatchingTree(job, terrain), Copies: 1));
        }
    }

    public double Bound => Math.Max(least, remainder?.RuledOutBound ?? 0);

    public bool IsExhausted => members.Count == 0 || least == 0;

    public long Step()
    {
        Member member = members.MinBy(member => member.Charged)!;
        long steps = member.Method.Step();
        double bound = member.Method.Bound * member.Copies;
        least = remainder is { LinkCount: 0 } ? 0 : Math.Min(least, bound);
        member.Steps += steps;
        member.Charged += steps * ChargeFor(member, bound);
        if (member.Method.IsExhausted)
        {
            _ = members.Remove(member);
            if (member is { Method: ClusterBound, Copies: > 1 })
            {
                members.Add(new Member(Clusters(job.Table.Channels), Copies: 1) { Charged = member.Charged });
            }
        }

        if (prices is not null && prices.HelpfulStages > helpfulStagesSeen)
        {
            helpfulStagesSeen = prices.HelpfulStages;
            RestartWholeSearch(prices, member.Charged);
        }

        return steps;
    }

    /// <summary>What a step of a member counts as. Only the prices are known to differ enough from the others to be worth favouring or not.</summary>
    private long ChargeFor(Member member, double bound)
    {
        if (prices is null)
        {
            return 1;
        }

        // A search of the whole has no bound to show, and is the only way to a proof once the prices are exhausted.
        if (member.Method is WholeSearch)
        {
            return prices.IsExhausted ? 1 : WholeSearchCharge;
        }

        bool isOnTrial = member.Steps < TrialOf(member.Method) * terrain.Cells.Length;
        bool awaitsPrices = double.IsInfinity(prices.Bound) && !prices.IsExhausted;
        if (isOnTrial || (bound <= least && !awaitsPrices))
        {
            return 1;
        }

        double answer = terrain.Incumbent.Value;
        return bound - answer > FarBehind * (least - answer) ? LaggardCharge * LaggardCharge : LaggardCharge;
    }

    private long TrialOf(IBound method) => method switch
    {
        PriceBound => PricesTrialEachCell,
        MatchingTree or CliqueBound when job.Table.HasSharedUsers => SharedUsersTrialEachCell,
        _ => TrialEachCell,
    };

    private ClusterBound Clusters(int channels) => new(job, terrain, channels, sizes) { Weights = remainder?.Weights };

    /// <summary>The problem has become easier, so a search of the whole starts again.</summary>
    private void RestartWholeSearch(PriceBound priced, long charged)
    {
        _ = members.RemoveAll(member => member.Method is WholeSearch);
        if (WholeSearch.Suits(job, remainder!))
        {
            members.Add(new Member(new WholeSearch(job, terrain, remainder!, priced, sizes), Copies: 1) { Charged = charged - 1 });
        }
    }

    private sealed record Member(IBound Method, int Copies)
    {
        public long Steps { get; set; }

        /// <summary>The member that has been charged least goes next.</summary>
        public long Charged { get; set; }
    }
}
