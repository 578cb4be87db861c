using System.Globalization;
using System.IO.Compression;
using System.Text;
using CellMatch.Formats.Text;
using ExcelDataReader;

namespace CellMatch.Formats.Tables;

/// <summary>The rows of one sheet of an Excel workbook.</summary>
internal sealed class SheetRows : RowSource
{
    /// <summary>Excel's own limit.</summary>
    private const int MostRows = 1 << 20;

    private readonly IExcelDataReader reader;
    private readonly Sheet sheet;
    private readonly Dictionary<string, string> faults;

    private SheetRows(string path, Stream stream, string? wanted)
        : base(path)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using ZipArchive? package = WorkbookPackage.IsPackage(stream) ? new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true) : null;
        if (package is not null)
        {
            WorkbookPackage.CheckSize(package, path);
        }

        stream.Position = 0;
        reader = ExcelReaderFactory.CreateReader(stream);
        List<Sheet> sheets = [];
        do
        {
            sheets.Add(Survey(sheets.Count));
        }
        while (reader.NextResult());

        sheet = wanted is null ? TheOnlyOne(sheets) : Named(wanted, sheets);
        if (sheet.Size > Limits.ArrayValues)
        {
            throw TooLarge(sheet.Name);
        }

        faults = package is null ? [] : WorkbookPackage.FaultyCells(package, sheet.Name, path);
        reader.Reset();
        for (int skipped = 0; skipped < sheet.Index; skipped++)
        {
            _ = reader.NextResult();
        }
    }

    /// <summary>A sheet cannot tell a blank line from a row of empty fields.</summary>
    public override bool IsBlankLine => IsEmpty;

    public override string? Note => reader.ResultsCount > 1 ? $"Read the sheet {Names.Quote(sheet.Name)}." : null;

    public static bool Handles(string path) => InputFile.Extension(path) is ".xlsx" or ".xlsm" or ".xls";

    /// <param name="path">The workbook.</param>
    /// <param name="sheet">A sheet's name or number from 1; null for the only one that holds data.</param>
    public static SheetRows Open(string path, string? sheet)
    {
        Stream stream = InputFile.Open(path);
        try
        {
            return new SheetRows(path, stream, sheet);
        }
        catch (Exception error)
        {
            stream.Dispose();
            throw error as InputException ?? Damaged(path, error);
        }
    }

    public override string Place(long line, int? column = null) =>
        $"sheet {Names.Quote(sheet.Name)}, {(column is int index ? $"cell {Letters(index + sheet.FirstColumn)}" : "row ")}{line}";

    public override void Dispose() => reader.Dispose();

    protected override bool Fill()
    {
        try
        {
            if (!reader.Read())
            {
                return false;
            }
        }
        catch (Exception error)
        {
            throw Damaged(Path, error);
        }

        CheckRow(++Line);
        for (int column = sheet.FirstColumn; column < reader.FieldCount; column++)
        {
            Add(reader.GetValue(column) switch
            {
                null => faults.Count == 0 ? "" : faults.GetValueOrDefault($"{Letters(column)}{Line}", ""),
                double number => NumberText.Exact(number),
                DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.FFF", CultureInfo.InvariantCulture),
                object other => Convert.ToString(other, CultureInfo.InvariantCulture).AsSpan().Trim(),
            });
        }

        return true;
    }

    // The library reports a damaged workbook with exceptions of any type.
    private static InputException Damaged(string path, Exception error) =>
        new(path, null, $"It is not a workbook that can be read ({error.Message.TrimEnd('.')}).",
            "Save it again as .xlsx without a password, or as CSV.", error);

    private static string Letters(int column) => (column >= 26 ? Letters((column / 26) - 1) : "") + (char)('A' + (column % 26));

    // The library yields an empty row for each number that a file skips, also where its own count of rows has overflowed.
    private void CheckRow(long row)
    {
        if (row > MostRows || row * reader.FieldCount > Limits.ArrayValues)
        {
            throw row > MostRows ? Limits.Exceeded(Path, null, MostRows, "rows in a sheet") : TooLarge(reader.Name);
        }
    }

    private InputException TooLarge(string name) =>
        Limits.Exceeded(Path, $"sheet {Names.Quote(name)}", Limits.ArrayValues, "cells between A1 and its last row and column");

    // It stops once it has seen a number and something in column A, and so reads little of an ordinary sheet.
    private Sheet Survey(int index)
    {
        long size = (long)reader.RowCount * reader.FieldCount;
        var (firstColumn, hasNumbers) = (reader.FieldCount, size > Limits.ArrayValues);
        for (long row = 1; size <= Limits.ArrayValues && !(firstColumn == 0 && hasNumbers) && reader.Read(); row++)
        {
            CheckRow(row);
            for (int column = 0; column < reader.FieldCount; column++)
            {
                firstColumn = reader.IsDBNull(column) ? firstColumn : Math.Min(firstColumn, column);
                hasNumbers |= reader.GetValue(column) is double or int
                    || (reader.GetValue(column) is string text && NumberText.TryParse(text, decimalComma: true, out _));
            }
        }

        return new Sheet(index, reader.Name, size, firstColumn, reader.VisibleState != "visible" || size == 0 ? 0 : hasNumbers ? 2 : 1);
    }

    private Sheet TheOnlyOne(List<Sheet> sheets)
    {
        int best = sheets.Max(candidate => candidate.Promise);
        List<Sheet> likely = sheets.FindAll(candidate => candidate.Promise == best);
        return likely.Count == 1 || best == 0 ? likely[0]
            : throw new InputException(Path, null, $"It has several sheets with data: {Names.List(likely.ConvertAll(candidate => candidate.Name))}.",
                "Keep only one; for a network file, --sheet chooses one.");
    }

    private Sheet Named(string wanted, List<Sheet> sheets) =>
        sheets.Find(candidate => candidate.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? (int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) ? sheets.ElementAtOrDefault(number - 1) : null)
        ?? throw new InputException(
            Path, null, $"It has no sheet {Names.Quote(wanted)}.", Names.Suggest(wanted, sheets.Select(candidate => candidate.Name)));

    /// <param name="Index">Its place in the workbook, from 0.</param>
    /// <param name="Name">Its name.</param>
    /// <param name="Size">Its rows times its columns.</param>
    /// <param name="FirstColumn">Where its table begins: the empty columns before it are a margin.</param>
    /// <param name="Promise">0 if it is hidden or empty, 1 if it has only text, and 2 if it has numbers.</param>
    private sealed record Sheet(int Index, string Name, long Size, int FirstColumn, int Promise);
}
