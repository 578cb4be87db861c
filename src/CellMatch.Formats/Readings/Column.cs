using CellMatch.Formats.Networks;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Readings;

/// <summary>A typed column: what its name says, and how its values behave in the table's first rows.</summary>
internal sealed class Column(int index, string label, ColumnName name, IReadOnlyList<SampleRow> rows, ValueScale? scale)
{
    public int Index => index;

    public string Label => label;

    public ColumnName Name => name;

    public Role Role => name.Role;

    public string Kind => name.Kind;

    /// <summary>Whether the name is that of an id alone, such as "user", "sample_id" or "PCI".</summary>
    public bool IsNamedAsId => name.IsBare && (Role == Role.Cell || Kind is "user" or "id" or "label" || (Kind == "sample" && name.Words[0] == "sample"));

    public int Numbers => Counts.Numbers;

    public int Words => Counts.Words;

    public int Filled => Numbers + Words;

    public double Min => Counts.Min;

    public double Max => Counts.Max;

    public bool HasFractions => Counts.Fractions > 0;

    public bool IsNumeric => Numbers > 0 && Numbers >= Words;

    public bool IsText => Words > Numbers;

    public bool HoldsAddresses => Words > 0 && Distinct.All(Spellings.IsAddress);

    /// <summary>Whether the values are those of real links, in the unit that was given.</summary>
    public bool HoldsLevels => IsNumeric && 2 * Counts.Weak > Counts.Unmarked && 10 * Counts.Strong <= Counts.Weak && !IsSteady;

    /// <summary>Whether most values are stronger than any real link, as coordinates, times, counters and ids are when taken for levels.</summary>
    public bool IsUnlikeLevels => 2 * Counts.Strong > Counts.Unmarked;

    /// <summary>Whether every number may stand for "not heard".</summary>
    public bool IsUnheard => Words == 0 && Counts.Unmarked == 0;

    /// <summary>Ids are seldom negative, and never between 0 and 1. A cell may well be named "AP" or "station".</summary>
    public bool CouldBeIds => IsText || Counts.Signed == 0
        || (!HasFractions && Counts.Signed < Counts.Unmarked && 2 * Distinct.Count(id => id[0] is '-' or '\u2212') < Distinct.Count);

    /// <summary>The different fields, without the missing ones.</summary>
    public HashSet<string> Distinct => field ??= [.. rows.Where(row => row.Kind(index) != FieldKind.Missing).Select(row => row.Field(index))];

    /// <summary>How many rows have another field than the row before.</summary>
    public int Changes => rows.Zip(rows.Skip(1)).Count(pair => pair.First.Field(index) != pair.Second.Field(index));

    private bool IsSteady => scale is { IsInDecibels: true } && Numbers > 2 && HasFractions && Max - Min is > 0 and < ValueDoubts.LeastSpreadDb;

    private Tally Counts => field ??= Count();

    /// <summary>Whether a row has an id or a number here. Loggers write -1 and the largest integer where they have none.</summary>
    public bool IsFilledIn(SampleRow row) => row.Kind(index) != FieldKind.Missing && row.Value(index) != -1 && !ValueScale.IsUnavailable(row.Value(index));

    private Tally Count()
    {
        var tally = new Tally();
        double marker = double.NaN;
        foreach (SampleRow row in rows)
        {
            FieldKind kind = CellFaults.Is(row.Field(index)) ? FieldKind.Number : row.Kind(index);
            tally.Words += kind == FieldKind.Text ? 1 : 0;
            tally.Numbers += kind == FieldKind.Number ? 1 : 0;
            double value = row.Value(index);
            if (double.IsNaN(value))
            {
                continue;
            }

            tally.Signed += value is (< 0 and not -1) or (> 0 and < 1) ? 1 : 0;
            tally.Fractions += double.IsInteger(value) ? 0 : 1;
            tally.Min = Math.Min(tally.Min, value);
            tally.Max = Math.Max(tally.Max, value);

            // One value that tools use for "not heard" is no evidence either way.
            Strength strength = scale?.StrengthOf(value) ?? Strength.Middling;
            marker = double.IsNaN(marker) && strength == Strength.Strong && scale!.IsUsualMarker(value) ? value : marker;
            if (value != marker && value is not (0 or -1))
            {
                tally.Unmarked++;
                tally.Weak += strength == Strength.Weak ? 1 : 0;
                tally.Strong += strength == Strength.Strong ? 1 : 0;
            }
        }

        return tally;
    }

    private sealed class Tally
    {
        public int Words, Numbers, Signed, Fractions, Unmarked, Weak, Strong;
        public double Min = double.PositiveInfinity, Max = double.NegativeInfinity;
    }
}
