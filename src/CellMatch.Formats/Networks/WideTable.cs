using CellMatch.Formats.Readings;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Networks;

/// <summary>A table with a row for each user and a column for each cell, or the other way round.</summary>
internal sealed class WideTable
{
    private readonly TypedTable typed;
    private readonly Table table;
    private readonly ValueScale scale;
    private readonly ReadOptions options;
    private readonly Doubts doubts;
    private readonly WideSearch search;
    private readonly Reading reading;
    private readonly LevelField levels;
    private readonly SparseRowsBuilder builder;
    private readonly UserPlaces places;
    private readonly List<string?> notes = [];
    private Column[] columns;

    public WideTable(TypedTable typed, ValueScale scale, ReadOptions options, Doubts doubts)
    {
        this.typed = typed;
        this.scale = scale;
        this.options = options;
        this.doubts = doubts;
        table = typed.Table;
        search = new WideSearch(typed, scale, options, options.Transpose ? Property.OfCells : Property.OfUsers);
        reading = search.Reading;
        columns = [.. reading.Values];
        levels = new LevelField(typed, scale, reading);
        builder = new SparseRowsBuilder(table.Path);

        // Columns named x and y are properties of the rows.
        places = new UserPlaces(table, options.Transpose || reading.Position is not null ? null
            : Array.Find(typed.Positions, pair => !pair.East[0].Name.Has(Role.Cell) && !pair.Columns.Intersect(columns).Any()));
    }

    /// <summary>Whether the header is the 0, 1, 2 that a data frame without names writes.</summary>
    private bool HasDefaultNames => table.Header?.SkipWhile(name => name.Length == 0).Where((name, index) => name != Selection.Number(index)).Any() == false;

    public NetworkDraft Read()
    {
        if (columns.Length == 0)
        {
            throw WithoutValues(ListSkipped(except: []));
        }

        var (rowKind, columnKind) = options.Transpose ? ((Member)Member.Cells, (Member)Member.Users) : (Member.Users, Member.Cells);
        Column[] properties = [.. reading.Used.Except([.. reading.Ids, .. columns])];
        notes.Add($"Rows are {rowKind.Noun}s, {(reading.Ids.Length > 0 ? $"named by {typed.List(reading.Ids)}" : "numbered from 1")}.");
        notes.Add(HasDefaultNames ? "The header only counts the columns from 0, so they are numbered from 1." : null);
        notes.Add(properties.Length > 0 ? $"Took {typed.List(properties)} as properties of the {rowKind.Noun}s." : null);

        var columnDoubts = new ColumnDoubts(typed, scale, options, reading);
        doubts.Add(columnDoubts.BeforeReading());
        string[] ids = ColumnIds(columnKind);
        Cell[]? cells = options.Transpose ? ReadRows(Member.Cells, Member.Cells.Create) : null;
        User[] users = options.Transpose ? [.. ids[..columns.Length].Select(Member.Users.Create)]
            : ReadRows(Member.Users, id => new User(id) { Demand = options.Demand ?? 1 });
        cells ??= [.. ids[..columns.Length].Select(Member.Cells.Create)];

        SparseRows values = builder.Take(columns.Length);
        string[] userIds = Array.ConvertAll(users, user => user.Id), cellIds = Array.ConvertAll(cells, cell => cell.Id);
        doubts.Add(options.Columns.Count > 0 ? null
            : ValueDoubts.OfColumns(values, scale, at => columns[at].Label, strays => Without([.. strays.Select(at => columns[at])])));
        doubts.Add(ValueDoubts.Of(scale));
        doubts.Add(columnDoubts.OfNoise(), new Spellings(userIds).OfTwo("user"), new Spellings(cellIds).OfTwo("cell"));
        doubts.Add(options.Transpose ? columnDoubts.OfNodes(cellIds, userIds, values) : columnDoubts.OfNodes(userIds, cellIds, values));

        NetworkDraft draft = NetworkDraft.OfMatrix(table.Path, cells, users, values, scale, options);
        draft.Ground = places.Place(users);
        draft.HasDemands = !options.Transpose;
        draft.Notes = [.. notes.OfType<string>(), .. table.Notes];
        return draft;
    }

    private string ListSkipped(Column[] except) => string.Join(
        "; ", search.Skipped.Where(group => group.Except(except).Any()).Select(group => $"{typed.List(group.Except(except))} ({group.Key})"));

    private string? NoteOnSkipped(Column[] except)
    {
        int count = search.Skipped.SelectMany(group => group).Except(except).Count();
        return count > 0 ? $"Skipped {Names.Count(count, "column")}: {ListSkipped(except)}." : null;
    }

    private Offer[] Without(Column[] strays) => strays.Length < columns.Length ? levels.Without(strays) : [];

    private InputException WithoutValues(string skipped)
    {
        foreach (SampleRow row in table.Sample)
        {
            if (Array.Find(typed.Open, column => ColumnDoubts.PacksLevels(column, row.Field(column.Index))) is Column packed)
            {
                return new InputException(
                    table.Path, table.Place(row.Line, packed.Index),
                    $"No column holds values: {Names.Quote(row.Field(packed.Index))} has more in one field than a level.",
                    "Save a row for each reading, with the user, the cell and the level in columns of their own.");
            }
        }

        bool listsPositions = ReadOption.Misfits(options, Shapes.Json).All(name => name is "--unit" or "--missing") && typed.Positions.Length > 0;
        return new InputException(
            table.Path, table.Place(table.Sample[0].Line), $"No column holds values{(skipped.Length > 0 ? ": there are only " + skipped : "")}.",
            OptionText.In("Separate the numbers by commas, semicolons or tabs, or name their columns with `columns`. For positions, use `sites-file`."))
        {
            Offers = listsPositions && options.MostFields is null ? SiteFiles.InsteadOfNetwork(table.Path, options) : [],
        };
    }

    /// <summary>The columns' names or, where they have none, their numbers without the leading ids.</summary>
    private string[] ColumnIds(Member kind)
    {
        int leading = typed.All.Take(columns[0].Index).Count(column => column == search.Index || reading.Ids.Contains(column));
        bool areUnnamed = table.Header is null || HasDefaultNames;
        var index = new IdIndex(table.Path, kind);
        foreach (Column column in columns)
        {
            string id = areUnnamed || column.Label.Length == 0 ? Selection.Number(column.Index + 1 - leading) : column.Label;
            if (!index.TryAdd(id))
            {
                throw new InputException(
                    table.Path, table.Place(table.FirstLine, column.Index), $"The {kind.Noun} id {Names.Quote(id)} is repeated.",
                    OptionText.In("Give each column its own name. If this row is not the header, name that with `header-row`."));
            }
        }

        return [.. index.Ids];
    }

    private T[] ReadRows<T>(Member<T> kind, Func<string, T> create)
    {
        List<T> rows = [];
        var index = new IdIndex(table.Path, kind);
        var key = new RowKey(table, reading.Ids);
        var lists = new AllowedCellLists(table.Path);
        CarrierWatch? carriers = options.Transpose ? new(typed, reading, options.ForPlans) : null;
        Column[] texts = [.. search.Skipped[WideSearch.Text]];
        Doubt? lateLevel = null;
        bool lastColumnIsEmpty = true;
        int emptyRows = 0;
        while (table.Read())
        {
            // Where rows are known by number, one that hears nothing must keep its place.
            for (int before = reading.Ids.Length == 0 ? table.EmptyRowsBefore : 0; before > 0; before--)
            {
                builder.EndRow();
                rows.Add(create(Selection.Number(table.RowNumber - before)));
                emptyRows++;
            }

            string id = reading.Ids.Length == 0 ? Selection.Number(table.RowNumber) : ReadId(key, index, kind);
            places.Add(rows.Count);
            rows.Add(kind.WithProperties(create(id), table, reading, lists));
            for (int at = 0; at < columns.Length; at++)
            {
                double value = levels.Read(columns[at]);
                builder.Add(at, double.IsNaN(value) ? 0 : value);
            }

            builder.EndRow();
            lastColumnIsEmpty &= table[table.Width - 1].IsEmpty;
            _ = carriers?.Add();
            if (carriers?.Channel is int channel && rows is List<Cell> cells)
            {
                cells[^1] = cells[^1] with { ChannelToday = channel };
            }

            lateLevel ??= OfLevelAmong(texts);
        }

        notes.Add(carriers?.Note);
        notes.Add(NoteOnSkipped(except: carriers?.ChannelColumns ?? []));
        if (table.Header is null && lastColumnIsEmpty && columns is [_, .., Column last] && last == typed.All[^1])
        {
            notes.Add("Every row ends with a separator, after which there is no column.");
            columns = columns[..^1];
        }

        notes.Add(emptyRows > 0 ? $"Kept {Names.Count(emptyRows, "row")} of empty fields, as {kind.Noun}s without readings." : null);
        doubts.Add(carriers?.Doubt(), lateLevel);
        return [.. rows];
    }

    // A cell that the first users do not hear may have only words there, such as "no signal". Names of rooms have many.
    private Doubt? OfLevelAmong(Column[] texts)
    {
        const int MostWords = 2;
        foreach (Column text in texts)
        {
            if (levels.HoldsLevel(text) && FirstWords(text) is { Length: <= MostWords } words)
            {
                return new Doubt(
                    $"{typed.List(text)} begins with text, but holds levels further down.", "Say whether it is a cell.",
                    words.Select(ValueDoubts.AsUnheard).Aggregate((first, second) => first.Then(second)), typed.Without(text))
                {
                    Place = table.Place(table.Line, text.Index),
                };
            }
        }

        return null;

        string[] FirstWords(Column text) =>
            [.. table.Sample.Where(row => row.Kind(text.Index) == FieldKind.Text).Select(row => row.Field(text.Index)).Distinct()];
    }

    private string ReadId(RowKey key, IdIndex index, Member kind)
    {
        int first = reading.Ids[0].Index;
        string id = key.Read().ToString();
        if (id.Length == 0)
        {
            throw table.Error(first, $"The row names no {kind.Noun}.", "Fill the field in, or delete the row if it holds totals or remarks.");
        }

        if (!index.TryAdd(id))
        {
            // A fingerprint set has many scans of each place. Ids that the user named are not offered away.
            throw table.Error(
                first, $"The {kind.Noun} id {Names.Quote(id)} is repeated.",
                OptionText.In("Give each row its own id, or leave that column out with `skip-columns`. ")
                + OptionText.In("If each row is one reading, give `user-column`, `cell-column` and `value-column`."),
                options.UserColumns.Count + options.CellColumns.Count > 0 ? []
                    : [typed.Without(reading.Ids) with { Reading = $"With a {kind.Noun} for each row" }]);
        }

        return index.Ids.Count > 1 && Vocabulary.IsTotal(id)
            ? throw table.Error(first, $"The row {Names.Quote(id)} looks like a row of totals, not a {kind.Noun}.", "Delete it, or rename it.") : id;
    }
}
