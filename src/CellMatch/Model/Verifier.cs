using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace CellMatch;

/// <summary>Checks an association against the definition, from the network alone. Every solver's answer passes through it.</summary>
public static class Verifier
{
    private const int StackLimit = 256;

    /// <summary>Under continuous powers a link that fails at no more than this share of its cell's power is silent, and breaks no rule.</summary>
    private const double SilentShare = 1e-10;

    /// <summary>Checks that the assignments are one to one and allowed, that every served and protected user holds its threshold, and that every link has a rate.</summary>
    /// <remarks>Under Shannon rates with power control, a link that fails at a power of 0, or 100 dB below its cell's, is silent: it does not hold, and is no violation.</remarks>
    /// <param name="network">The network.</param>
    /// <param name="assignments">The pairs of free users and switchable cells.</param>
    /// <param name="rules">The problem posed; null for <see cref="Rules.Default"/>.</param>
    /// <exception cref="UnsupportedProblemException">The rules have a reliability, and the network <see cref="Network.IsFaded"/>.</exception>
    public static Verification Verify(Network network, IEnumerable<Assignment> assignments, Rules? rules = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(assignments);
        rules ??= Rules.Default;
        Assignment[] list = [.. assignments];
        var findings = new Findings(list.Length, network.ProtectedUsers.Length) { AllowsSilence = rules.HasContinuousPowers };
        bool passes = Check(network, list, rules, findings, out double worth);
        LinkReport[] links = [.. findings.Links.OfType<LinkReport>()];
        LinkReport[] protectedLinks = [.. findings.Protected.OfType<LinkReport>()];
        return new Verification(passes ? worth : WorthOfHeld(network, links), findings.Violations, links, protectedLinks)
        {
            WorthOfAllLinks = worth,
            ProtectedBroken = list.Length == 0 ? 0 : CountBroken(network, rules, protectedLinks),
        };
    }

    /// <summary>Whether a protected user fails with every switchable cell silent, so that no association is feasible.</summary>
    internal static bool IsOutage(Network network, Rules? rules = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        return !Passes(network, [], rules ?? Rules.Default, out _);
    }

    /// <summary>The same check without the reports, and so without allocation on small networks.</summary>
    internal static bool Passes(Network network, ReadOnlySpan<Assignment> assignments, Rules rules, out double objective) =>
        Check(network, assignments, rules, null, out objective);

    private static double WorthOfHeld(Network network, LinkReport[] links) =>
        links.Where(link => link.Holds).Sum(link => network.WorthOf(link.User, link.Cell, link.Rate ?? 1));

    /// <summary>A protected user in outage fails without the answer too, and so is not counted.</summary>
    private static int CountBroken(Network network, Rules rules, LinkReport[] protectedLinks) => Array.TrueForAll(protectedLinks, link => link.Holds) ? 0
        : protectedLinks.Zip(Verify(network, [], rules).ProtectedLinks, (link, alone) => alone.Holds && !link.Holds).Count(isBroken => isBroken);

    private static bool Check(Network network, ReadOnlySpan<Assignment> assignments, Rules rules, Findings? findings, out double objective)
    {
        network.RequireMeansFor(rules);
        objective = 0;
        if (!NamesUsablePairs(network, assignments, rules, findings))
        {
            return false;
        }

        objective = network.WorthOf(assignments);
        int cells = network.CellPower.Length;
        var condition = new LinkCondition(rules.Reliability);
        Span<double> transmit = cells <= StackLimit ? stackalloc double[cells] : new double[cells];
        bool passes = !Permit.AreNeeded(network, rules) || AreAllowed(network, assignments, rules, findings);
        for (int channel = 0; channel < rules.Channels; channel++)
        {
            for (int cell = 0; cell < cells; cell++)
            {
                transmit[cell] = network.IsAlwaysOn[cell] ? network.CellPower[cell] : 0;
            }

            foreach (ref readonly Assignment pair in assignments)
            {
                if (pair.Channel == channel)
                {
                    double power = pair.Power?.Milliwatts ?? network.CellPower[pair.Cell];
                    Fault? fault = transmit[pair.Cell] != 0 ? Fault.CellTwice : PowerFault(network, rules, pair.Cell, power);
                    if (fault is not null)
                    {
                        passes = false;
                        findings?.Add(network, pair, fault.Value);
                    }

                    transmit[pair.Cell] = power;
                }
            }

            for (int i = 0; i < assignments.Length; i++)
            {
                if (assignments[i].Channel == channel)
                {
                    passes &= Holds(network, rules, condition, transmit, (assignments[i].User, assignments[i].Cell, channel), findings, i);
                }
            }

            for (int i = 0; i < network.ProtectedUsers.Length; i++)
            {
                int user = network.ProtectedUsers[i];
                passes &= Holds(network, rules, condition, transmit, (user, network.ServingCell[user], channel), findings, i);
            }
        }

        return (rules.Rate is null || HaveRates(network, assignments, rules.Rate, findings, out objective)) && passes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Fault? PowerFault(Network network, Rules rules, int cell, double power)
    {
        double full = network.CellPower[cell];
        if (power > full * (1 + LinkCondition.Tolerance))
        {
            return Fault.AbovePower;
        }

        if (!rules.PowerControl)
        {
            return power < full * (1 - LinkCondition.Tolerance) ? Fault.BelowPower : null;
        }

        return power < network.CellMinPower?[cell] * (1 - LinkCondition.Tolerance) ? Fault.BelowMinPower : null;
    }

    private static bool AreAllowed(Network network, ReadOnlySpan<Assignment> assignments, Rules rules, Findings? findings)
    {
        bool allowed = true;
        foreach (ref readonly Assignment pair in assignments)
        {
            if (!new Permit(network, rules.Pairing, pair.User).Allows(pair.Cell))
            {
                allowed = false;
                findings?.Add(network, pair, new Permit(network, Pairing.Free, pair.User).Allows(pair.Cell) ? Fault.AgainstPairing : Fault.NotAllowed);
            }
        }

        return allowed;
    }

    private static bool HaveRates(Network network, ReadOnlySpan<Assignment> assignments, RateModel rate, Findings? findings, out double objective)
    {
        double[] rates = Rating.RatesOf(network, assignments, rate);
        objective = Rating.WorthAt(network, assignments, rates);
        findings?.Add(network, assignments, rates);
        return !rates.Contains(0);
    }

    private static bool NamesUsablePairs(Network network, ReadOnlySpan<Assignment> assignments, Rules rules, Findings? findings)
    {
        int users = network.UserNoise.Length;
        Span<bool> taken = users <= StackLimit ? stackalloc bool[users] : new bool[users];
        bool usable = true;
        foreach (ref readonly Assignment pair in assignments)
        {
            Fault? fault = (uint)pair.User >= (uint)users || (uint)pair.Cell >= (uint)network.CellPower.Length ? Fault.NoSuchIndex
                : (uint)pair.Channel >= (uint)rules.Channels ? Fault.NoSuchChannel
                : network.ServingCell[pair.User] >= 0 ? Fault.ProtectedUser
                : network.IsAlwaysOn[pair.Cell] ? Fault.AlwaysOnCell
                : taken[pair.User] ? Fault.UserTwice : null;
            if (fault is null)
            {
                taken[pair.User] = true;
            }
            else
            {
                usable = false;
                findings?.Add(network, pair, fault.Value);
            }
        }

        return usable;
    }

    private static bool Holds(
        Network network, Rules rules, LinkCondition condition, Span<double> transmit, (int User, int Cell, int Channel) link, Findings? findings, int slot)
    {
        ReadOnlySpan<int> heard = network.Gains.HeardCells(link.User);
        ReadOnlySpan<double> gains = network.Gains.HeardGains(link.User);
        var (signal, interference, noise) = LinkLevels.Of(network, link.User, link.Cell, transmit);
        double ceiling = LinkCondition.Ceiling(signal, network.UserThreshold[link.User]);
        double load = condition.IsFading ? 0 : interference;
        for (int i = 0; condition.IsFading && signal > 0 && i < heard.Length; i++)
        {
            load += heard[i] == link.Cell || transmit[heard[i]] == 0 ? 0 : condition.Load(ceiling, transmit[heard[i]] * gains[i]);
        }

        bool holds = condition.Holds(ceiling, noise, load);
        findings?.Add(network, rules, slot, new LinkReport
        {
            User = link.User,
            Cell = link.Cell,
            Channel = link.Channel,
            TransmitPower = transmit[link.Cell] == network.CellPower[link.Cell] ? network.Cells[link.Cell].Power : Power.FromMilliwatts(transmit[link.Cell]),
            Signal = Power.FromMilliwatts(signal),
            Interference = Power.FromMilliwatts(interference),
            Noise = network.Users[link.User].Noise ?? network.Noise,
            Threshold = network.Users[link.User].Threshold ?? network.Threshold,
            Probability = condition.IsFading ? LinkCondition.Probability(ceiling, noise, load) : null,
            Holds = holds,
        });
        return holds;
    }

    private enum Fault
    {
        NoSuchIndex, NoSuchChannel, ProtectedUser, AlwaysOnCell, UserTwice, CellTwice, AbovePower, BelowPower, BelowMinPower, NotAllowed, AgainstPairing,
    }

    /// <summary>Turns what the check meets into reports and sentences.</summary>
    private sealed class Findings(int links, int protectedUsers)
    {
        /// <summary>The cells and channels whose links break a rule of their own. A fault is always met before its link's report.</summary>
        private HashSet<(int Cell, int Channel)>? forbidden;

        public required bool AllowsSilence { get; init; }

        public List<string> Violations { get; } = [];

        public LinkReport?[] Links { get; } = new LinkReport?[links];

        public LinkReport?[] Protected { get; } = new LinkReport?[protectedUsers];

        public void Add(Network network, Assignment pair, Fault fault)
        {
            forbidden ??= [];
            _ = forbidden.Add((pair.Cell, pair.Channel));
            if (fault != Fault.BelowMinPower || !IsSilent(network, pair.Cell, pair.Power))
            {
                Violations.Add(InWords(network, pair, fault));
            }
        }

        private bool IsSilent(Network network, int cell, Power? power) => AllowsSilence && power?.Milliwatts <= SilentShare * network.CellPower[cell];

        private static string InWords(Network network, Assignment pair, Fault fault) => fault switch
        {
            Fault.NoSuchIndex => $"User index {pair.User} or cell index {pair.Cell} is not in the network.",
            Fault.NoSuchChannel => $"User '{network.Users[pair.User].Id}' is on channel {pair.Channel + 1L} (counted from 1), which the problem does not have.",
            Fault.ProtectedUser => $"User '{network.Users[pair.User].Id}' is protected and cannot be assigned.",
            Fault.AlwaysOnCell => $"Cell '{network.Cells[pair.Cell].Id}' is always on and cannot be assigned.",
            Fault.UserTwice => $"User '{network.Users[pair.User].Id}' is served twice.",
            Fault.CellTwice => $"Cell '{network.Cells[pair.Cell].Id}' serves two users on one channel.",
            Fault.AbovePower => $"Cell '{network.Cells[pair.Cell].Id}' transmits at {pair.Power}, above its {network.Cells[pair.Cell].Power}.",
            Fault.BelowMinPower => $"Cell '{network.Cells[pair.Cell].Id}' transmits at {pair.Power}, below its least power of {network.Cells[pair.Cell].MinPower}.",
            Fault.NotAllowed => $"Cell '{network.Cells[pair.Cell].Id}' is not among the allowed cells of user '{network.Users[pair.User].Id}'.",
            Fault.AgainstPairing => $"The pairing does not let cell '{network.Cells[pair.Cell].Id}' serve user '{network.Users[pair.User].Id}'.",
            _ => $"Cell '{network.Cells[pair.Cell].Id}' transmits at {pair.Power} instead of its {network.Cells[pair.Cell].Power}, without power control.",
        };

        public void Add(Network network, ReadOnlySpan<Assignment> pairs, double[] rates)
        {
            for (int i = 0; i < pairs.Length; i++)
            {
                LinkReport report = Links[i]!;
                Links[i] = report with { Rate = rates[i], Holds = report.Holds && rates[i] > 0 };
                if (rates[i] == 0 && !IsSilent(network, report.Cell, report.TransmitPower))
                {
                    Violations.Add(Invariant(
                        $"User '{network.Users[pairs[i].User].Id}' on cell '{network.Cells[pairs[i].Cell].Id}' has an SINR of {report.Sinr.Db:0.######} dB, which reaches no rate."));
                }
            }
        }

        public void Add(Network network, Rules rules, int slot, LinkReport report)
        {
            bool isProtected = network.ServingCell[report.User] >= 0;
            LinkReport?[] reports = isProtected ? Protected : Links;
            if (reports[slot] is not { } other || (report.Probability ?? report.Sinr.Linear) < (other.Probability ?? other.Sinr.Linear))
            {
                reports[slot] = !isProtected && forbidden?.Contains((report.Cell, report.Channel)) == true ? report with { Holds = false } : report;
            }

            if (!report.Holds && !IsSilent(network, report.Cell, report.TransmitPower))
            {
                string who = $"{(isProtected ? "Protected user" : "User")} '{network.Users[report.User].Id}' on cell '{network.Cells[report.Cell].Id}'"
                    + (rules.Channels > 1 ? $", channel {report.Channel + 1}," : "");
                Violations.Add(report.Probability is double probability
                    ? Invariant($"{who} holds its threshold with probability {probability:0.######}, below {rules.Reliability}.")
                    : Invariant($"{who} has an SINR of {report.Sinr.Db:0.######} dB, below its threshold of {report.Threshold.Db:0.######} dB."));
            }
        }
    }
}
