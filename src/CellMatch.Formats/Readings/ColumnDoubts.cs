using System.Text.RegularExpressions;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Readings;

/// <summary>What a table's names and first rows say against a reading of it. Each method is one doubt, and gives null where it does not arise.</summary>
internal sealed partial class ColumnDoubts(TypedTable table, ValueScale scale, ReadOptions options, Reading reading)
{
    /// <summary>LTE's 20 MHz, and a noise below which no receiver's whole band lies.</summary>
    private const double Subcarriers = 1200, QuietestBandDbm = -115;

    private readonly Column[] values = [.. reading.Values];

    // Such as "[-54, -63]", "ap1=-70" and "02:00:00:00:00:0a:-70". Coordinates have more decimals.
    [GeneratedRegex(@"[\[:=,;] ?-(?:[2-9]\d|1[0-4]\d)(?:\.\d\d?)?(?![\d.])", RegexOptions.CultureInvariant)]
    private static partial Regex PackedLevel { get; }

    /// <summary>Whether a field holds levels among other text, or in a list.</summary>
    public static bool PacksLevels(Column column, string field) =>
        column.Role is not (Role.Coordinate or Role.Quality or Role.Quantity) && PackedLevel.IsMatch(field) && PositionColumns.Pair(field) is null;

    /// <summary>Rows of several kinds under no header, such as a phone's log of all its sensors. It arises before any reading is sought.</summary>
    public static Doubt? OfKinds(TypedTable table, ValueScale scale)
    {
        const int LeadingColumns = 3, MostKinds = 32;
        foreach (Column column in table.All.Take(table.Table.Header is null ? LeadingColumns : 0)
            .Where(column => column.IsText && column.Distinct.Count <= MostKinds))
        {
            (string Word, string Shape)[] kinds =
                [.. table.Rows.GroupBy(row => row.Field(column.Index)).Where(rows => rows.Count() > 1).OrderByDescending(rows => rows.Count())
                    .Select(rows => (rows.Key, Shape(rows)))];
            if (kinds.Any(one => kinds.Any(other => one.Shape.Zip(other.Shape).Any(pair => pair is ('L', 'n' or 't')))))
            {
                return new Doubt(
                    $"Its rows are of several kinds, by {table.List(column)}: {Names.List([.. column.Distinct])}.", "Keep the kind that holds the readings.",
                    [.. kinds.Where(kind => kind.Shape.Contains('L') && new ColumnName(kind.Word).Role is not (Role.Quality or Role.Quantity))
                        .Select(kind => table.Only(column, kind.Word))]);
            }
        }

        return null;

        // For each field, whether the rows have levels there, other numbers or text. What may be a marker says nothing.
        string Shape(IEnumerable<SampleRow> rows) => string.Concat(Enumerable.Range(0, Math.Min(MostKinds, rows.First().Fields.Length))
            .Select(at => rows.Select(row => Letter(row, at)).Where(letter => letter != '?').Distinct().ToArray() is [char all] ? all : '?'));

        char Letter(SampleRow row, int at) => row.Value(at) switch
        {
            double.NaN => row.Kind(at) == FieldKind.Text ? 't' : '?',
            double value when scale.StrengthOf(value) == Strength.Weak => 'L',
            double value => value is 0 or -1 || scale.IsUsualMarker(value) || scale.StrengthOf(value) == Strength.Middling ? '?' : 'n',
        };
    }

    /// <summary>The doubts that need no more than the first rows.</summary>
    public Doubt?[] BeforeReading() => reading.IsLong ? [OfQuantity(), OfUnit(), OfDbw(), OfNeighbours(), OfIdKinds(), OfLists(), OfScans()]
        : options.Columns.Count > 0 || options.Transpose ? [OfHeader(), OfDbw()]
        : [OfHeader(), OfDbw(), OfRows(), OfGrid(), OfAxes(), OfLists(), new RivalDoubts(table, scale, values).Doubt()];

    /// <summary>RSRP is the power of one subcarrier, so it needs the noise of one.</summary>
    public Doubt? OfNoise()
    {
        double noise = options.Noise?.Dbm ?? double.NegativeInfinity, strongest = scale.Sign > 0 ? scale.Max : -scale.Min;
        bool isDrowned = scale is { Unit: ValueUnit.Dbm, HasRealLevels: true } && noise > QuietestBandDbm && double.IsFinite(strongest)
            && strongest < noise + Math.Max(0, options.Threshold?.Db ?? 0);
        string narrow = NumberText.Exact(Math.Round(noise - Decibels.FromLinear(Subcarriers), 1));
        return !isDrowned || !values.Any(value => value.Kind == "rsrp") ? null : new Doubt(
            $"RSRP is the power of one subcarrier, and a noise of {NumberText.Brief(noise)} dBm, as over a whole band, drowns every reading.",
            "Give the noise of one subcarrier.",
            new Offer("With the noise of one of the 1,200 subcarriers of 20 MHz", OptionChange.Set("--noise-dbm", narrow)))
        {
            Literal = "with that noise",
        };
    }

    /// <summary>The links of a mesh have the same nodes at both ends. Numbers may be shared by chance, but then some user hears its namesake.</summary>
    public Doubt? OfNodes(IReadOnlyList<string> users, IReadOnlyList<string> cells, SparseRows levels)
    {
        bool areEnds = reading.IsLong
            && reading.Cells.All(cell => cell.Role != Role.Cell || cell.Name.Words.Exists(word => word is "src" or "sender" or "tx" or "transmitter"));
        HashSet<string> nodes = [.. cells.Where(cell => areEnds || !NumberText.TryParse(cell, out _))];
        string? both = null;
        for (int user = 0; user < users.Count; user++)
        {
            foreach (int cell in nodes.Contains(users[user]) ? levels.ColumnsOf(user) : [])
            {
                if (cells[cell] == users[user])
                {
                    return null;
                }

                both ??= users[user];
            }
        }

        return both is null ? null : new Doubt(
            $"Ids such as {Names.Quote(both)} are both users and cells, as the nodes of a mesh are.", "Keep only the links from one set of nodes to another.")
        {
            Kind = "mesh",
            Literal = "so that a node may send and receive in one slot",
        };
    }

    private Doubt? OfQuantity() => values[0].Role is not (Role.Quality or Role.Quantity) || values[0].Kind == "quality" ? null : new Doubt(
        $"{table.List(values[0])} is no received power, gain or loss.", OptionText.In("Export RSRP, RSSI or the path loss, and name its column with `value-column`."));

    private Doubt? OfUnit()
    {
        // ns-3 writes a path loss with the sign of a gain.
        Column value = values[0];
        if (value.Role != Role.Level || scale.Suits(value.Kind) || (value is { Kind: "loss", Max: < 0 } && scale.Unit == ValueUnit.Db))
        {
            return null;
        }

        ValueUnit[] units = (value.Kind, scale.IsInDecibels) switch
        {
            ("loss", _) => value.Max < 0 ? [ValueUnit.Db] : [ValueUnit.LossDb, ValueUnit.LossLinear],
            ("gain", bool inDb) => [inDb ? ValueUnit.Db : ValueUnit.Linear],
            (_, true) => [ValueUnit.Dbm],
            _ => [ValueUnit.Watt, ValueUnit.Milliwatt],
        };
        return new Doubt($"{table.List(value)} is not named like a {scale.Name}.", "Check the unit.", [.. units.Select(ValueDoubts.As)])
        {
            Literal = $"with each value as a {scale.Name}",
        };
    }

    private Doubt? OfDbw() =>
        scale.Unit != ValueUnit.Dbm || Array.Find(values, value => value.Name.Key.EndsWith("dbw", StringComparison.Ordinal)) is not Column dbw
        ? null : new Doubt($"{table.List(dbw)} is named as in dBW, not dBm.", "Add 30 to its values and rename it.");

    private Doubt? OfGrid() => table.All[0].Name.Key is not ("xy" or "yx") || !values.All(value => NumberText.TryParse(value.Label, out _)) ? null : new Doubt(
        $"{table.List(table.All[0])} in the corner marks a map of one cell, whose columns are places too.",
        "Save a row for each place, and a column for each cell.");

    // Negative coordinates may look like levels. Cells may be lettered up to X and Y.
    private Doubt? OfAxes() => table.Positions.SelectMany(pair => pair.Columns).Intersect(values)
        .Where(axis => axis.Label.Length > 1 && !axis.Name.Has(Role.Cell)).ToArray() is not [_, _, ..] axes ? null
        : new Doubt($"{table.List(axes)} are named like coordinates.", "Leave such columns out.", table.Without(axes))
        {
            Literal = "with every column as a cell",
        };

    // A number alone marks a neighbour where columns of cells have numbers too; otherwise it may count antennas.
    private Doubt? OfNeighbours()
    {
        ColumnName read = values[0].Name;
        bool numbersSlots = table.Open.Any(cell => cell is { Role: Role.Cell, Name.Numbers: not "" });
        Column[] unread = Array.FindAll(
            table.Open, column => column is { Role: Role.Level, HoldsLevels: true } && !values.Any(value => ShareSlot(value, column))
            && (column.Name.Technology == read.Technology || column.Name.Technology.Length == 0 || (read.Technology.Length == 0 && values.Length == 1))
            && (column.Name.IsNeighbour || (numbersSlots && column.Name.Others == read.Others)));
        return LeftOut(unread, OptionText.In("If columns name their cells, list those in `cell-column` and the levels in `value-column`."));

        static bool ShareSlot(Column one, Column other) => one.Name.IsNeighbour == other.Name.IsNeighbour && one.Name.Numbers == other.Name.Numbers;
    }

    private Doubt? OfLists() => LeftOut(
        [.. table.Open.Except(reading.Used).Where(column => scale.LevelsStandOut && column.IsText
            && 2 * column.Distinct.Count(field => PacksLevels(column, field)) > column.Distinct.Count)],
        "Save a row for each reading, with the user, the cell and the level in columns of their own.");

    private Doubt? LeftOut(Column[] unread, string remedy) => unread.Length == 0 ? null : new Doubt(
        $"The levels in {table.List(unread)} would be left out, and with them any interference that they show.", remedy,
        table.Without(unread) with { Reading = $"Without {table.List(unread)}, and so without that interference" });

    private Doubt? OfIdKinds()
    {
        Column first = reading.Slots[0].Cell[^1], last = reading.Slots[^1].Cell[^1];
        bool areAlike = first.Kind == last.Kind || last.Filled == 0 || reading.Slots.Skip(1).Any(slot => first.Distinct.Overlaps(slot.Cell[^1].Distinct));
        return areAlike ? null : new Doubt(
            $"{table.List(first, last)} may hold different kinds of id, so that one cell would count as two.",
            OptionText.In("Name columns of one kind with `cell-column`."))
        {
            Literal = "with each id as a cell",
        };
    }

    // A scanner goes round the cells that it hears. A log of the serving cell stays with one for a while.
    private Doubt? OfScans()
    {
        int rows = table.Rows.Count;
        bool goesRound = reading is { IsOneUser: false, Ids: [] or [.., { Role: Role.Time }], Slots: [{ Cell: [{ Kind: not ("pci" or "cellid") } cell] }] }
            && options.UserColumns.Count == 0 && 2 * cell.Changes > rows && 2 * cell.Distinct.Count <= rows
            && (reading.Ids.Length == 0 || 10 * TypedTable.CountKeys(table.Rows, reading.Ids) > 9 * rows);
        if (!goesRound)
        {
            return null;
        }

        // It may have stood at each of some distances for a while.
        Column[] places = [.. table.Open.Where(column => column.Kind == "distance" && column.Changes > 0 && 2 * column.Changes < rows).Take(1)];
        return new Doubt(
            $"No column groups the readings of {table.List(reading.Cells)} into scans, so each would be a user that hears no other cell.",
            "If the receiver moved, add a column that numbers its places or scans.",
            (reading with { Ids = places, IsOneUser = places.Length == 0 }).AsOffer(table))
        {
            Literal = "with a user for each reading",
        };
    }

    // Cells are often named by numbers: whole and distinct ones, unlike the rows below.
    private Doubt? OfHeader()
    {
        double[] first = [.. values.Select(column => table.Rows[0].Value(column.Index))];
        if (table.Table.Header is not null || options.HeaderRow is not null || first.Length < 2 || table.Rows.Count < 3 || !first.All(double.IsInteger)
            || first.Min() < 0 || first.Distinct().Count() < first.Length)
        {
            return null;
        }

        double[] below =
            [.. table.Rows.Skip(1).SelectMany(row => values.Select(column => row.Value(column.Index))).Where(value => double.IsFinite(value) && value != 0)];
        double least = below.DefaultIfEmpty().Min(), most = below.DefaultIfEmpty().Max();
        bool isUnlike = 4 * below.Count(double.IsInteger) < below.Length || 2 * first.Count(value => value < least / 2 || value > 2 * most) >= first.Length;
        long line = table.Table.FirstLine;
        return !isUnlike ? null : new Doubt(
            "The first row holds whole numbers that are unlike the values below, as the numbers of cells are.", "Say whether it is the header.",
            new Offer("With that row as the header", OptionChange.Set("--header-row", Selection.Number(line))))
        {
            Place = table.Table.Place(line),
            Literal = "with that row as values",
        };
    }

    // "RX1" and "station 2" may be fixed receivers, which stand for cells, unless the rows are "AP1" and "AP2".
    private Doubt? OfRows()
    {
        bool rowsAreCells = reading.Ids is [{ Role: Role.Unknown } id] && id.Distinct.All(name => new ColumnName(name).Role == Role.Cell);
        bool columnsAreUsers = values.All(column => column is { Role: Role.Unknown, Name.Others: "" } && column.Name.Has(Role.User)
            && (rowsAreCells || column.Name.Words[0] is "user" or "ue"));
        string? sign = reading.Ids is [{ Kind: "cell" or "cellid" or "pci" or "bssid" }] ? $"The rows are named by {table.List(reading.Ids)}, as cells are."
            : columnsAreUsers ? $"The columns {table.List(values)} are named as users are." : null;
        return sign is null || options.UserColumns.Count > 0 ? null
            : new Doubt(sign, "Say whether the rows are cells.", new Offer("With rows as cells", OptionChange.Flag("--transpose")))
            {
                Literal = "with rows as users",
            };
    }
}
