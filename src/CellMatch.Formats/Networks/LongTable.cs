using CellMatch.Formats.Readings;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Networks;

/// <summary>A table with a row for each reading, or for a few. Time and memory follow the number of rows.</summary>
internal sealed class LongTable(TypedTable typed, ValueScale scale, ReadOptions options, Reading reading, Doubts doubts)
{
    private const int ManyReadings = 4_000_000;

    private readonly Table table = typed.Table;
    private readonly LevelField levels = new(typed, scale, reading);
    private readonly RowKey userKey = new(typed.Table, reading.Ids, options.FillDown);
    private readonly RowKey[] cellKeys = Array.ConvertAll(
        reading.Slots, slot => new RowKey(typed.Table, slot.Cell, options.FillDown && reading.Slots.Length == 1));
    private readonly IdIndex users = new(typed.Table.Path, Member.Users), cells = new(typed.Table.Path, Member.Cells);
    private readonly CarrierWatch carriers = new(typed, reading, options.ForPlans);
    private readonly RepeatWatch repeats = new(typed, reading);
    private readonly ReadingList readings = new();

    /// <summary>Each cell's carrier, by its number; null while that is not known.</summary>
    private readonly List<string?> carrierOf = [];

    /// <summary>For a plan, the channel on which each cell was first heard, by its number.</summary>
    private readonly Dictionary<int, int> channelOf = [];

    /// <summary>The ids that stand for no cell. A marker such as 100 or 0 may well be a cell's number too, so it is none of them.</summary>
    private readonly string[] noCells =
        [.. options.Missing.Where(marker => marker is not [>= '0' and <= '9', ..]).SelectMany(marker => new[] { marker, marker + ".0" })];

    /// <summary>Whether the users are places or moments, which are of no account where nothing was measured.</summary>
    private readonly bool usersAreIncidental = reading.Ids.All(column => column.Role is Role.Coordinate or Role.Time);

    private readonly bool usersAreOnEarth = reading.Ids is [{ Kind: "lat" or "lon" }, { Kind: "lat" or "lon" }];
    private long withoutUser, withoutCell, withoutReading;
    private long? firstBlankUser, firstBlankCell;

    private UserPlaces Places => field ??= new(table, repeats.UserPosition);

    public NetworkDraft Read()
    {
        var columnDoubts = new ColumnDoubts(typed, scale, options, reading);
        doubts.Add(columnDoubts.BeforeReading());
        AllowShortRows();
        while (table.Read())
        {
            ReadRow();
        }

        doubts.Add(carriers.Doubt(), OfBlanks(firstBlankUser, reading.Ids), OfBlanks(firstBlankCell, [.. reading.Cells]), OfMinusOne());
        if (users.Ids.Count == 0 || cells.Ids.Count == 0)
        {
            throw new InputException(
                table.Path, null, $"No row has a user, a cell and a value, read as a {reading.Describe(typed)}.",
                OptionText.In("Name other columns with `user-column`, `cell-column` and `value-column`."));
        }

        var userIds = new Spellings(users.Ids);
        var cellIds = new Spellings(cells.Ids);
        SparseRows values = readings.Take(userIds, cellIds);
        int merged = RepeatedReadings.Merge(values, options.Merge, (user, cell) => new InputException(
            table.Path, null, $"The user {Names.Quote(userIds.Ids[user])} has several readings of the cell {Names.Quote(cellIds.Ids[cell])}.",
            OptionText.In("Delete all but one, or choose another `merge`.")));
        doubts.Add(repeats.Doubt(merged > 0));
        ReleaseMemory(values.EntryCount + merged);
        doubts.Add(ValueDoubts.Of(scale));
        doubts.Add(columnDoubts.OfNoise(), userIds.OfCase("user"), cellIds.OfCase("cell"), columnDoubts.OfNodes(userIds.Ids, cellIds.Ids, values));

        User[] members = [.. userIds.Ids.Select(Member.Users.Create)];
        NetworkDraft draft = NetworkDraft.OfMatrix(table.Path, CellsOf(cellIds), members, values, scale, options);
        draft.Ground = Places.Place(members, userIds.Numbers);
        Column[] skipped = [.. typed.All.Except([.. reading.Used, .. carriers.ChannelColumns])];
        string?[] notes =
        [
            $"It is a {reading.Describe(typed)}.",
            merged == 0 ? null : $"Merged {Names.Count(merged, "repeated reading")} by {RepeatedReadings.Describe(options.Merge)}.",
            withoutReading == 0 ? null : $"{Names.Count(withoutReading, "row")} had no reading.",
            withoutUser == 0 ? null : $"Skipped {Names.Count(withoutUser, "reading")} without {typed.List(reading.Ids)}.",
            withoutCell == 0 ? null : $"Skipped {Names.Count(withoutCell, "reading")} without a cell in {typed.List(reading.Cells)}.",
            carriers.Note,
            skipped.Length == 0 ? null : $"Skipped {Names.Count(skipped.Length, "column")}: {typed.List(skipped)}.",
            (userIds.Example ?? cellIds.Example) is string example ? $"Read ids such as {example} as one." : null,
        ];
        draft.Notes = [.. notes.OfType<string>(), .. table.Notes];
        return draft;
    }

    // Loggers stop a row after its last neighbour. One short row among full ones may have lost a field anywhere.
    private void AllowShortRows()
    {
        int shortRows = typed.Rows.Count(row => row.Fields.Length < table.Width);
        if (table.Header is not null && (reading.Slots.Length > 1 || (shortRows > 1 && 2 * shortRows >= typed.Rows.Count)))
        {
            table.ShortestRow = 1 + reading.Ids.Concat(reading.Slots[0].Cell).Append(reading.Slots[0].Value).Max(column => column.Index);
        }
    }

    private void ReadRow()
    {
        // A user that is named outright counts even if it hears nothing.
        int user = usersAreIncidental && !options.FillDown ? -1 : AddUser();
        bool isHeard = false;
        for (int slot = 0; slot < cellKeys.Length; slot++)
        {
            isHeard |= ReadSlot(slot, ref user);
        }

        withoutReading += isHeard ? 0 : 1;
        if (user >= 0)
        {
            Places.Add(user);
        }
    }

    /// <summary>Returns whether the slot holds a value.</summary>
    private bool ReadSlot(int slot, ref int user)
    {
        Column column = reading.Slots[slot].Value;
        ReadOnlySpan<char> cell = cellKeys[slot].Read();
        if (slot > 0 && !carriers.Admits(slot))
        {
            return false;
        }

        if (IsNoCell(cell, column.Index))
        {
            return SkipWithoutCell(slot);
        }

        // A row of one reading declares its user and its cell even without a value. A slot may hold any padding.
        double value = levels.Read(column);
        bool isHeard = !double.IsNaN(value);
        if (!isHeard && (cellKeys.Length > 1 || SampleRow.IsMissing(cell, []) || SampleRow.IsPlaceholder(cell)))
        {
            return false;
        }

        user = user < 0 ? AddUser() : user;
        if (user < 0)
        {
            withoutUser += isHeard ? 1 : 0;
            firstBlankUser ??= isHeard && userKey.WasBlank ? table.Line : null;
            return isHeard;
        }

        int number = AddCell(cell, isHeard ? carriers.Add(slot) : null);
        if (isHeard && options.ForPlans && !channelOf.ContainsKey(number) && carriers.Channel is int channel)
        {
            channelOf[number] = channel;
        }

        if (isHeard)
        {
            readings.Add(user,
                readings.Count < Limits.Entries ? number : throw Limits.Exceeded(table.Path, table.Place(table.Line), Limits.Entries, "readings"), value);
        }

        if (isHeard && slot == 0)
        {
            repeats.Add(user, number);
        }

        return isHeard;
    }

    private bool IsNoCell(ReadOnlySpan<char> cell, int level)
    {
        foreach (string marker in noCells)
        {
            if (cell.Equals(marker, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        // An unused slot is padded with the same number throughout.
        return cell switch
        {
            "-1" or "-1.0" => table[level] is "-1" or "-1.0" || table.IsMissing(level),
            "0" or "0.0" => cellKeys.Length > 1 && table[level] is "0" or "0.0",
            _ => cell.IsEmpty,
        };
    }

    private bool SkipWithoutCell(int slot)
    {
        if (slot == 0 && reading.Ids is [Column name, ..] && table[name.Index] is [>= 'A', ..] && Vocabulary.IsTotal(table.Text(name.Index)))
        {
            throw table.Error(reading.Slots[0].Cell[0].Index, "The row names no cell.", "Fill the field in, or delete the row if it holds totals.");
        }

        bool isHeard = levels.HoldsLevel(reading.Slots[slot].Value);
        withoutCell += isHeard ? 1 : 0;
        firstBlankCell ??= isHeard && cellKeys[slot].WasBlank ? table.Line : null;
        return isHeard;
    }

    /// <summary>The number of the row's user; -1 if it gives none.</summary>
    private int AddUser()
    {
        if (reading.Ids.Length == 0)
        {
            return users.FindOrAdd(Selection.Number(reading.IsOneUser ? 1 : table.RowNumber));
        }

        // A receiver without a fix reports 0, 0 or -1, -1.
        ReadOnlySpan<char> id = userKey.Read();
        return id.IsEmpty || (usersAreOnEarth && id is "0|0" or "-1|-1") ? -1 : users.FindOrAdd(id);
    }

    private Cell[] CellsOf(Spellings ids)
    {
        Cell[] made = [.. ids.Ids.Select(Member.Cells.Create)];
        foreach (var (number, channel) in channelOf)
        {
            ref Cell cell = ref made[ids.Numbers?[number] ?? number];
            cell = cell with { ChannelToday = cell.ChannelToday ?? channel };
        }

        return made;
    }

    // Cells on different carriers may have the same number. An address is one radio's, whichever channel that moves to.
    private int AddCell(ReadOnlySpan<char> id, string? carrier)
    {
        int number = cells.FindOrAdd(id);
        while (carrierOf.Count <= number)
        {
            carrierOf.Add(null);
        }

        carrierOf[number] ??= carrier;
        return carrier is null || carrier == carrierOf[number] || Spellings.IsAddress(cells.Ids[number]) ? number : cells.FindOrAdd($"{id}|{carrier}");
    }

    /// <summary>Whether ids are written once and then left blank, as in a pivot table: the first row has them, and none comes twice in a row.</summary>
    private bool FillsDown(Column[] ids) => ids.Length > 0 && ids.All(id => typed.Rows[0].Field(id.Index).Length > 0)
        && !typed.Rows.Zip(typed.Rows.Skip(1)).Any(rows => ids.All(id => rows.First.Field(id.Index) is [_, ..] field && field == rows.Second.Field(id.Index)))
        && (ids[0].Role != Role.Coordinate || 2 * ids[0].Filled <= typed.Rows.Count);

    private Doubt? OfBlanks(long? line, Column[] ids)
    {
        bool fillsDown = line is not null && !options.FillDown && (ids == reading.Ids || cellKeys.Length == 1) && FillsDown(ids);

        // What a receiver measures before it has a fix belongs to no user, and so changes nothing.
        return line is null || (ids == reading.Ids && usersAreIncidental && !fillsDown) ? null : new Doubt(
            $"Readings have no id in {typed.List(ids)}, and would be left out.", "Fill the ids in, or delete those rows.",
            fillsDown ? [new Offer("With a blank id as the one above it", OptionChange.Flag("--fill-down"))] : [])
        {
            Place = table.Place(line.Value),
            Literal = fillsDown && ids == reading.Ids ? null : "without those readings",
        };
    }

    private Doubt? OfMinusOne() => cells.Find("-1") < 0 && cells.Find("-1.0") < 0 ? null : new Doubt(
        $"In {typed.List(reading.Cells)}, -1 may mean that the cell is not known.", "Say whether it does.",
            new Offer("With -1 as no cell", OptionChange.Add("--missing", "-1")))
    {
        Literal = "with -1 as a cell",
    };

    // The collector would leave the readings' first copy and the indexes lying until the network had been built on top of them.
    private void ReleaseMemory(int count)
    {
        users.Seal();
        cells.Seal();
        if (count > ManyReadings)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
