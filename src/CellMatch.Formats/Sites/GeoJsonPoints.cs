using System.Text.Json;
using CellMatch.Formats.Json;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Sites;

/// <summary>
/// The Point features of a GeoJSON FeatureCollection (RFC 7946), or a lone Feature. A third coordinate is an altitude, and
/// is not used.
/// </summary>
internal sealed class GeoJsonPoints : PointSource
{
    // The parsed document takes several times the text, and more where the values are short.
    private const int MostBytes = 64 << 20, MostValues = 6_000_000, MostProperties = 1000;

    private const string FeatureId = "id";

    private static readonly JsonDocumentOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Limits.Nesting,
        AllowDuplicateProperties = false,
    };

    private readonly string path;
    private readonly JsonDocument document;
    private readonly JsonElement[] features;
    private readonly string[] names;
    private readonly GeoJsonSystem system;
    private readonly RowFilter[] filters;
    private readonly string? textNote;
    private int at = -1, kept;

    public GeoJsonPoints(TextFile text, PointFile file)
        : base(file.Path)
    {
        path = file.Path;
        if (file.Table.HeaderRow is not null)
        {
            throw new InputException(path, null, "It is GeoJSON, which has no header row.", $"Leave out {file.Fields.Keys.HeaderRow.Option}.");
        }

        document = Parse(text);
        textNote = text.Note;
        JsonElement root = document.RootElement;
        features = Member(root, "features") is { ValueKind: JsonValueKind.Array } list
            ? list.GetArrayLength() <= Limits.Users ? [.. list.EnumerateArray()] : throw Limits.Exceeded(path, null, Limits.Users, "features")
            : Member(root, "geometry").ValueKind == JsonValueKind.Object ? [root]
            : throw new InputException(path, null, "It is not a GeoJSON FeatureCollection.",
                "Export the layer as GeoJSON, with a Point for each feature.");
        names = Decoded(() => features.Select(feature => Member(feature, "properties"))
            .Where(properties => properties.ValueKind == JsonValueKind.Object)
            .SelectMany(properties => properties.EnumerateObject().Select(property => property.Name))
            .Distinct(StringComparer.OrdinalIgnoreCase).Take(MostProperties + 1).ToArray());
        if (names.Length > MostProperties)
        {
            throw Limits.Exceeded(path, null, MostProperties, "properties");
        }

        names = UsesFeatureIds(file.Fields) ? [.. names.Union([FeatureId], StringComparer.OrdinalIgnoreCase)] : names;
        filters = [.. file.Table.Where.Select(condition => new RowFilter(path, file.Table.WhereOption, condition, names))];
        string? crs = SystemName(Member(root, "crs")) ?? SystemName(Member(Member(features.FirstOrDefault(), "geometry"), "crs"));
        system = GeoJsonSystem.Of(file, crs, crs is null ? [] : [.. features.Select(PointOf).OfType<Position>()]);
    }

    public override IReadOnlyList<string> Fields => names;

    public override CoordinateUnit? Unit => system.Unit;

    public override string Origin => "GeoJSON points";

    public override IEnumerable<string> Notes =>
        new[] { system.Note, filters.Length > 0 ? RowFilter.Note(filters, kept, features.Length - kept) : null, textNote }.OfType<string>();

    public override Position? Point
    {
        get
        {
            if (PointOf(features[at]) is Position point)
            {
                return system.Convert(point);
            }

            JsonElement geometry = Member(features[at], "geometry"), coordinates = Member(geometry, "coordinates");
            if (geometry.ValueKind == JsonValueKind.Null || (coordinates.ValueKind == JsonValueKind.Array && IsPoint(geometry) && IsEmpty(coordinates)))
            {
                return null;
            }

            string type = AsText(Member(geometry, "type"));
            throw IsPoint(geometry) ? Error(null, "Its coordinates are not two numbers.", "Write them as [longitude, latitude].")
                : Error(null, type.Length == 0 ? "It has no geometry." : $"Its geometry is a {Names.Quote(type)}.", "Make it a single Point, or delete it.");

            static bool IsEmpty(JsonElement list) => list.EnumerateArray().All(item => item.ValueKind == JsonValueKind.Null);
        }
    }

    /// <summary>Whether a JSON file is GeoJSON, by its name or its beginning. A network has no key "type".</summary>
    public static bool Recognises(TextFile file)
    {
        const string Key = "\"type\"";
        int type = file.Head.IndexOf(Key, StringComparison.Ordinal);
        ReadOnlySpan<char> value = type < 0 ? [] : file.Head.AsSpan(type + Key.Length).TrimStart(": \t\r\n");
        return file.Extension == ".geojson" || value.StartsWith("\"Feature") || value.StartsWith("\"Point");
    }

    public override bool Read()
    {
        for (at++; at < features.Length; at++)
        {
            if (filters.All(filter => filter.Keeps(Text(filter.Column))))
            {
                kept++;
                return true;
            }
        }

        return filters.Length > 0 && kept == 0 ? throw RowFilter.NothingKept(filters) : false;
    }

    public override string Text(int field) => AsText(Value(field));

    public override double Number(int field) => AsNumber(Value(field))
        ?? throw Error(field, $"{Names.Quote(Text(field))} is not a number.", "Write a plain number such as 12.5, or null.");

    public override string Place(int? field = null) => $"feature {at + 1}{(field is int named ? $", property {Names.Quote(names[named])}" : "")}";

    public override void Dispose() => document.Dispose();

    private static JsonDocument Parse(TextFile file)
    {
        var text = new MemoryStream();
        using Stream source = file.Utf8();
        var block = new byte[1 << 16];
        for (int count; (count = source.Read(block)) > 0;)
        {
            text.Write(block, 0, text.Length + count <= MostBytes ? count : throw Limits.Exceeded(file.Path, null, MostBytes, "bytes of GeoJSON"));
        }

        // Every value but the first follows a comma or an opening bracket.
        ReadOnlyMemory<byte> json = text.GetBuffer().AsMemory(0, (int)text.Length);
        if (json.Span.CountAny(",[{"u8) > MostValues)
        {
            throw Limits.Exceeded(file.Path, null, MostValues, "values");
        }

        try
        {
            return JsonDocument.Parse(json, Options);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw JsonText.NotJson(file.Path, error is JsonException { LineNumber: long line } ? $"line {line + 1}" : null, error);
        }
    }

    /// <summary>
    /// A feature's own id stands in for a property "id". But pandas and GIS programs write a row's index there, so whole numbers
    /// give way to a property that names every feature.
    /// </summary>
    private bool UsesFeatureIds(StationFields fields)
    {
        string[] own = [.. features.Select(feature => AsText(Member(feature, FeatureId)))];
        string? property = fields.Names[StationField.Id]
            .Select(id => Array.Find(names, name => ColumnNames.Key(name) == ColumnNames.Key(id))).FirstOrDefault(name => name is not null);
        bool areIndices = own.All(id => id.All(char.IsAsciiDigit));
        return own.Any(id => id.Length > 0) && !(areIndices && property is not null && NamesEach(property));

        bool NamesEach(string name) =>
            features.Select(feature => AsText(Member(Member(feature, "properties"), name))).Where(id => id.Length > 0).Distinct().Count() == features.Length;
    }

    /// <summary>The name, the code or the link in a "crs"; null if there is none.</summary>
    private string? SystemName(JsonElement crs)
    {
        JsonElement properties = Member(crs, "properties");
        JsonElement[] forms = [Member(properties, "name"), Member(properties, "code"), Member(properties, "href"), crs];
        return forms.Select(AsText).FirstOrDefault(name => name.Length > 0);
    }

    // GIS programs often export each point as a MultiPoint of one.
    private bool IsWrapped(JsonElement geometry) => AsText(Member(geometry, "type")).Equals("MultiPoint", StringComparison.OrdinalIgnoreCase)
        && Member(geometry, "coordinates") is { ValueKind: JsonValueKind.Array } points && points.GetArrayLength() == 1;

    private bool IsPoint(JsonElement geometry) => AsText(Member(geometry, "type")).Equals("Point", StringComparison.OrdinalIgnoreCase) || IsWrapped(geometry);

    /// <summary>A feature's coordinates as they stand; null unless it is a sound point.</summary>
    private Position? PointOf(JsonElement feature)
    {
        JsonElement geometry = Member(feature, "geometry"), point = Member(geometry, "coordinates");
        point = IsWrapped(geometry) ? point[0] : point;
        return IsPoint(geometry) && point.ValueKind == JsonValueKind.Array && point.GetArrayLength() >= 2
            && (AsNumber(point[0]), AsNumber(point[1])) is (double east, double north) && double.IsFinite(east + north) ? new Position(east, north) : null;
    }

    private JsonElement Member(JsonElement parent, string name) => parent.ValueKind != JsonValueKind.Object ? default
        : parent.TryGetProperty(name, out JsonElement exact) ? exact
        : Decoded(() => parent.EnumerateObject().FirstOrDefault(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value);

    private JsonElement Value(int field) => Member(Member(features[at], "properties"), names[field]) switch
    {
        { ValueKind: JsonValueKind.Undefined or JsonValueKind.Null } when names[field].Equals(FeatureId, StringComparison.OrdinalIgnoreCase) =>
            Member(features[at], FeatureId),
        var value => value,
    };

    private string AsText(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Undefined or JsonValueKind.Null => "",
        JsonValueKind.String => Decoded(() => value.GetString()!.Trim()),
        _ => value.GetRawText(),
    };

    private double? AsNumber(JsonElement value) => AsText(value) is not { Length: > 0 } text ? double.NaN
        : NumberText.TryParse(text, out double number) ? number : null;

    // Escapes are only checked when a string is taken out of the document.
    private T Decoded<T>(Func<T> take)
    {
        try
        {
            return take();
        }
        catch (InvalidOperationException error)
        {
            throw new InputException(path, null, "A text in it holds half of a Unicode character.",
                "Correct its \\u escapes, or export it again.", error);
        }
    }
}
