using CellMatch.Solvers;
using CellMatch.Solvers.Anytime;
using CellMatch.Solvers.Distributed;
using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Rates;

namespace CellMatch;

/// <summary>A way to solve a network. Ours hold no state and are safe to share between threads; <c>From</c> makes one of your own.</summary>
public abstract class Algorithm
{
    internal Algorithm(string name) => Name = name;

    /// <summary>Proves small networks, and on large ones returns the best answer and bound found within the limits.</summary>
    public static Algorithm Auto { get; } = new AnytimeAlgorithm("auto", Tactics.Prove | Tactics.Improve);

    /// <summary>Branch and bound over sets of cells.</summary>
    public static Algorithm Exact { get; } = new AnytimeAlgorithm("exact", Tactics.Prove);

    /// <summary>Anytime local search, never worse than <see cref="Mrcg"/>.</summary>
    public static Algorithm Search { get; } = new AnytimeAlgorithm("search", Tactics.Improve);

    /// <summary>The paper's greedy rule, maximum relative channel gain: UMRCG, and WMRCG's step when there are weights.</summary>
    public static Algorithm Mrcg { get; } = new GreedyAlgorithm("mrcg", Rankings.RelativeGain);

    /// <summary>The paper's enumeration of every association (UBF, WBF). It refuses a hopeless size.</summary>
    public static Algorithm BruteForce { get; } = new BruteForceAlgorithm();

    /// <summary>A baseline: each user asks only for its strongest cell, and users are admitted by falling power.</summary>
    public static Algorithm MaxSinr { get; } = new GreedyAlgorithm("max-sinr", Rankings.StrongestCell);

    /// <summary>A baseline: pairs are admitted in the order of their SINR with every cell on.</summary>
    public static Algorithm SumInterference { get; } = new GreedyAlgorithm("sum-interference", Rankings.SinrWithAllOn);

    /// <summary>Cells learn in rounds from local observations only.</summary>
    public static Algorithm Distributed { get; } = new DistributedAlgorithm();

    /// <summary>A baseline for rates on fixed pairs: FPLinQ, of Shen and Yu. It refuses any other problem.</summary>
    public static Algorithm FpLinQ { get; } = new FpLinQAlgorithm();

    /// <summary>A baseline for Shannon rates with power control on fixed pairs: WMMSE, of Shi, Razaviyayn, Luo and He. It refuses any other problem.</summary>
    public static Algorithm Wmmse { get; } = new WmmseAlgorithm();

    /// <summary>A baseline for rates on fixed pairs: every link at full power, but for those that would break a rule.</summary>
    public static Algorithm FullPower { get; } = new FullPowerAlgorithm();

    /// <summary>The algorithms of this package for any network, which leaves out those for fixed pairs. The integer program is in the package CellMatch.Milp.</summary>
    public static IReadOnlyList<Algorithm> BuiltIn { get; } = [Auto, Exact, Search, Mrcg, BruteForce, MaxSinr, SumInterference, Distributed];

    /// <summary>The name on the command line and in results.</summary>
    public string Name { get; }

    /// <summary>Whether <see cref="Run"/> settles the powers under power control, so that <see cref="Solver"/> must not lower them.</summary>
    internal virtual bool SetsPowers => false;

    /// <summary>Whether it seeks the optimum and can prove it, as a fixed rule or an algorithm of your own cannot.</summary>
    internal virtual bool SeeksOptimum => false;

    /// <summary>Whether <see cref="FallbackAnswer"/> may answer for it when its time ends before it has served anybody.</summary>
    internal virtual bool TakesFallbackAnswer => false;

    /// <summary>Whether its refusal depends on the network, and not on the rules alone.</summary>
    internal virtual bool RefusesSomeNetworks => false;

    /// <summary>
    /// Makes an algorithm of your own function, for <see cref="Solver"/>, <see cref="Scheduler"/> and <see cref="Study"/>. Its answers
    /// are verified, and an infeasible one throws <see cref="InfeasibleAnswerException"/>.
    /// </summary>
    /// <param name="name">Its name in results, tables and figures.</param>
    /// <param name="solve">
    /// Pairs free users with switchable cells, in any order. It is not asked about a network in outage. In a schedule the network has
    /// the weights of the slot. A study calls it from several threads at once.
    /// </param>
    /// <exception cref="ArgumentException">The name is blank, or is not one line of text.</exception>
    public static Algorithm From(string name, Func<Network, IEnumerable<Assignment>> solve)
    {
        ArgumentNullException.ThrowIfNull(solve);
        return new OwnAlgorithm(name, (network, _, _) => solve(network));
    }

    /// <summary>The same for a function that needs the rules, the seed or the limits.</summary>
    /// <param name="name">Its name in results, tables and figures.</param>
    /// <param name="solve">
    /// Gets the network, the options of this solve, and a token that is cancelled at the time limit or by the caller. A study or a
    /// schedule gives each drop and slot a seed of its own. Throwing at the token's request counts as serving nobody.
    /// </param>
    /// <exception cref="ArgumentException">The name is blank, or is not one line of text.</exception>
    public static Algorithm From(string name, Func<Network, SolveOptions, CancellationToken, IEnumerable<Assignment>> solve)
    {
        ArgumentNullException.ThrowIfNull(solve);
        return new OwnAlgorithm(name, solve);
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>Why this algorithm takes no network under these rules, with a remedy; null if it takes some.</summary>
    internal virtual string? Refusal(Rules rules) => rules switch
    {
        { PowerControl: true, Reliability: not null } =>
            "Power control and a reliability do not combine: under fading the least powers no longer solve a linear system, so they could be "
            + "neither proved nor bounded. Use one of the two.",
        _ => rules.Contradiction,
    };

    /// <summary>Why this algorithm does not take this network under these rules, with a remedy; null if it does.</summary>
    internal virtual string? Refusal(Network network, Rules rules) => Refusal(rules);

    /// <summary>A feasible association that it wants before the presolve, and that stands if the time ends there; null for none.</summary>
    internal virtual Assignment[]? FirstAnswer(Network network, SolveOptions options, Assignment[] start, RunControl control, Scratch scratch) => null;

    /// <summary>Finds an association. <see cref="Solver"/> lowers its powers under power control, and verifies it.</summary>
    internal abstract Answer Run(Job job);
}
