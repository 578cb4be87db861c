using CellMatch.Plans;
using static System.FormattableString;

namespace CellMatch;

/// <summary>Checks a plan against the definition, from the network alone. It shares only the link condition with the searches.</summary>
public sealed class PlanVerifier
{
    private readonly Network network;
    private readonly PlanOptions options;
    private readonly List<string> violations = [];

    /// <summary>For each channel, the power of each cell on it.</summary>
    private readonly double[][] transmit;

    private PlanVerifier(Network network, PlanOptions options, IEnumerable<CellSetting> settings)
    {
        this.network = network;
        this.options = options;
        int[] channels = options.ChannelNumbers();
        transmit = Array.ConvertAll(channels, channel => network.Cells.Select(cell => cell.AlwaysOn && cell.Allows(channel) ? cell.Power.Milliwatts : 0).ToArray());
        foreach (var (cell, channel, power) in settings)
        {
            if (Array.IndexOf(channels, channel) is >= 0 and int place && network.Cells[cell].Allows(channel))
            {
                transmit[place][cell] = power.Milliwatts;
            }
            else
            {
                violations.Add($"Cell '{network.Cells[cell].Id}' is on channel {channel}, which it may not use.");
            }
        }
    }

    /// <summary>Checks the settings, every served and protected user, and the limits of the goal.</summary>
    /// <param name="network">The network.</param>
    /// <param name="settings">The switchable cells that are on.</param>
    /// <param name="assignments">Each served free user with its cell. Their own channels and powers play no part.</param>
    /// <param name="options">The problem posed; null for the defaults.</param>
    /// <exception cref="UnsupportedProblemException">The options pose no problem for a plan.</exception>
    public static PlanVerification Verify(Network network, IEnumerable<CellSetting> settings, IEnumerable<Assignment> assignments, PlanOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(settings);
        ArgumentNullException.ThrowIfNull(assignments);
        options ??= new PlanOptions();
        if (PlanRefusals.Of(network, options) is string refusal)
        {
            throw new UnsupportedProblemException(refusal);
        }

        CellSetting[] on = [.. settings];
        Assignment[] pairs = [.. assignments];
        string[] faults = [.. FaultsOfForm(network, on), .. FaultsOfForm(network, pairs)];
        return faults.Length > 0 ? new PlanVerification(0, faults) : new PlanVerifier(network, options, on).Check(on, pairs);
    }

    /// <summary>What makes a list no settings of this network, under any options.</summary>
    internal static IEnumerable<string> FaultsOfForm(Network network, IEnumerable<CellSetting> settings)
    {
        HashSet<int> seen = [];
        return settings.Select(setting => network.Cells.ElementAtOrDefault(setting.Cell) switch
        {
            null => $"Cell index {setting.Cell} is not in the network.",
            { AlwaysOn: true } cell => $"Cell '{cell.Id}' is always on, and takes no setting.",
            var cell when !seen.Add(setting.Cell) => $"Cell '{cell.Id}' has two settings.",
            var cell when !Cell.IsChannel(setting.Channel) => $"The channel of cell '{cell.Id}' must be {Cell.ChannelRange}.",
            var cell when setting.Power.Dbm > cell.Power.Dbm + CellSetting.SameDb => $"Cell '{cell.Id}' transmits at {setting.Power}, above its {cell.Power}.",
            var cell when setting.Power.Milliwatts == 0 => $"Cell '{cell.Id}' is on, but has no power.",
            _ => null,
        }).OfType<string>();
    }

    private static IEnumerable<string> FaultsOfForm(Network network, Assignment[] pairs)
    {
        HashSet<int> seen = [];
        return pairs.Select(pair => network.Users.ElementAtOrDefault(pair.User) switch
        {
            null => $"User index {pair.User} is not in the network.",
            _ when (uint)pair.Cell >= (uint)network.Cells.Length => $"Cell index {pair.Cell} is not in the network.",
            { ServedBy: not null } user => $"User '{user.Id}' is protected and cannot be assigned.",
            { Weight: 0 } user => $"User '{user.Id}' has a weight of 0, and is not served.",
            var user => seen.Add(pair.User) ? null : $"User '{user.Id}' is served twice.",
        }).OfType<string>();
    }

    private PlanVerification Check(CellSetting[] on, Assignment[] pairs)
    {
        CheckSettings(CellSetting.ByCell(network, on));
        Array.ForEach(network.ProtectedUsers, CheckProtected);
        ILookup<bool, (Assignment Pair, string? Cause)> byHolding =
            pairs.Select(pair => (pair, cause: WhyNotServed(pair.User, pair.Cell))).ToLookup(link => link.cause is null);
        violations.AddRange(byHolding[false].Select(link => $"User '{network.Users[link.Pair.User].Id}' on cell '{network.Cells[link.Pair.Cell].Id}' {link.Cause}."));
        violations.AddRange(pairs.CountBy(pair => pair.Cell).Where(load => load.Value > network.Cells[load.Key].MaxUsers)
            .Select(load => $"Cell '{network.Cells[load.Key].Id}' serves {load.Value} users, above its {network.Cells[load.Key].MaxUsers}."));

        double covered = pairs.Sum(pair => network.UserWeight[pair.User]), cost = on.Sum(setting => network.Cells[setting.Cell].Cost);
        if (cost > options.Budget * (1 + PlanGoals.Tolerance))
        {
            violations.Add(Invariant($"The cells cost {cost}, above the budget of {options.Budget}."));
        }

        if (options.Goal == PlanGoal.Cheapest && (options.Cover ?? 1) * WeightInReach() is double needed && covered < needed * (1 - PlanGoals.Tolerance))
        {
            violations.Add(Invariant($"It serves a weight of {covered}, below the {needed} that the share asks for."));
        }

        double objective = options.Goal switch
        {
            PlanGoal.Coverage => byHolding[true].Sum(link => network.UserWeight[link.Pair.User]),
            PlanGoal.Cheapest => cost,
            _ => violations.Count == 0 ? CheckBalance(pairs, covered) : 0,
        };
        return new PlanVerification(objective, violations);
    }

    private void CheckSettings(CellSetting?[] settings)
    {
        CellSetting?[] today = CellSetting.ByCell(network, options.Today ?? []);
        int changes = 0;
        foreach (var (index, cell) in network.Cells.Index().Where(cell => !cell.Item.AlwaysOn))
        {
            bool isChanged = !CellSetting.AreSame(settings[index], today[index]);
            changes += isChanged ? 1 : 0;
            if (settings[index] is null && cell.Required)
            {
                violations.Add($"Cell '{cell.Id}' is required, but off.");
            }

            if (options.Goal != PlanGoal.Balance && settings[index]?.Power is Power power
                && !options.PowerStepsDb.Any(step => Math.Abs(cell.Power.Dbm + step - power.Dbm) <= CellSetting.SameDb))
            {
                violations.Add($"Cell '{cell.Id}' transmits at {power}, which is none of the steps from its {cell.Power}.");
            }

            if (options is { Goal: PlanGoal.Balance, Today: not null } && isChanged)
            {
                violations.Add($"Balance keeps today's settings, but that of cell '{cell.Id}' differs.");
            }
        }

        if (changes > options.MaxChanges)
        {
            violations.Add($"It changes {changes} cells, above the limit of {options.MaxChanges}.");
        }
    }

    private void CheckProtected(int user)
    {
        LinkLevels worst = LevelsOf(user, network.ServingCell[user]).DefaultIfEmpty(new LinkLevels(0, 0, 1)).MinBy(levels => levels.Sinr);
        if (!Holds(user, worst))
        {
            violations.Add($"Protected user '{network.Users[user].Id}' {BelowThreshold(user, worst)}.");
        }
    }

    /// <summary>Null if the cell covers the user.</summary>
    private string? WhyNotServed(int user, int cell)
    {
        if (!MayServe(user, cell))
        {
            return "may not be served by it";
        }

        LinkLevels best = BestLevels(user, cell);
        return best.Signal == 0 ? "receives nothing from it"
            : !IsStrongEnough(best.Signal) ? $"receives {Power.FromMilliwatts(best.Signal)}, below the least signal of {options.MinSignal}"
            : !Holds(user, best) ? BelowThreshold(user, best)
            : RateOf(best) == 0 ? "reaches no rate"
            : null;
    }

    /// <summary>Checks that everybody with a rate is served, and returns the geometric mean of the throughputs.</summary>
    private double CheckBalance(Assignment[] pairs, double covered)
    {
        IEnumerable<int> leftOut = FreeUsers().Except(pairs.Select(pair => pair.User))
            .Where(user => network.Gains.HeardCells(user).ToArray().Any(cell => WhyNotServed(user, cell) is null));
        violations.AddRange(leftOut.Select(user => $"User '{network.Users[user].Id}' has a rate, but is not served."));

        var loads = new double[network.Cells.Length];
        Array.ForEach(pairs, pair => loads[pair.Cell] += network.UserWeight[pair.User]);
        double logs = pairs.Sum(pair => network.UserWeight[pair.User]
            * (Math.Log(RateOf(BestLevels(pair.User, pair.Cell))) + Math.Log(network.UserWeight[pair.User]) - Math.Log(loads[pair.Cell])));
        return pairs.Length == 0 ? 0 : Math.Exp(logs / covered);
    }

    /// <summary>The weight of the users that some cell covers when it alone joins the always-on cells, at its own power.</summary>
    private double WeightInReach()
    {
        var alone = new PlanVerifier(network, options, []);
        (int Number, double[] Powers)[] channels = [.. options.ChannelNumbers().Zip(alone.transmit)];
        return FreeUsers().Where(user => channels.Any(channel => IsReached(user, channel.Number, channel.Powers))).Sum(user => network.UserWeight[user]);

        bool IsReached(int user, int channel, double[] powers)
        {
            double background = network.Gains.Received(user, powers);
            return network.Gains.HeardCells(user).ToArray().Where(cell => MayServe(user, cell) && network.Cells[cell].Allows(channel))
                .Select(cell => network.IsAlwaysOn[cell]
                    ? LinkLevels.Of(network, user, cell, powers)
                    : new LinkLevels(network.CellPower[cell] * network.Gains.Between(user, cell), background, network.UserNoise[user]))
                .Any(levels => IsStrongEnough(levels.Signal) && Holds(user, levels));
        }
    }

    private IEnumerable<int> FreeUsers() => Enumerable.Range(0, network.Users.Length).Where(user => network.ServingCell[user] < 0 && network.UserWeight[user] > 0);

    /// <summary>On each channel that the cell is on.</summary>
    private IEnumerable<LinkLevels> LevelsOf(int user, int cell) => transmit.Where(powers => powers[cell] > 0)
        .Select(powers => LinkLevels.Of(network, user, cell, powers));

    private LinkLevels BestLevels(int user, int cell) => LevelsOf(user, cell).DefaultIfEmpty().MaxBy(levels => levels.Sinr);

    private bool MayServe(int user, int cell) => network.CellWeight[cell] > 0 && new Permit(network, Pairing.Free, user).Allows(cell);

    private bool IsStrongEnough(double signal) => signal >= (options.MinSignal?.Milliwatts ?? 0) * (1 - LinkCondition.Tolerance);

    private bool Holds(int user, LinkLevels levels) =>
        new LinkCondition(null).Holds(LinkCondition.Ceiling(levels.Signal, network.UserThreshold[user]), levels.Noise, levels.Interference);

    private double RateOf(LinkLevels levels) => options.Solve.Rules.Rate?.Of(levels) ?? 1;

    private string BelowThreshold(int user, LinkLevels levels) => Invariant(
        $"has an SINR of {Decibels.FromLinear(levels.Sinr):0.######} dB, below its threshold of {Decibels.FromLinear(network.UserThreshold[user]):0.######} dB");
}
