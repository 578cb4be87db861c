using System.Text.Json;
using CellMatch.Formats.Readings;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Sites;

/// <summary>
/// The features of GeoJSON (RFC 7946) as a table: the geometry as well-known text in the first column, and then the properties. A third coordinate
/// is an altitude, and is not used.
/// </summary>
internal sealed class GeoJsonRows : JsonRows
{
    private const string FeatureId = "id";

    private readonly JsonElement[] features;
    private readonly bool usesFeatureIds;

    /// <param name="file">The file.</param>
    /// <param name="idNames">The properties that may name a feature, the likeliest first.</param>
    public GeoJsonRows(TextFile file, string[] idNames)
        : base(file)
    {
        JsonElement root = Roots.FirstOrDefault(), list = Member(root, "features");
        features = list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : Member(root, "geometry").ValueKind == JsonValueKind.Object ? [.. Roots]
            : throw new InputException(Path, null, "It is not a GeoJSON FeatureCollection.", "Export the layer as GeoJSON, with a Point for each feature.");
        Crs = Guarded(() => NameOf(Member(root, "crs")) ?? NameOf(Member(Member(features.FirstOrDefault(), "geometry"), "crs")));
        usesFeatureIds = Guarded(() => UsesFeatureIds(idNames));
    }

    /// <summary>The name, the code or the link of the coordinate system; null if the file names none.</summary>
    public string? Crs { get; }

    protected override string Noun => "feature";

    /// <summary>Whether a JSON file is GeoJSON, by its name or its beginning. A network has no key "type".</summary>
    public static bool Recognises(TextFile file) => file.Extension == ".geojson"
        || (file.Head.Split("\"type\"", 2) is [_, string rest] && rest.AsSpan().TrimStart(": \t\r\n") is var type
            && (type.StartsWith("\"Feature") || type.StartsWith("\"Point")));

    protected override IEnumerable<IEnumerable<(string Key, string Text)>> Rows() => features.Select<JsonElement, IEnumerable<(string, string)>>(feature =>
        [(" geometry", Geometry(Member(feature, "geometry"))), .. Properties(feature),
            .. usesFeatureIds ? [(FeatureId, Text(Member(feature, FeatureId)))] : Array.Empty<(string, string)>()]);

    private static string Geometry(JsonElement geometry)
    {
        // GIS programs often export each point as a MultiPoint of one.
        string type = Text(Member(geometry, "type"));
        JsonElement[] numbers = Items(Member(geometry, "coordinates"));
        bool isWrapped = type.Equals("MultiPoint", StringComparison.OrdinalIgnoreCase) && numbers.Length == 1;
        string[] point = Array.ConvertAll(isWrapped ? Items(numbers[0]) : numbers, Text);
        if (isWrapped || type.Equals("Point", StringComparison.OrdinalIgnoreCase))
        {
            return point.All(number => number.Length == 0) ? "POINT EMPTY" : $"POINT ({string.Join(' ', point.Take(2))})";
        }

        return geometry.ValueKind == JsonValueKind.Null ? "POINT EMPTY" : type.Length > 0 ? type : "no geometry";

        static JsonElement[] Items(JsonElement list) => list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray().Take(3)] : [];
    }

    private static IEnumerable<(string Key, string Text)> Properties(JsonElement feature) =>
        Member(feature, "properties") is { ValueKind: JsonValueKind.Object } properties
            ? properties.EnumerateObject().Select(property => (property.Name, Text(property.Value))) : [];

    private static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out JsonElement member) ? member : default;

    private static string? NameOf(JsonElement crs)
    {
        JsonElement properties = Member(crs, "properties");
        JsonElement[] forms = [Member(properties, "name"), Member(properties, "code"), Member(properties, "href"), crs];
        return forms.Select(Text).FirstOrDefault(name => name.Length > 0);
    }

    /// <summary>
    /// A feature's own id stands in for a property "id". But pandas and GIS programs write a row's index there, so whole numbers give way to a
    /// property that names every feature.
    /// </summary>
    private bool UsesFeatureIds(string[] idNames)
    {
        string[] own = Array.ConvertAll(features, feature => Text(Member(feature, FeatureId)));
        if (own.All(id => id.Length == 0) || !own.All(id => id.All(char.IsAsciiDigit)))
        {
            return own.Any(id => id.Length > 0);
        }

        string[] keys = Array.ConvertAll(idNames, Vocabulary.Key);
        ILookup<string, string> values = features.SelectMany(Properties).Select(property => (Key: Vocabulary.Key(property.Key), property.Text))
            .Where(property => keys.Contains(property.Key)).ToLookup(property => property.Key, property => property.Text);
        return Array.Find(keys, values.Contains) is not string key || values[key].Where(id => id.Length > 0).Distinct().Count() < features.Length;
    }
}
