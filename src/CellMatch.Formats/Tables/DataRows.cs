using System.Runtime.CompilerServices;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Tables;

/// <summary>The rows below a table's header that hold data: without empty rows, comments, repeated headers, remarks and what the filters drop.</summary>
internal sealed class DataRows(RowSource source, TableOptions options)
{
    private const int FewestRemarkWords = 3;

    private readonly Queue<SampleRow> held = [];
    private SampleRow? current;
    private string[]? header;
    private bool hasNumbers;
    private long kept, dropped, interruptions, remarks;

    public RowFilter[] Filters { get; private set; } = [];

    /// <inheritdoc cref="Table.Width"/>
    public int Width { get; private set; }

    /// <summary>Whether the remarks below the table hold rows of numbers.</summary>
    public bool HasSecondTable { get; private set; }

    public long Line => current?.Line ?? source.Line;

    public int Count => current?.Fields.Length ?? source.Count;

    /// <summary>The row's number from 1, counting the rows of bare separators and those that the filters drop.</summary>
    public long Number { get; private set; }

    /// <summary>How many rows of bare separators were passed over to reach the current one. Blank lines do not count.</summary>
    public int EmptyRowsBefore { get; private set; }

    /// <summary>Whether an empty row or a blank line comes just before the current one.</summary>
    public bool FollowsGap { get; private set; }

    /// <summary>The first of the rows that were passed over as remarks below the table.</summary>
    public SampleRow? FirstRemark { get; private set; }

    /// <summary>A field of the current row; empty past its end.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (current is not null)
            {
                return current.Field(column);
            }

            return column < source.Count ? source[column] : [];
        }
    }

    public IEnumerable<string> Notes()
    {
        if (Filters.Length > 0)
        {
            yield return RowFilter.Note(Filters, kept, dropped);
        }

        if (interruptions > 0)
        {
            yield return $"Skipped {Names.Count(interruptions, "line")} of comments or repeated headers inside the table.";
        }

        if (FirstRemark is not null)
        {
            yield return $"Skipped {Names.Count(remarks, "line")} below the table, from {Names.Quote(FirstRemark.FirstText)} ({source.Place(FirstRemark.Line)}).";
        }
    }

    /// <summary>Begins again with rows that were read while the header was sought.</summary>
    public void Restart(IReadOnlyList<SampleRow> rows, string[]? names, RowFilter[] filters)
    {
        header = names;
        Width = names?.Length ?? 0;
        Filters = filters;
        hasNumbers = rows.Count > 0 && rows[0].Kinds.Contains(FieldKind.Number);
        foreach (SampleRow row in rows)
        {
            held.Enqueue(row);
        }
    }

    /// <summary>A copy of the current row.</summary>
    public SampleRow Keep()
    {
        SampleRow row = current ?? new SampleRow(source, options.MissingWords);
        row.Number = Number;
        row.EmptyRowsBefore = EmptyRowsBefore;
        row.FollowsGap = FollowsGap;
        return row;
    }

    /// <summary>Makes a row of data the current one again. Reading goes on after the last that was read.</summary>
    public void Replay(SampleRow row)
    {
        current = row;
        Number = row.Number;
        EmptyRowsBefore = row.EmptyRowsBefore;
    }

    /// <summary>Moves to the next row that holds anything; false at the end.</summary>
    public bool ReadAny()
    {
        if (held.TryDequeue(out current))
        {
            EmptyRowsBefore = current.EmptyRowsBefore;
            FollowsGap = current.FollowsGap;
            return true;
        }

        EmptyRowsBefore = 0;
        FollowsGap = false;
        while (source.Read())
        {
            if (!source.IsEmpty)
            {
                return true;
            }

            EmptyRowsBefore += source.IsBlankLine ? 0 : 1;
            FollowsGap = true;
        }

        return false;
    }

    /// <summary>Moves to the next row of data; false at the end.</summary>
    public bool Read()
    {
        while (ReadAny())
        {
            if (Width == 0)
            {
                Width = PassesFilters() ? Count : 0;
                if (Width > 0)
                {
                    return true;
                }

                continue;
            }

            // Most rows are full, and begin otherwise than the header.
            bool isOrdinary = Count == Width && !FollowsGap && FirstRemark is null && (header is null || !this[0].SequenceEqual(header[0]));
            if (!isOrdinary && IsInterruption())
            {
                interruptions++;
            }
            else if (!isOrdinary && IsRemark())
            {
                FirstRemark ??= Keep();
                HasSecondTable |= remarks > 0 && Enumerable.Range(0, Count).Count(IsNumber) > (Count > 2 ? 0 : 1);
                remarks++;
            }
            else if (PassesFilters())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The number of fields, without the empty ones past the table's width.</summary>
    public int TrimmedCount()
    {
        int count = Count;
        while (count > Width && this[count - 1].IsEmpty)
        {
            count--;
        }

        return count;
    }

    /// <summary>Takes back the remarks, where the table goes on below them, and gives their number.</summary>
    public long ForgetRemarks()
    {
        long lines = remarks;
        remarks = 0;
        FirstRemark = null;
        return lines;
    }

    private bool PassesFilters()
    {
        Number += EmptyRowsBefore + 1;
        for (int i = 0; i < Filters.Length; i++)
        {
            EmptyRowsBefore = 0;
            if (!Filters[i].Keeps(this[Filters[i].Column]))
            {
                dropped++;
                return false;
            }
        }

        kept++;
        return true;
    }

    // Logs that were joined repeat their header.
    private bool IsInterruption()
    {
        if (Count != Width && this[0] is ['#' or '%'] or ['#' or '%', ' ', ..] or ['/', '/', ..])
        {
            return TrimmedCount() != Width && !this[Count - 1].StartsWith('-');
        }

        // srsRAN ends its logs with "#eof".
        if (Count == 1 && Width > 2 && this[0] is ['#', >= 'a' and <= 'z', ..])
        {
            return true;
        }

        int same = 0;
        while (hasNumbers && header is not null && same < Width && this[same].SequenceEqual(header[same]))
        {
            same++;
        }

        return same == Width && !HasNumber();
    }

    // A row that is only cut short, or that hears nothing, must not pass for a remark.
    private bool IsRemark()
    {
        bool fits = TrimmedCount() == Width;
        bool isApart = FollowsGap || FirstRemark is not null;
        if ((fits && !isApart) || kept + dropped == 0)
        {
            return false;
        }

        if (fits)
        {
            return hasNumbers && !HasNumber() && IsProse();
        }

        if (FirstRemark is { FollowsGap: true })
        {
            return true;
        }

        // Export details, such as "Rows,576", have numbers but no levels.
        bool isDetail = isApart && Count == 2 && !this[1].ContainsAny('-', '.', '\u2212') && !IsNumber(0) && !this[0].ContainsAnyInRange('0', '9');
        return isDetail || (!HasNumber() && (isApart || this[0].Contains(' ')));
    }

    // A spreadsheet pads a remark with empty fields, and spaces split one into as many words as the table may have columns.
    private bool IsProse()
    {
        int filled = Enumerable.Range(0, Count).Count(column => !SampleRow.IsMissing(this[column], options.MissingWords)
            && !SampleRow.IsPlaceholder(this[column]));
        return (filled == Width && Width > 1) || (filled == 1 && this[0].Count(' ') + 1 >= FewestRemarkWords);
    }

    private bool HasNumber() => Enumerable.Range(0, Count).Any(IsNumber);

    private bool IsNumber(int column) => NumberText.TryParse(this[column], decimalComma: true, out _) || SampleRow.IsComplex(this[column]);
}
