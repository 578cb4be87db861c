using System.Globalization;
using CellMatch.Declarations;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Text;

namespace CellMatch.Cli.Solving;

/// <summary>The fields of a result as summaries show them: those that have a label.</summary>
internal static class FieldText
{
    /// <summary>A line for each field of the whole result.</summary>
    public static void WriteLines(TextWriter writer, Row whole)
    {
        foreach (Field field in Shown(whole.Result.Fields, whole))
        {
            writer.WriteLine(Terminal.Safe($"{field.Label}: {WithUnit(Of(field, whole), field, whole)}."));
        }
    }

    public static void WriteTable(TextWriter writer, IEnumerable<Field> fields, Row whole, IEnumerable<Row> rows)
    {
        Field[] columns = Shown(fields, whole);
        TextTable.Write(writer, columns.Count(column => column.Measure is Measure.Id or Measure.Text),
            rows.Select(row => Array.ConvertAll(columns, column => Of(column, row)))
                .Prepend(Array.ConvertAll(columns, column => WithUnit(column.Label!, column, whole))));
    }

    /// <summary>Writes the title of a list, and returns the entries to show: all, or the first few in the given order, which a phrase names.</summary>
    public static IEnumerable<T> Section<T>(TextWriter writer, string title, IReadOnlyList<T> entries, int most,
        string first, Func<IEnumerable<T>, IEnumerable<T>> order)
    {
        writer.WriteLine();
        writer.WriteLine(most < entries.Count
            ? FormattableString.Invariant($"{title}: the {most} {first} of {entries.Count} (--all or --out lists every one)") : title);
        return most < entries.Count ? order(entries).Take(most) : entries;
    }

    private static Field[] Shown(IEnumerable<Field> fields, Row whole) => [.. fields.Where(field => field.Label is not null && field.AppliesTo(whole.Result))];

    private static string WithUnit(string text, Field field, Row whole) =>
        field.Measure == Measure.Amount && ReferenceEquals(field.Needs, RuleKeys.Rate) ? $"{text} {whole.Result.Rules.Rate!.Unit}".TrimEnd() : text;

    private static string Of(Field field, Row row)
    {
        double number = field.Number(row).GetValueOrDefault();
        return field switch
        {
            { IsText: true } => field.TextOf(row) ?? "",
            { Format: string format } => number.ToString(format, CultureInfo.InvariantCulture),
            { Measure: Measure.Level } => Wording.Level(number),
            _ when double.IsNaN(number) => "-",
            { Measure: Measure.Flag } => number == 0 ? "no" : "yes",
            { IsWhole: true } => NumberText.Exact(field.Measure == Measure.Index ? number + 1 : number),
            _ => NumberText.Brief(number),
        };
    }
}
