namespace CellMatch.Solvers.Starts;

/// <summary>A <see cref="Start"/> in one network: the links that it still has there, and those of them that hold together.</summary>
internal sealed class RepairedStart
{
    private readonly Rules rules;
    private readonly Assignment[] matched;
    private readonly int linksGone;
    private readonly double worth;

    /// <param name="network">A network that is not in outage, or else one for which only <see cref="ReportOn"/> is asked.</param>
    /// <param name="options">They have a start.</param>
    public RepairedStart(Network network, SolveOptions options)
    {
        rules = options.Rules;
        matched = options.StartFrom!.LinksIn(network);
        linksGone = options.StartFrom.Count - matched.Length;
        Network = options.HandoverCost > 0 ? network.WithHandover(matched, options.HandoverCost) : network;
        Pairs = Repaired();
        worth = Rating.WorthOf(Network, Pairs, rules.Rate);
    }

    /// <summary>The network in which new links pay for themselves.</summary>
    public Network Network { get; }

    /// <summary>Feasible.</summary>
    public Assignment[] Pairs { get; }

    /// <summary>An answer if it is better than the start by more than rounding, and otherwise the start.</summary>
    public Assignment[] Or(Assignment[] answer) => Rating.WorthOf(Network, answer, rules.Rate) > worth * (1 + (Solver.WeightRounding / 4)) ? answer : Pairs;

    /// <summary>The better of a tidied answer and the start.</summary>
    public Assignment[] Settle(Assignment[] answer) => Or(Tidied(answer));

    /// <summary>A feasible answer without the changes that gain nothing, as far as each is plain to see. Its array may be changed.</summary>
    public Assignment[] Tidied(Assignment[] answer)
    {
        if (!rules.PowerControl)
        {
            KeepUsers(answer);
        }

        return Network.Handover is null ? answer : ThatPay(answer);
    }

    public StartReport ReportOn(Assignment[] answer) => new(matched, answer) { Objective = worth, LinksGone = linksGone, HandoverCost = Network.Handover?.Cost ?? 0 };

    /// <summary>Sorts links by channel, and returns those of each.</summary>
    private static IEnumerable<ArraySegment<Assignment>> ByChannel(ArraySegment<Assignment> pairs)
    {
        if (pairs.Any(pair => pair.Channel > 0))
        {
            pairs.AsSpan().Sort((one, other) => (one.Channel, one.User).CompareTo((other.Channel, other.User)));
        }

        for (int first = 0, end = 0; first < pairs.Count; first = end)
        {
            while (end < pairs.Count && pairs[end].Channel == pairs[first].Channel)
            {
                end++;
            }

            yield return pairs[first..end];
        }
    }

    private static Power InRange(Power? power, Cell cell) => power switch
    {
        null => cell.Power,
        Power given when given.Milliwatts > cell.Power.Milliwatts => cell.Power,
        Power given when given.Milliwatts < cell.MinPower?.Milliwatts => cell.MinPower.Value,
        Power given => given,
    };

    private Assignment[] Repaired()
    {
        Scratch scratch = Job.ScratchFor(Network);
        using Scratch.Loan loan = scratch.Lend();
        Assignment[] kept = scratch.Take<Assignment>(matched.Length);
        int count = 0;
        foreach (ArraySegment<Assignment> channel in ByChannel(Allowed(scratch)))
        {
            using Scratch.Loan loanOfChannel = scratch.Lend();
            count += new ChannelLinks(Network, rules, channel, scratch).Repair(kept.AsSpan(count));
        }

        // The verifier may differ in the last digit of a link that only just holds.
        return Verifier.Passes(Network, kept.AsSpan(0, count), rules, out _) ? kept[..count] : [];
    }

    /// <summary>The links that the network and the rules allow, at powers that they allow.</summary>
    private ArraySegment<Assignment> Allowed(Scratch scratch)
    {
        Assignment[] allowed = scratch.Take<Assignment>(matched.Length);
        int count = 0;
        foreach (Assignment pair in matched)
        {
            var (user, cell) = pair;
            bool isFree = Network.ServingCell[user] < 0 && !Network.IsAlwaysOn[cell] && (uint)pair.Channel < rules.Channels;
            if (isFree && Network.WeightOf(user, cell) > 0 && Network.Gains.Between(user, cell) > 0 && new Permit(Network, rules.Pairing, user).Allows(cell))
            {
                allowed[count++] = pair with { Power = rules.PowerControl ? InRange(pair.Power, Network.Cells[cell]) : null };
            }
        }

        return new ArraySegment<Assignment>(allowed, 0, count);
    }

    /// <summary>Gives a carrier back the user that it had in the start, if that one is unserved and worth as much. No other link notices.</summary>
    private void KeepUsers(Assignment[] answer)
    {
        Scratch scratch = Job.ScratchFor(Network);
        using Scratch.Loan loan = scratch.Lend();
        bool[] isServed = scratch.Filled(Network.Gains.UserCount, false);
        int[] userBefore = scratch.Filled(Network.Cells.Length, -1);
        int[] cellBefore = scratch.Filled(Network.Gains.UserCount, -1);
        Array.ForEach(matched, pair => cellBefore[pair.User] = pair.Cell);
        Array.ForEach(answer, pair => isServed[pair.User] = true);
        Array.ForEach(Pairs, pair => userBefore[pair.Cell] = isServed[pair.User] ? userBefore[pair.Cell] : pair.User);
        foreach (ArraySegment<Assignment> channel in ByChannel(answer))
        {
            using Scratch.Loan loanOfChannel = scratch.Lend();
            var links = new ChannelLinks(Network, rules, channel, scratch);
            foreach (ref Assignment pair in channel.AsSpan())
            {
                var (user, cell) = pair;
                bool hasReplaced = userBefore[cell] >= 0 && cellBefore[user] != cell;
                if (hasReplaced && links.Holds(userBefore[cell], cell) && links.WorthOf(userBefore[cell], cell) >= links.WorthOf(user, cell))
                {
                    pair = pair with { User = userBefore[cell] };
                    userBefore[cell] = -1;
                }
            }
        }
    }

    /// <summary>Without the links that are worth nothing after their handover, which a heuristic that ignores rates may have chosen.</summary>
    private Assignment[] ThatPay(Assignment[] answer)
    {
        double[] rates = Rating.RatesOf(Network, answer, rules.Rate);
        bool Pays(Assignment pair, int at) => Network.WorthOf(pair.User, pair.Cell, rates[at]) > 0;
        return answer.Where(Pays).Count() == answer.Length ? answer : [.. answer.Where(Pays)];
    }
}
