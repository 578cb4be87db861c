using System.Numerics;
using System.Runtime.Intrinsics;
using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Rates;

/// <summary>
/// An association and its powers, with the interference at every user on every channel, so that a cell can be tried on or off in
/// proportion to who hears it. Most of those barely notice, and their losses are summed in vectors without a logarithm. The sums are
/// kept by adding and subtracting, so they only guide: <see cref="Audit"/> is what counts. A listener is a user on a channel.
/// </summary>
internal sealed class RateField
{
    /// <summary>Below this, x stands in for ln(1 + x).</summary>
    private const double Slight = 0.02;

    /// <summary>A sum that falls below this share of what it just lost has too few digits left, and is summed afresh.</summary>
    private const double Cancelled = 1e-6;

    private readonly LinkTable pairs;
    private readonly RateModel rate;
    private readonly Audience audience;
    private readonly int userCount;

    // By slot.
    private readonly int[] linkOfSlot;
    private readonly double[] transmit, shares;

    // By user: its slot or -1, and its link at the slot's present power.
    private readonly int[] slotOfUser;
    private readonly Link[] served;

    /// <summary>By listener: noise and every cell that is on, its own left out. For a guard, noise and the switchable cells.</summary>
    private readonly double[] heard;

    /// <summary>By listener: under Shannon rates its signal over the gap, and what a nat is worth to it. Otherwise 0.</summary>
    private readonly double[] signal, natWorth;

    /// <summary>By listener: above the first and up to the second, it keeps its step of a table and holds its threshold.</summary>
    private readonly double[] low, high;
    private readonly List<int> stirred = [];

    /// <summary>Starts with every switchable cell off.</summary>
    /// <param name="pairs">The table without rates.</param>
    /// <param name="rate">The rates.</param>
    /// <param name="audience">That table's.</param>
    public RateField(LinkTable pairs, RateModel rate, Audience audience)
    {
        this.pairs = pairs;
        this.rate = rate;
        this.audience = audience;
        userCount = pairs.UserCount;
        int listeners = userCount * pairs.Channels;
        linkOfSlot = Scratch.None.Filled(pairs.CellCount * pairs.Channels, -1);
        slotOfUser = Scratch.None.Filled(userCount, -1);
        transmit = new double[linkOfSlot.Length];
        shares = new double[linkOfSlot.Length];
        served = new Link[userCount];
        heard = new double[listeners];
        signal = new double[listeners];
        natWorth = new double[listeners];
        low = Scratch.None.Filled(listeners, double.NegativeInfinity);
        high = Scratch.None.Filled(listeners, double.PositiveInfinity);
        for (int listener = 0; listener < listeners; listener++)
        {
            heard[listener] = FloorOf(listener % userCount);
        }

        for (int channel = 0; channel < pairs.Channels; channel++)
        {
            foreach (ref readonly Link guard in pairs.Guards)
            {
                high[(channel * userCount) + guard.User] = FloorOf(guard.User) + guard.Budget;
            }
        }
    }

    public long Steps { get; private set; }

    /// <summary>The users whose links the last <see cref="SwitchOn"/> broke. Their cells are still on.</summary>
    public List<int> Broken { get; } = [];

    public int IndexOf(Slot slot) => (slot.Channel * pairs.CellCount) + slot.Cell;

    /// <summary>The index of a slot's link; -1 if it is off.</summary>
    public int LinkOf(Slot slot) => linkOfSlot[IndexOf(slot)];

    /// <summary>What a slot does at present.</summary>
    public Choice ChoiceOf(Slot slot) => new(slot, LinkOf(slot), shares[IndexOf(slot)]);

    public Slot? ServerOf(int user) => slotOfUser[user] < 0 ? null : new Slot(slotOfUser[user] % pairs.CellCount, slotOfUser[user] / pairs.CellCount);

    /// <summary>What a link's user hears on a channel besides the link's cell and its own.</summary>
    public double InterferenceOn(in Link link, int channel)
    {
        int slot = (channel * pairs.CellCount) + link.Cell;
        double all = heard[(channel * userCount) + link.User];
        return linkOfSlot[slot] < 0 || slotOfUser[link.User] == slot ? all : Math.Max(all - (shares[slot] * link.Signal), pairs.Floor(link.User));
    }

    /// <summary>What a link is worth under this much noise and interference; 0 if it fails.</summary>
    public double WorthAt(in Link link, double interference) =>
        interference <= link.Ceiling ? pairs.Network.WeightOf(link.User, link.Cell, rate.Of(new LinkLevels(link.Signal, interference, 0))) : 0;

    public double WorthOf(Slot slot) => WorthAt(served[pairs[LinkOf(slot)].User], InterferenceOn(pairs[LinkOf(slot)], slot.Channel));

    /// <summary>About what the other links would gain if a slot went to this share of its power; negative infinity if a guard would break.</summary>
    public double EffectOf(Slot slot, double share)
    {
        int link = LinkOf(slot);
        double power = (share - shares[IndexOf(slot)]) * pairs.Network.CellPower[slot.Cell];
        if (link < 0)
        {
            return Effect(slot, power, except: -1);
        }

        int own = (slot.Channel * userCount) + pairs[link].User;
        double ownWorth = natWorth[own];
        natWorth[own] = 0;
        double effect = Effect(slot, power, own);
        natWorth[own] = ownWorth;
        return effect;
    }

    /// <summary>Switches a slot that is off on, for a user that is free.</summary>
    public void SwitchOn(in Choice choice)
    {
        var (slot, link, share) = choice;
        int user = pairs[link].User;
        int listener = (slot.Channel * userCount) + user;
        Broken.Clear();
        Spread(slot, share * pairs.Network.CellPower[slot.Cell], listener);
        shares[IndexOf(slot)] = share;
        linkOfSlot[IndexOf(slot)] = link;
        slotOfUser[user] = IndexOf(slot);
        served[user] = pairs[link].At(share);
        Watch(listener, served[user]);
    }

    public void SwitchOff(Slot slot)
    {
        int user = pairs[LinkOf(slot)].User;
        int listener = (slot.Channel * userCount) + user;
        linkOfSlot[IndexOf(slot)] = -1;
        slotOfUser[user] = -1;
        signal[listener] = 0;
        natWorth[listener] = 0;
        low[listener] = double.NegativeInfinity;
        high[listener] = double.PositiveInfinity;
        shares[IndexOf(slot)] = 0;
        Spread(slot, -transmit[IndexOf(slot)], listener);
    }

    /// <summary>A user's worth, summed afresh: 0 if it is not served, and negative if it is served or protected and fails on the channel.</summary>
    public double Audit(int user, int channel)
    {
        if (pairs.Network.ServingCell[user] >= 0)
        {
            int guard = (channel * userCount) + user;
            Resum(guard);
            return heard[guard] <= high[guard] ? 0 : -1;
        }

        if (ServerOf(user) is not Slot server)
        {
            return 0;
        }

        int listener = (server.Channel * userCount) + user;
        ref readonly Link link = ref served[user];
        Resum(listener);
        Watch(listener, link);
        return heard[listener] <= link.Ceiling ? WorthAt(link, heard[listener]) : -1;
    }

    public Assignment[] Assignments() => [.. Enumerable.Range(0, userCount).Where(user => slotOfUser[user] >= 0).Select(PairOf)];

    private Assignment PairOf(int user) => ChoiceOf(ServerOf(user).GetValueOrDefault()).ToAssignment(pairs);

    private double FloorOf(int user) => pairs.Network.ServingCell[user] < 0 ? pairs.Floor(user) : pairs.Network.UserNoise[user];

    private void Resum(int listener)
    {
        var (channel, user) = Math.DivRem(listener, userCount);
        ReadOnlySpan<double> powers = transmit.AsSpan(channel * pairs.CellCount, pairs.CellCount);
        heard[listener] = FloorOf(user)
            + (ServerOf(user) is Slot own && own.Channel == channel ? pairs.LoadOn(pairs[LinkOf(own)], powers) : pairs.Network.Gains.Received(user, powers));
        Steps += 30 + (pairs.Network.Gains.HeardCells(user).Length / 2);
    }

    /// <summary>Sets what the scans know of a served listener.</summary>
    private void Watch(int listener, in Link link)
    {
        high[listener] = link.Ceiling;
        if (rate.IsShannon)
        {
            signal[listener] = link.Signal / rate.Gap.GetValueOrDefault().Linear;
            natWorth[listener] = link.Weight * Logarithm.BitsPerNat;
            return;
        }

        int step = rate.StepOf(new LinkLevels(link.Signal, heard[listener], 0));
        high[listener] = Math.Min(link.Ceiling, LinkCondition.Ceiling(link.Signal, rate.StepSinrs[Math.Max(step, 0)]));
        low[listener] = step + 1 < rate.StepSinrs.Length ? LinkCondition.Ceiling(link.Signal, rate.StepSinrs[step + 1]) : double.NegativeInfinity;
        Steps += 30;
    }

    // A listener with signal s that hears h, and then h + a, loses ln(1 + x) nats, where x = s a / (h (h + a + s)).
    private double Effect(Slot slot, double power, int except)
    {
        ReadOnlySpan<int> users = audience.Users(slot.Cell);
        ReadOnlySpan<double> gains = audience.Gains(slot.Cell);
        int first = slot.Channel * userCount;
        double effect = 0;
        int i = 0;
        Vector256<double> slightLosses = default;
        for (; users.Length == userCount && i + Kernels.Width <= users.Length; i += Kernels.Width)
        {
            Vector256<double> before = Kernels.At(heard, first + i);
            Vector256<double> added = Kernels.At(gains, i) * power;
            Vector256<double> own = Kernels.At(signal, first + i);
            Vector256<double> x = own * added / (before * (before + added + own));
            Vector256<double> isSlight = Vector256.LessThan(Vector256.Abs(x), Vector256.Create(Slight)) & IsWithinBracket(first + i, before + added);
            slightLosses += (x * Kernels.At(natWorth, first + i)) & isSlight;
            for (uint rest = (~isSlight).ExtractMostSignificantBits(); rest != 0; rest &= rest - 1)
            {
                int at = i + BitOperations.TrailingZeroCount(rest);
                effect += first + at == except ? 0 : EffectOn(slot.Channel, at, power * gains[at]);
            }
        }

        Steps += 30 + i + (3 * (users.Length - i));
        for (; i < users.Length; i++)
        {
            int listener = first + users[i];
            effect += high[listener] == double.PositiveInfinity || listener == except ? 0 : EffectOn(slot.Channel, users[i], power * gains[i]);
        }

        return effect - Kernels.Sum(slightLosses);
    }

    private Vector256<double> IsWithinBracket(int listener, Vector256<double> values) =>
        Vector256.GreaterThan(values, Kernels.At(low, listener)) & Vector256.LessThanOrEqual(values, Kernels.At(high, listener));

    private double EffectOn(int channel, int user, double added)
    {
        int listener = (channel * userCount) + user;
        double before = heard[listener];
        double after = Math.Max(before + added, FloorOf(user));
        Steps += 12;
        if (after > low[listener] && after <= high[listener])
        {
            double x = signal[listener] * (after - before) / (before * (after + signal[listener]));
            return -natWorth[listener] * (Math.Abs(x) < Slight ? x : Math.Log((1 + (signal[listener] / before)) / (1 + (signal[listener] / after))));
        }

        if (slotOfUser[user] < 0)
        {
            return added > 0 ? double.NegativeInfinity : 0;
        }

        ref readonly Link link = ref served[user];
        Steps += 30;
        return WorthAt(link, after) - WorthAt(link, before);
    }

    /// <summary>Adds a slot's power, or takes it away, at all who hear it but its own listener.</summary>
    private void Spread(Slot slot, double power, int own)
    {
        ReadOnlySpan<int> users = audience.Users(slot.Cell);
        ReadOnlySpan<double> gains = audience.Gains(slot.Cell);
        int first = slot.Channel * userCount;
        double ownHeard = heard[own];
        transmit[IndexOf(slot)] = Math.Max(0, power);
        stirred.Clear();
        int i = 0;
        for (; users.Length == userCount && i + Kernels.Width <= users.Length; i += Kernels.Width)
        {
            Vector256<double> added = Kernels.At(gains, i) * power;
            Vector256<double> after = Kernels.At(heard, first + i) + added;
            after.CopyTo(heard, first + i);
            Vector256<double> isCalm = IsWithinBracket(first + i, after) & Vector256.GreaterThan(after, added * -Cancelled);
            for (uint rest = (~isCalm).ExtractMostSignificantBits(); rest != 0; rest &= rest - 1)
            {
                stirred.Add(first + i + BitOperations.TrailingZeroCount(rest));
            }
        }

        Steps += 30 + (i / 2) + (2 * (users.Length - i));
        for (; i < users.Length; i++)
        {
            int listener = first + users[i];
            heard[listener] += power * gains[i];
            if (heard[listener] <= low[listener] || heard[listener] > high[listener] || heard[listener] <= -Cancelled * power * gains[i])
            {
                stirred.Add(listener);
            }
        }

        heard[own] = ownHeard;
        _ = stirred.Remove(own);
        foreach (int listener in stirred)
        {
            Review(listener, slot, power);
        }
    }

    private void Review(int listener, Slot source, double power)
    {
        int user = listener - (source.Channel * userCount);
        if (power < 0 && heard[listener] <= -Cancelled * power * pairs.Network.Gains.Between(user, source.Cell))
        {
            Resum(listener);
        }

        if (ServerOf(user) is Slot server && server.Channel == source.Channel)
        {
            ref readonly Link link = ref served[user];
            Watch(listener, link);
            if (power > 0 && heard[listener] > link.Ceiling)
            {
                Broken.Add(user);
            }
        }
    }
}
