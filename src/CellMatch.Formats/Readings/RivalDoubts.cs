using System.Text.RegularExpressions;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Readings;

/// <summary>Two columns of a wide table are rival cells only if they hold the same quantity, of different links.</summary>
internal sealed partial class RivalDoubts(TypedTable table, ValueScale scale, Column[] values)
{
    private const int FewestCorrelatedRows = 4, FewestRankedRows = 12;

    /// <summary>How well the antennas of one modem correlate at least, and on average the samples that are taken one after another.</summary>
    private const double AntennaCorrelation = 0.9, SampleCorrelation = 0.6;

    private const string AsItStands = "with every column as a cell";

    private readonly ILookup<string, Column> carriers = table.Open.Except(values)
        .Where(column => column is { Kind: "channel" or "band", Name.IsBare: false, Distinct.Count: 1 })
        .ToLookup(column => column.Name.Numbers + column.Name.Others);

    [GeneratedRegex(@"\d+ [mg] ?hz\b|(?<=\b(?:rsrp|rssi) .*)\b(?:ch|channel|band) \d+")]
    private static partial Regex Carrier { get; }

    /// <summary>Null where there is none.</summary>
    public Doubt? Doubt() => OfQuantities() ?? OfOneLink() ?? OfRanks();

    // "RSRP" and "neighbour RSRP" are of whichever cell is there, unlike "AP1 RSRP".
    private static bool IsOfNoCell(Column column) => column.Role == Role.Level
        && (column.Name.IsNeighbour || (column.Name.IsBare && !column.Name.Has(Role.Cell) && !column.Name.Has(Role.User)));

    /// <summary>
    /// The technology and the carrier that a name gives, as "LTE 800 MHz" and "rssi_ch37" do, or a column such as "ap1_channel".
    /// "channel 3" alone may be a link.
    /// </summary>
    private string Spectrum(Column column) =>
        column.Name.Technology + Carrier.Match(string.Join(' ', column.Name.Words)).Value.Replace(" ", "", StringComparison.Ordinal)
        + carriers[column.Name.Numbers + column.Name.Others].FirstOrDefault()?.Distinct.First();

    private Doubt? OfQuantities()
    {
        // A column whose name says no quantity goes with any that is named for a cell.
        bool mixesTechnologies = values.Select(Spectrum).Where(technology => technology.Length > 0).Distinct().Count() > 1;
        Column[] named = Array.FindAll(values, column => column.Role == Role.Level || (mixesTechnologies && Spectrum(column).Length > 0));
        Column[] unnamed = [.. values.Except(named).Where(column => !column.IsUnlikeLevels)];
        List<Column[]> quantities =
        [
            .. named.GroupBy(column => $"{column.Kind}/{Spectrum(column)}/{column.Name.IsNeighbour}/{IsOfNoCell(column)}")
                .Select(alike => IsOfNoCell(alike.First()) ? alike.ToArray() : [.. alike, .. unnamed]),
        ];
        if (unnamed.Length > 0 && quantities.TrueForAll(columns => IsOfNoCell(columns[0])))
        {
            quantities.Add(unnamed);
        }

        if (quantities.Count < 2)
        {
            return null;
        }

        IEnumerable<Column[]> likeliest = quantities.Where(columns => !(columns[0] is { Role: Role.Level, Name.IsNeighbour: true }))
            .OrderByDescending(columns => columns[0].Role == Role.Level ? scale.Suits(columns[0].Kind) : columns.Length > 1)
            .ThenBy(columns => columns[0].Role == Role.Level ? columns[0].Name.Rank : 0)
            .ThenBy(columns => Correlations(columns).Average() > SampleCorrelation).ThenByDescending(columns => columns.Length);
        return new Doubt(
            $"{table.List(quantities.Select(columns => columns[0]))} differ in quantity, carrier or technology, and are not cells that disturb each other.",
            OptionText.In("Choose the columns of one. If other columns name the cells, list those in `cell-column` and their levels in `value-column`."),
            [.. likeliest.Select(OnlyCells)])
        {
            Literal = AsItStands,
        };
    }

    private Doubt? OfOneLink()
    {
        // Such as "node RSSI" and "gateway RSSI".
        bool areEnds = values is [{ Role: Role.Level } one, { Role: Role.Level } other]
            && one.Name.Has(Role.User) != other.Name.Has(Role.User) && one.Name.Has(Role.Cell) != other.Name.Has(Role.Cell);

        // Such as "Trial 1" and "Sample 2".
        bool areRepeats = values.Length > 1 && values.All(column => column.Name is { Others: "", Words: ["trial" or "run" or "repeat" or "sample", _] });
        return !areEnds && !areRepeats && !Correlations(values).All(correlation => correlation > AntennaCorrelation) ? null : new Doubt(
            $"{table.List(values)} look like measures of one link, such as its repeats, its two directions or a modem's antennas.",
            "Choose the columns that are cells.",
            [.. values.OrderBy(column => column.Name.Has(Role.Cell)).Take(2).Select(column => OnlyCells([column]))])
        {
            Literal = AsItStands,
        };
    }

    // Cells whose ranges overlap would change places in some row.
    private Doubt? OfRanks()
    {
        bool areRanked = values.Length > 2 && table.Rows.Count >= FewestRankedRows && scale.LevelsStandOut
            && values.All(column => column.Role == Role.Level && !column.Name.Has(Role.Cell))
            && values.Zip(values.Skip(1)).All(pair => pair.Second.Max > pair.First.Min && !table.Rows.Any(row => Rises(row, pair.First, pair.Second)));
        return !areRanked ? null : new Doubt(
            $"{table.List(values)} fall in every row, as the strongest levels do of whichever cells are heard.",
            OptionText.In("If columns name their cells, list those in `cell-column` and the levels in `value-column`."))
        {
            Literal = AsItStands,
        };

        static bool Rises(SampleRow row, Column first, Column second) => row.Value(second.Index) > row.Value(first.Index);
    }

    /// <summary>Measures of one link rise and fall together. Cells at different places do not, and what is named for a cell counts as 0.</summary>
    private IEnumerable<double> Correlations(Column[] columns) => columns.Length > 1 && scale.IsInDecibels
        && columns.All(column => column.Role == Role.Level) && !columns.All(column => column.Name.Has(Role.Cell))
        ? columns.Skip(1).Select(column => Correlation(columns[0].Index, column.Index)) : [0];

    private double Correlation(int one, int other)
    {
        SampleRow[] rows = [.. table.Rows.Where(row => IsLevel(row.Value(one)) && IsLevel(row.Value(other)))];
        return rows.Length < FewestCorrelatedRows ? 0 : Covariance(one, other) / Math.Sqrt(Covariance(one, one) * Covariance(other, other));

        bool IsLevel(double value) => scale.StrengthOf(value) == Strength.Weak;

        double Covariance(int x, int y) =>
            rows.Average(row => row.Value(x) * row.Value(y)) - (rows.Average(row => row.Value(x)) * rows.Average(row => row.Value(y)));
    }

    private Offer OnlyCells(Column[] cells) => Reading.OfWide(cells).AsOffer(table);
}
