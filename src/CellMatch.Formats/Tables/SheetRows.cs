using System.Globalization;
using System.IO.Compression;
using System.Text;
using CellMatch.Formats.Packing;
using CellMatch.Formats.Text;
using ExcelDataReader;

namespace CellMatch.Formats.Tables;

/// <summary>The rows of one sheet of an xlsx workbook.</summary>
internal sealed class SheetRows : RowSource
{
    /// <summary>Excel's own limit.</summary>
    private const int MostRows = 1 << 20;

    /// <summary>Each offer is tried by reading the workbook again.</summary>
    private const int MostOffers = 24;

    private readonly InputContent content;
    private readonly IExcelDataReader reader;
    private readonly Sheet sheet;
    private readonly Dictionary<(int Row, int Column), string> errors;
    private readonly Dictionary<(int Row, int Column), CellRange> merges;
    private readonly int firstColumn, columnCount, lastError;

    /// <summary>For each column, what its empty cells stand for down to the end of a merged range.</summary>
    private readonly Dictionary<int, (int LastRow, string Text)> merged = [];

    private SheetRows(string path, InputContent content, TableOptions options)
        : base(path)
    {
        this.content = content;
        using var archive = new ZipArchive(content.Stream, ZipArchiveMode.Read, leaveOpen: true);
        var package = new WorkbookPackage(path, archive);
        package.CheckSize();
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        reader = ExcelReaderFactory.CreateOpenXmlReader(package.IsStrict ? StrictWorkbook.Translate(archive) : content.Stream);
        List<Sheet> sheets = [];
        do
        {
            sheets.Add(Survey());
        }
        while (reader.NextResult());

        sheet = options.Sheet is null ? TheOnlyOne(sheets, options.Option("sheet")) : Named(sheets, options.Sheet);
        reader.Reset();
        for (int skipped = sheets.IndexOf(sheet); skipped > 0; skipped--)
        {
            _ = reader.NextResult();
        }

        // The library does not count an error at the sheet's edge.
        errors = package.Errors(sheet.Name);
        firstColumn = errors.Keys.Select(cell => cell.Column).Append(sheet.FirstColumn).Min();
        columnCount = errors.Keys.Select(cell => cell.Column + 1).Append(reader.FieldCount).Max();
        lastError = errors.Keys.Select(cell => cell.Row).Append(0).Max();
        merges = (reader.MergeCells ?? []).DistinctBy(Corner).ToDictionary(Corner);
        CheckSize(Math.Max(reader.RowCount, lastError), columnCount);

        static (int, int) Corner(CellRange range) => (range.FromRow + 1, range.FromColumn);
    }

    /// <summary>A sheet cannot tell a blank line from a row of empty fields.</summary>
    public override bool IsBlankLine => IsEmpty;

    public override string? Note => reader.ResultsCount > 1 ? $"{content.Note} Read the sheet {Names.Quote(sheet.Name)}.".TrimStart() : content.Note;

    public static SheetRows Open(string path, TableOptions options)
    {
        InputContent content = InputContent.OpenSeekable(path);
        try
        {
            return new SheetRows(path, content, options);
        }
        catch (Exception error)
        {
            content.Stream.Dispose();
            throw Unreadable(path, error);
        }
    }

    public override string Place(long line, int? column = null) =>
        $"sheet {Names.Quote(sheet.Name)}, {(column is int index ? $"cell {Letters(index + firstColumn)}" : "row ")}{line}";

    public override void Dispose()
    {
        reader.Dispose();
        content.Stream.Dispose();
    }

    protected override bool Fill()
    {
        bool hasRow;
        try
        {
            hasRow = reader.Read();
        }
        catch (Exception error)
        {
            throw Unreadable(Path, error);
        }

        if (!hasRow && Line >= lastError)
        {
            return false;
        }

        CheckSize(++Line, columnCount);
        for (int column = firstColumn; column < columnCount; column++)
        {
            object? value = hasRow && column < reader.FieldCount ? reader.GetValue(column) : null;
            string text = value switch
            {
                null or "" => errors.GetValueOrDefault(((int)Line, column)) ?? MergedInto(column),
                double number => NumberText.Exact(number),
                DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
                object other => Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim(),
            };
            Add(text);
            if (merges.TryGetValue(((int)Line, column), out CellRange? range))
            {
                Merge(range, text, IsNumber(value));
            }
        }

        return true;
    }

    private static bool IsNumber(object? value) =>
        value is double or int || (value is string text && (NumberText.TryParse(text, decimalComma: true, out _) || NumberText.TryParseDbm(text, out _)));

    // The library reports a damaged workbook with exceptions of any type.
    private static InputException Unreadable(string path, Exception error) => error as InputException ?? new(
        path, null, "It is not a workbook that can be read: it is damaged, has a password, or is of another format, such as .xls.",
        "Save it from a spreadsheet program as .xlsx, without a password. If it is text, name it .csv.", error);

    private static string Letters(int column) => (column >= 26 ? Letters((column / 26) - 1) : "") + (char)('A' + (column % 26));

    // A merged number may be meant for all its cells or for the first alone. Text, such as an id, holds for each of its rows.
    private void Merge(CellRange range, string text, bool isNumber)
    {
        int last = isNumber ? Math.Min(range.ToColumn, columnCount) : range.FromColumn;
        for (int column = range.FromColumn; column <= last; column++)
        {
            merged[column] = (range.ToRow + 1, isNumber ? CellFaults.Merged : text);
        }
    }

    // Above the first number are titles and headings, which are merged only for their looks.
    private string MergedInto(int column) =>
        merged.TryGetValue(column, out var range) && Line <= range.LastRow && Line >= sheet.FirstNumberRow.GetValueOrDefault() ? range.Text : "";

    // The library yields an empty row for each number that a file skips, also where its own count of rows has overflowed.
    private void CheckSize(long rows, int columns)
    {
        if (rows > MostRows || rows * columns > Limits.ArrayValues)
        {
            throw rows > MostRows ? Limits.Exceeded(Path, null, MostRows, "rows in a sheet")
                : Limits.Exceeded(Path, $"sheet {Names.Quote(reader.Name)}", Limits.ArrayValues, "cells between A1 and its last row and column");
        }
    }

    // It stops once it has seen a number and something in column A, and so reads little of an ordinary sheet.
    private Sheet Survey()
    {
        long size = (long)reader.RowCount * reader.FieldCount;
        var (first, numberRow) = size > Limits.ArrayValues ? (0, 1) : (reader.FieldCount, (int?)null);
        for (int row = 1; (first > 0 || numberRow is null) && reader.Read(); row++)
        {
            CheckSize(row, reader.FieldCount);
            for (int column = 0; column < reader.FieldCount; column++)
            {
                first = reader.IsDBNull(column) ? first : Math.Min(first, column);
                numberRow ??= IsNumber(reader.GetValue(column)) ? row : null;
            }
        }

        return new Sheet(reader.Name, first, numberRow, IsShown: reader.VisibleState == "visible" && size > 0);
    }

    private Sheet TheOnlyOne(List<Sheet> sheets, string? option)
    {
        Sheet[] likely = [.. sheets.GroupBy(one => (one.IsShown, one.IsShown && one.FirstNumberRow is not null)).MaxBy(kind => kind.Key)!];
        string[] names = Array.ConvertAll(likely, one => one.Name);
        return likely.Length == 1 || !likely[0].IsShown ? likely[0] : throw new InputException(
            Path, null, $"It has several sheets with data: {Names.List(names)}.", option is null ? "Keep only one." : $"Choose one with {OptionText.Name(option)}.")
        {
            Offers = option is null ? []
                : [.. names.Take(MostOffers).Select(name => new Offer($"The sheet {Names.Quote(name)}", OptionChange.Set(option, name)))],
        };
    }

    private Sheet Named(List<Sheet> sheets, string wanted) =>
        sheets.Find(one => one.Name == wanted) ?? sheets.Find(one => one.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? (int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) ? sheets.ElementAtOrDefault(number - 1) : null)
        ?? throw new InputException(Path, null, $"It has no sheet {Names.Quote(wanted)}.", Names.Suggest(wanted, sheets.Select(one => one.Name)));

    /// <summary>The empty columns before the first are a margin. A sheet is shown unless it is hidden or empty.</summary>
    private sealed record Sheet(string Name, int FirstColumn, int? FirstNumberRow, bool IsShown);
}
