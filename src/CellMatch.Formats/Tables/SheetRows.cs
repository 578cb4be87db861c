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

    private SheetRows(string path, Stream stream, string? wanted)
        : base(path)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        CheckUnpackedSize(stream);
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
        reader.Reset();
        for (int skipped = all.IndexOf(sheet); skipped > 0; skipped--)
        {
            _ = reader.NextResult();
        }
    }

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
        int count = reader.FieldCount;
        while (count > 0 && reader.IsDBNull(count - 1))
        {
            count--;
        }

        for (int column = 0; count > 0 && column < reader.FieldCount; column++)
        {
            Add(reader.GetValue(column) switch
            {
                null => "",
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

    // A zip entry never yields more than the length that it declares, so the declared lengths can be trusted.
    private void CheckUnpackedSize(Stream stream)
    {
        if (stream.ReadByte() == 'P')
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.WorkbookBytes)
            {
                throw Limits.Exceeded(Path, null, Limits.WorkbookBytes, "bytes when unpacked");
            }

            if (archive.Entries.Where(entry => entry.FullName.Count('/') < 2).Sum(entry => entry.Length) > Limits.WorkbookTextBytes)
            {
                throw Limits.Exceeded(Path, null, Limits.WorkbookTextBytes, "bytes of text and styles");
            }
        }

        stream.Position = 0;
    }
}
