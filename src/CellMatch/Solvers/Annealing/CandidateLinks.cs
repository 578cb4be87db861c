using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Annealing;

/// <summary>
/// The few links of each cell that annealing looks at, found without the presolve. A user keeps only its strongest links: to use a weaker one, all
/// those cells would have to be off. A link here needs the lowest rate, and weighs what its user and its cell do.
/// </summary>
internal sealed class CandidateLinks
{
    /// <summary>The links that a user keeps: always, usually and at most. Where worths vary, a cell keeps further ones only up to the usual mean.</summary>
    private const int LeastEachUser = 2, UsualEachUser = 3, MostEachUser = 8;

    /// <summary>Under fixed worths a cell keeps at most this many links.</summary>
    private const int MostEachCell = 8;

    /// <summary>A further link may be this much more crowded than one that is kept, or less so the lighter it is.</summary>
    private const double CrowdingAllowed = 2;

    private readonly Scratch scratch;
    private readonly int[]? partOf;
    private readonly int eachUser;

    /// <summary>By cell: where its candidates begin in <see cref="byCell"/>, and how many it has.</summary>
    private readonly int[] first, count;
    private int[] byCell = [];
    private Candidate[] candidates;
    private int total;

    private CandidateLinks(Network network, Rules rules, AnnealingUse use, Scratch scratch)
    {
        Network = network;
        Condition = new LinkCondition(rules.Reliability);
        partOf = use.PartOf;
        eachUser = use.WantsWeakLinks ? MostEachUser : UsualEachUser;
        this.scratch = scratch;
        first = scratch.Filled(network.CellPower.Length + 1, 0);
        count = scratch.Filled(network.CellPower.Length, 0);
        candidates = scratch.Take<Candidate>(Math.Min(network.Gains.EntryCount, eachUser * network.UserNoise.Length));
    }

    public Network Network { get; }

    public LinkCondition Condition { get; }

    /// <inheritdoc cref="LinkTable.Floors"/>
    public double[] Floors { get; private set; } = [];

    /// <inheritdoc cref="Protection.Guards"/>
    public Link[] Guards { get; private set; } = [];

    public ref readonly Candidate this[int index] => ref candidates[index];

    /// <summary>Null if the run was interrupted.</summary>
    /// <param name="network">A network that is not in outage.</param>
    /// <param name="rules">Channels and power control play no part: links are those of one channel at full power.</param>
    /// <param name="use">What they must allow for.</param>
    /// <param name="scratch">The calling thread's.</param>
    /// <param name="pacer">Counts the work.</param>
    public static CandidateLinks? Find(Network network, Rules rules, AnnealingUse use, Scratch scratch, Pacer pacer)
    {
        var links = new CandidateLinks(network.WithLeastSinrs(rules), rules, use, scratch);
        Rules plain = rules is { Rate: null, PowerControl: false } ? rules : rules with { Rate = null, PowerControl = false };
        return links.Collect(plain, use.HasFixedWorths, pacer) && links.SortByCell(use.HasFixedWorths, pacer) ? links : null;
    }

    /// <summary>The indices of a cell's candidates.</summary>
    public ReadOnlySpan<int> Of(int cell) => byCell.AsSpan(first[cell], count[cell]);

    /// <summary>It and the other candidates of its user.</summary>
    public ReadOnlySpan<Candidate> RivalsOf(in Candidate candidate) => candidates.AsSpan(candidate.OfUser);

    public int PartOf(int cell) => partOf?[cell] ?? 0;

    private bool Collect(Rules rules, bool hasFixedWorths, Pacer pacer)
    {
        var finder = LinkFinder.Of(Network, rules, scratch, out Protection protection);
        finder.WantsStrongestOnly = partOf is null && eachUser == UsualEachUser;
        Guards = protection.Guards;
        Floors = finder.Floors;
        for (int user = 0; user < Network.UserNoise.Length; user++)
        {
            finder.Forget();
            int found = Network.ServingCell[user] < 0 ? finder.Visit(user) : 0;
            int before = total;
            AddStrongest(finder.Found);
            foreach (ref Candidate candidate in candidates.AsSpan(before..total))
            {
                candidate.OfUser = before..total;
                candidate.Crowding = hasFixedWorths ? CrowdingOf(candidate.Link, protection.UsablePower) : 0;
            }

            if (pacer.Tick(30 + Network.Gains.HeardCells(user).Length + (15L * found)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Takes one user's links, of which those of one part stand together or not, and keeps the strongest of each part.</summary>
    private void AddStrongest(ReadOnlySpan<Link> links)
    {
        scratch.Reserve(ref candidates, total + (partOf is null ? Math.Min(links.Length, eachUser) : links.Length));
        for (int i = 0; i < links.Length; i++)
        {
            int part = PartOf(links[i].Cell);
            int rank = 0;
            for (int other = 0; other < links.Length && rank < eachUser; other++)
            {
                // Which link is the stronger is too random for a branch to predict.
                bool isStronger = (links[other].Signal > links[i].Signal) | ((links[other].Signal == links[i].Signal) & (other < i));
                rank += (isStronger & (PartOf(links[other].Cell) == part)) ? 1 : 0;
            }

            if (rank < eachUser)
            {
                candidates[total++] = new Candidate { Link = links[i], Rank = rank };
                count[links[i].Cell]++;
            }
        }
    }

    /// <summary>The sum of the other cells' loads as shares of the budget, each counted up to a little over 1. Up to a sum of 1 the link always holds.</summary>
    private float CrowdingOf(in Link link, ReadOnlySpan<double> transmit)
    {
        const double MostShare = 1.01;

        // ln(1 + x) ≤ x, so under fading this overrates the loads.
        double budget = Condition.IsFading ? link.Budget * link.Ceiling : link.Budget;
        double most = MostShare * budget;
        return (float)((Network.Gains.ReceivedUpTo(link.User, transmit, most) - double.MinNative(link.Signal, most)) / budget);
    }

    private bool SortByCell(bool thins, Pacer pacer)
    {
        int cells = Network.CellPower.Length;
        for (int cell = 0, end = 0; cell < cells; cell++)
        {
            end += count[cell];
            first[cell] = end;
        }

        byCell = scratch.Take<int>(total);
        for (int index = total - 1; index >= 0; index--)
        {
            byCell[--first[candidates[index].Link.Cell]] = index;
        }

        for (int cell = 0; cell < cells && !pacer.Tick(20L * count[cell]); cell++)
        {
            Span<int> own = byCell.AsSpan(first[cell], count[cell]);
            count[cell] = thins ? Thin(own) : ThinByRank(own);
        }

        return !pacer.Tick(0);
    }

    /// <summary>Moves to the front the links that are among their users' strongest, and others while the cell has few. Returns their number.</summary>
    private int ThinByRank(Span<int> own)
    {
        int wanted = (int)Math.Ceiling((double)UsualEachUser * Network.UserNoise.Length / Network.CellPower.Length);
        if (own.Length <= wanted)
        {
            return own.Length;
        }

        using Scratch.Loan loan = scratch.Lend();
        Span<long> keys = scratch.Take<long>(own.Length).AsSpan(0, own.Length);
        for (int i = 0; i < own.Length; i++)
        {
            // The bits of a positive float rise with it.
            keys[i] = ((long)candidates[own[i]].Rank << 32) - BitConverter.SingleToInt32Bits((float)candidates[own[i]].Link.Signal);
        }

        keys.Sort(own);
        while (wanted < own.Length && candidates[own[wanted]].Rank < LeastEachUser)
        {
            wanted++;
        }

        return wanted;
    }

    /// <summary>Moves to the front the links that no heavier one will nearly always stand in for, and returns their number.</summary>
    private int Thin(Span<int> own)
    {
        int kept = 0;
        for (; kept < Math.Min(own.Length, MostEachCell); kept++)
        {
            int best = kept;
            for (int i = kept + 1; i < own.Length; i++)
            {
                best = candidates[own[i]].Outranks(candidates[own[best]]) ? i : best;
            }

            (own[kept], own[best]) = (own[best], own[kept]);
            float crowding = candidates[own[kept]].Crowding;
            double least = crowding <= 1 ? double.NegativeInfinity : crowding;
            double perWeight = 1 / candidates[own[kept]].Link.Weight;
            int end = kept + 1;
            foreach (int index in own[end..])
            {
                own[end] = index;
                double share = candidates[index].Link.Weight * perWeight;
                end += candidates[index].Crowding < least + (CrowdingAllowed * share * share) ? 1 : 0;
            }

            own = own[..end];
        }

        return kept;
    }
}

/// <summary>A link that annealing may use.</summary>
internal struct Candidate
{
    public Link Link;

    /// <summary>The indices of its user's candidates.</summary>
    public Range OfUser;

    /// <summary>How many of those, in its part, are stronger.</summary>
    public int Rank;

    /// <summary>Set only under fixed worths.</summary>
    public float Crowding;

    public readonly bool Outranks(in Candidate other) => (Link.Weight > other.Link.Weight) | ((Link.Weight == other.Link.Weight) & (Crowding < other.Crowding));
}
