using CellMatch.Formats.Networks;
using CellMatch.Formats.Readings;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Tables;

/// <summary>
/// A table in a text file or a workbook, read row by row as people really save it: any separator, decimal commas,
/// titles above the header, a row of units below it, empty rows, remarks at the end and stray spaces.
/// </summary>
internal sealed class Table : IDisposable
{
    private const int SampleRows = 40, SampleFields = 20_000, FewestSampleRows = 8, LongestTotal = 12;

    /// <summary>A log may run for a while before it has a position, a reading or a second cell.</summary>
    private const int SurveyRows = 2000, SurveyFields = 200_000;

    private readonly RowSource source;
    private readonly TableOptions options;
    private readonly DataRows rows;
    private readonly TableHead head;
    private readonly DecimalMarks marks;
    private readonly List<SampleRow> ahead = [];

    /// <summary>Whether the first column has numbers or times, below which "Total" is no id. In files that we wrote, it may be one.</summary>
    private readonly bool startsWithNumbers;

    private string? placeholder;
    private long rowsRead, badRows, firstBadLine;

    private Table(RowSource source, TableOptions options)
    {
        this.source = source;
        this.options = options;
        rows = new DataRows(source, options);
        marks = new DecimalMarks(source.ExpectsDecimalComma);

        List<SampleRow> first = ReadFirstRows();
        head = new TableHead(first, source, options);
        string[] labels = Header ?? Selection.Numbers(first.Max(row => row.Fields.Length));
        rows.Restart(first, Header, [.. options.Where.Select(text => new RowFilter(Path, OptionText.Name(WhereOption), text, labels))]);
        LookAhead(SampleRows, SampleFields);
        Sample = [.. ahead];
        startsWithNumbers = options.Doubts is not null && ahead is [{ Fields: [[< 'A', ..], ..] }, ..];
        if (Sample.Count == 0 && Filters.Count > 0)
        {
            throw RowFilter.NothingKept(Filters);
        }
    }

    public string Path => source.Path;

    /// <inheritdoc cref="TableHead.Header"/>
    public string[]? Header => head.Header;

    /// <summary>The number of names or, without a header, of fields in the first row that is kept.</summary>
    public int Width => rows.Width;

    public string WhereOption => options.Option("where") ?? "";

    /// <summary>The header or, without one, the columns' numbers from 1.</summary>
    public string[] Labels => field ??= Header ?? Selection.Numbers(Width);

    /// <inheritdoc cref="TableHead.Line"/>
    public long FirstLine => head.Line;

    /// <summary>The first rows of data, for judging columns. <see cref="Read"/> still yields them.</summary>
    public IReadOnlyList<SampleRow> Sample { get; }

    public IReadOnlyList<RowFilter> Filters => rows.Filters;

    /// <summary>The fewest fields that a row needs, where a logger leaves out those at the end that it has nothing for.</summary>
    public int? ShortestRow { get; set; }

    /// <summary>Whether <see cref="Survey"/> has reached the table's end.</summary>
    public bool IsAllSurveyed { get; private set; }

    /// <summary>Whether reading stopped at <see cref="TableOptions.MostFields"/>.</summary>
    public bool WasCut { get; private set; }

    /// <summary>The line of the current row.</summary>
    public long Line => rows.Line;

    /// <inheritdoc cref="DataRows.Number"/>
    public long RowNumber => rows.Number;

    /// <inheritdoc cref="DataRows.EmptyRowsBefore"/>
    public int EmptyRowsBefore => rows.EmptyRowsBefore;

    /// <summary>Sentences for the user on what was skipped or assumed. Complete once the last row is read.</summary>
    public IEnumerable<string> Notes => new[]
    {
        placeholder is null ? null : $"Took {Names.Quote(placeholder)} for a missing value.",
        badRows == 0 ? null : $"Skipped {Names.Count(badRows, "row")} with too few or too many fields, from {Place(firstBadLine)} on.",
        marks.Note,
        source.Note,
    }.OfType<string>().Concat(head.Notes).Concat(rows.Notes());

    private string[] Keys => field ??= Array.ConvertAll(Header ?? [], Vocabulary.Key);

    /// <summary>A field of the current row, valid until the next <see cref="Read"/>.</summary>
    public ReadOnlySpan<char> this[int column] => rows[column];

    /// <summary>Opens a workbook, a Parquet file or a text file, by its extension, and finds its header.</summary>
    public static Table Open(string path, TableOptions? options = null) => Open(
        RowSource.IsBinary(path) ? RowSource.OpenBinary(path, options ?? new())
            : new DelimitedRows(TextFile.Open(path, options?.Encoding, options?.Option("encoding"))), options);

    /// <summary>Takes over a text file that is already open.</summary>
    public static Table Open(TextFile file, TableOptions? options) => Open(new DelimitedRows(file), options);

    /// <summary>Takes over rows that are already open.</summary>
    public static Table Open(RowSource source, TableOptions? options)
    {
        try
        {
            options ??= new TableOptions();
            if (options.Sheet is not null && source is not SheetRows)
            {
                throw new InputException(source.Path, null, "It is no workbook, and has no sheets.", "Leave out the option for a sheet.");
            }

            bool isNamed = source is not (SheetRows or DelimitedRows);
            return isNamed && options.HeaderRow is not (null or 1)
                ? throw new InputException(source.Path, null, "Its format always names its columns, and has no header row.", "Leave out the option for one.")
                : new Table(source, isNamed ? options with { HeaderRow = 1 } : options);
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>A longer <see cref="Sample"/>. Call it before the first <see cref="Read"/>.</summary>
    public IReadOnlyList<SampleRow> Survey()
    {
        LookAhead(SurveyRows, SurveyFields);
        return ahead;
    }

    /// <summary>The column with the first of these names that the header has, whatever its case and punctuation; -1 if none.</summary>
    public int Find(params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            // Of names that differ only in their spelling, the exact one counts.
            var (among, wanted) = Header?.Contains(name) == true ? (Header, name) : (Keys, Vocabulary.Key(name));
            int first = Array.IndexOf(among, wanted), second = Array.IndexOf(among, wanted, first + 1);
            if (second >= 0)
            {
                throw new InputException(Path, Place(FirstLine, second), $"Two columns are named {Names.Quote(name)}.", "Rename or delete one.");
            }

            if (first >= 0)
            {
                return first;
            }
        }

        return -1;
    }

    /// <summary>Moves to the next row of data; false at the end.</summary>
    public bool Read()
    {
        while (Advance())
        {
            int count = rows.TrimmedCount();
            if (count == Width || (count < Width && count >= ShortestRow))
            {
                return startsWithNumbers && this[0] is [>= 'A', ..] and { Length: <= LongestTotal } && Vocabulary.IsTotal(Text(0))
                    ? throw Error(0, $"The row {Names.Quote(this[0])} looks like a row of totals.", "Delete it.") : true;
            }

            PassBadRows(Line, count, 1);
        }

        CheckBadRows();
        CheckBelow();
        return false;
    }

    /// <summary>A field as a name: without the apostrophe that guards a formula.</summary>
    public string Text(int column) => Name(column).ToString();

    /// <summary><see cref="Text"/>, valid until the next <see cref="Read"/>.</summary>
    public ReadOnlySpan<char> Name(int column)
    {
        // In a text file such a field may be an id that we wrote.
        ReadOnlySpan<char> field = this[column];
        return source is SheetRows && CellFaults.Is(field) ? throw Fault(column) : Csv.Unguard(field);
    }

    /// <summary>Whether a field is empty, or holds a word for a missing value.</summary>
    public bool IsMissing(int column) => SampleRow.IsMissing(this[column], options.MissingWords) || SampleRow.IsPlaceholder(this[column]);

    /// <summary>A field as a number, which may be infinite; NaN where it is empty or marked as missing.</summary>
    /// <exception cref="InputException">It is neither.</exception>
    public double Number(int column) => TryNumber(column, out double value) ? value : throw NotANumber(column, "", []);

    /// <summary><see cref="Number(int)"/>; false at a field that is no number.</summary>
    public bool TryNumber(int column, out double value)
    {
        ReadOnlySpan<char> field = this[column];
        if (!field.IsEmpty && NumberText.TryParse(field, decimalComma: true, out value))
        {
            return marks.IsClear(field) ? true : throw Error(
                column, $"In {Names.Quote(field)} the mark could be a decimal mark or a thousands separator.",
                "Save the file with decimal points and no thousands separators.");
        }

        value = double.NaN;
        if (SampleRow.IsMissing(field, options.MissingWords))
        {
            return true;
        }

        bool isPlaceholder = SampleRow.IsPlaceholder(field);
        placeholder ??= isPlaceholder ? field.ToString() : null;
        return isPlaceholder;
    }

    /// <summary>Why <see cref="TryNumber"/> failed.</summary>
    public InputException NotANumber(int column, string remedy, Offer[] offers)
    {
        if (source is SheetRows && CellFaults.Is(this[column]))
        {
            return Fault(column);
        }

        string cause = $"{Names.Quote(this[column])} is not a number.";
        return Error(column, cause, $"Write a plain number such as -72.5. {remedy}".TrimEnd(), offers);
    }

    /// <summary>A field that must be a number in a range.</summary>
    public double Number(int column, double min, double max)
    {
        double value = Number(column);
        return value >= min && value <= max ? value : throw Error(
            column, this[column].IsEmpty ? "The field is empty." : $"{Names.Quote(this[column])} is out of range.",
            $"Write a number from {NumberText.Brief(min)} to {NumberText.Brief(max)}.");
    }

    /// <summary>A field that must be a level in dB or dBm.</summary>
    public double Level(int column) => Number(column, -Decibels.Limit, Decibels.Limit);

    /// <summary>A field that must be yes or no.</summary>
    public bool Flag(int column) => Text(column).ToLowerInvariant() switch
    {
        "true" or "yes" or "y" or "1" or "1.0" => true,
        "false" or "no" or "n" or "0" or "0.0" => false,
        _ => throw Error(column, $"{Names.Quote(this[column])} is neither true nor false.", "Write true or false."),
    };

    /// <summary>An error at the current row, or at one of its fields.</summary>
    public InputException Error(int? column, string cause, string remedy, params Offer[] offers) =>
        new(Path, Place(Line, column), cause, remedy) { Offers = offers };

    public string Place(long line, int? column = null)
    {
        string? name = column is int named && line != FirstLine ? Header?[named] : null;
        return source.Place(line, column) + (string.IsNullOrEmpty(name) ? "" : $" ({Names.Quote(name)})");
    }

    public void Dispose() => source.Dispose();

    private InputException Fault(int column)
    {
        var (cause, remedy) = CellFaults.Explain(this[column]);
        return Error(column, cause, remedy);
    }

    private List<SampleRow> ReadFirstRows()
    {
        List<SampleRow> first = [];
        int fields = 0;
        while (first.Count < SampleRows && (fields < SampleFields || first.Count < FewestSampleRows) && rows.ReadAny())
        {
            if (rows.Line >= (options.HeaderRow ?? 0))
            {
                first.Add(rows.Keep());
                fields += rows.Count;
            }
        }

        return first.Count > 0 ? first : throw new InputException(
            Path, null, options.HeaderRow > 1 ? $"It is empty from line {options.HeaderRow} on." : "It is empty.", "Save or export it again.");
    }

    private void LookAhead(int mostRows, int mostFields)
    {
        for (long size = 0; WantsMore() && size < Limits.RowLength && ReadData(); size += ahead[^1].Size)
        {
            ahead.Add(rows.Keep());
        }

        bool WantsMore() => ahead.Count < FewestSampleRows || ahead.Count < Math.Min(mostFields / Width, mostRows);
    }

    private bool Advance()
    {
        WasCut = rowsRead * Width > options.MostFields;
        if (rowsRead++ < ahead.Count)
        {
            rows.Replay(ahead[(int)rowsRead - 1]);
            return !WasCut;
        }

        return !WasCut && ReadData();
    }

    private bool ReadData()
    {
        bool found = !IsAllSurveyed && rows.Read();
        IsAllSurveyed |= !found && rowsRead == 0;

        // What looked like remarks below the table were bad rows inside it.
        if (found && rows.FirstRemark is SampleRow remark)
        {
            PassBadRows(remark.Line, remark.Fields.Length, rows.ForgetRemarks());
        }

        return found;
    }

    private void PassBadRows(long line, int fields, long count)
    {
        if (options.SkipsBadRows == true)
        {
            firstBadLine = badRows == 0 ? line : Math.Min(line, firstBadLine);
            badRows += count;
            return;
        }

        string model = $"{(Header is null ? "the first row" : "the header")} ({Place(FirstLine)})";
        bool isFirst = ahead.Count > 0 && (line == ahead[0].Line || (Header is null && ahead.Count > 1 && line == ahead[1].Line));
        throw new InputException(
            Path, Place(line),
            fields == Width ? "The row holds only text, but the table goes on below it."
                : $"The row has {Names.Count(fields, "field")}, but {model} has {Width}.",
            "Give every row the same number of fields: leave one empty where there is no value, and quote one that holds the separator."
                + (isFirst ? " If the line above is a title, delete it." : ""))
        {
            Offers = options.SkipsBadRows is null ? [] : [new Offer("Without such rows", OptionChange.Flag("--skip-bad-rows"))],
        };
    }

    private void CheckBelow()
    {
        if (rows is { HasSecondTable: true, FirstRemark: SampleRow start })
        {
            var doubt = new Doubt(
                $"A second table stands below the first, from {Names.Quote(start.FirstText)}.", "Join the two under one header, or delete one.")
            {
                Place = Place(start.Line),
                Literal = "with only the first table",
            };
            (options.Doubts ?? throw doubt.Refusal(Path)).Add(doubt);
        }
    }

    // Where bad rows are many, it is the header or the separator that is wrong.
    private void CheckBadRows()
    {
        if (badRows > Math.Max(1, rowsRead / 10) || (badRows > 0 && rowsRead <= badRows + 1))
        {
            throw new InputException(
                Path, Place(firstBadLine), $"{Names.Count(badRows, "row")} with too few or too many fields are too many to skip.",
                $"Give every row the same number of fields, or name the header's line with {OptionText.Name(options.Option("header-row")!)}.");
        }
    }
}
