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
    private readonly GainsByCell gainsByCell;
    private readonly int userCount;

    // By carrier.
    private readonly int[] linkOfCarrier;
    private readonly double[] transmit, shares;

    // By user: its carrier or -1, and its link at the carrier's present power.
    private readonly int[] carrierOfUser;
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
    /// <param name="gainsByCell">That table's.</param>
    public RateField(LinkTable pairs, RateModel rate, GainsByCell gainsByCell)
    {
        this.pairs = pairs;
        this.rate = rate;
        this.gainsByCell = gainsByCell;
        userCount = pairs.UserCount;
        int listeners = userCount * pairs.Channels;
        linkOfCarrier = Scratch.None.Filled(pairs.CellCount * pairs.Channels, -1);
        carrierOfUser = Scratch.None.Filled(userCount, -1);
        transmit = new double[linkOfCarrier.Length];
        shares = new double[linkOfCarrier.Length];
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

    public int IndexOf(Carrier carrier) => (carrier.Channel * pairs.CellCount) + carrier.Cell;

    /// <summary>The index of a carrier's link; -1 if it is off.</summary>
    public int LinkOf(Carrier carrier) => linkOfCarrier[IndexOf(carrier)];

    /// <summary>What a carrier does at present.</summary>
    public Choice ChoiceOf(Carrier carrier) => new(carrier, LinkOf(carrier), shares[IndexOf(carrier)]);

    public Carrier? ServerOf(int user) => carrierOfUser[user] < 0 ? null : new Carrier(carrierOfUser[user] % pairs.CellCount, carrierOfUser[user] / pairs.CellCount);

    /// <summary>What a link's user hears on a channel besides the link's cell and its own.</summary>
    public double InterferenceOn(in Link link, int channel)
    {
        int carrier = (channel * pairs.CellCount) + link.Cell;
        double all = heard[(channel * userCount) + link.User];
        return linkOfCarrier[carrier] < 0 || carrierOfUser[link.User] == carrier ? all : Math.Max(all - (shares[carrier] * link.Signal), pairs.Floor(link.User));
    }

    /// <summary>What a link is worth under this much noise and interference; 0 if it fails, or does not pay for its handover.</summary>
    public double WorthAt(in Link link, double interference) =>
        interference <= link.Ceiling ? Math.Max(0, pairs.Network.WorthOf(link.User, link.Cell, rate.Of(new LinkLevels(link.Signal, interference, 0)))) : 0;

    public double WorthOf(Carrier carrier) => WorthAt(served[pairs[LinkOf(carrier)].User], InterferenceOn(pairs[LinkOf(carrier)], carrier.Channel));

    /// <summary>About what the other links would gain if a carrier went to this share of its power; negative infinity if a guard would break.</summary>
    public double EffectOf(Carrier carrier, double share)
    {
        int link = LinkOf(carrier);
        double power = (share - shares[IndexOf(carrier)]) * pairs.Network.CellPower[carrier.Cell];
        if (link < 0)
        {
            return Effect(carrier, power, except: -1);
        }

        int own = (carrier.Channel * userCount) + pairs[link].User;
        double ownWorth = natWorth[own];
        natWorth[own] = 0;
        double effect = Effect(carrier, power, own);
        natWorth[own] = ownWorth;
        return effect;
    }

    /// <summary>Switches a carrier that is off on, for a user that is free.</summary>
    public void SwitchOn(in Choice choice)
    {
        var (carrier, link, share) = choice;
        int user = pairs[link].User;
        int listener = (carrier.Channel * userCount) + user;
        Broken.Clear();
        Spread(carrier, share * pairs.Network.CellPower[carrier.Cell], listener);
        shares[IndexOf(carrier)] = share;
        linkOfCarrier[IndexOf(carrier)] = link;
        carrierOfUser[user] = IndexOf(carrier);
        served[user] = pairs[link].At(share);
        Watch(listener, served[user]);
    }

    public void SwitchOff(Carrier carrier)
    {
        int user = pairs[LinkOf(carrier)].User;
        int listener = (carrier.Channel * userCount) + user;
        linkOfCarrier[IndexOf(carrier)] = -1;
        carrierOfUser[user] = -1;
        signal[listener] = 0;
        natWorth[listener] = 0;
        low[listener] = double.NegativeInfinity;
        high[listener] = double.PositiveInfinity;
        shares[IndexOf(carrier)] = 0;
        Spread(carrier, -transmit[IndexOf(carrier)], listener);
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

        if (ServerOf(user) is not Carrier server)
        {
            return 0;
        }

        int listener = (server.Channel * userCount) + user;
        ref readonly Link link = ref served[user];
        Resum(listener);
        Watch(listener, link);
        double worth = WorthAt(link, heard[listener]);
        return worth > 0 ? worth : -1;
    }

    public Assignment[] Assignments() => [.. Enumerable.Range(0, userCount).Where(user => carrierOfUser[user] >= 0).Select(PairOf)];

    private Assignment PairOf(int user) => ChoiceOf(ServerOf(user).GetValueOrDefault()).ToAssignment(pairs);

    private double FloorOf(int user) => pairs.Network.ServingCell[user] < 0 ? pairs.Floor(user) : pairs.Network.UserNoise[user];

    private void Resum(int listener)
    {
        var (channel, user) = Math.DivRem(listener, userCount);
        ReadOnlySpan<double> powers = transmit.AsSpan(channel * pairs.CellCount, pairs.CellCount);
        heard[listener] = FloorOf(user)
            + (ServerOf(user) is Carrier own && own.Channel == channel ? pairs.LoadOn(pairs[LinkOf(own)], powers) : pairs.Network.Gains.Received(user, powers));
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
    private double Effect(Carrier carrier, double power, int except)
    {
        ReadOnlySpan<int> users = gainsByCell.Users(carrier.Cell);
        ReadOnlySpan<double> gains = gainsByCell.Gains(carrier.Cell);
        int first = carrier.Channel * userCount;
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
                effect += first + at == except ? 0 : EffectOn(carrier.Channel, at, power * gains[at]);
            }
        }

        Steps += 30 + i + (3 * (users.Length - i));
        for (; i < users.Length; i++)
        {
            int listener = first + users[i];
            effect += high[listener] == double.PositiveInfinity || listener == except ? 0 : EffectOn(carrier.Channel, users[i], power * gains[i]);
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

        if (carrierOfUser[user] < 0)
        {
            return added > 0 ? double.NegativeInfinity : 0;
        }

        ref readonly Link link = ref served[user];
        Steps += 30;
        return WorthAt(link, after) - WorthAt(link, before);
    }

    /// <summary>Adds a carrier's power, or takes it away, at all who hear it but its own listener.</summary>
    private void Spread(Carrier carrier, double power, int own)
    {
        ReadOnlySpan<int> users = gainsByCell.Users(carrier.Cell);
        ReadOnlySpan<double> gains = gainsByCell.Gains(carrier.Cell);
        int first = carrier.Channel * userCount;
        double ownHeard = heard[own];
        transmit[IndexOf(carrier)] = Math.Max(0, power);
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
            Review(listener, carrier, power);
        }
    }

    private void Review(int listener, Carrier source, double power)
    {
        int user = listener - (source.Channel * userCount);
        if (power < 0 && heard[listener] <= -Cancelled * power * pairs.Network.Gains.Between(user, source.Cell))
        {
            Resum(listener);
        }

        if (ServerOf(user) is Carrier server && server.Channel == source.Channel)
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
