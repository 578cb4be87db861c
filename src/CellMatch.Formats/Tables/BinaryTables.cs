using CellMatch.Formats.Packing;
using CellMatch.Formats.Tables.Columnar;

namespace CellMatch.Formats.Tables;

/// <summary>The tables that are not text: workbooks and Parquet files, packed or not.</summary>
internal static class BinaryTables
{
    public static bool Handles(string path) => InputContent.ExtensionOf(path) is var extension && (IsWorkbook(extension) || IsParquet(extension));

    /// <summary>The file's rows, and the options with what its format settles.</summary>
    public static (RowSource Rows, TableOptions Options) Open(string path, TableOptions options)
    {
        if (IsWorkbook(InputContent.ExtensionOf(path)))
        {
            return (SheetRows.Open(path, options), options);
        }

        if (options.Sheet is not null || options.HeaderRow is not (null or 1))
        {
            throw new InputException(
                path, null, "It is a Parquet file, which has no sheets and always names its columns.", "Leave out the option for a sheet or a header row.");
        }

        return (ParquetRows.Open(path), options with { HeaderRow = 1 });
    }

    // An .xls file is sent to the workbook reader to be refused there.
    private static bool IsWorkbook(string extension) => extension is ".xlsx" or ".xlsm" or ".xls";

    private static bool IsParquet(string extension) => extension is ".parquet" or ".parq" or ".pq";
}
