using CellMatch.Formats.Networks;
using CellMatch.Formats.Readings;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;
using CellMatch.Radio;

namespace CellMatch.Formats.Sites;

/// <summary>A list of sites or of users, with what the scenario's keys say about reading it.</summary>
internal sealed class PointFile
{
    /// <summary>Among the columns, the word for a role that no column has.</summary>
    public const string NoColumn = "none";

    /// <summary>The roles by which a user names the columns of a position.</summary>
    public static readonly string[] PositionRoles = ["lat", "lon", "x", "y", "lat_lon", "lon_lat"];

    private readonly Dictionary<string, string> columns = [];

    /// <param name="path">The file.</param>
    /// <param name="listsSites">Whether it lists sites, and not users.</param>
    /// <param name="scenario">The keys.</param>
    public PointFile(string path, bool listsSites, Scenario scenario)
    {
        Path = path;
        ListsSites = listsSites;
        IsForPlans = scenario.IsForPlans;
        IsLiteral = scenario.Given(ScenarioKeys.Literal) is true;
        Doubts = new Doubts(path, IsLiteral);
        Unit = Enum.TryParse(scenario.Given(ScenarioKeys.Coordinates) as string, ignoreCase: true, out CoordinateUnit stated) ? stated : null;
        Area = scenario.Given(ScenarioKeys.Area) is string box ? Box.Parse(path, box) : null;
        Table = new TableOptions
        {
            Prefix = $"--{Noun}s-",
            Sheet = scenario.Given(Keys.Sheet) as string,
            HeaderRow = (int?)(scenario.Given(Keys.HeaderRow) as long?),
            Where = Conditions(scenario.Given(Keys.Where) as string ?? ""),
            Encoding = scenario.Given(Keys.Encoding) is not string name ? null : TextFile.FindEncoding(name)
                ?? throw new InputException(path, null, $"The encoding {Names.Quote(name)} is not known.", "Give a name such as windows-1250 or gbk."),
            Doubts = Doubts,
        };
        string roles = scenario.Given(Keys.Columns) as string ?? "";
        Array.ForEach(roles.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries), AddColumn);
    }

    public string Path { get; }

    public bool ListsSites { get; }

    public string Noun => ListsSites ? "site" : "user";

    public Member Kind => ListsSites ? Member.Cells : Member.Users;

    public ListKeys Keys => ListsSites ? ScenarioKeys.SitesList : ScenarioKeys.UsersList;

    /// <summary>The columns that may give the ids, the likeliest first.</summary>
    public string[] IdNames => ListsSites ? ["id", "cell_id", "cell", "site_id", "site"] : ["id", "user_id", "user", "ue_id", "ue"];

    public Property[] Properties => field ??= ListsSites ? ListProperties.OfSites(System.IO.Path.GetDirectoryName(Path) ?? "") : ListProperties.OfUsers;

    /// <inheritdoc cref="Scenario.IsForPlans"/>
    public bool IsForPlans { get; }

    public bool IsLiteral { get; }

    public Doubts Doubts { get; }

    /// <summary>The unit of the positions; null to go by the column names or the format.</summary>
    public CoordinateUnit? Unit { get; }

    /// <summary>Where a point must lie to be read; null for anywhere.</summary>
    public Box? Area { get; }

    public TableOptions Table { get; }

    /// <summary>The columns that the user gave a role: null if nothing is said, and none if the role is to stay empty.</summary>
    public Column[]? Columns(string role, TypedTable table) => !columns.TryGetValue(role, out string? text) ? null
        : text == NoColumn ? [] : table.Pick(table.Table.Labels.Contains(text) ? [text] : text.Split('+', StringSplitOptions.TrimEntries));

    /// <summary>A way to read the file with further roles given, such as "id=none".</summary>
    public Offer With(string reading, string roles) => new(reading, OptionChange.Add(Keys.Columns.Option, roles));

    // A semicolon starts a further condition only where one follows, so that a value may hold one too.
    private static List<string> Conditions(string text)
    {
        List<string> conditions = [];
        foreach (string part in text.Split(';', StringSplitOptions.RemoveEmptyEntries))
        {
            if (conditions.Count == 0 || part.Contains('=', StringComparison.Ordinal))
            {
                conditions.Add(part.Trim());
            }
            else
            {
                conditions[^1] += ";" + part;
            }
        }

        return conditions;
    }

    private void AddColumn(string item)
    {
        string[] roles = [.. PositionRoles, "id", "name", .. Properties.SelectMany(property => property.InEachUnit).Select(property => property.Name)];
        if (item.Split('=', 2, StringSplitOptions.TrimEntries) is not [string given, { Length: > 0 } column])
        {
            throw new InputException(
                Path, null, $"{Keys.Columns.Spelled} {Names.Quote(item)} is not a role and a column joined by '='.", "Write it as lat=7,lon=6,id=name.");
        }

        string role = Array.Find(roles, role => Vocabulary.Key(role) == Vocabulary.Key(given))
            ?? throw new InputException(
                Path, null, $"{Keys.Columns.Spelled} has no role {Names.Quote(given)}.", $"Use one of {Names.List(roles, roles.Length)}.");
        columns[role] = column;
    }
}
