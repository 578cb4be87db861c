using System.Text.RegularExpressions;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Readings;

/// <summary>Decides what each column of a wide table is: the rows' ids, a property, values, or something to skip.</summary>
internal sealed partial class WideSearch
{
    /// <summary>Among the <see cref="Skipped"/>, the columns whose first rows hold only words.</summary>
    public const string Text = "text";

    private const int LongestNumber = 64;

    /// <summary>Beside levels in dB larger than this, or beside linear gains smaller, a column that counts the rows is an index.</summary>
    private const double PlainLevel = 20, PlainGain = 0.01;

    private readonly TypedTable table;
    private readonly ValueScale scale;
    private readonly IReadOnlyList<SampleRow> sample;
    private readonly HashSet<Column> chosen, coordinates;

    /// <summary>Columns that the user named one by one or by range, which hold values whatever they look like.</summary>
    private readonly HashSet<Column> insisted;

    public WideSearch(TypedTable table, ValueScale scale, ReadOptions options, Property[] properties)
    {
        this.table = table;
        this.scale = scale;
        sample = table.Table.Sample;
        chosen = [.. table.Pick(options.Columns)];
        insisted = [.. table.Pick(NamePattern.Parts(table.Table.Labels, options.Columns).Where(part => !part.AsSpan().ContainsAny('*', '?')))];
        Index = !insisted.Contains(table.All[0]) && StartsWithIndex() ? table.All[0] : null;

        // "bus_x" and "bus_y" are a position, even if one of them looks like levels.
        coordinates = [.. table.Positions.Where(pair => pair.Unit == CoordinateUnit.Degrees || !pair.Columns.All(CouldBeCell))
            .SelectMany(pair => pair.Columns)];
        IReadOnlyList<string> named = options.Transpose && options.CellColumns.Count > 0 ? options.CellColumns : options.UserColumns;
        Column[] ids = named.Count > 0 ? table.Pick(named) : FindId();
        Reading = PropertyTable.ReadingOf(
            table, ids, properties,
                column => !ids.Contains(column) && !insisted.Contains(column) && !table.Skipped.Contains(column) && !ContinuesAlphabet(column));

        Column[] rest = [.. table.All.Except(Reading.Used)];
        Dictionary<Column, string?> reasons = rest.ToDictionary(column => column, ReasonToSkip);
        foreach (Column measure in chosen.Count == 0 ? LesserMeasures(rest.Where(column => reasons[column] is null)) : [])
        {
            reasons[measure] = "other measures of the same cells";
        }

        Skipped = rest.Where(column => reasons[column] is not null).ToLookup(column => reasons[column]!);
        Reading = Reading with { Slots = [.. rest.Where(column => reasons[column] is null).Select(column => new Slot([], column))] };
    }

    public Reading Reading { get; }

    /// <summary>The columns that play no role, by what they hold, as a plural noun.</summary>
    public ILookup<string, Column> Skipped { get; }

    /// <summary>The first column, if it only counts the rows.</summary>
    public Column? Index { get; }

    // A number in another dress, such as "(60)" or "60 dB": its column must be refused, not skipped as text.
    [GeneratedRegex(@"^(?:[(+\-\u2212]\s*\d|[\d.,' ]+\s*(?:-|%|dBm?|mW)$|\d[\d.e+\-]*[ij]$|\d{1,3}(?:[.,]\d{3})+[.,]\d+$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DressedNumber { get; }

    private static bool IsWord(SampleRow row, Column column) => row.Kind(column.Index) == FieldKind.Text && row.Field(column.Index) is string field
        && (field.Length > LongestNumber || char.IsLetter(field[0]) || !(CellFaults.Is(field) || DressedNumber.IsMatch(field)));

    private string? ReasonToSkip(Column column) => column switch
    {
        _ when table.Skipped.Contains(column) || (chosen.Count > 0 && !chosen.Contains(column)) => "not chosen",
        _ when insisted.Contains(column) => null,
        _ when column == Index => "row index",
        _ when table.IsFiltered(column) && !column.HoldsLevels => "filters",
        _ when coordinates.Contains(column) && !ContinuesAlphabet(column) => "coordinates",
        _ when ContinuesAlphabet(column) || !IsRuledOutByName(column) => IsText(column) ? Text : null,
        { Role: Role.Coordinate } => "coordinates",
        { Role: Role.Time } => "times",
        { Role: Role.Quality or Role.Quantity or Role.Level } => "other quantities",
        _ => "labels",
    };

    // One word of a name is not enough, since a cell may be called "Room 2", "Speed-5G" or "station": the values must bear it out.
    private bool IsRuledOutByName(Column column) => column.Role switch
    {
        Role.Unknown => false,
        Role.Quality => true,
        Role.Level => column.Name.IsBare && table.ShowsLevels && !column.HoldsLevels,
        Role.Cell => column.Name.IsBare && column.CouldBeIds && (column.Filled > 0 || column.Kind != "cell"),
        Role.Quantity or Role.Coordinate or Role.Time when column.Name.IsPlain && !column.Name.Has(Role.Cell) => true,
        Role.Quantity => !CouldBeCell(column) && !column.IsUnheard,
        Role.User when column.Name.IsBare => column.CouldBeIds || column.IsUnlikeLevels || column.Name.Key is "user" or "id",
        Role.Carrier or Role.Label when column.Name.IsBare => !CouldBeCell(column),
        _ => column.IsUnlikeLevels,
    };

    private bool CouldBeCell(Column column) => column.HoldsLevels && scale.LevelsStandOut;

    /// <summary>Of RSRP and RSSI of one cell, or of its mean and its maximum, only one stands for it.</summary>
    private IEnumerable<Column> LesserMeasures(IEnumerable<Column> columns) =>
        from column in columns
        where column.Role == Role.Level || column.Name.Has(Role.Statistic)
        group column by $"{column.Role}/{column.Name.Others}/{column.Name.Numbers}/{column.Name.Technology}/{column.Name.IsNeighbour}" into measures
        where measures.Count() > 1
        let best = SlotSearch.BestMeasure(table, scale, measures)
        from measure in measures
        where measure.Kind != best.Kind || measure.Name.StatisticRank != best.Name.StatisticRank
        select measure;

    private Column[] FindId()
    {
        Column first = table.All[0];
        if (table.All.FirstOrDefault(column => column != Index && NamesRows(column)) is Column named)
        {
            return [named];
        }

        // With nothing better, the rows are named by an index that does more than count them, or by labels such as rooms.
        bool areNames = Index is null ? IsText(first) && IsDistinct(first) && first.Role != Role.Time : !HeaderSearch.CountsRows(sample, 0);
        return areNames && !table.Skipped.Contains(first) ? [first] : [];
    }

    private bool NamesRows(Column column)
    {
        bool holdsOther = column.Role is Role.Coordinate or Role.Time or Role.Quantity or Role.Label || column.Kind is "location" or "device";
        if (table.Skipped.Contains(column) || insisted.Contains(column) || coordinates.Contains(column)
            || (holdsOther && column.Name.IsBare && column.Kind != "label"))
        {
            return false;
        }

        // The first column is meant as the ids, so a repeat in it is an error. Elsewhere a repeat shows that a column is something else.
        bool isFirst = column.Index == (Index is null ? 0 : 1);
        bool isNamed = column.IsNamedAsId && (IsText(column) || IsRuledOutByName(column));
        if (isFirst && !table.IsFiltered(column))
        {
            return isNamed || IsText(column) || 2 * sample.Count(row => IsWord(row, column)) > sample.Count;
        }

        return (isNamed || ((isFirst || column == table.All[^1]) && IsText(column))) && IsDistinct(column);
    }

    private bool StartsWithIndex()
    {
        if (table.Table.Header is [string name, _, ..] && Vocabulary.IsIndex(name))
        {
            return sample.All(row => row.Kind(0) == FieldKind.Text || (row.Field(0).Length > 0 && row.Field(0).All(char.IsAsciiDigit)));
        }

        if (sample.Count < 2 || !HeaderSearch.CountsRows(sample, 0))
        {
            return false;
        }

        // Without such a name, a column that counts the rows is an index only beside values that are plainly of another kind.
        double[] others = [.. sample.SelectMany(row => Enumerable.Range(1, table.All.Length - 1).Select(row.Value)).Where(double.IsFinite)];
        return scale.IsInDecibels || scale.Unit == ValueUnit.LossLinear ? others.Any(level => Math.Abs(level) > PlainLevel)
            : others.Any(gain => !double.IsInteger(gain)) && (sample.Count > 3 || others.All(gain => gain < PlainGain));
    }

    private bool IsDistinct(Column column) => sample.Select(row => row.Field(column.Index)).Where(id => id.Length > 0).Distinct().Count() == sample.Count;

    private bool IsText(Column column) => sample.All(row => row.Kind(column.Index) != FieldKind.Number) && sample.Any(row => IsWord(row, column));

    // Among cells named A to Z, X and Y are no coordinates.
    private bool ContinuesAlphabet(Column column) => column.Index > 0 && table.All[column.Index - 1] is Column before
        && column.Label is [char letter] && before.Label is [char previous] && letter == previous + 1 && (before.Role > Role.Time || ContinuesAlphabet(before));
}
