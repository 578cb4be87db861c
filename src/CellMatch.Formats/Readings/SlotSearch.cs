using CellMatch.Formats.Networks;
using CellMatch.Formats.Tables;
using static CellMatch.Formats.Readings.TypedTable;

namespace CellMatch.Formats.Readings;

/// <summary>Pairs each column of levels with the column that names its cell, as "RSRP - 2" with "PCI - 2" and "NRxLev1" with "NCell1".</summary>
/// <param name="table">The table.</param>
/// <param name="scale">The unit of its levels.</param>
/// <param name="cells">The columns that may name cells.</param>
internal sealed class SlotSearch(TypedTable table, ValueScale scale, Column[] cells)
{
    /// <summary>A column with this share of the fullest one's entries counts as equally full.</summary>
    private const double NearlyAll = 0.9;

    /// <summary>A cell's number below this is its number within its site.</summary>
    private const int MostSectors = 256;

    private readonly ILookup<string, Column> namesakes = table.Open.ToLookup(column => column.Label);

    /// <summary>Of several measures of one link, such as RSRP and RSSI or a mean and a maximum, the one that stands for it.</summary>
    public static Column BestMeasure(TypedTable table, ValueScale scale, IEnumerable<Column> measures)
    {
        Column[] best = Prefer([.. measures], level => level.HoldsLevels);
        best = Prefer(best, level => level.IsNumeric);
        best = Prefer(best, level => scale.Suits(level.Kind));
        best = Prefer(best, level => !level.Name.IsServing);

        // In a cellular log RSSI is the power of all cells together, however often it is reported.
        best = best.Any(level => level.Kind == "rsrp") ? Prefer(best, level => level.Kind != "rssi") : best;
        return Fullest(best, table.Rows).OrderBy(level => level.Name.Rank).ThenBy(level => level.Name.StatisticRank).First();
    }

    /// <summary>One column for each link that the levels measure.</summary>
    public Column[] Links(IEnumerable<Column> levels) =>
        [.. levels.GroupBy(level => $"{Place(level)}/{level.Name.Others}/{level.Name.Technology}").Select(measures => BestMeasure(table, scale, measures))];

    /// <summary>The sets of slots that names pair, the likeliest first. Each technology has its own, since its cells disturb no other's.</summary>
    public Slot[][] Paired(Column[] levels)
    {
        Column[] links = Links(levels);
        Pair[] pairs = [.. links.Select(level => new Pair(level, Partners(level, links))).Where(pair => pair.Cells.Length > 0)];

        // A phone may use a second carrier beside its first. Without a "PCell", "SCell" is the serving cell.
        bool hasPrimary = levels.Any(level => level.Name.Words.Contains("pcell") || level.Name.Others.Contains("pcell", StringComparison.Ordinal));
        pairs = Array.FindAll(pairs, pair => !pair.Level.Name.Key.Contains("second", StringComparison.Ordinal)
            && !(hasPrimary && pair.Level.Name.Others.Contains("scell", StringComparison.Ordinal)));

        // RSSI is no second technology's reading of a cell that has another level.
        pairs = Array.FindAll(pairs,
            pair => pair.Level.Kind != "rssi" || !pairs.Any(other => other.Level.Kind != "rssi" && other.Level.HoldsLevels && other.Cells[0] == pair.Cells[0]));
        string usual = pairs.Where(pair => !pair.Level.Name.IsNeighbour).Select(pair => pair.Technology).Order(StringComparer.Ordinal).FirstOrDefault("");
        return
        [
            .. pairs.GroupBy(pair => pair.Technology.Length > 0 ? pair.Technology : usual)
                .Where(family => !table.ShowsLevels || family.Any(pair => pair.Level.HoldsLevels))
                .OrderByDescending(family => family.Sum(pair => pair.Level.Numbers)).SelectMany(family => Choices([.. family])),
        ];
    }

    /// <summary>The ways to name the cell of a row's only level; several where they are equally good and disagree.</summary>
    public IEnumerable<Slot[]> Single(Column level, Column[] candidates)
    {
        SampleRow[] rows = [.. table.Rows.Where(level.IsFilledIn)];
        Column[] best = Fullest(Prefer(candidates, cell => cell.Name.IsServing == level.Name.IsServing), rows);
        best = Prefer(best, cell => cell.Name.Others == level.Name.Others);

        // One address beside several beacons is the meter's own.
        best = Prefer(best, cell => cell.Kind != "mac" || cell.Distinct.Count > 1 || best.All(other => other.Distinct.Count <= 1));
        Column first = best.MinBy(cell => cell.Name.Rank)!;

        // A phone knows only the serving cell's full id, and writes one and the same number for all neighbours.
        int count = CountKeys(rows, WithSite(first, rows));
        first = Array.Find(best, cell => cell.Kind == "pci" && CountKeys(rows, cell) > count) ?? first;
        return best.Where(other => other == first || IsRival(other, first, rows)).OrderBy(cell => cell.Kind == "mac")
            .Select(cell => new[] { new Slot(WithSite(cell, rows), level) });
    }

    // A gateway and an address that vary each by itself are the two ends of a link, and either may be the cell.
    private static bool IsRival(Column other, Column first, SampleRow[] rows)
    {
        int together = CountKeys(rows, first, other);
        bool splitsFirst = together > CountKeys(rows, first), splitsOther = together > CountKeys(rows, other);
        return other.Kind == first.Kind ? splitsFirst || splitsOther : splitsFirst && splitsOther && (first.Kind, other.Kind) is ("mac", "cell");
    }

    private static Column[] Fullest(Column[] columns, IReadOnlyList<SampleRow> rows)
    {
        int most = columns.Length > 1 ? columns.Max(column => rows.Count(column.IsFilledIn)) : 0;
        return Prefer(columns, column => rows.Count(column.IsFilledIn) >= NearlyAll * most);
    }

    /// <summary>Which of a row's readings a column belongs to. Columns of one name count as numbered in order.</summary>
    private string Place(Column column) =>
        $"{column.Name.IsNeighbour} {column.Name.Numbers} {namesakes[column.Label].Count(other => other.Index < column.Index)}";

    private Column[] Partners(Column level, Column[] links)
    {
        string place = Place(level), technology = level.Name.Technology;
        Column[] placed = Array.FindAll(cells, cell => cell != level && cell.Name.Numbers == level.Name.Numbers && Place(cell) == place
            && (cell.Name.Technology == technology || cell.Name.Technology.Length == 0 || technology.Length == 0));
        Column[] exact = Array.FindAll(placed, cell => cell.Name.Others == level.Name.Others);
        bool isAlone = placed.Length > 0 && links.Count(link => Place(link) == place) == 1;
        return Prefer(exact.Length == 0 && isAlone ? placed : exact, cell => cell.Name.Technology == technology);
    }

    private IEnumerable<Slot[]> Choices(Pair[] family)
    {
        // One column of cells serves one column of levels. A logger may have columns for neighbours and never fill them.
        family = [.. family.OrderBy(pair => pair.Level.Name.IsNeighbour).DistinctBy(pair => pair.Cells[0])];
        Pair[] rest = Array.FindAll(
            family[1..], pair => pair.Cells.Any(cell => table.Rows.Any(cell.IsFilledIn)) || !(table.Table.IsAllSurveyed || pair.Level.HoldsLevels));
        if (rest.Length == 0 || (table.Table.IsAllSurveyed && family[0].Level.HoldsLevels && !rest.Any(pair => pair.Level.HoldsLevels)))
        {
            return Single(family[0].Level, family[0].Cells);
        }

        // All slots must name cells by the same kind of id. Neighbours have the fewer kinds, so they choose.
        string kind = rest.SelectMany(pair => pair.Cells).GroupBy(cell => cell.Kind)
            .OrderByDescending(alike => alike.Sum(cell => table.Rows.Count(cell.IsFilledIn)))
            .ThenBy(alike => alike.Key != "pci").ThenBy(alike => alike.First().Name.Rank).First().Key;
        Slot[] others = Array.ConvertAll(rest, pair => new Slot([Prefer(pair.Cells, cell => cell.Kind == kind)[0]], pair.Level));

        // A name may mislead, as "NCellid" does where it holds PCIs. But a serving cell is soon a neighbour, under the same id.
        HashSet<string> known = [.. others.SelectMany(slot => slot.Cell[0].Distinct).Except(["-1", "0"])];
        Column first = Fullest(family[0].Cells, [.. table.Rows.Where(family[0].Level.IsFilledIn)])
            .OrderByDescending(cell => 2 * cell.Distinct.Count(known.Contains) >= cell.Distinct.Count)
            .ThenBy(cell => cell.Kind != kind).ThenBy(cell => cell.Kind != "pci").ThenBy(cell => cell.Name.Rank).First();
        return [[new Slot([first], family[0].Level), .. others]];
    }

    /// <summary>A cell's column, after that of its site where the cell's number means nothing without it.</summary>
    private Column[] WithSite(Column cell, SampleRow[] rows)
    {
        // G-NetTrack calls the site "Node".
        bool nodeIsSite = cell.Kind == "cellid" && table.Open.Any(column => column.Kind is "lat" or "user");
        Column? site = Array.Find(cells, column => column.Kind == "site" && column.Name.IsBare)
            ?? Array.Find(table.Open, column => nodeIsSite && column.Kind == "node");
        if (cell.Kind is not ("cellid" or "cell") || site is null || !rows.Where(cell.IsFilledIn).All(site.IsFilledIn))
        {
            return [cell];
        }

        return (cell.Words == 0 && cell.Max < MostSectors) || CountKeys(rows, site, cell) > CountKeys(rows, cell) ? [site, cell] : [cell];
    }

    /// <summary>A column of levels, and the columns that may name its cells.</summary>
    private sealed record Pair(Column Level, Column[] Cells)
    {
        public string Technology => Level.Name.Technology.Length > 0 ? Level.Name.Technology : Cells[0].Name.Technology;
    }
}
