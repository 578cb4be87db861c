namespace CellMatch.Tests.Hardness;

/// <summary>0-Valid Max Ones: set as many variables as possible, where each clause forbids setting all of its variables.</summary>
internal sealed record MaxOnes(int Variables, int[][] Clauses);

/// <summary>The reductions of docs/hardness.md. Every power, noise and threshold is 1, and no weight is used.</summary>
internal static class Reductions
{
    /// <summary>A variable says that its set is left out. An element's clause forbids leaving out every set that holds it.</summary>
    public static MaxOnes FromSetCover(int elements, int[][] sets) => new(
        sets.Length, [.. Enumerable.Range(0, elements)
            .Select(element => Enumerable.Range(0, sets.Length).Where(set => sets[set].Contains(element)).ToArray())]);

    /// <summary>
    /// A variable is a cell with a user that hears nothing else. A clause of s variables is a protected user who hears the
    /// macro at s + 1/2 and each of the clause's cells at 1: with the noise, it bears s - 1 of them but not s.
    /// </summary>
    public static Network ToNetwork(MaxOnes problem) => Build(
        problem.Variables,
        [.. problem.Clauses.Select(clause => clause.Length + 0.5)],
        [
            .. Enumerable.Range(0, problem.Variables).Select(variable => (variable, variable, 2.0)),
            .. problem.Clauses.SelectMany((clause, at) => clause.Select(variable => (problem.Variables + at, variable, 1.0))),
        ]);

    /// <summary>
    /// A vertex is a cell with a user exactly at its threshold, who hears the neighbours' cells at 1/2: too weak to be
    /// served by one, and enough to fail when one is on. The macro pair is out of everyone's way.
    /// </summary>
    public static Network FromGraph(int vertices, (int From, int To)[] edges) => Build(
        vertices,
        [2],
        [
            .. Enumerable.Range(0, vertices).Select(vertex => (vertex, vertex, 1.0)),
            .. edges.SelectMany(edge => new[] { (edge.From, edge.To, 0.5), (edge.To, edge.From, 0.5) }),
        ]);

    /// <summary>The cells that an optimal association switches on: the variables that are set, or the vertices that are chosen.</summary>
    public static int[] ActiveCells(Network network)
    {
        Solution solution = Solver.Solve(network, new SolveOptions { Algorithm = Algorithm.Exact, TimeLimit = null });
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.All(solution.Assignments, pair => Assert.Equal(pair.User, pair.Cell));
        return [.. solution.Assignments.Select(pair => pair.Cell)];
    }

    // The macro is the last cell, and the protected users are the last users.
    private static Network Build(int pairs, double[] macroGains, (int User, int Cell, double Gain)[] gains) => new(
        [.. Enumerable.Range(0, pairs).Select(pair => new Cell($"c{pair}", Power.FromDbm(0))), new Cell("macro", Power.FromDbm(0)) { AlwaysOn = true }],
        [.. Enumerable.Range(0, pairs).Select(pair => new User($"u{pair}")),
            .. macroGains.Select((_, at) => new User($"mu{at}") { ServedBy = "macro" })],
        GainMatrix.FromEntries(pairs + macroGains.Length, pairs + 1, [.. gains, .. macroGains.Select((gain, at) => (pairs + at, pairs, gain))]),
        Power.FromDbm(0),
        Ratio.FromDb(0));
}
