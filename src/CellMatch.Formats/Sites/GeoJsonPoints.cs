using System.Text.Json;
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
    private int at = -1;

    public GeoJsonPoints(TextFile file)
    {
        path = file.Path;
        document = Parse(file);
        Notes = file.Note is string note ? [note] : [];
        JsonElement root = document.RootElement;
        features = Member(root, "features") is { ValueKind: JsonValueKind.Array } list
            ? list.GetArrayLength() <= Limits.Users ? [.. list.EnumerateArray()] : throw Limits.Exceeded(path, null, Limits.Users, "features")
            : Member(root, "geometry").ValueKind == JsonValueKind.Object ? [root]
            : throw new InputException(path, null, "It is not a GeoJSON FeatureCollection.",
                "Export the layer as GeoJSON, with a Point for each feature.");
        names = Decoded(() => features.Select(feature => Member(feature, "properties"))
            .Where(properties => properties.ValueKind == JsonValueKind.Object)
            .SelectMany(properties => properties.EnumerateObject().Select(property => property.Name))
            .Concat(features.Any(feature => Member(feature, "id").ValueKind != JsonValueKind.Undefined) ? ["id"] : [])
            .Distinct(StringComparer.OrdinalIgnoreCase).Take(MostProperties + 1).ToArray());
        if (names.Length > MostProperties)
        {
            throw Limits.Exceeded(path, null, MostProperties, "properties");
        }
    }

    public override IReadOnlyList<string> Fields => names;

    public override CoordinateUnit? ImpliedUnit => CoordinateUnit.Degrees;

    public override string Origin => "GeoJSON points";

    public override IEnumerable<string> Notes { get; }

    public override Position Point
    {
        get
        {
            JsonElement geometry = Member(features[at], "geometry"), point = Member(geometry, "coordinates");
            string type = AsText(Member(geometry, "type"));

            // GIS programs often export each point as a MultiPoint of one.
            bool isWrapped = type.Equals("MultiPoint", StringComparison.OrdinalIgnoreCase)
                && point.ValueKind == JsonValueKind.Array && point.GetArrayLength() == 1;
            if (!isWrapped && !type.Equals("Point", StringComparison.OrdinalIgnoreCase))
            {
                string cause = type.Length == 0 ? "It has no geometry." : $"Its geometry is a {Names.Quote(type)}.";
                throw Error(null, cause, "Make it a single Point, or delete it.");
            }

            point = isWrapped ? point[0] : point;
            return point.ValueKind == JsonValueKind.Array && point.GetArrayLength() >= 2
                && (AsNumber(point[0]), AsNumber(point[1])) is (double east, double north) && double.IsFinite(east + north)
                ? new Position(east, north) : throw Error(null, "Its coordinates are not two numbers.", "Write them as [longitude, latitude].");
        }
    }

    public override bool Read() => ++at < features.Length;

    public override string Text(int field) => AsText(Value(field));

    public override double Number(int field) => AsNumber(Value(field))
        ?? throw Error(field, $"{Names.Quote(Text(field))} is not a number.", "Write a plain number such as 12.5, or null.");

    public override InputException Error(int? field, string cause, string remedy) =>
        new(path, FormattableString.Invariant($"feature {at + 1}{(field is int named ? $", property {Names.Quote(names[named])}" : "")}"),
            cause, remedy);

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
            string? place = error is JsonException { LineNumber: long line } ? FormattableString.Invariant($"line {line + 1}") : null;
            throw new InputException(file.Path, place, $"It is not valid JSON: {error.Message.Split(" LineNumber:")[0]}",
                "Correct it, or export it again.", error);
        }
    }

    private JsonElement Member(JsonElement parent, string name) => parent.ValueKind != JsonValueKind.Object ? default
        : parent.TryGetProperty(name, out JsonElement exact) ? exact
        : Decoded(() => parent.EnumerateObject().FirstOrDefault(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value);

    // A feature's own id stands in for a property of that name.
    private JsonElement Value(int field) => Member(Member(features[at], "properties"), names[field]) switch
    {
        { ValueKind: JsonValueKind.Undefined or JsonValueKind.Null } when names[field].Equals("id", StringComparison.OrdinalIgnoreCase) =>
            Member(features[at], "id"),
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
