using CellMatch.Formats.Networks;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Readings;

/// <summary>
/// Decides how a table holds a network. What the user says holds. For the rest it lists the plausible readings, takes the only one that names bear
/// out, and otherwise refuses with an offer for each.
/// </summary>
internal sealed class ReadingSearch
{
    private const int MostOffers = 5;

    /// <summary>A long table may have this many columns of levels beside one of cells; a table with more has one for each cell.</summary>
    private const int MostMeasures = 3;

    /// <summary>In more rows than this, a column that never repeats counts rows and names no cells.</summary>
    private const int MostDistinctCells = 10;

    private static string Remedy => OptionText.In("Name the columns with `user-column`, `cell-column` and `value-column`; for a wide table, give `columns`.");

    private readonly TypedTable table;
    private readonly ValueScale scale;
    private readonly ReadOptions options;
    private readonly Column[] free, cells, namedLevels, unnamedLevels;
    private readonly SlotSearch slots;

    private ReadingSearch(TypedTable table, ValueScale scale, ReadOptions options)
    {
        this.table = table;
        this.scale = scale;
        this.options = options;
        Column[] givenCells = table.Pick(options.CellColumns);
        Column[] givenUsers = table.Pick(
            options.UserColumns.Where(name => name is not (Reading.RowWord or Reading.SingleWord) || table.Find(name) is not null));
        free = [.. table.Open.Except([.. givenCells, .. givenUsers])];
        namedLevels = Array.FindAll(free, column => column.Role == Role.Level && !column.IsText && !(table.ShowsLevels && column.IsUnlikeLevels));
        unnamedLevels = Array.FindAll(free, column => column.Role != Role.Level && CouldHoldLevels(column));
        cells = givenCells.Length > 0 ? givenCells : Array.FindAll(free, column => NamesCells(column.Name) && column.CouldBeIds);
        slots = new SlotSearch(table, scale, cells);
    }

    /// <summary>With --transpose, --cell-column alone names a wide table's rows.</summary>
    public static bool IsSaidToBeLong(ReadOptions options) => options.ValueColumn is not null || (options.CellColumns.Count > 0 && !options.Transpose);

    /// <summary>The reading of a long table; null for a wide one.</summary>
    /// <exception cref="InputException">The table can be read in several ways, or in none.</exception>
    public static Reading? Find(TypedTable table, ValueScale scale, ReadOptions options)
    {
        if (!IsSaidToBeLong(options) && ReadOption.Misfits(options, Shapes.LongTable).Length > 0)
        {
            return null;
        }

        var search = new ReadingSearch(table, scale, options);
        List<Reading> readings = IsSaidToBeLong(options) ? search.Given() : search.Inferred();
        if (readings is [] or [{ IsGuess: false }] || (options.Literal && !IsSaidToBeLong(options)))
        {
            return readings.Find(reading => !reading.IsGuess || readings.TrueForAll(other => other.IsLong)) is { IsLong: true } taken ? taken : null;
        }

        IEnumerable<Column> doubtful = readings.SelectMany(reading => reading.Used).Distinct().OrderBy(column => column.Index);
        throw new InputException(table.Table.Path, null, $"It can be read in several ways, by what {table.List(doubtful)} hold.", Remedy)
        {
            Offers = [.. readings.Select(reading => reading.AsOffer(table))],
        };
    }

    /// <summary>The readings with the cells or values that the user named. What the options leave out is found as in any table.</summary>
    private List<Reading> Given()
    {
        ReadOption.CheckFit(table.Table.Path, options, Shapes.LongTable);
        Column[] values = table.Pick(options.ValueColumn is string names ? [names] : []);
        bool hasCells = options.CellColumns.Count > 0;
        Column[] levels = values.Length > 0 ? values : namedLevels;
        Slot[][] sets = Array.FindAll(
            slots.Paired(levels),
                set => (values.Length == 0 || set.Length == values.Length) && (!hasCells || set.SelectMany(slot => slot.Cell).Count() == cells.Length));
        if (hasCells && values.Length > 0 && (values.Length == 1 || sets.Length == 0))
        {
            // Where names do not pair the columns, their order does.
            sets = cells.Length % values.Length == 0 ? [[.. cells.Chunk(cells.Length / values.Length).Zip(values, (cell, value) => new Slot(cell, value))]]
                : throw Error($"The columns of cells, {table.List(cells)}, do not pair up with those of values, {table.List(values)}.");
        }
        else if (hasCells && !(sets is [[_, _, ..]]))
        {
            sets = [.. Levels().Select(level => new[] { new Slot(cells, level) })];
        }
        else if (sets.Length == 0 && values is [Column value])
        {
            sets = [.. cells.Length > 0 ? slots.Single(value, cells) : GuessedCells(value)];
        }

        List<Reading> readings = WithUsers(sets);
        if (readings.Count == 0)
        {
            throw Error($"It is not clear which of the columns {table.List(table.All)} holds the {(hasCells ? "readings" : "cells")}.");
        }

        bool isTwofold = readings[0].Ids.Intersect(readings[0].Cells).Any() || readings[0].Ids.Concat(readings[0].Cells).Intersect(readings[0].Values).Any();
        return isTwofold ? throw Error("One column is named for two purposes.") : readings;
    }

    /// <summary>The plausible readings, the likeliest first; none for a table that is plainly wide.</summary>
    private List<Reading> Inferred()
    {
        RequireLevels();
        Column[] levels = Levels();
        Slot[][] paired = slots.Paired(namedLevels);
        if (paired is [[_, _, ..], ..])
        {
            return WithUsers(paired);
        }

        if (paired is [[Slot slot], ..] && (slot.Value.Name.IsBare || slot.Value.Name.Others == slot.Cell[^1].Name.Others))
        {
            return OfOnePair(paired, levels);
        }

        if (GuessedSlots(levels) is Slot[] guessed)
        {
            return OrWide([guessed], levels, isWideLikelier: false);
        }

        Column[] ids = [.. cells.Except(levels).Where(cell => cell.Name.Numbers.Length == 0 && cell.Filled > 0 && !NamesRows(cell))];
        bool areNamedAsCells = levels.All(level => level.Name.Has(Role.Cell) && !level.Name.IsBare);
        return ids.Length > 0 && levels.Length <= MostMeasures && !areNamedAsCells ? OfUnpaired(ids, levels) : OfUnnamedCells(levels);
    }

    // Simulators trace the SINR of the serving link, beside counters that would pass for levels. Nor is "Signal (%)" one.
    private void RequireLevels()
    {
        Column[] qualities = Array.FindAll(
            free, column => column.IsNumeric && (column.Kind == "sinr" || (column.Role == Role.Quantity && column.Name.Has(Role.Level))));
        bool lacksLevels = namedLevels.Length == 0 && scale.LevelsStandOut && !table.ShowsLevels;
        if (qualities.Length > 0 && cells.Length > 0 && lacksLevels && !options.Literal)
        {
            throw new InputException(
                table.Table.Path, null, $"No column holds received powers or gains, and they cannot be had from {table.List(qualities)}.",
                OptionText.In("Export RSRP, RSSI or the path loss. If some columns do hold them, name those with `value-column` or `columns`."));
        }
    }

    /// <summary>One level has its cell beside it. The table may still be wide, with the serving cell and its level thrown in.</summary>
    private List<Reading> OfOnePair(Slot[][] paired, Column[] levels)
    {
        IEnumerable<Column> taken = paired.SelectMany(set => set).Select(slot => slot.Value);
        Column[] rest = [.. levels.Except(taken).Where(level => !level.Name.IsNeighbour && level.HoldsLevels)];
        bool restAreCells = rest.Length > 1 && (2 * rest.Length >= table.All.Length || rest.Count(level => level.Name.Numbers.Length > 0) > 1);
        return restAreCells ? OrWide(paired, rest, isWideLikelier: paired[0][0].Cell[^1].Name.IsServing) : WithUsers(paired);
    }

    /// <summary>A column names cells, but no level is named after it.</summary>
    private List<Reading> OfUnpaired(Column[] ids, Column[] levels)
    {
        Slot[][] sets = [.. levels.SelectMany(level => slots.Single(level, ids))];
        if (levels.Length == 1)
        {
            return WithUsers(sets);
        }

        bool mayBeLong = HasUsers(sets[0]) && !sets[0][0].Cell[^1].Name.IsServing;
        return mayBeLong ? OrWide(sets, levels, isWideLikelier: levels.All(level => level.Role != Role.Level)) : [];
    }

    /// <summary>
    /// The levels are each one cell's, unless a column behaves like the ids of cells. Beside several levels, only addresses are that telling.
    /// </summary>
    private List<Reading> OfUnnamedCells(Column[] levels)
    {
        if (levels.Length == 0 || (levels.Length > 1 && table.Table.Header is not null))
        {
            return [];
        }

        Column level = levels[0];
        bool isMeasure = levels.Length == 1 && (table.Table.Header is null ? table.ShowsLevels : level is { Role: Role.Level, Name.IsBare: true });
        IEnumerable<Slot[]> guesses = GuessedCells(level).Where(set => levels.Length == 1 || set[0].Cell[0].HoldsAddresses);
        Slot[][] sets = [.. guesses.Where(set => isMeasure || HasUsers(set)).OrderByDescending(HasUsers)];
        return sets.Length == 0 ? [] : OrWide(sets, levels, isWideLikelier: level.Role == Role.Level && !HasUsers(sets[0]) && sets[0][0].Cell[0].IsNumeric);
    }

    /// <summary>One column for each link. Where none shows levels, the only column of numbers that is left will do, whatever its name.</summary>
    private Column[] Levels()
    {
        Column[] levels = [.. slots.Links(namedLevels).Where(level => !table.ShowsLevels || level.HoldsLevels), .. unnamedLevels];
        Column[] numeric = Array.FindAll(
            free, column => column.Role is Role.Quality or Role.Quantity or Role.Level && !column.IsText && !column.IsUnlikeLevels);
        return levels.Length == 0 && cells.Length > 0 && numeric.Length == 1 ? numeric : levels;
    }

    /// <summary>Each set of slots with its likeliest users, and only then each with its others.</summary>
    private List<Reading> WithUsers(IEnumerable<Slot[]> sets)
    {
        Reading[][] choices = [.. sets.Take(MostOffers).Select(set => new UserSearch(table, set).Find(options.UserColumns))];
        return [.. choices.Select(some => some[0]).Concat(choices.SelectMany(some => some[1..])).Take(MostOffers)];
    }

    private List<Reading> OrWide(Slot[][] sets, Column[] levels, bool isWideLikelier)
    {
        List<Reading> readings = WithUsers(sets).ConvertAll(reading => reading with { IsGuess = true });
        readings.Insert(isWideLikelier ? 0 : readings.Count, Reading.OfWide(levels));
        return readings;
    }

    /// <summary>Whether these slots leave users that have several rows, as those of a long table do.</summary>
    private bool HasUsers(Slot[] set)
    {
        var users = new UserSearch(table, set);
        return users.Groups(users.Find(options.UserColumns)[0].Ids);
    }

    private bool NamesRows(Column column) => column.Index == 0 && column.Distinct.Count == table.Rows.Count && options.UserColumns.Count == 0
        && !free.Any(other => other.Role == Role.User && other.IsNamedAsId);

    // "AP status" speaks of cells without naming them, but "cell A" names the one that "RSRP A" measures, and "Neighbour 1" that of "N1 RSRP".
    private bool NamesCells(ColumnName name) => name.Kind switch
    {
        "" => name.Others.Length == 0 && namedLevels.Any(level => level.Name.Numbers == name.Numbers
            && ((name.IsNeighbour && level.Name.IsNeighbour) || (name.IsServing && level.Name.IsServing))),
        "cell" or "site" => name.Others is "" or "pcell " or "scell " || namedLevels.Any(level => level.Name.Others == name.Others),
        "ssid" => namedLevels.Any(level => level.Name.Others == name.Others && level.Name.Numbers == name.Numbers),
        _ => name.Role == Role.Cell,
    };

    private bool CouldHoldLevels(Column column)
    {
        if ((column.Role == Role.Unknown && (table.Table.Header is null || !Vocabulary.IsIndex(column.Label)))
            || (column.Role == Role.Cell && !(column.Name.IsBare && column.CouldBeIds)))
        {
            return table.ShowsLevels ? column.HoldsLevels : column.IsNumeric;
        }

        // Only levels that stand out can overrule a name such as "Room 2". In Kismet's format, airodump-ng writes them as "BestQuality".
        bool mayBeMisnamed = column.Kind == "quality" ? !namedLevels.Any(level => level.HoldsLevels) : column.Role > Role.Level && !column.Name.IsPlain;
        return mayBeMisnamed && column.HoldsLevels && scale.LevelsStandOut && column.Kind is not ("lat" or "lon" or "x" or "y" or "z");
    }

    /// <summary>The ways to name a level's cells where no name tells them, the likeliest first: the cells' positions, and what behaves like ids.</summary>
    private IEnumerable<Slot[]> GuessedCells(Column level)
    {
        Column[] place = Array.FindAll(free, column => column.Role == Role.Coordinate && column.Name.Has(Role.Cell) && column.IsNumeric);
        Column[] candidates = Array.FindAll(free, column => column != level && CouldBeCells(column) && !NamesRows(column)
            && 2 * column.Filled >= level.Filled && column.Distinct.Count > 1 && column.Distinct.Count < Math.Max(column.Filled, MostDistinctCells));

        // The first column is more often the user's, and the cell stands close to its level. But a list of links between nodes begins with the sender.
        IEnumerable<Column[]> ids = candidates.OrderByDescending(column => column.HoldsAddresses).ThenByDescending(IsSender).ThenBy(RunsLikeUsers)
            .ThenByDescending(column => column.Index > 0).ThenByDescending(column => column.Words > 0)
            .ThenBy(column => Math.Abs(column.Index - level.Index)).Select(column => new[] { column });
        bool hasPlaces = place.Length > 1 && TypedTable.CountKeys(table.Rows, place) > 1;
        return (hasPlaces ? ids.Prepend(place) : ids).Take(MostOffers).Select(cell => new[] { new Slot(cell, level) });

        // A log stays with each of its many users for some rows, while it goes round its few cells.
        bool RunsLikeUsers(Column column) =>
            candidates.Take(MostOffers).Any(other => other.Distinct.Count < column.Distinct.Count && other.Changes > column.Changes);

        bool IsSender(Column column) => Array.Find(candidates, next => next.Index == column.Index + 1) is Column receiver
            && column.Distinct.Overlaps(receiver.Distinct) && table.Rows.All(row => row.Field(column.Index) != row.Field(receiver.Index));
    }

    /// <summary>Neighbour slots that no name tells. Their ids wander from column to column, and do not repeat within a row.</summary>
    private Slot[]? GuessedSlots(Column[] levels)
    {
        const int MostCandidates = 256;
        Column[] candidates = levels.Length < 2 || !table.ShowsLevels ? []
            : [.. free.Except(levels).Where(column => CouldBeCells(column) && !column.IsUnheard).Take(MostCandidates)];
        Column[] ids = [.. candidates.Where(one => candidates.Any(other => one != other && one.Distinct.Overlaps(other.Distinct))).TakeLast(levels.Length)];
        Slot[] guessed = [.. ids.Zip(levels.OrderBy(level => level.Index), (id, level) => new Slot([id], level))];
        return ids.Length > 0 && ids.Length == levels.Length && 10 * table.Rows.Count(RepeatsId) <= table.Rows.Count ? guessed : null;

        bool RepeatsId(SampleRow row) =>
            guessed.Where(slot => slot.Value.IsFilledIn(row) && slot.Cell[0].IsFilledIn(row)).CountBy(slot => row.Field(slot.Cell[0].Index))
                .Any(id => id.Value > 1);
    }

    private bool CouldBeCells(Column column) => column.CouldBeIds && !column.HasFractions && (table.Table.Header is null || !Vocabulary.IsIndex(column.Label))
        && (column.Role is Role.Unknown or Role.Cell || (column.Index > 0 && column.Kind is "id" or "node" or "device"));

    private InputException Error(string cause) => new(table.Table.Path, null, cause, Remedy);
}
