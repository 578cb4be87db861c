using CellMatch.Plans;
using CellMatch.Plans.Search;

namespace CellMatch;

/// <summary>A verified plan, a bound on the best possible, and how its cells and users fare. Immutable, and safe to share between threads.</summary>
public sealed class CellPlan
{
    internal CellPlan(Network network, PlanOptions options, SolveStatus status, CellSetting[] settings, Assignment[] assignments)
    {
        Network = network;
        Options = options;
        Status = status;
        Settings = settings.AsReadOnly();
        Assignments = assignments.AsReadOnly();
    }

    /// <summary>The network that was planned.</summary>
    public Network Network { get; }

    /// <summary>The problem that was posed.</summary>
    public PlanOptions Options { get; }

    /// <summary>The name of the algorithm that was asked for.</summary>
    public string Algorithm => Options.Solve.Algorithm.Name;

    /// <summary>Optimal if no plan is better by one part in 10⁹. Infeasible and unknown have no plan: see <see cref="Obstacle"/>.</summary>
    public SolveStatus Status { get; }

    /// <summary>The weight served, the cost, or the geometric mean of the throughputs, by the goal. 0 without a plan.</summary>
    public double Objective { get; internal init; }

    /// <summary>No plan is better than this: a lower bound under <see cref="PlanGoal.Cheapest"/>, and otherwise an upper one. 0 if there can be none.</summary>
    public double Bound { get; internal init; }

    /// <summary>The distance between the objective and the bound, as a share of the larger.</summary>
    public double Gap => Status == SolveStatus.Unknown ? 1 : Criterion.Gap(Objective, Bound);

    /// <summary>The seconds from the network in memory to the verified plan.</summary>
    public double SolveSeconds { get; internal set; }

    /// <summary>Why the search ended.</summary>
    public StopReason StoppedBy { get; internal set; }

    /// <summary>What each method of the search took and gained.</summary>
    public MethodStatistics Statistics { get => field ??= MethodCounters.OfSolve(Algorithm, 0, 0, null); internal set; }

    /// <summary>The switchable cells that are on, in the network's order. They can be the <see cref="PlanOptions.Today"/> of the next plan.</summary>
    public IReadOnlyList<CellSetting> Settings { get; }

    /// <summary>Each served free user with its cell, in the network's order. <see cref="Users"/> has their channels.</summary>
    public IReadOnlyList<Assignment> Assignments { get; }

    /// <summary>Why there is no plan, as a sentence; null if there is one.</summary>
    public string? Obstacle { get; internal init; }

    /// <summary>Where the share was not met, the largest that a plan was found to serve; otherwise null.</summary>
    public double? MostShare { get; internal init; }

    /// <summary>A share that no plan then exceeds.</summary>
    public double? MostShareBound { get; internal init; }

    /// <summary>The weight of the served users.</summary>
    public double Covered => Assignments.Sum(pair => Network.UserWeight[pair.User]);

    /// <summary>The weight of the users that some cell covers when it alone joins the always-on cells.</summary>
    public double InReach => Reach.Weight;

    /// <summary>That of the switchable cells that are on.</summary>
    public double Cost => Settings.Sum(setting => Network.Cells[setting.Cell].Cost);

    /// <summary>How every user fares, in the network's order; none without a plan.</summary>
    public IReadOnlyList<PlannedUser> Users => Account.Users;

    /// <summary>What every cell does, in the network's order; none without a plan.</summary>
    public IReadOnlyList<PlannedCell> Cells => Account.Cells;

    /// <summary>The cells whose setting differs from today's; none if that is not known.</summary>
    public IReadOnlyList<SettingChange> Changes => field ??= HasPlan ? PlanChanges.Of(this) : [];

    /// <summary>Usual practice: today's settings, or else all cells on. Under balance, the strongest cell and range expansion.</summary>
    public IReadOnlyList<PlanBaseline> Baselines => field ??= PlanBaseline.Of(this);

    /// <summary>Under balance, the spread of the served users' throughputs; otherwise null.</summary>
    public Percentiles? Throughputs => Options.Goal == PlanGoal.Balance ? Percentiles.Of([.. Assignments.Select(pair => Users[pair.User].Throughput)]) : null;

    internal bool HasPlan => Status is SolveStatus.Optimal or SolveStatus.Feasible;

    /// <summary>For maps. An always-on cell whose channels are limited transmits only on those.</summary>
    internal Coverage Coverage => new(Network, [
        .. Settings.Select(setting => (setting.Cell, setting.Channel, setting.Power.Milliwatts)),
        .. from cell in Network.Cells.Index()
           where cell.Item is { AlwaysOn: true, LimitsChannels: true }
           from channel in cell.Item.AllowedChannels ?? [cell.Item.ChannelToday!.Value]
           select (cell.Index, channel, cell.Item.Power.Milliwatts),
    ]);

    internal Reach Reach => field ??= new Reach(Network, Reception.Of(Network, Options, []), factor: 1);

    /// <summary>In the order of <see cref="Assignments"/>. These reports leave out the channel and the power.</summary>
    internal IReadOnlyList<LinkReport> Links => field ??= [.. Assignments.Select(pair => LinkOf(Users[pair.User])!)];

    internal IReadOnlyList<LinkReport> ProtectedLinks => field ??= HasPlan ? [.. Network.ProtectedUsers.Select(user => LinkOf(Users[user])!)] : [];

    private PlanAccount Account => field ??= new PlanAccount(this);

    /// <summary>Null for a user without a cell.</summary>
    internal LinkReport? LinkOf(PlannedUser user) => user.Cell is not int cell ? null : new LinkReport
    {
        User = user.User,
        Cell = cell,
        Signal = user.Signal,
        Interference = user.Interference,
        Noise = Network.Users[user.User].Noise ?? Network.Noise,
        Threshold = Network.Users[user.User].Threshold ?? Network.Threshold,
        Rate = Options.Solve.Rules.Rate is null || Network.ServingCell[user.User] >= 0 ? null : user.Rate,
    };
}
