using System.Buffers;
using System.Globalization;
using CellMatch.Formats.Readings;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Networks;

/// <summary>The id that one or more columns give a row. Several are joined by "|".</summary>
/// <param name="table">The table.</param>
/// <param name="columns">The columns.</param>
/// <param name="fillsDown">Whether an empty field repeats the one above it.</param>
internal sealed class RowKey(Table table, Column[] columns, bool fillsDown = false)
{
    private const int LongestNumber = 32, SureDigits = 15;

    private readonly ArrayBufferWriter<char> key = new();
    private readonly string[] above = Array.ConvertAll(columns, _ => "");

    /// <summary>36.5, 36.50 and 36,5 are one place, whereas 1.1 and 1.10 may well be two sectors.</summary>
    private readonly bool[] isCoordinate = Array.ConvertAll(columns, column => column.Role == Role.Coordinate && column.Kind != "floor" && !column.IsText);

    /// <summary>Among numbers and addresses "NA" is a gap, but among names it may be one.</summary>
    private readonly bool[] hasNoNames = Array.ConvertAll(columns, column => column.Words == 0 || column.HoldsAddresses);

    /// <summary>Whether the last id was missing for an empty field, and not for a marker such as "NA".</summary>
    public bool WasBlank { get; private set; } = true;

    /// <summary>The current row's id, valid until the next call; empty if it has none.</summary>
    public ReadOnlySpan<char> Read()
    {
        if (columns.Length == 1 && !isCoordinate[0] && !fillsDown)
        {
            ReadOnlySpan<char> name = table.Name(columns[0].Index);
            return IsGap(0, name) ? [] : name;
        }

        // The rows of one scan share their position, which is slow to write.
        bool isNew = false;
        for (int i = 0; i < columns.Length; i++)
        {
            ReadOnlySpan<char> field = table[columns[i].Index];
            if (!field.SequenceEqual(above[i]) && !(fillsDown && field.IsEmpty))
            {
                above[i] = table.Text(columns[i].Index);
                isNew = true;
            }
        }

        if (isNew)
        {
            Join();
        }

        return key.WrittenSpan;
    }

    private void Join()
    {
        key.ResetWrittenCount();
        for (int i = 0; i < columns.Length; i++)
        {
            if (IsGap(i, above[i]))
            {
                key.ResetWrittenCount();
                return;
            }

            key.Write(i > 0 ? "|" : "");
            Write(above[i], i);
        }
    }

    private bool IsGap(int part, ReadOnlySpan<char> field)
    {
        WasBlank = field.IsEmpty;
        return WasBlank || IsMarker(part, field);
    }

    // Android's markers are the largest integers, 2147483647 and 9223372036854775807.
    private bool IsMarker(int part, ReadOnlySpan<char> field) => char.IsAsciiDigit(field[^1])
        ? field is ['2' or '9', '.' or '1' or '2', _, _, _, _, _, _, _, _, ..] && NumberText.TryParse(field, out double number)
        && ValueScale.IsUnavailable(number)
        : hasNoNames[part] && table.IsMissing(columns[part].Index) && !table[columns[part].Index].IsEmpty;

    private void Write(ReadOnlySpan<char> field, int part)
    {
        // Formatting is slow, and gives most numbers back as they are.
        bool isShortest = field.Length <= SureDigits && field[^1] is not ('0' or '.') && !field.ContainsAnyExceptInRange('-', '9');
        if (isCoordinate[part] && !isShortest)
        {
            if (!NumberText.TryParse(field, decimalComma: true, out double value) || !double.IsFinite(value))
            {
                throw table.Error(columns[part].Index, $"{Names.Quote(field)} is no coordinate.", "Write a plain number such as 48.21, or leave it empty.");
            }

            _ = value.TryFormat(key.GetSpan(LongestNumber), out int length, "R", CultureInfo.InvariantCulture);
            key.Advance(length);
            return;
        }

        bool needsEscapes = columns.Length > 1 && field.ContainsAny('|', '\\');
        key.Write(needsEscapes ? field.ToString().Replace(@"\", @"\\", StringComparison.Ordinal).Replace("|", @"\|", StringComparison.Ordinal) : field);
    }
}
