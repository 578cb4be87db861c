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
        "--protect", "USER=CELL", "Protect a user of a cell, which is then always on.", MemberSettings.Split);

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
        var (ids, number) = MemberSettings.Split(text);
        return (ids, parse(number));
    }

    public IEnumerable<string?> Paths(ParseResult parsed) => [parsed.GetValue(cellTable), parsed.GetValue(userTable)];

    public ReadOptions AddTo(ReadOptions options, ParseResult parsed) => new MemberSettings
    {
        CellTable = parsed.GetValue(cellTable),
        UserTable = parsed.GetValue(userTable),
        Cells = cellEdits.SelectMany(option => parsed.GetValue(option) ?? []),
        Users = userEdits.SelectMany(option => parsed.GetValue(option) ?? []),
        MinPowerDbm = parsed.GetValue(minPower),
        Protected = parsed.GetValue(protect) ?? [],
        Offsets = parsed.GetValue(offsets) ?? [],
    }.AddTo(options with { Paper = parsed.GetValue(paper) });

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
}
