using System.Runtime.InteropServices;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Readings;

/// <summary>
/// Readings are merged only if nothing else in their rows tells them apart. This follows a long table's rows, and objects where a user moves, or
/// where its repeats differ in a column. Times, counters and what is measured anew with each reading do not count.
/// </summary>
internal sealed class RepeatWatch
{
    private const int MostColumns = 32, FewValues = 16, FewestCounted = 8;

    /// <summary>Within the <see cref="Limits"/>, a user's, a cell's and a row's number fit into these bits.</summary>
    private const int CellBits = 20, RowBits = 24;

    /// <summary>A receiver that stands still reports positions some 30 m apart.</summary>
    private const double JitterDegrees = 0.0003;

    private readonly TypedTable table;
    private readonly Reading reading;
    private readonly Column[] position;

    /// <summary>Each user's first position.</summary>
    private readonly List<Position?> places = [];

    /// <summary>The columns that have had few values so far, each with its value's code in every row.</summary>
    private readonly List<Watched> watched;

    /// <summary>Each row's user, cell and number in one key, so that sorting brings the repeats together.</summary>
    private List<ulong> rows = [];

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
        UserPosition = own.Length == 0 || (isOfCell && !own.Intersect(reading.Ids).Any()) ? null : table.Positions.First(pair => pair.Columns.Contains(own[0]));
        watched =
        [
            .. table.Open.Except([.. reading.Used, .. own.Take(2)]).Where(MayTellApart).Take(MostColumns)
                .Select(column => new Watched(new ValueTally(column), [])),
        ];
    }

    /// <summary>The columns that say where the users stand; null if there are none.</summary>
    public PositionColumns? UserPosition { get; }

    /// <summary>Takes note of the current row's first reading.</summary>
    public void Add(int user, int cell)
    {
        if (position is [Column first, Column second, ..] && Coordinate(first) is double x && Coordinate(second) is double y)
        {
            CollectionsMarshal.SetCount(places, Math.Max(places.Count, user + 1));
            Position start = places[user] ??= new Position(x, y);
            moves |= Math.Max(Math.Abs(start.X - x), Math.Abs(start.Y - y)) > (first.Kind == "x" ? 0 : JitterDegrees);
        }

        for (int at = watched.Count - 1; at >= 0; at--)
        {
            var (tally, codes) = watched[at];
            codes.Add((sbyte)tally.Add(table.Table[tally.Column.Index]));
            if (tally.HasOverflowed)
            {
                watched.RemoveAt(at);
            }
        }

        if (watched.Count > 0)
        {
            rows.Add(((((ulong)user << CellBits) | (uint)cell) << RowBits) | (uint)rows.Count);
        }
    }

    /// <summary>Call it once, after the last row. It lets go of the rows.</summary>
    /// <param name="hasRepeats">Whether any user has several readings of a cell.</param>
    public Doubt? Doubt(bool hasRepeats)
    {
        Doubt? doubt = moves ? Merged(position, [WithUsersBy(position)]) : hasRepeats ? OfRepeats() : null;
        watched.Clear();
        rows = [];
        return doubt;
    }

    // What is measured with each reading differs among repeats too. But a sweep takes most pairs through most of its values, each about as often.
    private static bool TellsApart(ValueTally tally, int[] valuesMet)
    {
        int[] differing = Array.FindAll(valuesMet, count => count > 1);
        bool mostDiffer = differing.Length > 0 && 2 * differing.Length >= valuesMet.Length;
        bool sweeps = mostDiffer && 2 * differing.Average() >= tally.Count;
        return tally.Column switch
        {
            _ when tally.Count > FewValues || tally.Column.Kind == "distance" => sweeps && tally.IsEven,
            { Kind: "setting" or "floor" } => differing.Length > 0,
            { Role: Role.Unknown } => sweeps,
            _ => mostDiffer,
        };
    }

    private Doubt? OfRepeats()
    {
        rows.Sort();
        return watched.Where(column => column.Tally.Count > 1 && TellsApart(column.Tally, [.. ValuesMet(column.Codes)]))
            .Select(column => Merged([column.Tally.Column], Offers(column.Tally))).FirstOrDefault();
    }

    /// <summary>For each user and cell with several readings, how many values a column has among them.</summary>
    private IEnumerable<int> ValuesMet(List<sbyte> codes)
    {
        for (int start = 0, end = 0; start < rows.Count; start = end)
        {
            ulong met = 0;
            for (; end < rows.Count && rows[end] >> RowBits == rows[start] >> RowBits; end++)
            {
                int code = codes[(int)(rows[end] % (1 << RowBits))];
                met |= code < 0 ? 0 : 1UL << code;
            }

            if (end - start > 1)
            {
                yield return (int)ulong.PopCount(met);
            }
        }
    }

    private bool MayTellApart(Column column) =>
        !column.Name.IsNeighbour && !table.IsFiltered(column) && !(table.Table.Header is not null && Vocabulary.IsIndex(column.Label))
        && (column.Role is Role.Unknown or Role.Cell or Role.Coordinate
            || column.Kind is "user" or "location" or "node" or "device" or "setting" or "direction" or "distance" or "azimuth" or "txpower");

    private Offer[] Offers(ValueTally tally)
    {
        Column column = tally.Column;
        if (column.Kind == "distance" || (column.Role is Role.User or Role.Coordinate && !column.Name.Has(Role.Cell)))
        {
            return [WithUsersBy(column), .. tally.OneAtATime(table)];
        }

        if (column is { Role: Role.Cell, Name.IsBare: true } && reading.Slots is [Slot only])
        {
            return [(reading with { Slots = [only with { Cell = [.. only.Cell, column] }] }).AsOffer(table)];
        }

        // An unknown column that counts far from 0 or 1, or that is uneven, is more likely a counter or a measurement than a setting. Beams count so too.
        bool counts = column is { Words: 0, HasFractions: false, Min: 0 or 1 } && tally.Count >= FewestCounted && column.Max - column.Min + 1 == tally.Count;
        return column.Role == Role.Unknown && !column.Name.Words.Contains("beam") && (counts || !tally.IsEven) ? [] : tally.OneAtATime(table);
    }

    private Offer WithUsersBy(params Column[] more) => (reading with { Ids = [.. reading.Ids, .. more], IsOneUser = false }).AsOffer(table);

    private Doubt Merged(Column[] columns, Offer[] offers) =>
        new($"Readings of one user would be merged although they differ in {table.List(columns)}.",
            OptionText.In("Keep one value of it with `where`, or add it to `user-column`."), offers)
        {
            Literal = "with those readings merged",
        };

    // A receiver without a fix reports 0 or -1.
    private double? Coordinate(Column column) =>
        NumberText.TryParse(table.Table[column.Index], decimalComma: true, out double value) && double.IsFinite(value)
            && (value is not (0 or -1) || position[0].Kind == "x") ? value : null;

    private sealed record Watched(ValueTally Tally, List<sbyte> Codes);
}
