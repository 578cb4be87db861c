using static System.FormattableString;

namespace CellMatch.Plans;

/// <summary>Why a plan's options pose no problem that can be solved. Each reason comes with a remedy; null is no reason.</summary>
internal static class PlanRefusals
{
    /// <summary>Users times channels, and cells times settings, beyond which the searches would take gigabytes.</summary>
    private const long MostStates = 50_000_000;

    /// <summary>A network with more noise is in units of its own, in which a signal may well lie above 0 dBm.</summary>
    private const double MostNoiseOfRadiosDbm = -50;

    public static string? Of(PlanOptions options) => OfRules(options.Solve.Rules, options.Goal) ?? OfLimits(options) ?? OfAlgorithm(options);

    public static string? Of(Network network, PlanOptions options) => Of(options) ?? OfToday(network, options) ?? OfChannels(network, options) ?? OfSignal(network, options);

    private static string Goal(PlanGoal goal) => OptionText.Setting("--goal", PlanGoals.NameOf(goal));

    private static string? OfRules(Rules rules, PlanGoal goal) => rules switch
    {
        { PowerControl: true } => $"A plan gives each cell one of a few powers, and has no power control. Use {OptionText.Setting("--power-steps-db", "0,-6,-12")}.",
        { Reliability: not null } => "A plan takes the gains as known, and has no reliability. Raise the threshold by a margin for fading instead.",
        { Pairing: not Pairing.Free } => "In a plan a cell serves many users, so there is no pairing. Limit a user's cells with its allowed_cells.",
        { Rate: not null } when goal != PlanGoal.Balance =>
            $"Under this goal a user is covered or not, and rates play no part. Give a threshold instead, or use {Goal(PlanGoal.Balance)}.",
        _ => null,
    };

    private static string? OfLimits(PlanOptions options) => options switch
    {
        { Solve: { StartFrom: not null } or { HandoverCost: > 0 } } =>
            "A plan starts from today's settings, and not from an earlier slot. Give those, and leave the start out.",
        { Solve.WidestMargin: true } => "The widest margin is a choice among the best answers of one slot, and a plan has none. Raise the threshold instead.",
        { Budget: not null, Goal: not PlanGoal.Coverage } => Idle("--budget", Goal(PlanGoal.Coverage)),
        { Cover: not null, Goal: not PlanGoal.Cheapest } => Idle("--cover", Goal(PlanGoal.Cheapest)),
        { Bias: not null, Goal: not PlanGoal.Balance } => Idle("--bias-db", Goal(PlanGoal.Balance)),
        { MaxChanges: not null, Goal: PlanGoal.Balance } => Idle("--max-changes", "the goals that change settings"),
        { PowerStepsDb: not [0], Goal: PlanGoal.Balance } => Idle("--power-steps-db", "the goals that change settings"),
        { MaxChanges: not null, Today: null } => $"A limit on changes needs today's settings. Give them with {OptionText.Name("--from")}.",
        { Channels.Count: int count, Solve.Rules.Channels: > 1 and int other } when count != other =>
            Invariant($"The options list {count} channels, and the rules have {other}. Give only the list."),
        _ => null,
    };

    private static string Idle(string option, string use) => $"{OptionText.Name(option)} has no effect here: it is for {use}. Leave it out.";

    private static string? OfAlgorithm(PlanOptions options) => options.Solve.Algorithm switch
    {
        IPlanAlgorithm and var outside when options.Goal == PlanGoal.Balance =>
            $"The algorithm '{outside}' needs a linear objective, which balance does not have. Use 'auto'.",
        IPlanAlgorithm => null,
        var ours when ours == Algorithm.Auto || ours == Algorithm.Exact || ours == Algorithm.Search => null,
        var other => $"The algorithm '{other}' pairs users and cells in one slot, and makes no plan. Use 'auto', 'exact', 'search' or 'milp'.",
    };

    private static string? OfToday(Network network, PlanOptions options) =>
        PlanVerifier.FaultsOfForm(network, options.Today ?? []).FirstOrDefault() is string fault ? $"Today's settings are not valid. {fault}" : null;

    private static string? OfSignal(Network network, PlanOptions options) =>
        options.MinSignal is { Dbm: > 0 and double dbm } && network.Noise.Dbm < MostNoiseOfRadiosDbm
            ? Invariant($"No receiver gets {dbm} dBm, so the least signal lacks its sign. Give {OptionText.Setting("--min-signal-dbm", Invariant($"{-dbm}"))}.")
            : null;

    private static string? OfChannels(Network network, PlanOptions options)
    {
        int[] channels = options.ChannelNumbers();
        string remedy = $"List the channels with {OptionText.Name("--channels")}.";
        if (network.Cells.FirstOrDefault(cell => cell.AllowedChannels is { Count: > 0 } && !channels.Any(cell.Allows)) is { } stranded)
        {
            return $"Cell '{stranded.Id}' allows the channels {string.Join(", ", stranded.AllowedChannels!)}, and the plan has only {string.Join(", ", channels)}. {remedy}";
        }

        if (options.Goal == PlanGoal.Balance && options.Today?.Where(setting => !channels.Contains(setting.Channel)).ToArray() is [var outside, ..])
        {
            return $"Balance keeps today's settings, but cell '{network.Cells[outside.Cell].Id}' is on channel {outside.Channel}, which the plan does not have. {remedy}";
        }

        long states = (long)channels.Length * Math.Max(network.Users.Length, network.Cells.Length * options.PowerStepsDb.Count);
        return states > MostStates ? Invariant($"{channels.Length} channels are too many for a network of this size. Use fewer channels or power steps.") : null;
    }
}
