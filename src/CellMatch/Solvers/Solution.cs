namespace CellMatch;

/// <summary>What is known of an answer.</summary>
public enum SolveStatus
{
    /// <summary>It is proved that no association is better; under Shannon rates with power control, by more than <see cref="Rules.Tolerance"/>.</summary>
    Optimal,

    /// <summary>It is feasible; the optimum lies between its objective and its bound.</summary>
    Feasible,

    /// <summary>Outage: a protected user fails even with every switchable cell silent.</summary>
    Infeasible,

    /// <summary>Only for a plan: a limit came before either a plan or the proof that there is none.</summary>
    Unknown,
}

/// <summary>A verified answer with a bound on the optimum. Immutable, and safe to share between threads.</summary>
public sealed class Solution
{
    private Verification? details;

    internal Solution(Network network, Rules rules, string algorithm, SolveStatus status, Assignment[] assignments, double objective, double bound) =>
        (Network, Rules, Algorithm, Status, Pairs, Objective, Bound) = (network, rules, algorithm, status, assignments, objective, bound);

    /// <summary>The network that was solved.</summary>
    public Network Network { get; }

    /// <summary>The problem that was posed.</summary>
    public Rules Rules { get; }

    /// <summary>The name of the algorithm that was asked for.</summary>
    public string Algorithm { get; }

    /// <summary>Whether the answer is proved, only feasible, or the network is in outage.</summary>
    public SolveStatus Status { get; }

    /// <summary>Why the solve ended.</summary>
    public StopReason StoppedBy { get; internal set; }

    /// <summary>The summed weight of the assignments, less the cost of any handovers.</summary>
    public double Objective { get; }

    /// <summary>A value that the optimum does not exceed. It equals the objective when the answer is proved exactly.</summary>
    public double Bound { get; }

    /// <summary>The share of the bound that the answer may still lack, from 0 to 1.</summary>
    public double Gap => Criterion.Gap(Objective, Bound);

    /// <summary>The number of free users served.</summary>
    public int Served => Pairs.Length;

    /// <summary>The seconds from the network in memory to the verified answer.</summary>
    public double SolveSeconds { get; internal set; }

    /// <summary>What each method of the solve took and gained.</summary>
    public MethodStatistics Statistics => field ??= MethodCounters.OfSolve(Algorithm, Steps, SolveSeconds, Counters);

    /// <summary>The pairs, by rising user. Protected users are left out.</summary>
    public IReadOnlyList<Assignment> Assignments => field ??= Array.AsReadOnly(Pairs);

    /// <summary>What each served user receives, in the order of <see cref="Assignments"/>.</summary>
    public IReadOnlyList<LinkReport> Links => Details.Links;

    /// <summary>What each protected user receives, on the channel where it fares worst.</summary>
    public IReadOnlyList<LinkReport> ProtectedLinks => Details.ProtectedLinks;

    /// <summary>The free users without a link, each with the reason.</summary>
    public IReadOnlyList<UnservedUser> Unserved => field ??= Solvers.UnservedDiagnosis.Explain(Network, Rules, Pairs, Status == SolveStatus.Infeasible);

    /// <summary>The sum of the links' rates, without weights; null without <see cref="Rules.Rate"/>.</summary>
    public double? SumRate => Rules.Rate is null ? null : Links.Sum(link => link.Rate);

    /// <summary>The transmit power that the active cells leave unused in all. 0 mW without power control.</summary>
    public Power PowerSaved => Power.FromMilliwatts(Pairs.Sum(pair =>
        pair.Power is Power used ? Math.Max(0, Network.CellPower[pair.Cell] - used.Milliwatts) : 0));

    /// <summary>What became of <see cref="SolveOptions.StartFrom"/>; null without one.</summary>
    public StartReport? Start { get; internal set; }

    /// <summary>Whether it is proved that no optimal answer has a wider margin; null without <see cref="SolveOptions.WidestMargin"/>.</summary>
    public bool? IsWidest { get; internal set; }

    /// <summary>The rounds of <see cref="CellMatch.Algorithm.Distributed"/>; null for other algorithms.</summary>
    public LearningTrace? Learning { get; internal init; }

    /// <summary><see cref="Assignments"/> without the read-only wrapper, for hot loops.</summary>
    internal Assignment[] Pairs { get; }

    /// <summary>The counted work of the solve, in steps of roughly a nanosecond.</summary>
    internal long Steps { get; set; }

    /// <summary>Null if no method was measured.</summary>
    internal MethodCounters? Counters { get; set; }

    private Verification Details => details ??= Verifier.Verify(Network, Pairs, Rules);

    /// <summary>Its links with their channels and powers, for <see cref="SolveOptions.StartFrom"/>. The start does not keep the network alive.</summary>
    public Start AsStart() => new(Network, Pairs);
}
