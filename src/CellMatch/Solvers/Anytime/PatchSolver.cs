using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Anytime;

/// <summary>What re-solving a patch proposes, and what it cost.</summary>
internal readonly record struct PatchResult(Choice[] Changes, bool IsProved, long SearchSteps, long Steps);

/// <summary>One thread's means of re-solving a patch of the incumbent exactly, with the rest frozen.</summary>
internal sealed class PatchSolver(LinkTable table, Incumbent incumbent) : ISurroundings
{
    /// <summary>A frozen cell at risk may move to one of this many of its strongest links.</summary>
    private const int MostAlternatives = 5;

    private readonly SubproblemSolver exact = new();
    private readonly double[] transmit = incumbent.Mirror(), threat = new double[incumbent.HolderCount];
    private readonly bool[] isInPatch = new bool[table.CellCount * table.Channels];
    private readonly List<int> threatened = [];
    private readonly List<Choice> changes = [];

    /// <summary>The frozen slot behind each requirement of the subproblem; null for a guard.</summary>
    private readonly List<Slot?> required = [];
    private Slot[] slots = [];
    private long steps;

    /// <summary>Frozen cells may change user only where nobody in the patch could take that user at the same time.</summary>
    private bool FrozenCellsMayMove => !table.HasSharedUsers && !table.Rules.PowerControl && slots[0].Channel == slots[^1].Channel;

    public PatchResult Solve(Slot[] patch, long searchSteps, ref RandomStream random, RunControl control)
    {
        (slots, steps) = (patch, 0);
        changes.Clear();
        required.Clear();
        double[] before = [.. slots.Select(slot => transmit[incumbent.IndexOf(slot)])];
        foreach (Slot slot in slots)
        {
            (transmit[incumbent.IndexOf(slot)], isInPatch[incumbent.IndexOf(slot)]) = (0, true);
        }

        bool loaded = exact.Load(table, slots, this, control);
        for (int i = 0; i < slots.Length; i++)
        {
            (transmit[incumbent.IndexOf(slots[i])], isInPatch[incumbent.IndexOf(slots[i])]) = (before[i], false);
        }

        if (!loaded)
        {
            return new PatchResult([], false, searchSteps, steps + exact.Steps);
        }

        exact.Arrange(searchSteps, ref random);
        long prepared = exact.Steps;
        bool proved = exact.Solve(Math.Max(searchSteps, prepared));
        if (exact.Search.Value > 0)
        {
            CollectChanges();
        }

        return new PatchResult(exact.Search.Value > 0 ? [.. changes] : [], proved, exact.Steps - prepared, steps + exact.Steps);
    }

    public ReadOnlySpan<double> Transmit(int channel) => transmit.AsSpan(channel * table.CellCount, table.CellCount);

    public bool IsAvailable(in Link link, int channel) =>
        incumbent.ServerOf(link.User) is not Slot server || isInPatch[incumbent.IndexOf(server)] || (server.Channel == channel && FrozenCellsMayMove);

    public void AddRequirements(SubproblemBuilder builder, int channel)
    {
        FindThreatened(channel);
        foreach (int holder in threatened)
        {
            ref readonly Link link = ref incumbent.LinkOf(holder);
            Slot? server = incumbent.ServerOf(link.User);

            // ln(1 + x) ≤ x, so under fading this overrates the added load.
            bool isAtRisk = threat[holder] / (table.Condition.IsFading ? link.Ceiling : 1) > incumbent.SafeSlack(holder);
            threat[holder] = 0;
            if (isAtRisk && !(server is Slot own && isInPatch[incumbent.IndexOf(own)])
                && builder.EndRequirement(server is Slot frozen ? OfferLinks(builder, incumbent[frozen]) : builder.OfferAlternative(link, -1)))
            {
                required.Add(server);
            }
        }
    }

    /// <summary>Sums the power that each holder would receive beyond today's if the whole patch were on at full power.</summary>
    private void FindThreatened(int channel)
    {
        threatened.Clear();
        foreach (Slot slot in slots)
        {
            ref readonly Choice now = ref incumbent[slot];
            double rise = (now.Link < 0 ? 1 : 1 - now.Share) * table.Network.CellPower[slot.Cell];
            ReadOnlySpan<int> users = slot.Channel == channel && rise > 0 ? incumbent.Audience.Users(slot.Cell) : [];
            ReadOnlySpan<double> gains = incumbent.Audience.Gains(slot.Cell);
            steps += 2 * users.Length;
            for (int i = 0; i < users.Length; i++)
            {
                if (incumbent.HolderOf(users[i], channel) is >= 0 and int holder)
                {
                    if (threat[holder] == 0)
                    {
                        threatened.Add(holder);
                    }

                    threat[holder] += (rise * gains[i]) + LinkTable.LeastBudget;
                }
            }
        }
    }

    /// <summary>Offers a frozen slot's link and others as heavy. True if one of them holds whatever the patch does.</summary>
    private bool OfferLinks(SubproblemBuilder builder, in Choice now)
    {
        if (builder.OfferAlternative(table[now.Link], now.Link, now.Share))
        {
            return true;
        }

        int first = table.FirstLink(now.Slot.Cell), end = FrozenCellsMayMove ? table.EndOfEssential(now.Slot.Cell) : first;
        for (int index = first, offered = 0; index < end && offered < MostAlternatives; index++)
        {
            ref readonly Link link = ref table[index];
            if (index != now.Link && link.Weight >= table[now.Link].Weight && IsAvailable(link, now.Slot.Channel))
            {
                offered++;
                if (builder.OfferAlternative(link, index))
                {
                    changes.Add(now with { Link = index });
                    return true;
                }
            }
        }

        return false;
    }

    private void CollectChanges()
    {
        double boost = table.Rules.PowerControl ? Boost() : 1;
        for (int slot = 0; slot < slots.Length; slot++)
        {
            Choice choice = exact.ChoiceFor(slot);
            Propose(choice with { Share = choice.Link < 0 ? 1 : Math.Min(1, choice.Share * boost) });
        }

        for (int i = 0; i < required.Count && FrozenCellsMayMove; i++)
        {
            if (required[i] is Slot frozen)
            {
                Propose(new Choice(frozen, exact.Problem[exact.Search.Options[slots.Length + i]].Link, 1));
            }
        }
    }

    private void Propose(in Choice choice)
    {
        if (choice != incumbent[choice.Slot])
        {
            changes.Add(choice);
        }
    }

    /// <summary>
    /// At their least powers the patch's links would have no slack, and no later patch could add anything near them. Raising
    /// them all by one factor gives them some; half of what is possible, in dB, leaves some to their neighbours too.
    /// </summary>
    private double Boost()
    {
        Subproblem problem = exact.Problem;
        double[] shares = [.. Enumerable.Range(0, slots.Length).Select(slot => exact.Search.Options[slot] < 0 ? 0 : exact.Search.Shares[slot])];
        double tightest = shares.Max();
        for (int group = slots.Length; group < problem.GroupCount; group++)
        {
            tightest = Math.Max(tightest, Kernels.Dot(shares, problem.Loads(problem.OptionsOf(group)[0])));
        }

        return 1 / Math.Sqrt(tightest);
    }
}
