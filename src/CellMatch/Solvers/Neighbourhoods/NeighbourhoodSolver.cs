using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Neighbourhoods;

/// <summary>What re-solving a neighbourhood proposes, and what it cost.</summary>
internal readonly record struct NeighbourhoodResult(Choice[] Changes, bool IsProved, long Steps);

/// <summary>One thread's means of re-solving a neighbourhood of the incumbent exactly, with the rest frozen.</summary>
internal sealed class NeighbourhoodSolver(LinkTable table, Incumbent incumbent) : ISurroundings
{
    /// <summary>A frozen cell at risk may move to one of this many of its strongest links.</summary>
    private const int MostAlternatives = 5;

    private readonly Scratch scratch = new();
    private readonly double[] transmit = incumbent.Mirror();
    private readonly double[] threat = new double[incumbent.HolderCount];
    private readonly bool[] isInNeighbourhood = new bool[table.CellCount * table.Channels];
    private readonly List<int> threatened = [];
    private readonly List<Choice> changes = [];

    /// <summary>The frozen carrier behind each requirement of the subproblem; null for a guard.</summary>
    private readonly List<Carrier?> required = [];
    private Carrier[] carriers = [];
    private long steps;

    /// <summary>Frozen cells may change user only where nobody in the neighbourhood could take that user at the same time.</summary>
    private bool FrozenCellsMayMove => !table.HasSharedUsers && !table.Rules.PowerControl && carriers[0].Channel == carriers[^1].Channel;

    public NeighbourhoodResult Solve(Carrier[] neighbourhood, long searchSteps, ref RandomStream random, RunControl control)
    {
        using Scratch.Loan loan = scratch.Lend();
        var pacer = new Pacer(control, control.StepsLeft);
        if (Cut(neighbourhood, pacer) is not { } problem)
        {
            return new NeighbourhoodResult([], false, steps + pacer.Steps);
        }

        var exact = new SubproblemSolver(problem, scratch, control, pacer.Steps);
        exact.Arrange(searchSteps, ref random);
        SearchResult result = exact.Solve(Math.Max(searchSteps, Math.Min(exact.Steps, control.StepsLeft)));
        return new NeighbourhoodResult(result.Value > 0 ? CollectChanges(problem, result) : [], result.IsProved, steps + exact.Steps);
    }

    /// <summary>The same by annealing, at full power, for neighbourhoods too large to solve.</summary>
    public NeighbourhoodResult Anneal(Carrier[] neighbourhood, long walkSteps, ref RandomStream random, RunControl control)
    {
        using Scratch.Loan loan = scratch.Lend();
        var pacer = new Pacer(control, control.StepsLeft);
        if (Cut(neighbourhood, pacer) is not { } problem)
        {
            return new NeighbourhoodResult([], false, steps + pacer.Steps);
        }

        var annealer = new SetAnnealer(problem, scratch);
        var result = new SearchResult(problem, 0, scratch);
        annealer.Run(Enumerable.Range(0, neighbourhood.Length).Where(carrier => incumbent[neighbourhood[carrier]].Link >= 0), walkSteps, result, ref random, control);
        return new NeighbourhoodResult(result.Value > 0 ? CollectChanges(problem, result) : [], false, steps + pacer.Steps + annealer.Steps);
    }

    public ReadOnlySpan<double> Transmit(int channel) => transmit.AsSpan(channel * table.CellCount, table.CellCount);

    public bool IsAvailable(in Link link, int channel) =>
        incumbent.ServerOf(link.User) is not Carrier server || isInNeighbourhood[incumbent.IndexOf(server)] || (server.Channel == channel && FrozenCellsMayMove);

    public void AddRequirements(RequirementWriter writer)
    {
        FindThreatened(writer.Channel);
        foreach (int holder in threatened)
        {
            ref readonly Link link = ref incumbent.LinkOf(holder);
            Carrier? server = incumbent.ServerOf(link.User);

            // ln(1 + x) ≤ x, so under fading this overrates the added load.
            bool isAtRisk = threat[holder] / (table.Condition.IsFading ? link.Ceiling : 1) > incumbent.SafeSlack(holder);
            threat[holder] = 0;
            if (!isAtRisk || (server is Carrier own && isInNeighbourhood[incumbent.IndexOf(own)]))
            {
                continue;
            }

            bool isKept = server is Carrier frozen ? writer.End(OfferLinks(writer, incumbent[frozen])) : writer.AddGuard(link);
            if (isKept)
            {
                required.Add(server);
            }
        }
    }

    /// <summary>The neighbourhood as a subproblem. While it is built, the neighbourhood's carriers are silent in this thread's copy of the powers.</summary>
    private Subproblem? Cut(Carrier[] neighbourhood, Pacer pacer)
    {
        carriers = neighbourhood;
        steps = 0;
        changes.Clear();
        required.Clear();
        double[] before = scratch.Take<double>(carriers.Length);
        for (int i = 0; i < carriers.Length; i++)
        {
            int carrier = incumbent.IndexOf(carriers[i]);
            before[i] = transmit[carrier];
            transmit[carrier] = 0;
            isInNeighbourhood[carrier] = true;
        }

        Subproblem? problem = SubproblemBuilder.Build(table, carriers, this, scratch, pacer);
        for (int i = 0; i < carriers.Length; i++)
        {
            int carrier = incumbent.IndexOf(carriers[i]);
            transmit[carrier] = before[i];
            isInNeighbourhood[carrier] = false;
        }

        return problem;
    }

    /// <summary>Sums the power that each holder would receive beyond today's if the whole neighbourhood were on at full power.</summary>
    private void FindThreatened(int channel)
    {
        threatened.Clear();
        foreach (Carrier carrier in carriers)
        {
            ref readonly Choice now = ref incumbent[carrier];
            double rise = (now.Link < 0 ? 1 : 1 - now.Share) * table.Network.CellPower[carrier.Cell];
            ReadOnlySpan<int> users = carrier.Channel == channel && rise > 0 ? incumbent.GainsByCell.Users(carrier.Cell) : [];
            ReadOnlySpan<double> gains = incumbent.GainsByCell.Gains(carrier.Cell);
            steps += 2 * users.Length;
            for (int i = 0; i < users.Length; i++)
            {
                int holder = incumbent.HolderOf(users[i], channel);
                if (holder >= 0)
                {
                    if (threat[holder] == 0)
                    {
                        threatened.Add(holder);
                    }

                    threat[holder] += (rise * gains[i]) + Link.LeastBudget;
                }
            }
        }
    }

    /// <summary>Offers a frozen carrier's link and others as heavy. True if one of them holds whatever the neighbourhood does.</summary>
    private bool OfferLinks(RequirementWriter writer, in Choice now)
    {
        if (writer.Offer(table[now.Link], now.Link, now.Share))
        {
            return true;
        }

        int first = table.FirstLink(now.Carrier.Cell);
        int end = FrozenCellsMayMove ? table.EndOfEssential(now.Carrier.Cell) : first;
        for (int index = first, offered = 0; index < end && offered < MostAlternatives; index++)
        {
            ref readonly Link link = ref table[index];
            if (index != now.Link && link.Weight >= table[now.Link].Weight && IsAvailable(link, now.Carrier.Channel))
            {
                offered++;
                if (writer.Offer(link, index))
                {
                    changes.Add(now with { Link = index });
                    return true;
                }
            }
        }

        return false;
    }

    private Choice[] CollectChanges(Subproblem problem, SearchResult result)
    {
        foreach (Choice choice in result.ChoicesWithRoom())
        {
            Propose(choice);
        }

        for (int i = 0; i < required.Count && FrozenCellsMayMove; i++)
        {
            if (required[i] is Carrier frozen)
            {
                Propose(new Choice(frozen, problem[result.Options[carriers.Length + i]].Link, 1));
            }
        }

        return [.. changes];
    }

    private void Propose(in Choice choice)
    {
        if (choice != incumbent[choice.Carrier])
        {
            changes.Add(choice);
        }
    }
}
