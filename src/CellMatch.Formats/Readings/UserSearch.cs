using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Readings;

/// <summary>
/// Finds who the users of a long table are: ids, or else positions, places, devices or moments. The choice need not be perfect, since
/// <see cref="RepeatWatch"/> objects where it merges readings that differ.
/// </summary>
internal sealed class UserSearch
{
    private const int MostGuesses = 3, MostClasses = 4;

    private readonly TypedTable table;
    private readonly Slot[] slots;
    private readonly SampleRow[] rows;
    private readonly Dictionary<string, int> counts = [];

    /// <summary>The columns that are filled in most rows with a level, and play no other role.</summary>
    private readonly Column[] free;

    public UserSearch(TypedTable table, Slot[] slots)
    {
        this.table = table;
        this.slots = slots;
        SampleRow[] heard = [.. table.Rows.Where(row => slots.Any(slot => slot.Value.IsFilledIn(row)))];
        rows = heard.Length > 0 ? heard : [.. table.Rows];
        free = [.. table.Open.Except(slots.SelectMany(slot => slot.Cell.Append(slot.Value))).Where(IsMostlyFilled)];
    }

    /// <summary>The columns of the users' position, with a height and a floor; none if there are none.</summary>
    public Column[] Position => field ??= FindPosition();

    private Column[] Cell => slots[0].Cell;

    /// <summary>The plausible readings, the likeliest first.</summary>
    public Reading[] Find(IReadOnlyList<string> given) => given switch
    {
        [] => Named() ?? Guesses(),
        [Reading.RowWord or Reading.SingleWord] when table.Find(given[0]) is null => [Of() with { IsOneUser = given[0] == Reading.SingleWord }],
        _ => [Of(table.Pick(given))],
    };

    /// <summary>Whether some user has several rows.</summary>
    public bool Groups(params Column[] ids) => ids.Length > 0 && Count(ids) < rows.Length;

    private Reading Of(params Column[] ids) => new() { Ids = ids, Slots = slots };

    private Reading[]? Named()
    {
        // An id that never changes tells no user from another: one phone that is carried about is not its only user.
        Column[] named = [.. free.Where(column => column.Role == Role.User && column.CouldBeIds).OrderBy(column => column.Name.Rank)];
        Column[] varied = Array.FindAll(named, column => Count(column) > 1 && !MirrorsCell(column));
        Column[] users = Array.FindAll(varied, column => column.Kind == "user");
        if (users.Length > 0)
        {
            // Points may be numbered anew in each building or on each floor.
            Column[] floors = Array.FindAll(free, floor => floor is { Kind: "floor", Name.IsBare: true } && IsFull(floor)
                && Count(floor, users[0]) > Count(users[0]));
            if (users.Length == 1 && floors.Length > 0)
            {
                return [Of([.. floors, users[0]]), Of(users[0])];
            }

            bool agree = users.All(column => Count(column) == Count(users));
            return agree ? [Of(users[0])] : [.. users.OrderByDescending(column => Count(column)).Select(column => Of(column)), Of(users)];
        }

        Column[] time = Time();
        if (Count(Position) == 1 && Array.Find(named, column => column.Kind == "user") is Column only)
        {
            return Count(time) == 1 ? [Of(only)] : [Of(time), Of(only)];
        }

        // A number for each row names no users, unless a row has all of a user's readings.
        Column[] keys = Array.FindAll(varied, column => Groups(column) || column.IsText || (slots.Length > 1 && time.Length == 0) || Count(Cell) == 1);
        Column[] place = Position.Length > 0 ? Position : [.. keys.OrderBy(key => key.Kind is "node" or "device" or "rnti").Take(1)];
        if (place is [{ Kind: "device" } device] && Count(time) > Count(device))
        {
            return [Of([device, .. time]), Of(device)];
        }

        if (place.Length > 0)
        {
            // An id, such as "sample", may name the places or the visits to them.
            Column? visit = Array.Find(
                varied, id => id.IsNamedAsId && IsFull(id) && Count([id, .. place]) == Count(id) && (Count(id) == Count(place) || Groups(id)));
            return [visit is null ? Of(place) : Of(visit)];
        }

        return Count(time) > 1 || named.Length == 0 || Unexplained().Length > 0 ? null : [Of(varied.FirstOrDefault(named[0]))];
    }

    /// <summary>The users where no name tells them: the columns that behave like ids or like a position, and the time.</summary>
    private Reading[] Guesses()
    {
        Column[] unexplained = Unexplained(), time = Time();
        Column[] reals = Array.FindAll(unexplained, column => column.HasFractions && !column.HoldsLevels);

        // Without a header, whole numbers may be the coordinates of a grid.
        reals = reals.Length == 0 && table.Table.Header is null ? Array.FindAll(unexplained, column => column.Words == 0 && !column.HoldsLevels) : reals;
        Column[][] keys = [.. unexplained.Where(column => column.CouldBeIds && !column.HasFractions).Select(column => new[] { column })];
        Column[] position = reals.Zip(reals.Skip(1), (x, y) => new[] { x, y }).FirstOrDefault(pair => pair[1].Index == pair[0].Index + 1) ?? [.. reals.Take(1)];

        // The likeliest key groups rows, and leaves few repeated readings.
        List<Reading> guesses =
        [
            .. keys.Append(position).Where(key => key.Length > 0).OrderByDescending(key => Groups(key)).ThenByDescending(key => Count([.. key, .. Cell]))
                .Take(MostGuesses).Select(key => Of(key) with { IsGuess = true }),
        ];
        if (time.Length > 0)
        {
            // Beside a time, one of many unknown columns is seldom the users, and nor are a few classes.
            bool timeLeads = guesses is [{ Ids: [Column best] }, ..] && (unexplained.Length >= MostGuesses || IsClass(best));
            guesses.Insert(timeLeads ? 0 : guesses.Count, Of(time));
        }

        // A single scan lists each cell once, though several access points may have the name of one network.
        Reading single = Of() with { IsOneUser = true };
        bool isOneScan = slots.Length == 1 && Count(Cell) == rows.Length;
        if (guesses.Count == 0)
        {
            return isOneScan ? [single] : slots.Length == 1 && Cell[0].Kind is "ssid" or "" ? [single, Of()] : [Of()];
        }

        if (isOneScan && guesses.Count > 1)
        {
            guesses.Insert(Cell[0].Kind == "bssid" && !guesses.Exists(guess => Groups(guess.Ids)) ? 0 : guesses.Count, single);
        }

        return [.. guesses];
    }

    private bool IsClass(Column column) => column.Kind == "label" || (Groups([column, .. Cell]) && (!column.IsText || Count(column) <= MostClasses));

    // A column of addresses that does not follow the cell is the other end of the link.
    private Column[] Unexplained() => Array.FindAll(free, column => Count(column) > 1 && !MirrorsCell(column) && !Vocabulary.IsIndex(column.Label)
        && (column.Role == Role.Unknown || column.Kind == "label"
            || (column.Kind is "mac" or "cell" && !column.Name.IsServing && Count([column, .. Cell]) > Count(Cell))));

    private Column[] FindPosition()
    {
        Column[]? pair = table.Positions.Select(found => found.Unit == CoordinateUnit.Degrees ? [.. found.North, .. found.East] : found.Columns.ToArray())
            .Where(axes => !axes[0].Name.Has(Role.Cell) && !axes[0].Name.IsNeighbour && !axes[0].IsText && !axes.Intersect(Cell).Any() && HasFix(axes))
            .OrderByDescending(axes => IsMostlyFilled(axes[0])).ThenByDescending(axes => Count(axes) > 1).ThenByDescending(axes => axes[0].Name.IsBare)
            .ThenBy(axes => axes[0].Name.StatisticRank).FirstOrDefault();

        // A log may begin before its receiver has a fix. But where positions have rows of their own, the readings will never have any.
        if (pair is null || (!IsMostlyFilled(pair[0]) && (table.Table.IsAllSurveyed || pair[0].Filled > rows.Count(pair[0].IsFilledIn))))
        {
            return [];
        }

        Column[] levels = Array.FindAll(free, column => !column.Name.Has(Role.Cell) && IsFull(column));
        IEnumerable<Column> heights = levels.Where(z => pair[0].Kind == "x" && z.Kind == "z" && z.Name.Others == pair[0].Name.Others);
        return [.. pair, .. heights.Take(1), .. levels.Where(column => column.Kind == "floor" && column.Name.IsBare)];

        // Indoors a receiver may report 0, 0 from beginning to end.
        bool HasFix(Column[] axes) => axes[0].Kind != "lat" || !table.Table.IsAllSurveyed || !axes.All(axis => axis.IsUnheard);
    }

    private Column[] Time()
    {
        Column[] times = [.. free.Where(column => column.Role == Role.Time).OrderBy(column => column.Name.Rank).ThenByDescending(MarksScans)
            .ThenByDescending(column => column.Name.IsBare)];
        return [.. times.Skip(1).Where(column => column.Kind == "date").Take(1), .. times.Take(1)];

        // A log may have the time at which each reading arrived beside that of its scan, which lists a cell only once.
        bool MarksScans(Column time) => Groups(time) && !Groups([time, .. Cell]);
    }

    /// <summary>Whether a column says something of the cell, as a name beside an address does.</summary>
    private bool MirrorsCell(Column column) => column.Kind is "id" or "device" or "" && slots.Length == 1 && Groups(Cell)
        && Count([column, .. Cell]) == Count(Cell);

    private bool IsMostlyFilled(Column column) => 2 * rows.Count(row => row.Kind(column.Index) != FieldKind.Missing) >= rows.Length;

    private bool IsFull(Column column) => rows.All(row => row.Kind(column.Index) != FieldKind.Missing);

    private int Count(params Column[] columns)
    {
        string key = string.Join(' ', columns.Select(column => column.Index));
        return counts.TryGetValue(key, out int count) ? count : counts[key] = TypedTable.CountKeys(rows, columns);
    }
}
