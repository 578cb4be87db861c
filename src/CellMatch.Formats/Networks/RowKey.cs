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
    private readonly bool[] isCoordinate = Array.ConvertAll(columns, column => column.Role == Role.Coordinate && !column.IsText);

    /// <summary>Among numbers and addresses "NA" is a gap, but among names it may be one.</summary>
    private readonly bool[] hasNoNames = Array.ConvertAll(columns, column => column.Words == 0 || column.HoldsAddresses);

    /// <summary>Whether the last id was missing for an empty field, and not for a marker such as "NA".</summary>
    public bool WasBlank { get; private set; }

    /// <summary>The current row's id, valid until the next call; empty if it has none.</summary>
    public ReadOnlySpan<char> Read()
    {
        key.ResetWrittenCount();
        for (int i = 0; i < columns.Length; i++)
        {
            ReadOnlySpan<char> field = table.Name(columns[i].Index);
            if (fillsDown)
            {
                field = above[i] = field.IsEmpty ? above[i] : field.ToString();
            }

            WasBlank = field.IsEmpty;
            if (WasBlank || IsMarker(i, field))
            {
                return [];
            }

            if (columns.Length == 1 && !isCoordinate[0])
            {
                return field;
            }

            key.Write(i > 0 ? "|" : "");
            Write(field, isCoordinate[i]);
        }

        return key.WrittenSpan;
    }

    // Android's markers are the largest integers, 2147483647 and 9223372036854775807.
    private bool IsMarker(int part, ReadOnlySpan<char> field) => char.IsAsciiDigit(field[^1])
        ? field is ['2' or '9', '.' or '1' or '2', _, _, _, _, _, _, _, _, ..] && NumberText.TryParse(field, out double number) && ValueScale.IsUnavailable(number)
        : hasNoNames[part] && table.IsMissing(columns[part].Index) && !table[columns[part].Index].IsEmpty;

    private void Write(ReadOnlySpan<char> field, bool isNumber)
    {
        // Formatting is slow, and gives most numbers back as they are.
        bool isShortest = field.Length <= SureDigits && field[^1] is not ('0' or '.') && !field.ContainsAnyExceptInRange('-', '9');
        if (isNumber && !isShortest && NumberText.TryParse(field, decimalComma: true, out double value))
        {
            _ = value.TryFormat(key.GetSpan(LongestNumber), out int length, "R", CultureInfo.InvariantCulture);
            key.Advance(length);
            return;
        }

        key.Write(field.ContainsAny('|', '\\') ? field.ToString().Replace(@"\", @"\\", StringComparison.Ordinal).Replace("|", @"\|", StringComparison.Ordinal) : field);
    }
}
