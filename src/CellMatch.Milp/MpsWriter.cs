using static System.FormattableString;

namespace CellMatch.Milp;

/// <summary>
/// Free MPS format, with every digit. MPS has no way to say "maximise" that all solvers read, so the objective is negated:
/// a solver's minimum is minus the optimum.
/// </summary>
internal static class MpsWriter
{
    public static void Write(LinearModel model, TextWriter writer)
    {
        string objective = model.IsCost ? "cost" : "minus_served";
        writer.WriteLine("* " + model.Legend);
        writer.WriteLine(model.IsCost ? "* The objective is the cost." : "* The objective is negated: its minimum is minus the weight served.");

        // The word FREE tells CBC which dialect this is; other readers ignore it.
        writer.WriteLine("NAME cellmatch FREE");
        writer.WriteLine("ROWS");
        writer.WriteLine(" N " + objective);
        model.Rows.ForEach(row => writer.WriteLine($" {(row.IsEquality ? 'E' : 'L')} {row.Name}"));
        writer.WriteLine("COLUMNS");
        var columns = model.Rows.SelectMany(row => row.Terms.Select(term => (row.Name, Term: term))).ToLookup(entry => entry.Term.Variable);
        for (int i = 0; i < model.Variables.Count; i++)
        {
            Variable variable = model.Variables[i];
            writer.WriteLine(Invariant($" {variable.Name} {objective} {0 - variable.Worth:R}"));
            foreach (var (row, term) in columns[i])
            {
                writer.WriteLine(Invariant($" {variable.Name} {row} {term.Coefficient:R}"));
            }
        }

        writer.WriteLine("RHS");
        model.Rows.FindAll(row => row.Limit != 0).ForEach(row => writer.WriteLine(Invariant($" limit {row.Name} {row.Limit:R}")));
        writer.WriteLine("BOUNDS");
        model.Variables.ForEach(variable => writer.WriteLine(variable.IsBinary ? $" BV bound {variable.Name}" : $" UP bound {variable.Name} 1"));
        writer.WriteLine("ENDATA");
    }
}
