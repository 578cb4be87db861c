using CellMatch.Formats.Networks;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;
using CellMatch.Radio;

namespace CellMatch.Formats.Sites;

/// <summary>A list of sites or of users, with what the scenario's keys say about reading it.</summary>
internal sealed class PointFile
{
    /// <summary>Among the columns, the word for a role that no column has.</summary>
    public const string NoColumn = "none";

    private readonly Dictionary<string, string> columns = [];
    private readonly ListKeys keys;

    /// <param name="path">The file.</param>
    /// <param name="fields">What it lists.</param>
    /// <param name="scenario">The keys.</param>
    public PointFile(string path, StationFields fields, Scenario scenario)
    {
        Path = path;
        Fields = fields;
        keys = fields.Keys;
        Unit = Enum.TryParse(scenario.Given(ScenarioKeys.Coordinates) as string, ignoreCase: true, out CoordinateUnit stated) ? stated : null;
        Area = scenario.Given(ScenarioKeys.Area) is string box ? Box.Parse(path, box) : null;
        Table = new TableOptions
        {
            Sheet = scenario.Given(keys.Sheet) as string,
            HeaderRow = (int?)(scenario.Given(keys.HeaderRow) as long?),
            Where = Conditions(scenario.Given(keys.Where) as string ?? ""),
            WhereOption = keys.Where.Option,
            SheetOption = keys.Sheet.Option,
            EncodingOption = keys.Encoding.Option,
            Encoding = scenario.Given(keys.Encoding) is not string name ? null : TextFile.FindEncoding(name)
                ?? throw new InputException(path, null, $"The encoding {Names.Quote(name)} is not known.", "Give a name such as windows-1250 or gbk."),
        };
        string roles = scenario.Given(keys.Columns) as string ?? "";
        foreach (string item in roles.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            AddColumn(item);
        }
    }

    public string Path { get; }

    public StationFields Fields { get; }

    /// <summary>The unit of the positions; null to go by the column names or the format.</summary>
    public CoordinateUnit? Unit { get; }

    /// <summary>Where a point must lie to be read; null for anywhere.</summary>
    public Box? Area { get; }

    public TableOptions Table { get; }

    /// <summary>The option that names columns, such as --sites-columns.</summary>
    public string ColumnsOption => keys.Columns.Option;

    /// <summary>A column as it can be written for a role: by its name if that is plain and its own, or else by its number.</summary>
    public static string Mention(IReadOnlyList<string> labels, int column) =>
        labels[column] is { Length: > 0 } name && name != NoColumn && !name.Any(",;+=*?".Contains) && labels.Count(label => label == name) == 1
            ? name : Numbered(labels, column);

    /// <summary>The columns that the user gave a role: null if nothing is said, and none if the role is to stay empty.</summary>
    public int[]? Columns(string role, IReadOnlyList<string> labels)
    {
        if (!columns.TryGetValue(role, out string? text))
        {
            return null;
        }

        return text == NoColumn ? [] : [.. Selection.Pick(labels, labels.Contains(text) ? [text] : text.Split('+', StringSplitOptions.TrimEntries), Path, "column")];
    }

    /// <summary>A way to read the file with further roles given, such as "id=none".</summary>
    public Offer With(string reading, string roles) => new(reading, OptionChange.Add(ColumnsOption, roles));

    // Among names that are numbers, a bare number is a name.
    private static string Numbered(IReadOnlyList<string> labels, int column) =>
        (labels.Any(label => label.Length > 0 && label.All(char.IsAsciiDigit)) ? "#" : "") + Selection.Number(column + 1);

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
        string[] roles = [.. PositionColumns.Roles, .. Fields.Names.Values.Select(names => names[0])];
        if (item.Split('=', 2, StringSplitOptions.TrimEntries) is not [string given, { Length: > 0 } column])
        {
            throw new InputException(
                Path, null, $"{ColumnsOption} {Names.Quote(item)} is not a role and a column joined by '='.", "Write it as lat=7,lon=6,id=name.");
        }

        string role = Array.Find(roles, role => ColumnNames.Key(role) == ColumnNames.Key(given))
            ?? throw new InputException(Path, null, $"{ColumnsOption} has no role {Names.Quote(given)}.", $"Use one of {Names.List(roles, roles.Length)}.");
        columns[role] = column;
    }
}
