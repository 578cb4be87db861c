using CellMatch.Plans;
using CellMatch.Plans.Balance;

namespace CellMatch;

/// <summary>How the network fares under usual practice. That need not keep the plan's limits.</summary>
public sealed class PlanBaseline
{
    internal const string Today = "today", AllOn = "all-on", StrongestCell = "strongest-cell", RangeExpansion = "range-expansion";

    private PlanBaseline(CellPlan plan, string method, IReadOnlyList<CellSetting> settings, int[] cellOfUser, bool keepsProtected)
    {
        Assignment[] pairs = [.. cellOfUser.Select((cell, user) => new Assignment(user, cell)).Where(pair => pair.Cell >= 0)];
        Method = method;
        KeepsProtected = keepsProtected;
        Outcome = new CellPlan(plan.Network, plan.Options, SolveStatus.Feasible, [.. settings], pairs);
    }

    /// <summary><c>today</c> or <c>all-on</c>; under balance, <c>strongest-cell</c> or <c>range-expansion</c>.</summary>
    public string Method { get; }

    /// <summary>The switchable cells that are on.</summary>
    public IReadOnlyList<CellSetting> Settings => Outcome.Settings;

    /// <summary>Each served free user with its cell.</summary>
    public IReadOnlyList<Assignment> Assignments => Outcome.Assignments;

    /// <summary>The weight of the served users.</summary>
    public double Covered => Outcome.Covered;

    /// <summary>That of the switchable cells that are on.</summary>
    public double Cost => Outcome.Cost;

    /// <summary>The plan's objective for it. Under balance that is the geometric mean over the users that it serves.</summary>
    public double Objective => Outcome.Options.Goal switch
    {
        PlanGoal.Coverage => Covered,
        PlanGoal.Cheapest => Cost,
        _ => Assignments.Count == 0
            ? 0 : Math.Exp(Assignments.Sum(pair => Outcome.Network.UserWeight[pair.User] * Math.Log(Outcome.Users[pair.User].Throughput)) / Covered),
    };

    /// <summary>Under balance, the spread of the served users' throughputs; otherwise null.</summary>
    public Percentiles? Throughputs => Outcome.Throughputs;

    /// <summary>Whether every protected user holds its threshold.</summary>
    public bool KeepsProtected { get; }

    /// <summary>Its settings and assignments as a plan, which tells how each user fares.</summary>
    internal CellPlan Outcome { get; }

    /// <summary>The method, to follow "with".</summary>
    internal string InWords => Method switch
    {
        Today => "today's settings",
        AllOn => Outcome.Options.ChannelNumbers().Length == 1 ? "all cells on" : "all cells on, each on its least disturbed channel",
        StrongestCell => "each user on its strongest cell",
        _ => FormattableString.Invariant($"range expansion by {Outcome.Options.Bias?.Db ?? PlanOptions.DefaultBiasDb:g6} dB"),
    };

    internal static PlanBaseline[] Of(CellPlan plan)
    {
        var (network, options) = (plan.Network, plan.Options);
        IReadOnlyList<CellSetting> settings = options.Goal == PlanGoal.Balance && plan.HasPlan ? plan.Settings
            : options.Goal == PlanGoal.Balance ? BalancePlanner.SettingsOf(network, options)
            : options.Today ?? UsualPractice.OnLeastDisturbedChannels(network, options.ChannelNumbers());
        var reception = Reception.Of(network, options, settings);
        bool keepsProtected = reception.KeepsProtected();
        if (options.Goal == PlanGoal.Balance)
        {
            return
            [
                new(plan, StrongestCell, settings, UsualPractice.StrongestCells(network, reception, options.Solve.Rules.Rate, bias: 1), keepsProtected),
                new(plan, RangeExpansion, settings, UsualPractice.StrongestCells(network, reception, options.Solve.Rules.Rate, options.BiasFactor), keepsProtected),
            ];
        }

        var matching = new UserMatching(network, UserMatching.FreeUsers(network));
        _ = matching.Match(reception);
        return [new(plan, options.Today is null ? AllOn : Today, settings, matching.CellOfUser(), keepsProtected)];
    }
}
