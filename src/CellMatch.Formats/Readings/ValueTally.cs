using CellMatch.Formats.Networks;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Readings;

/// <summary>Counts the values of a column that has few, such as channels, as a table is read. "6" and "6.0" are one value.</summary>
internal sealed class ValueTally(Column column)
{
    public const int MostValues = 64, UsualOffers = 5;

    private readonly Dictionary<string, int> codes = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> values = [], blanks = [];
    private readonly long[] counts = new long[MostValues];
    private string? last = "\0";
    private int lastCode;

    public Column Column => column;

    public int Count => values.Count;

    /// <summary>The commonest first.</summary>
    public IEnumerable<string> Values => values.Index().OrderByDescending(value => counts[value.Index]).Select(value => value.Item);

    /// <summary>Whether the rarest value is nearly as common as the commonest, as the settings of a sweep are.</summary>
    public bool IsEven => 3 * counts.Take(Count).Min() >= counts.Max();

    /// <summary>Whether the column has had more than <see cref="MostValues"/>.</summary>
    public bool HasOverflowed { get; private set; }

    public string this[int code] => values[code];

    /// <summary>Returns the value's number from 0; -1 where it is missing, or past the first <see cref="MostValues"/>.</summary>
    public int Add(ReadOnlySpan<char> field)
    {
        // Most rows have the value of the row before.
        if (!field.SequenceEqual(last) && !codes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(field, out last, out lastCode))
        {
            last = field.ToString();
            HasOverflowed = codes.Count == MostValues;
            lastCode = HasOverflowed ? -1 : codes[last] = CodeOf(last);
        }

        if (lastCode >= 0)
        {
            counts[lastCode]++;
        }

        return lastCode;
    }

    /// <summary>An offer for each of the commonest values. Rows without a value may belong to any, and stay.</summary>
    public Offer[] OneAtATime(TypedTable table, int most = UsualOffers) => [.. Values.Take(most).Select(value => table.Only(column, string.Join(',', [value, .. blanks])))];

    private int CodeOf(string text)
    {
        bool isNumber = NumberText.TryParse(text, out double number);
        if (SampleRow.IsMissing(text, []) || SampleRow.IsPlaceholder(text) || (isNumber && (number == -1 || ValueScale.IsUnavailable(number))))
        {
            blanks.Add(text);
            return -1;
        }

        int same = values.FindIndex(value => isNumber && NumberText.TryParse(value, out double other) && other == number);
        values.AddRange(same < 0 ? [text] : []);
        return same < 0 ? values.Count - 1 : same;
    }
}
