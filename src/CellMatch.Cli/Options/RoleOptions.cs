using System.CommandLine;
using CellMatch.Formats;
using CellMatch.Formats.Networks;

namespace CellMatch.Cli.Options;

/// <summary>The options that give single cells and users their roles, levels and weights. An id may be a pattern, a range or a list.</summary>
internal sealed class RoleOptions
{
    private readonly Option<bool> paper = new("--paper")
    {
        Description = "The matrix is the paper's G: linear gains with the macro pair first, and the paper's levels by default.",
    };

    private readonly Option<string> cellTable = CommonOptions.Parsed("--cell-table", "FILE", TableHelp(MemberProperties.OfCells), text => text);

    private readonly Option<string> userTable = CommonOptions.Parsed("--user-table", "FILE", TableHelp(MemberProperties.OfUsers), text => text);

    private readonly Option<(string User, string Cell)[]> protect = CommonOptions.Repeated(
        "--protect", "USER=CELL", "Protect a user of a cell, which is then always on.", Split);

    private readonly Option<double?> minPower = CommonOptions.Level(
        "--min-power-dbm", "Under power control, the least power of an active cell that has none of its own.");

    private readonly Option<(string Ids, double Db)[]> offsets = CommonOptions.Repeated(
        "--cell-offset-db", "ID=X", "Turn a cell up by X dB, or down if X is negative. Everybody then receives it that much more or less.",
        text => Split(text, OptionValues.Level));

    private readonly Option<Edit<Cell>[]>[] cellEdits;
    private readonly Option<Edit<User>[]>[] userEdits;

    public RoleOptions(Command command)
    {
        cellEdits = OptionsOf(Member.Cells, MemberProperties.OfCells);
        userEdits = OptionsOf(Member.Users, MemberProperties.OfUsers);
        command.AddAll([paper, protect, minPower, offsets, .. cellEdits, .. userEdits, cellTable, userTable]);
    }

    /// <summary>The one of them that needs a file of gains.</summary>
    public Option Paper => paper;

    /// <summary>Whether, in the networks read so far, <c>--user-weight</c> gave a weight of 0 or replaced one.</summary>
    public bool WeightsSelectUsers { get; private set; }

    /// <summary>An ID=X of an option.</summary>
    public static (string Ids, double Value) Split(string text, Func<string, double> parse)
    {
        var (ids, number) = Split(text);
        return (ids, parse(number));
    }

    public IEnumerable<string?> Paths(ParseResult parsed) => [parsed.GetValue(cellTable), parsed.GetValue(userTable)];

    /// <summary>The tables apply first, so that the command line has the last word.</summary>
    public ReadOptions AddTo(ReadOptions options, ParseResult parsed)
    {
        List<Edit<Cell>> cells = Edits(parsed, Member.Cells, cellTable, cellEdits, options);
        List<Edit<User>> users = Edits(parsed, Member.Users, userTable, userEdits, options);
        if (parsed.GetValue(minPower) is double least)
        {
            cells.Add(Member.Cells.Change("*", cell => cell.AlwaysOn ? cell : cell with { MinPower = cell.MinPower ?? Power.FromDbm(least) }));
        }

        foreach (var (userIds, cellId) in parsed.GetValue(protect) ?? [])
        {
            // Cells are edited before users, so by then this is the id as the file spells it.
            string serving = cellId;
            cells.Add(Member.Cells.Change(cellId, cell =>
            {
                serving = cell.Id;
                return cell with { AlwaysOn = true };
            }));
            users.Add(Member.Users.Change(userIds, user => user with { ServedBy = serving }));
        }

        return options with
        {
            Paper = parsed.GetValue(paper),
            CellEdits = cells,
            UserEdits = users,
            CellOffsets = parsed.GetValue(offsets) is [_, ..] given ? (members, path) => Offsets(given, members, path) : null,
        };
    }

    // Where a cell is named twice the last word holds, as with the other options.
    private static double[] Offsets((string Ids, double Db)[] given, Cell[] cells, string path)
    {
        string[] names = Array.ConvertAll(cells, cell => cell.Id);
        var offsetsDb = new double[cells.Length];
        foreach (var (ids, db) in given)
        {
            Selection.Pick(names, [ids], path, Member.Cells.Noun).ForEach(cell => offsetsDb[cell] = db);
        }

        return offsetsDb;
    }

    private static List<Edit<T>> Edits<T>(ParseResult parsed, Member<T> kind, Option<string> table, Option<Edit<T>[]>[] inline, ReadOptions options) =>
        [.. parsed.GetValue(table) is string path ? [PropertyTable.Edit(kind, path, options)] : Array.Empty<Edit<T>>(),
            .. inline.SelectMany(option => parsed.GetValue(option) ?? [])];

    private static string TableHelp(MemberProperty[] properties) =>
        $"A table with id and any of {string.Join(", ", properties.Select(property => property.Name))}, x, y.";

    private Option<Edit<T>[]>[] OptionsOf<T>(Member<T> kind, MemberProperty<T>[] properties) =>
    [
        .. properties.Where(property => property.Help is not null).Select(property => property.Kind == PropertyKind.Flag
            ? CommonOptions.Repeated(property.Option, "ID", property.Help!, ids => kind.Change(ids, member => property.Set(member, true)))
            : CommonOptions.Repeated(property.Option, "ID=X", property.Help!, text => Setting(kind, property, text))),
    ];

    private Edit<T> Setting<T>(Member<T> kind, MemberProperty<T> property, string text)
    {
        var (ids, value) = Split(text, number => OptionValues.Of(property, number));
        return kind.Change(ids, member =>
        {
            WeightsSelectUsers |= ReferenceEquals(property, MemberProperties.UserWeight) && (value == 0 || property.Get(member) is 0.0);
            return property.Set(member, value);
        });
    }

    private static (string, string) Split(string text) =>
        text.LastIndexOf('=') is > 0 and int at && at < text.Length - 1 ? (text[..at], text[(at + 1)..])
        : throw new UsageException($"{Names.Quote(text)} is not an id and a value joined by '='.");
}
