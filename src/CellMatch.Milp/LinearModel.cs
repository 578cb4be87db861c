namespace CellMatch.Milp;

/// <summary>A variable from 0 to 1.</summary>
/// <param name="Name">Made of indices, so that users' ids never reach a model file.</param>
/// <param name="IsBinary">Whether it takes only 0 and 1.</param>
/// <param name="Worth">Its coefficient in the objective, which is maximised.</param>
internal readonly record struct Variable(string Name, bool IsBinary, double Worth);

internal readonly record struct Term(int Variable, double Coefficient);

/// <summary>The sum of the terms is at most the limit, or equals it.</summary>
internal sealed record Row(string Name, Term[] Terms, double Limit, bool IsEquality = false);

/// <summary>A mixed-integer program, apart from any solver or file format.</summary>
internal sealed class LinearModel
{
    public List<Variable> Variables { get; } = [];

    public List<Row> Rows { get; } = [];

    /// <summary>The pair that each of the first variables stands for.</summary>
    public List<Assignment> Pairs { get; } = [];

    /// <summary>How many of the first variables make up an answer.</summary>
    public int Decisions { get => Math.Max(field, Pairs.Count); set; }

    /// <summary>What the names of the variables mean.</summary>
    public string Legend { get; init; } = IntegerProgram.Legend;

    /// <summary>Whether the worths are minus the costs, so that files state the costs and minimise them.</summary>
    public bool IsCost { get; init; }

    public int Add(Variable variable)
    {
        Variables.Add(variable);
        return Variables.Count - 1;
    }
}
