using System.Buffers;
using System.Globalization;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Networks;

/// <summary>The id that one or more columns give a row. Several are joined by "|".</summary>
internal sealed class RowKey(Table table, int[] columns, string noun)
{
    private readonly ArrayBufferWriter<char> key = new();

    // 36.5, 36.50 and 36,5 are one place, whereas 1.1 and 1.10 may well be two sectors.
    private readonly bool[] isCoordinate =
        [.. columns.Select(column => ColumnNames.Meaning(table.Label(column)) == ColumnNames.Coordinates
            && table.Sample.Any(row => row.Kind(column) == FieldKind.Number))];

    /// <summary>The current row's id, valid until the next call.</summary>
    public ReadOnlySpan<char> Read()
    {
        if (columns.Length == 1 && !isCoordinate[0])
        {
            return Part(0);
        }

        key.ResetWrittenCount();
        for (int i = 0; i < columns.Length; i++)
        {
            key.Write(i > 0 ? "|" : "");
            ReadOnlySpan<char> part = Part(i);
            if (isCoordinate[i])
            {
                _ = table.Number(columns[i], -Limits.Metres, Limits.Metres).TryFormat(
                    key.GetSpan(32), out int length, "R", CultureInfo.InvariantCulture);
                key.Advance(length);
            }
            else
            {
                key.Write(part.ContainsAny('|', '\\')
                    ? part.ToString().Replace(@"\", @"\\", StringComparison.Ordinal).Replace("|", @"\|", StringComparison.Ordinal) : part);
            }
        }

        return key.WrittenSpan;
    }

    private ReadOnlySpan<char> Part(int index) => Csv.Unguard(table[columns[index]]) is { IsEmpty: false } part ? part
        : throw table.Error(columns[index], $"The row names no {noun}.", "Fill the field in, or delete the row if it holds totals or remarks.");
}
