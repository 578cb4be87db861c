using static System.FormattableString;

namespace CellMatch.Milp;

/// <summary>CPLEX LP format. OR-Tools' own writer keeps six digits, which moves ties; this one keeps every digit.</summary>
internal static class LpWriter
{
    /// <summary>Some readers stop at 255 characters a line.</summary>
    private const int TermsEachLine = 4;

    public static void Write(LinearModel model, TextWriter writer)
    {
        writer.WriteLine("\\ " + model.Legend);
        writer.WriteLine(model.IsCost ? "Minimize" : "Maximize");
        Term[] objective = [.. model.Variables.Select((variable, i) => new Term(i, model.IsCost ? -variable.Worth : variable.Worth))
            .Where(term => term.Coefficient != 0 || term.Variable == 0)];
        WriteSum(model, writer, model.IsCost ? "cost" : "served", objective);
        writer.WriteLine();
        writer.WriteLine("Subject To");
        foreach (Row row in model.Rows)
        {
            WriteSum(model, writer, row.Name, row.Terms);
            writer.WriteLine(Invariant($" {(row.IsEquality ? "=" : "<=")} {row.Limit:R}"));
        }

        if (model.Variables.Exists(variable => !variable.IsBinary))
        {
            writer.WriteLine("Bounds");
            model.Variables.FindAll(variable => !variable.IsBinary).ForEach(variable => writer.WriteLine($" 0 <= {variable.Name} <= 1"));
        }

        writer.WriteLine("Binaries");
        model.Variables.FindAll(variable => variable.IsBinary).ForEach(variable => writer.WriteLine(" " + variable.Name));
        writer.WriteLine("End");
    }

    private static void WriteSum(LinearModel model, TextWriter writer, string name, Term[] terms)
    {
        writer.Write($" {name}:");
        for (int i = 0; i < terms.Length; i++)
        {
            if (i > 0 && i % TermsEachLine == 0)
            {
                writer.WriteLine();
            }

            writer.Write(Invariant($" {(terms[i].Coefficient < 0 ? '-' : '+')} {Math.Abs(terms[i].Coefficient):R} {model.Variables[terms[i].Variable].Name}"));
        }
    }
}
