using System.Globalization;
using System.IO.Compression;
using System.Text;
using CellMatch.Formats.Text;
using ExcelDataReader;

namespace CellMatch.Formats.Tables;

/// <summary>The rows of one sheet of an Excel workbook.</summary>
internal sealed class SheetRows : RowSource
{
    private readonly IExcelDataReader reader;
    private readonly string sheet;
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
        var (all, filled) = (new List<string>(), new List<string>());
        do
        {
            all.Add(reader.Name);
            if (reader.FieldCount > 0 && reader.VisibleState == "visible")
            {
                filled.Add(reader.Name);
            }
        }
        while (reader.NextResult());

        sheet = wanted is not null ? Named(wanted, all) : filled.Count <= 1 ? filled.FirstOrDefault(all[0])
            : throw new InputException(path, null, $"It has several sheets with data: {Names.List(filled)}.", "Choose one with --sheet.");
        faults = package is null ? [] : WorkbookPackage.FaultyCells(package, sheet, path);
        reader.Reset();
        for (int skipped = all.IndexOf(sheet); skipped > 0; skipped--)
        {
            _ = reader.NextResult();
        }

        if ((long)reader.RowCount * reader.FieldCount > Limits.ArrayValues)
        {
            throw Limits.Exceeded(path, $"sheet {Names.Quote(sheet)}", Limits.ArrayValues, "cells between A1 and its last row and column");
        }
    }

    /// <summary>A sheet cannot tell a blank line from a row of empty fields.</summary>
    public override bool IsBlankLine => IsEmpty;

    public override string? Note => reader.ResultsCount > 1 ? $"Read the sheet {Names.Quote(sheet)}." : null;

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
        $"sheet {Names.Quote(sheet)}, {(column is int index ? $"cell {Letters(index)}" : "row ")}{line}";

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

        Line++;
        for (int column = 0; column < reader.FieldCount; column++)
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
        new(path, null, $"It is not a workbook that can be read ({error.Message.TrimEnd('.')}).", "Save it again as .xlsx without a password, or as CSV.", error);

    private static string Letters(int column) => (column >= 26 ? Letters((column / 26) - 1) : "") + (char)('A' + (column % 26));

    private string Named(string wanted, List<string> sheets) =>
        sheets.Find(name => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? (int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) ? sheets.ElementAtOrDefault(number - 1) : null)
        ?? throw new InputException(Path, null, $"It has no sheet {Names.Quote(wanted)}.", Names.Suggest(wanted, sheets));
}
