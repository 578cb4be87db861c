namespace CellMatch.Milp;

/// <summary>The problem as an integer program.</summary>
public static class IntegerProgram
{
    /// <summary>The algorithm <c>milp</c>: the paper's branch and bound (UB&amp;B, WB&amp;B) on SCIP, in process.</summary>
    public static Algorithm Scip { get; } = new Solvers.Enumeration("milp");

    /// <summary>Writes the program in CPLEX LP format, at full precision.</summary>
    public static void WriteLp(Network network, TextWriter writer, Rules? rules = null) => throw new NotImplementedException();

    /// <summary>Writes the program in free MPS format, at full precision.</summary>
    public static void WriteMps(Network network, TextWriter writer, Rules? rules = null) => throw new NotImplementedException();
}
