using System.Numerics;
using System.Runtime.CompilerServices;

namespace CellMatch.Solvers.Links;

/// <summary>Finds the links of one free user after another, and notes why each would be unserved.</summary>
internal ref struct LinkFinder(Network network, Rules rules, LinkCondition condition, Background background, ReadOnlySpan<double> usablePower, Scratch scratch)
{
    private const int MaskBits = 64;

    private readonly Background background = background;
    private readonly ReadOnlySpan<double> usablePower = usablePower;
    private readonly bool isPlain = rules.Rate is null && !Permit.AreNeeded(network, rules);
    private readonly bool hasGuards = network.ProtectedUsers.Length > 0;
    private Link[] found = scratch.Take<Link>(0);
    private int count;

    public readonly ReadOnlySpan<Link> Found => found.AsSpan(0, count);

    /// <summary>Each visited user's <see cref="Background.Floor"/>.</summary>
    public double[] Floors { get; } = scratch.Take<double>(network.UserNoise.Length);

    public UnservedReason[] Reasons { get; } = scratch.Filled(network.UserNoise.Length, UnservedReason.OutOfReach);

    /// <summary>Whether links may be left out that are weaker than three others of their user.</summary>
    public bool WantsStrongestOnly { get; set; }

    /// <summary>A finder for a network that is not in outage, with what its protected users allow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LinkFinder Of(Network network, Rules rules, Scratch scratch, out Protection protection)
    {
        var condition = new LinkCondition(rules.Reliability);
        var background = new Background(network, condition, scratch);
        protection = new Protection(network, rules, condition, background, scratch);
        return new LinkFinder(network, rules, condition, background, protection.UsablePower, scratch);
    }

    /// <summary>Empties <see cref="Found"/>.</summary>
    public void Forget() => count = 0;

    /// <summary>Adds a user's links, and returns their number.</summary>
    public int Visit(int user)
    {
        ReadOnlySpan<int> heard = network.Gains.HeardCells(user);
        ReadOnlySpan<double> gains = network.Gains.HeardGains(user);
        ReadOnlySpan<double> power = background.SwitchablePower;
        double factor = LinkCondition.CeilingFactor(network.UserThreshold[user]);
        double floor = background.Floor(user, heard, gains);
        Floors[user] = floor;
        if (!isPlain)
        {
            return VisitWithCare(user, floor);
        }

        // Most pairs fail on the floor alone. Which pass is too random for a branch to predict, so they are gathered in a mask first.
        double needed = condition.LeastCeiling(floor);
        bool isFull = heard.Length == power.Length;
        if (WantsStrongestOnly && isFull)
        {
            needed = double.MaxNative(needed, Kernels.BelowThirdLargestProduct(gains, usablePower) * factor);
        }

        int before = count;
        for (int first = 0; first < heard.Length; first += MaskBits)
        {
            int length = Math.Min(MaskBits, heard.Length - first);
            ulong inReach = isFull
                ? Kernels.ProductsReaching(gains.Slice(first, length), power[first..], factor, needed)
                : Reaching(heard.Slice(first, length), gains.Slice(first, length), factor, needed);
            for (; inReach != 0; inReach &= inReach - 1)
            {
                int i = first + BitOperations.TrailingZeroCount(inReach);
                int cell = isFull ? i : heard[i];
                double signal = power[cell] * gains[i];
                Consider(new Link(user, cell, signal, signal * factor, 0, network.WorthOf(user, cell)), floor);
            }
        }

        return count - before;
    }

    /// <summary>The same where some pairs are not allowed, or links have rates.</summary>
    private int VisitWithCare(int user, double floor)
    {
        ReadOnlySpan<int> heard = network.Gains.HeardCells(user);
        ReadOnlySpan<double> gains = network.Gains.HeardGains(user);
        var permit = new Permit(network, rules.Pairing, user);
        double leastSinr = rules.LeastSinr(network.UserThreshold[user]);
        double factor = LinkCondition.CeilingFactor(leastSinr);
        double needed = condition.LeastCeiling(floor);
        bool isBarred = false;
        int before = count;
        for (int i = 0; i < heard.Length; i++)
        {
            double signal = background.SwitchablePower[heard[i]] * gains[i];
            if (signal * factor < needed)
            {
                continue;
            }

            var link = new Link(user, heard[i], signal, signal * factor, 0, network.WorthOf(user, heard[i]));
            if (permit.Allows(link.Cell))
            {
                ConsiderRates(link, leastSinr, floor);
            }
            else
            {
                isBarred = isBarred || !condition.IsFading || background.BudgetOf(link) >= 0;
            }
        }

        if (isBarred && Reasons[user] == UnservedReason.OutOfReach)
        {
            Reasons[user] = UnservedReason.NotAllowed;
        }

        return count - before;
    }

    private void ConsiderRates(in Link link, double leastSinr, double floor)
    {
        if (rules.Rate is not { } rate)
        {
            Consider(link, floor);
            return;
        }

        if (rate.IsShannon)
        {
            // Under power control the protected users may leave the cell only a part of its power.
            double usable = usablePower[link.Cell];
            double signal = usable > 0 ? link.Signal * (usable / network.CellPower[link.Cell]) : link.Signal;
            Consider(link with { Weight = network.WorthOf(link.User, link.Cell, rate.Of(new LinkLevels(signal, 0, floor))) }, floor);
            return;
        }

        // Of the steps below the user's threshold only the highest counts, and it needs the threshold.
        ReadOnlySpan<double> sinrs = rate.StepSinrs;
        for (int step = 0; step < sinrs.Length; step++)
        {
            if (step + 1 < sinrs.Length && sinrs[step + 1] <= leastSinr)
            {
                continue;
            }

            double ceiling = LinkCondition.Ceiling(link.Signal, Math.Max(sinrs[step], leastSinr));
            if (ceiling < floor)
            {
                return;
            }

            Consider(link with { Ceiling = ceiling, Weight = network.WorthOf(link.User, link.Cell, rate.StepRates[step]) }, floor);
            if (rate.StepRates[step] >= network.RateCaps?[link.User])
            {
                return;
            }
        }
    }

    private readonly ulong Reaching(ReadOnlySpan<int> heard, ReadOnlySpan<double> gains, double factor, double needed)
    {
        ulong bits = 0;
        for (int i = heard.Length - 1; i >= 0; i--)
        {
            bits = (bits << 1) | (background.SwitchablePower[heard[i]] * gains[i] * factor >= needed ? 1UL : 0);
        }

        return bits;
    }

    /// <summary>Whether the link fails at the power that the protected users leave its cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool IsBlocked(in Link link, double floor)
    {
        double usable = usablePower[link.Cell];
        double full = network.CellPower[link.Cell];
        return usable < full && link.Ceiling * (usable / full) < floor;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(in Link link, double floor)
    {
        double budget = condition.IsFading ? background.BudgetOf(link) : condition.Budget(link.Ceiling, floor);
        if (budget < 0)
        {
            return;
        }

        if (hasGuards && IsBlocked(link, floor))
        {
            if (Reasons[link.User] == UnservedReason.OutOfReach)
            {
                Reasons[link.User] = UnservedReason.BlockedByProtection;
            }

            return;
        }

        Reasons[link.User] = UnservedReason.CrowdedOut;
        if (link.Weight > 0)
        {
            scratch.Reserve(ref found, count + 1);
            found[count++] = link with { Budget = double.MaxNative(Link.LeastBudget, budget) };
        }
    }
}
