using CellMatch.Formats.Text;
using nietras.SeparatedValues;

namespace CellMatch.Formats.Tables;

/// <summary>The rows of a text file whose fields are separated by commas, semicolons, tabs, bars or runs of spaces.</summary>
internal sealed class DelimitedRows(TextFile file) : RowSource(file.Path)
{
    private readonly char separator = Separator.Detect(file.Head);
    private StrayQuoteReader? text;
    private SepReader? reader;
    private long nextLine = 1;

    public override bool ExpectsDecimalComma => separator == ';';

    public override string? Note => file.Note;

    public override string Place(long line, int? column = null) => column is null ? $"line {line}" : $"line {line}, column {column + 1}";

    public override void Dispose()
    {
        reader?.Dispose();
        text?.Dispose();
        file.Dispose();
    }

    protected override bool Fill()
    {
        try
        {
            text ??= new StrayQuoteReader(file.Reader(), separator);
            reader ??= new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true }.From(text);
            if (!reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException error)
        {
            throw new InputException(
                Path, Place(nextLine), "The row does not end within the limit on a row's length.", "Look for a quote that is never closed.", error);
        }

        SepReader.Row row = reader.Current;
        bool hasQuotes = row.Span.Contains('"');

        // The parser's own line numbers are one too high for the first row of a file without a header.
        Line = nextLine;
        nextLine += 1 + (hasQuotes ? row.Span.Count('\n') : 0);

        // Before the table may stand Excel's line for the separator, or a logger's settings as JSON.
        if (row.Span.StartsWith("```") || (Line == 1 && (Separator.Declared(row.Span) is not null || row.Span is ['{', '"', .., '}'])))
        {
            return true;
        }

        for (int column = 0, count = row.ColCount; column < count; column++)
        {
            ReadOnlySpan<char> field = row[column].Span.Trim();
            if (separator == ' ' && field.IsEmpty)
            {
                continue;
            }

            field = hasQuotes ? Unquoted(field, column) : field;
            Add(text.HasHidden && field.Contains(StrayQuoteReader.Hidden) ? field.ToString().Replace(StrayQuoteReader.Hidden, '"') : field);
        }

        return true;
    }

    // A quote that opens a field and is not closed at its end may have swallowed fields and rows.
    private ReadOnlySpan<char> Unquoted(ReadOnlySpan<char> field, int column)
    {
        if (field is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\""))
        {
            return inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner;
        }

        return !field.ContainsAny(separator, '\n', '\r') && field.Count('"') % 2 == 0 ? field : throw new InputException(
            Path, Place(Line, column), $"The field {Names.Quote(field)} begins with a quote, but does not end with one.",
            "Put the whole field in quotes, and double the quotes inside it.");
    }
}
