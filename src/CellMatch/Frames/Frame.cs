using CellMatch.Frames;

namespace CellMatch;

/// <summary>A verified frame, a bound on the best possible, and how its users and cells fare. Immutable, and safe to share between threads.</summary>
public sealed class Frame
{
    /// <summary>A frame of shares is called optimal within this share of its bound.</summary>
    internal const double Tolerance = Frames.Goals.Goal.ProofTolerance;

    internal Frame(Network network, FrameOptions options, SolveStatus status, FrameSlot[] slots, LeftOutUser[] leftOut)
    {
        Network = network;
        Rules = options.Solve.Rules;
        Goal = options.Goal;
        Algorithm = options.Solve.Algorithm.Name;
        Status = status;
        Slots = slots.AsReadOnly();
        LeftOut = leftOut.AsReadOnly();
    }

    /// <summary>The network that was planned.</summary>
    public Network Network { get; }

    /// <summary>The rules that every slot keeps.</summary>
    public Rules Rules { get; }

    /// <summary>What was optimised.</summary>
    public FrameGoal Goal { get; }

    /// <summary>The name of the algorithm that priced the slots.</summary>
    public string Algorithm { get; }

    /// <summary>That of the options if it solved any of the frame's linear programs, and otherwise the built-in one.</summary>
    public LinearSolver LinearSolver { get; internal set; } = LinearSolver.BuiltIn;

    /// <summary>Optimal if no frame is shorter, or under the other goals better by one part in 10⁶; infeasible in outage.</summary>
    public SolveStatus Status { get; }

    /// <summary>Why the search ended.</summary>
    public StopReason StoppedBy { get; internal set; }

    /// <summary>The number of slots, the least throughput per demand, or the geometric mean of the throughputs. 0 with nobody to serve.</summary>
    public double Objective { get; internal init; }

    /// <summary>No frame is better than this: a lower bound under <see cref="FrameGoal.Shortest"/>, and otherwise an upper one.</summary>
    public double Bound { get; internal init; }

    /// <summary>The distance between the objective and the bound, as a share of the larger.</summary>
    public double Gap => Criterion.Gap(Objective, Bound);

    /// <summary>The seconds from the network in memory to the verified frame.</summary>
    public double SolveSeconds { get; internal set; }

    /// <summary>What each method of the search took and gained.</summary>
    public MethodStatistics Statistics => field ??= MethodCounters.OfSolve(Algorithm, Steps, SolveSeconds, Counters);

    /// <summary>The slots, the longest first. No two give the same users the same rates.</summary>
    public IReadOnlyList<FrameSlot> Slots { get; }

    /// <summary>The free users that the frame need not or cannot serve, each with the reason.</summary>
    public IReadOnlyList<LeftOutUser> LeftOut { get; }

    /// <summary>What each protected user receives, in the slot and on the channel where it fares worst.</summary>
    public IReadOnlyList<LinkReport> ProtectedLinks => field ??= FindProtectedLinks();

    /// <summary>How each served user fares, in the network's order.</summary>
    public IReadOnlyList<UserThroughput> Users => Account.Users;

    /// <summary>How much each switchable cell works, in the network's order.</summary>
    public IReadOnlyList<CellLoad> Cells => Account.Cells;

    /// <summary>The indices of the switchable cells that no slot uses. Another frame as good may use others.</summary>
    public IReadOnlyList<int> UnusedCells => Account.UnusedCells;

    /// <summary>For maps. Its cells take turns, so all that it uses count as on.</summary>
    internal Coverage Coverage => Coverage.AtFullPower(Network, Cells.Select(cell => cell.Cell).Except(UnusedCells));

    /// <summary>Jain's index of the served users' throughputs: 1 if all have the same, and 0 with nobody to serve.</summary>
    public double Jain => Account.Jain;

    /// <summary>
    /// The indices of the users that the bound rests on, by falling price: those with a price, or if all have one, those above the mean.
    /// Empty if the bound shows no bottleneck: its prices are all equal, or what they prove is over 25% from the objective.
    /// </summary>
    public IReadOnlyList<int> BottleneckUsers => Account.BottleneckUsers;

    /// <summary>The indices of the cells that serve <see cref="BottleneckUsers"/>, by falling price times time.</summary>
    public IReadOnlyList<int> BottleneckCells => Account.BottleneckCells;

    /// <summary>How the same users fare without a plan; null with nobody to serve.</summary>
    public EqualTimeBaseline? Baseline
    {
        get => field ??= Users.Count == 0 ? null : EqualTimeBaseline.Of(Frames.Goals.Goal.Of(Goal, new FrameProblem(Network, Rules))).Baseline;
        internal init;
    }

    /// <summary>The counted work of the search, in steps of roughly a nanosecond.</summary>
    internal long Steps { get; set; }

    /// <summary>Null if no method was measured.</summary>
    internal MethodCounters? Counters { get; set; }

    /// <summary>By user; see <see cref="UserThroughput.Price"/>. Empty with nobody to serve.</summary>
    internal double[] Prices { get; init; } = [];

    /// <summary>The bound that <see cref="Prices"/> prove by themselves.</summary>
    internal double BoundOfPrices { get; init; }

    /// <summary>The served users, by rising throughput per demand.</summary>
    internal IEnumerable<UserThroughput> WorstServed => Users.OrderBy(PerDemand).ThenByDescending(user => user.Price);

    /// <summary>How many users share the least throughput per demand. Among them the order of <see cref="WorstServed"/> says nothing.</summary>
    internal int TiedForWorst
    {
        get
        {
            double least = Users.Select(PerDemand).DefaultIfEmpty().Min();
            return Users.Count(user => PerDemand(user) <= least * (1 + Tolerance));
        }
    }

    /// <summary>What a throughput is divided by to be one for unit time, as the baseline's are.</summary>
    internal double Duration => Goal == FrameGoal.Shortest ? Objective : 1;

    private FrameAccount Account => field ??= new FrameAccount(this);

    /// <summary>What each user of a slot receives, in the order of its assignments. It is worked out anew on each call.</summary>
    public IReadOnlyList<LinkReport> LinksOf(FrameSlot slot)
    {
        ArgumentNullException.ThrowIfNull(slot);
        return Verifier.Verify(Network, slot.Pairs, Rules).Links;
    }

    internal static Frame InOutage(Network network, FrameOptions options)
    {
        IEnumerable<int> free = Enumerable.Range(0, network.Users.Length).Except(network.ProtectedUsers);
        return new Frame(network, options, SolveStatus.Infeasible, [], [.. free.Select(user => new LeftOutUser(user, LeftOutReason.Outage))]);
    }

    private double PerDemand(UserThroughput user) => user.Throughput / Network.Users[user.User].Demand;

    private LinkReport[] FindProtectedLinks()
    {
        LinkReport[] worst = [.. Verifier.Verify(Network, [], Rules).ProtectedLinks];
        foreach (FrameSlot slot in worst.Length == 0 ? [] : Slots)
        {
            foreach (var (at, link) in Verifier.Verify(Network, slot.Pairs, Rules).ProtectedLinks.Index())
            {
                worst[at] = (link.Probability ?? link.Sinr.Linear) < (worst[at].Probability ?? worst[at].Sinr.Linear) ? link : worst[at];
            }
        }

        return worst;
    }
}
