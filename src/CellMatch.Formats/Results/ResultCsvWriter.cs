using System.Globalization;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Results;

/// <summary>
/// Results as a table with a row for each link, and for each user that a frame leaves out. A result or a slot without any has one row without a user.
/// </summary>
internal sealed class ResultCsvWriter(Stream stream) : ResultWriter
{
    private readonly StreamWriter writer = AtomicFile.TextOver(stream);
    private Field[] columns = [], absent = [];
    private int count;

    /// <summary>The text of the columns that are the same in all the rows of a result, and null for the others.</summary>
    private string?[] shared = [];

    /// <exception cref="ArgumentException">The table has no column for one of its fields.</exception>
    public override void Add(ResultView result)
    {
        var whole = new Row(result, count++);
        Begin(whole);
        WriteRows(RowsOf(whole));
    }

    public override void AddSlot(Row slot)
    {
        if (columns.Length == 0)
        {
            Begin(slot);
        }

        WriteRows(ScheduleFields.Assignments.Rows!(slot).DefaultIfEmpty(slot));
    }

    // The writer holds nothing but its buffer, and disposing of it would write to a file that is being abandoned.
    public override void Finish() => writer.Flush();

    private static IEnumerable<Row> RowsOf(Row whole) => whole switch
    {
        { Solution: not null } => SlotFields.Assignments.Rows!(whole).DefaultIfEmpty(whole),
        { Frame: not null } =>
            FrameFields.Slots.Rows!(whole).SelectMany(FrameFields.Assignments.Rows!).Concat(FrameFields.LeftOut.Rows!(whole)).DefaultIfEmpty(whole),

        { Plan: not null } => PlanFields.TableRows(whole).DefaultIfEmpty(whole),

        // Those of a schedule came with its slots.
        _ => [],
    };

    private static IEnumerable<Field> Leaves(Field[] fields) =>
        fields.Where(field => field.IsFor(Outputs.Table)).SelectMany(field => field.Parts.Length > 0 ? Leaves(field.Parts) : [field]);

    public static string TextOf(Field field, Row row) => field.IsText ? Csv.Field(field.TextOf(row) ?? "")
        : field.Number(row) is not double number || !double.IsFinite(number) ? ""
        : field.Measure == Measure.Flag ? (number == 1 ? "true" : "false")
        : field.IsWhole ? ((long)number + (field.Measure == Measure.Index ? 1 : 0)).ToString(CultureInfo.InvariantCulture) : Csv.Field(number);

    private void Begin(Row whole)
    {
        if (columns.Length == 0)
        {
            WriteHeader(whole.Result);
        }

        if (Array.Find(absent, field => field.AppliesTo(whole.Result)) is { } lacking)
        {
            throw new ArgumentException(
                $"A table that starts without the column {lacking.Column} cannot take a result with it. Put such a result first, or write two files.");
        }

        shared = Array.ConvertAll(columns, column => column.Subject is Subject.Result or Subject.Rules ? TextOf(column, whole) : null);
    }

    private void WriteRows(IEnumerable<Row> rows)
    {
        foreach (Row row in rows)
        {
            for (int at = 0; at < columns.Length; at++)
            {
                writer.Write(shared[at] ?? TextOf(columns[at], row));
                writer.Write(at == columns.Length - 1 ? '\n' : ',');
            }
        }
    }

    private void WriteHeader(ResultView first)
    {
        Field[] all = [.. Leaves(first.Fields).DistinctBy(field => field.Column).ToArray().In(FieldOrder.Columns, field => field.Column)];
        bool hasRateColumns = all.Any(field => FieldOrder.RateColumns.Contains(field.Column) && field.AppliesTo(first));
        columns = Array.FindAll(all, field => field.IsIn(Outputs.Table, first) || (hasRateColumns && FieldOrder.RateColumns.Contains(field.Column)));
        absent = [.. all.Except(columns)];
        Csv.WriteRow(writer, columns.Select(column => column.Column));
    }
}
