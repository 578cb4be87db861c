using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>A cell on a channel: the unit that the search switches on or off.</summary>
internal readonly record struct Carrier(int Cell, int Channel)
{
    /// <summary>These cells on each of the first channels, channel after channel.</summary>
    public static Carrier[] Every(int[] cells, int channels) => [.. Enumerable.Range(0, channels).SelectMany(_ => cells, (channel, cell) => new Carrier(cell, channel))];
}

/// <summary>One way to satisfy a carrier or a requirement of a <see cref="Subproblem"/>.</summary>
/// <param name="Link">The index in the link table; -1 for a guard.</param>
/// <param name="User">The user, numbered within the subproblem.</param>
/// <param name="Row">Where its loads begin.</param>
/// <param name="Weight">What it is worth.</param>
/// <param name="Floor">Under power control, the share of its full power that its cell needs with the other carriers off.</param>
internal readonly record struct Option(int Link, int User, int Row, double Weight, double Floor);

/// <summary>
/// A few carriers as a dense problem: the whole network, a cluster with the rest silent, or a neighbourhood with the rest frozen.
/// Options come in groups. Group i belongs to carrier i, and one of its options must hold if the carrier is on. Each further
/// group is a requirement, a guard or a frozen link, and one of its options must always hold. An option holds while the
/// loads of the carriers that are on sum to at most 1. Under power control, loads are at full power, and those of a carrier's
/// options are shares of its full power that it must add to <see cref="Option.Floor"/>.
/// </summary>
internal sealed class Subproblem
{
    /// <summary>A load above 1 breaks an option on its own, so larger loads are cut to this.</summary>
    private const double Fatal = 2;

    /// <summary>Under power control no load is fatal. This cut only keeps products finite.</summary>
    private const double LargestPowerControlLoad = 1e150;

    private readonly Scratch scratch;
    private readonly Carrier[] carriers;
    private Option[] options;
    private int[] groupStart;
    private double[] loads;
    private int rowsEnd;

    /// <summary>The carriers, grouped by channel, with no groups yet.</summary>
    public Subproblem(LinkTable table, ReadOnlySpan<Carrier> carriers, Scratch scratch)
    {
        Table = table;
        this.scratch = scratch;
        this.carriers = scratch.Take<Carrier>(carriers.Length);
        carriers.CopyTo(this.carriers);
        options = scratch.Take<Option>(0);
        groupStart = scratch.Filled(1, 0);
        loads = scratch.Take<double>(0);
        Users = new Numbering(table.UserCount, scratch);
        CarrierCount = carriers.Length;
        Stride = Kernels.Padded(carriers.Length);
        HasPowerControl = table.Rules.PowerControl;
        HasOneChannel = carriers.IsEmpty || carriers[0].Channel == carriers[^1].Channel;
        NeedsMatching = table.HasSharedUsers || !HasOneChannel;
    }

    public LinkTable Table { get; }

    public int CarrierCount { get; }

    /// <summary>The length of a row of loads, padding included.</summary>
    public int Stride { get; }

    public int GroupCount { get; private set; }

    public int OptionCount { get; private set; }

    /// <summary>The network's users that have options here.</summary>
    public Numbering Users { get; }

    public int UserCount => Users.Count;

    /// <summary>Whether two carriers can want the same user at once.</summary>
    public bool NeedsMatching { get; }

    public bool HasOneChannel { get; }

    public bool HasPowerControl { get; }

    /// <summary>Whether an option is worth less than its weight under any load, and not only nothing once it fails.</summary>
    public bool HasShannonRates => Table.HasShannonRates;

    public ReadOnlySpan<Carrier> Carriers => carriers.AsSpan(0, CarrierCount);

    public ref readonly Option this[int option] => ref options[option];

    /// <summary>The options of the group that is being added.</summary>
    public ReadOnlySpan<Option> OpenGroup => new(options, groupStart[GroupCount], OptionCount - groupStart[GroupCount]);

    /// <summary>Group i owns the options from <c>FirstOption(i)</c> up to <c>FirstOption(i + 1)</c>, the heaviest first.</summary>
    public int FirstOption(int group) => groupStart[group];

    public ReadOnlySpan<Option> OptionsOf(int group) => new(options, groupStart[group], groupStart[group + 1] - groupStart[group]);

    public ReadOnlySpan<double> Loads(in Option option) => loads.AsSpan(option.Row, Stride);

    /// <summary>What a link's loads are shares of, when it bears this much from outside the subproblem.</summary>
    public static double RoomOf(LinkTable table, in Link link, double outside) =>
        table.Rules.PowerControl ? link.Ceiling / (1 + LeastPowers.Margin) : Math.Max(link.Budget - outside, Link.LeastBudget);

    /// <summary>A link's <see cref="Option.Floor"/>, when it bears this much from outside the subproblem.</summary>
    public static double FloorOf(LinkTable table, in Link link, double outside) =>
        table.Rules.PowerControl ? (table.Floor(link.User) + outside) * (1 + LeastPowers.Margin) / link.Ceiling : 0;

    /// <summary>Turns a padded row of received powers into shares of a link's room.</summary>
    public static void ToLoads(LinkTable table, double ceiling, double room, ReadOnlySpan<double> received, Span<double> loads)
    {
        LinkCondition condition = table.Condition;
        if (condition.IsFading)
        {
            for (int i = 0; i < loads.Length; i++)
            {
                loads[i] = condition.LoadUpTo(ceiling, received[i], room);
            }

            received = loads;
        }

        Kernels.ScaleAndClip(received, 1 / room, table.Rules.PowerControl ? LargestPowerControlLoad : Fatal, loads);
    }

    /// <summary>Whether two options, each of the carrier given, can both be chosen when no other carrier is on.</summary>
    public bool CanCoexist(int one, int carrierOfOne, int other, int carrierOfOther)
    {
        ref readonly Option first = ref options[one];
        ref readonly Option second = ref options[other];
        if (carrierOfOne == carrierOfOther || first.User == second.User)
        {
            return false;
        }

        double onFirst = loads[first.Row + carrierOfOther];
        double onSecond = loads[second.Row + carrierOfOne];
        if (!HasPowerControl)
        {
            return onFirst <= 1 && onSecond <= 1;
        }

        // The two least powers solve two equations, whose determinant is the pivot.
        double pivot = 1 - (onFirst * onSecond);
        return first.Floor + (onFirst * second.Floor) <= pivot && second.Floor + (onSecond * first.Floor) <= pivot;
    }

    /// <summary>The row that the next <see cref="Add"/> keeps.</summary>
    public Span<double> NextRow()
    {
        scratch.Reserve(ref loads, rowsEnd + Stride);
        return loads.AsSpan(rowsEnd, Stride);
    }

    /// <summary>Adds an option to the open group. It must be no heavier than the last.</summary>
    public void Add(int link, int user, double weight, double floor = 0)
    {
        scratch.Reserve(ref options, OptionCount + 1);
        options[OptionCount++] = new Option(link, user, rowsEnd, weight, floor);
        rowsEnd += Stride;
    }

    public void RemoveFromOpenGroup(int index)
    {
        int at = groupStart[GroupCount] + index;
        OptionCount--;
        Array.Copy(options, at + 1, options, at, OptionCount - at);
    }

    public void DiscardOpenGroup() => OptionCount = groupStart[GroupCount];

    public void CloseGroup()
    {
        scratch.Reserve(ref groupStart, GroupCount + 2);
        GroupCount++;
        groupStart[GroupCount] = OptionCount;
    }
}
