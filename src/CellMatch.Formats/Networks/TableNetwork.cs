using CellMatch.Formats.Readings;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Networks;

/// <summary>A network from a table: wide, with a column for each cell, or long, with a row for each reading.</summary>
internal static class TableNetwork
{
    /// <summary>Reads a table to its end and closes it.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="open">Opens it.</param>
    public static NetworkDraft Read(string path, ReadOptions options, Func<TableOptions, Table> open)
    {
        var doubts = new Doubts(path, options.Literal);
        using Table table = open(new TableOptions
        {
            Prefix = "--",
            Sheet = options.Sheet,
            Encoding = options.Encoding,
            HeaderRow = options.HeaderRow,
            Where = options.Where,
            MissingWords = options.Missing,
            SkipsBadRows = options.SkipBadRows,
            MostFields = options.MostFields,
            AllowsNumberedColumns = !ReadingSearch.IsSaidToBeLong(options),
            Doubts = doubts,
        });
        if (table.Sample.Count == 0)
        {
            throw new InputException(path, table.Place(table.FirstLine), "It has a header but no rows of numbers.", "Export it again with its data.");
        }

        var scale = new ValueScale(path, options, table.Sample.Any(row => row.Fields.Any(field => SampleRow.IsComplex(field))));
        var typed = new TypedTable(table, scale, options.SkipColumns);
        try
        {
            doubts.Add(ColumnDoubts.OfKinds(typed, scale));
            Reading? reading = ReadingSearch.Find(typed, scale, options);
            ReadOption.CheckFit(path, options, reading is null ? Shapes.WideTable : Shapes.LongTable);
            NetworkDraft draft = reading is null ? new WideTable(typed, scale, options, doubts).Read()
                : new LongTable(typed, scale, options, reading, doubts).Read();
            draft.IsPartial = table.WasCut;
            doubts.Add(draft.IsEmpty && !table.WasCut ? ValueDoubts.NothingHeard : null, draft.DoubtOfRadios(options));
            doubts.ThrowIfAny();
            return draft;
        }
        catch (InputException) when (doubts.AreOpen)
        {
            // What goes wrong in a doubtful reading may well follow from the doubt.
            doubts.ThrowIfAny();
            throw;
        }
    }
}
