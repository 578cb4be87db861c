using CellMatch.Formats.Layouts;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Networks;

/// <summary>A network from a table: wide, with a column for each cell, or long, with a row for each reading.</summary>
internal static class TableNetwork
{
    /// <summary>Reads a table to its end and closes it. What a refusal offers has been tried.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="open">Opens it for the first time, where that has begun already.</param>
    public static NetworkDraft Read(string path, ReadOptions options, Func<TableOptions, Table>? open = null)
    {
        try
        {
            return ReadOnce(options, open ?? Reopen);
        }
        catch (InputException refusal) when (refusal.Offers.Count > 0)
        {
            throw new OfferTrial(options, changed => ReadOnce(changed, Reopen)).Tried(refusal);
        }

        Table Reopen(TableOptions layout) => Table.Open(path, layout);
    }

    private static NetworkDraft ReadOnce(ReadOptions options, Func<TableOptions, Table> open)
    {
        using Table table = open(new TableOptions
        {
            Sheet = options.Sheet,
            SheetOption = "--sheet",
            Encoding = options.Encoding,
            EncodingOption = "--encoding",
            HeaderRow = options.HeaderRow,
            Where = options.Where,
            MissingWords = options.Missing,
            SkipsBadRows = options.SkipBadRows,
            MostFields = options.MostFields,
            AllowsNumberedColumns = !LayoutChoice.IsSaidToBeLong(options),
        });
        if (table.Sample.Count == 0)
        {
            throw new InputException(table.Path, table.Place(table.FirstLine), "It has a header but no rows of numbers.", "Export it again with its data.");
        }

        var evidence = new Evidence(table, options);
        LongColumns? columns = LayoutChoice.Decide(evidence);
        OptionFit.Check(table.Path, options, columns is null ? Shapes.WideTable : Shapes.LongTable);
        NetworkDraft draft = columns is null ? WideTable.Read(evidence) : LongTable.Read(evidence, columns);
        draft.IsPartial = table.WasCut;
        return draft;
    }
}
