using CellMatch.Solvers;

namespace CellMatch;

/// <summary>A way to solve a network. Instances hold no state and are safe to share between threads.</summary>
public abstract class Algorithm
{
    internal Algorithm(string name) => Name = name;

    /// <summary>Proves small networks, and on large ones returns the best answer and bound found within the limits.</summary>
    public static Algorithm Auto { get; } = new Enumeration("auto");

    /// <summary>Branch and bound over sets of cells.</summary>
    public static Algorithm Exact { get; } = new Enumeration("exact");

    /// <summary>Anytime local search, never worse than <see cref="Mrcg"/>.</summary>
    public static Algorithm Search { get; } = new Enumeration("search", false);

    /// <summary>The paper's greedy rule, maximum relative channel gain: UMRCG, and WMRCG's step when there are weights.</summary>
    public static Algorithm Mrcg { get; } = new Enumeration("mrcg", false);

    /// <summary>The paper's enumeration of every association (UBF, WBF). It refuses a hopeless size.</summary>
    public static Algorithm BruteForce { get; } = new Enumeration("brute-force");

    /// <summary>A baseline: each user asks only for its strongest cell, and users are admitted by falling power.</summary>
    public static Algorithm MaxSinr { get; } = new Enumeration("max-sinr", false);

    /// <summary>A baseline: pairs are admitted in the order of their SINR with every cell on.</summary>
    public static Algorithm SumInterference { get; } = new Enumeration("sum-interference", false);

    /// <summary>Cells learn in rounds from local observations only.</summary>
    public static Algorithm Distributed { get; } = new Enumeration("distributed", false);

    /// <summary>The algorithms of this package. The integer program is in the package CellMatch.Milp.</summary>
    public static IReadOnlyList<Algorithm> BuiltIn { get; } = [Auto, Exact, Search, Mrcg, BruteForce, MaxSinr, SumInterference, Distributed];

    /// <summary>The name on the command line and in results.</summary>
    public string Name { get; }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>Why this algorithm does not take these rules, with a remedy; null if it does.</summary>
    internal virtual string? Refusal(Rules rules) => null;

    /// <summary>Solves a network that is not in outage. <see cref="Solver"/> verifies what comes back.</summary>
    internal abstract Answer Run(Network network, SolveOptions options, RunControl control);
}
