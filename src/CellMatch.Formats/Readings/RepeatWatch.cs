using CellMatch.Formats.Text;

namespace CellMatch.Formats.Readings;

/// <summary>
/// Readings are merged only if nothing else in their rows tells them apart. This follows a long table's first users through all its rows, and
/// objects where one moves, or where its repeats differ in a column. Times, counters and what is measured anew with each reading do not count.
/// </summary>
internal sealed class RepeatWatch
{
    private const int MostUsers = 500, MostPairs = 5000, MostColumns = 32, MostSettings = 16, FewestCounted = 8;

    /// <summary>A receiver that stands still reports positions some 30 m apart.</summary>
    private const double JitterDegrees = 0.0003;

    private readonly TypedTable table;
    private readonly Reading reading;
    private readonly ValueTally[] tallies;
    private readonly Column[] position;
    private readonly Dictionary<int, Position> places = [];

    /// <summary>For each user and cell: for each tally a bit for every value met, and last the number of readings.</summary>
    private readonly Dictionary<int, ulong[]> pairs = [];

    private bool moves;

    public RepeatWatch(TypedTable table, Reading reading)
    {
        this.table = table;
        this.reading = reading;
        Column[] own = new UserSearch(table, reading.Slots).Position;
        Column[] cell = reading.Slots[0].Cell;

        // Where the place follows from the cell, it is the cell's.
        bool isOfCell = own.Length > 0 && TypedTable.CountKeys(table.Rows, [.. cell, .. own]) == TypedTable.CountKeys(table.Rows, cell);
        position = isOfCell || own.Intersect(reading.Ids).Any() ? [] : own;
        tallies = [.. table.Open.Except([.. reading.Used, .. own.Take(2)]).Where(MayTellApart).Take(MostColumns).Select(column => new ValueTally(column))];
    }

    /// <summary>Takes note of the current row's first reading.</summary>
    public void Add(int user, int cell)
    {
        if (user >= MostUsers)
        {
            return;
        }

        if (position is [Column first, Column second, ..] && Coordinate(first) is double x && Coordinate(second) is double y
            && !places.TryAdd(user, new Position(x, y)))
        {
            moves |= Math.Max(Math.Abs(places[user].X - x), Math.Abs(places[user].Y - y)) > (first.Kind == "x" ? 0 : JitterDegrees);
        }

        int pair = (cell * MostUsers) + user;
        if (tallies.Length > 0 && pairs.Count < MostPairs && !pairs.ContainsKey(pair))
        {
            pairs[pair] = new ulong[tallies.Length + 1];
        }

        if (pairs.TryGetValue(pair, out ulong[]? met))
        {
            met[^1]++;
            for (int at = 0; at < tallies.Length; at++)
            {
                int code = tallies[at].Add(table.Table[tallies[at].Column.Index]);
                met[at] |= code < 0 ? 0 : 1UL << code;
            }
        }
    }

    public Doubt? Doubt()
    {
        if (moves)
        {
            return Merged(position, [(reading with { Ids = [.. reading.Ids, .. position], IsOneUser = false }).AsOffer(table)]);
        }

        ulong[][] repeated = [.. pairs.Values.Where(met => met[^1] > 1)];
        return tallies.Where((tally, at) => TellsApart(tally, [.. repeated.Select(met => (int)ulong.PopCount(met[at]))]))
            .Select(tally => Merged([tally.Column], Offers(tally))).FirstOrDefault();
    }

    // Most repeats differ in a setting, and meet most of its values.
    private static bool TellsApart(ValueTally tally, int[] valuesMet) =>
        tally.Count <= MostSettings && valuesMet.Where(count => count > 1).ToArray() is [_, ..] differing && 2 * differing.Length >= valuesMet.Length
        && (tally.Column.Role != Role.Unknown || 2 * differing.Average() >= tally.Count);

    private bool MayTellApart(Column column) =>
        !column.Name.IsNeighbour && !table.IsFiltered(column) && !(table.Table.Header is not null && Vocabulary.IsIndex(column.Label))
        && (column.Role is Role.Unknown or Role.Cell or Role.Coordinate
            || column.Kind is "user" or "location" or "node" or "device" or "setting" or "azimuth" or "txpower");

    private Offer[] Offers(ValueTally tally)
    {
        Column column = tally.Column;
        if (column.Role is Role.User or Role.Coordinate && !column.Name.Has(Role.Cell))
        {
            return [(reading with { Ids = [.. reading.Ids, column], IsOneUser = false }).AsOffer(table), .. tally.OneAtATime(table)];
        }

        if (column is { Role: Role.Cell, Name.IsBare: true } && reading.Slots is [Slot only])
        {
            return [(reading with { Slots = [only with { Cell = [.. only.Cell, column] }] }).AsOffer(table)];
        }

        // An unknown column that counts far from 0 or 1, or that is uneven, is more likely a counter or a measurement than a setting.
        bool counts = column is { Words: 0, HasFractions: false, Min: 0 or 1 } && tally.Count >= FewestCounted && column.Max - column.Min + 1 == tally.Count;
        return column.Role == Role.Unknown && (counts || !tally.IsEven) ? [] : tally.OneAtATime(table);
    }

    private Doubt Merged(Column[] columns, Offer[] offers) =>
        new($"Readings of one user would be merged although they differ in {table.List(columns)}.",
            "Keep one value of it with --where, or add it to --user-column.", offers)
        {
            Literal = "with those readings merged",
        };

    // A receiver without a fix reports 0 or -1.
    private double? Coordinate(Column column) =>
        NumberText.TryParse(table.Table[column.Index], decimalComma: true, out double value) && double.IsFinite(value)
            && (value is not (0 or -1) || position[0].Kind == "x") ? value : null;
}
