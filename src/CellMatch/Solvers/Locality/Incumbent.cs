using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Locality;

/// <summary>
/// The best association so far, always feasible. A change costs in proportion to who hears the cells that it touches.
/// Threads may read it together between changes. A holder is a served user, or a guard on one channel.
/// </summary>
internal sealed class Incumbent
{
    /// <summary>Kept slacks drift, so one below this share of its room is summed afresh before it is believed.</summary>
    private const double Doubtful = 1e-6;

    private readonly LinkTable table;
    private readonly Choice[] choices;
    private readonly double[] transmit, worth, slack, room;
    private readonly int[] carrierOfUser, channelOfUser, guardOfUser;
    private readonly List<double[]> mirrors = [];
    private readonly List<(int Holder, double Slack)> journal = [];
    private readonly List<Choice> replaced = [];
    private double? value = 0;

    /// <summary>Starts from a feasible association of the table's links.</summary>
    public Incumbent(LinkTable table, GainsByCell gainsByCell, Assignment[] start)
    {
        this.table = table;
        GainsByCell = gainsByCell;
        choices = new Choice[table.CellCount * table.Channels];
        for (int carrier = 0; carrier < choices.Length; carrier++)
        {
            choices[carrier] = new Choice(new Carrier(carrier % table.CellCount, carrier / table.CellCount), -1, 1);
        }

        transmit = new double[choices.Length];
        slack = new double[table.UserCount + (table.Guards.Length * table.Channels)];
        carrierOfUser = [.. Enumerable.Repeat(-1, table.UserCount)];
        channelOfUser = [.. carrierOfUser];
        guardOfUser = [.. carrierOfUser];
        for (int holder = table.UserCount; holder < slack.Length; holder++)
        {
            int guard = (holder - table.UserCount) % table.Guards.Length;
            guardOfUser[table.Guards[guard].User] = guard;
            slack[holder] = table.Guards[guard].Budget;
        }

        room = [.. slack];
        worth = new double[Kernels.Padded(choices.Length)];
        _ = TryApply([.. start.Zip(table.IndicesOf(start), ChoiceOf)]);
    }

    public GainsByCell GainsByCell { get; }

    public int HolderCount => slack.Length;

    /// <summary>The work of all changes so far.</summary>
    public long Steps { get; private set; }

    public double Value => value ??= Kernels.Sum(worth);

    public ref readonly Choice this[Carrier carrier] => ref choices[IndexOf(carrier)];

    public double WorthOf(in Choice choice) => choice.Link < 0 ? 0 : table[choice.Link].Weight;

    /// <summary>The place of a carrier in a mirror.</summary>
    public int IndexOf(Carrier carrier) => (carrier.Channel * table.CellCount) + carrier.Cell;

    /// <summary>What each cell transmits on a channel.</summary>
    public ReadOnlySpan<double> Transmit(int channel) => transmit.AsSpan(channel * table.CellCount, table.CellCount);

    /// <summary>The carrier that serves a user; null if none does.</summary>
    public Carrier? ServerOf(int user) => carrierOfUser[user] < 0 ? null : choices[carrierOfUser[user]].Carrier;

    /// <summary>The holder that a user is on a channel; -1 if interference there does not concern it.</summary>
    public int HolderOf(int user, int channel)
    {
        if (channelOfUser[user] == channel)
        {
            return user;
        }

        return guardOfUser[user] < 0 ? -1 : table.UserCount + (channel * table.Guards.Length) + guardOfUser[user];
    }

    public ref readonly Link LinkOf(int holder) =>
        ref holder < table.UserCount ? ref table[choices[carrierOfUser[holder]].Link] : ref table.Guards[(holder - table.UserCount) % table.Guards.Length];

    /// <summary>A little less than the further load that a holder stands.</summary>
    public double SafeSlack(int holder) => slack[holder] - (Doubtful * room[holder]);

    /// <summary>A copy of every carrier's transmit power that follows the changes, for one thread to mark up and restore.</summary>
    public double[] Mirror()
    {
        mirrors.Add([.. transmit]);
        return mirrors[^1];
    }

    public Assignment[] Assignments() => [.. choices.Where(choice => choice.Link >= 0).Select(choice => choice.ToAssignment(table))];

    /// <summary>Moves to another association of the table's links, if that is feasible and no worse.</summary>
    public void Adopt(Assignment[] pairs)
    {
        Choice[] all = Array.ConvertAll(choices, choice => new Choice(choice.Carrier, -1, 1));
        foreach (Choice choice in pairs.Zip(table.IndicesOf(pairs), ChoiceOf))
        {
            all[IndexOf(choice.Carrier)] = choice;
        }

        _ = TryApply(all);
    }

    /// <summary>What changes would add to the value.</summary>
    public double GainOf(ReadOnlySpan<Choice> changes)
    {
        double won = Sum(changes);
        double lost = 0;
        foreach (ref readonly Choice change in changes)
        {
            lost += worth[IndexOf(change.Carrier)];
        }

        return Math.Abs(won - lost) <= lost * Solver.WeightRounding / 100 ? 0 : won - lost;
    }

    /// <summary>Makes the changes if the result is feasible and better.</summary>
    public bool TryImprove(ReadOnlySpan<Choice> changes) => GainOf(changes) > 0 && TryApply(changes);

    /// <summary>Makes the changes, each to a different carrier, if the result is feasible and no worse.</summary>
    public bool TryApply(ReadOnlySpan<Choice> changes)
    {
        double gain = GainOf(changes);
        if (gain < 0)
        {
            return false;
        }

        replaced.Clear();
        journal.Clear();
        foreach (ref readonly Choice change in changes)
        {
            replaced.Add(this[change.Carrier]);
        }

        if (Install(changes) && UpdateSlacks(changes))
        {
            foreach (double[] mirror in mirrors)
            {
                replaced.ForEach(old => mirror[IndexOf(old.Carrier)] = transmit[IndexOf(old.Carrier)]);
            }

            value = null;
            return true;
        }

        _ = Install([.. replaced]);
        for (int i = journal.Count - 1; i >= 0; i--)
        {
            slack[journal[i].Holder] = journal[i].Slack;
        }

        return false;
    }

    private Choice ChoiceOf(Assignment pair, int link)
    {
        double share = pair.Power is Power power ? power.Milliwatts / table.Network.CellPower[pair.Cell] : 1;
        return new Choice(new Carrier(pair.Cell, pair.Channel), link, share);
    }

    private double Sum(ReadOnlySpan<Choice> some)
    {
        double sum = 0;
        foreach (ref readonly Choice choice in some)
        {
            sum += WorthOf(choice);
        }

        return sum;
    }

    private double PowerOf(in Choice choice) => choice.Link < 0 ? 0 : choice.Share * table.Network.CellPower[choice.Carrier.Cell];

    /// <summary>Clears the carriers, then fills them. False, with some left clear, if a user is served elsewhere.</summary>
    private bool Install(ReadOnlySpan<Choice> changes)
    {
        foreach (ref readonly Choice change in changes)
        {
            int carrier = IndexOf(change.Carrier);
            if (choices[carrier].Link >= 0)
            {
                int user = table[choices[carrier].Link].User;
                carrierOfUser[user] = -1;
                channelOfUser[user] = -1;
            }

            choices[carrier] = change with { Link = -1 };
            transmit[carrier] = 0;
            worth[carrier] = 0;
        }

        foreach (ref readonly Choice change in changes)
        {
            if (change.Link >= 0)
            {
                int carrier = IndexOf(change.Carrier);
                int user = table[change.Link].User;
                if (carrierOfUser[user] >= 0)
                {
                    return false;
                }

                choices[carrier] = change;
                transmit[carrier] = PowerOf(change);
                worth[carrier] = WorthOf(change);
                carrierOfUser[user] = carrier;
                channelOfUser[user] = change.Carrier.Channel;
                room[user] = table.Room(table[change.Link], change.Share);
            }
        }

        return true;
    }

    private bool UpdateSlacks(ReadOnlySpan<Choice> changes)
    {
        LinkCondition condition = table.Condition;
        for (int i = 0; i < changes.Length; i++)
        {
            double before = PowerOf(replaced[i]);
            double after = PowerOf(changes[i]);
            ReadOnlySpan<int> users = before == after ? [] : GainsByCell.Users(changes[i].Carrier.Cell);
            ReadOnlySpan<double> gains = GainsByCell.Gains(changes[i].Carrier.Cell);
            Steps += 20 + (4 * users.Length);
            for (int j = 0; j < users.Length; j++)
            {
                int holder = HolderOf(users[j], changes[i].Carrier.Channel);
                if (holder >= 0)
                {
                    double ceiling = condition.IsFading ? LinkOf(holder).Ceiling : 0;
                    journal.Add((holder, slack[holder]));
                    slack[holder] -= condition.Load(ceiling, after * gains[j]) - condition.Load(ceiling, before * gains[j]);
                }
            }
        }

        foreach (ref readonly Choice change in changes)
        {
            if (change.Link >= 0)
            {
                int user = table[change.Link].User;
                journal.Add((user, slack[user]));
                slack[user] = 0;
            }
        }

        foreach (var (holder, _) in journal)
        {
            if (slack[holder] <= Doubtful * room[holder] && !Resum(holder))
            {
                return false;
            }
        }

        return true;
    }

    private bool Resum(int holder)
    {
        ref readonly Link link = ref LinkOf(holder);
        int channel = holder < table.UserCount ? channelOfUser[holder] : (holder - table.UserCount) / table.Guards.Length;
        Steps += table.Network.Gains.HeardCells(link.User).Length;
        slack[holder] = room[holder] - table.LoadOn(link, Transmit(channel));
        return slack[holder] >= 0;
    }
}
