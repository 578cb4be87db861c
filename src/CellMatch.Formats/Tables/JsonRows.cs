using System.Text.Json;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Tables;

/// <summary>
/// JSON records as a table, after a first row with their keys: a record a line, or a list of them. A record that holds a list of objects, as a scan
/// holds its cells, gives a row for each.
/// </summary>
internal class JsonRows : RowSource
{
    // The parsed document takes several times the text, and more where the values are short.
    private const int MostBytes = 64 << 20, MostValues = 6_000_000, MostKeys = 2000;

    private static readonly JsonDocumentOptions Options =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Limits.Nesting, AllowDuplicateProperties = false };

    private readonly OrderedDictionary<string, string> fields = new(StringComparer.OrdinalIgnoreCase);
    private IEnumerator<IEnumerable<(string Key, string Text)>>? rows;

    /// <summary>Reads the file to its end, and closes it.</summary>
    public JsonRows(TextFile file)
        : base(file.Path)
    {
        using (file)
        {
            Roots = Guarded(() => Parse(file));
            Note = file.Note;
        }
    }

    public override string? Note { get; }

    protected List<JsonElement> Roots { get; }

    protected virtual string Noun => "row";

    public override string Place(long line, int? column = null) => line == 1 ? "the keys" : $"{Noun} {line - 1}";

    public override void Dispose() => rows?.Dispose();

    protected static string Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Undefined or JsonValueKind.Null => "",
        JsonValueKind.String => value.GetString()!.Trim(),
        _ => value.GetRawText(),
    };

    protected override bool Fill() => Guarded(() =>
    {
        if (rows is null)
        {
            foreach (var (key, _) in Rows().SelectMany(row => row))
            {
                fields[key] = fields.Count <= MostKeys ? "" : throw Limits.Exceeded(Path, null, MostKeys, "keys");
            }

            rows = Rows().GetEnumerator();
        }
        else if (!rows.MoveNext())
        {
            return false;
        }

        foreach (var (key, text) in Line > 0 ? rows.Current : [])
        {
            fields[key] = fields[key].Length > 0 ? fields[key] : text;
        }

        for (int at = 0; at < fields.Count; at++)
        {
            Add(Line > 0 ? fields.GetAt(at).Value : fields.GetAt(at).Key);
            fields.SetAt(at, "");
        }

        Line++;
        return true;
    });

    /// <summary>Each row's keys and values. Where a key comes twice, the first value that is not empty counts.</summary>
    protected virtual IEnumerable<IEnumerable<(string Key, string Text)>> Rows() =>
        Roots.SelectMany(root => root.ValueKind == JsonValueKind.Array ? [.. root.EnumerateArray()] : new[] { root }).SelectMany(record => RowsOf(record, []));

    /// <summary>The library checks escapes only when a text is taken out of the document.</summary>
    protected T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Json.JsonText.NotJson(Path, error is JsonException { LineNumber: long line } ? $"line {line + 1}" : null, error);
        }
    }

    private static List<JsonElement> Parse(TextFile file)
    {
        using Stream source = file.Utf8();
        var text = new MemoryStream();
        var block = new byte[1 << 16];
        for (int count; (count = source.Read(block)) > 0;)
        {
            text.Write(block, 0,
                text.Length + count <= MostBytes ? count : throw Limits.Exceeded(file.Path, null, MostBytes, "bytes of JSON records or features"));
        }

        // Every value but the first follows a comma or an opening bracket.
        ReadOnlySpan<byte> json = text.GetBuffer().AsSpan(0, (int)text.Length);
        if (json.CountAny(",[{"u8) > MostValues)
        {
            throw Limits.Exceeded(file.Path, null, MostValues, "values");
        }

        List<JsonElement> roots = [];
        var reader = new Utf8JsonReader(
            json, new JsonReaderOptions { AllowMultipleValues = true, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        while (reader.Read())
        {
            int start = (int)reader.TokenStartIndex;
            reader.Skip();
            roots.Add(JsonElement.Parse(json[start..(int)reader.BytesConsumed], Options));
        }

        return roots;
    }

    private IEnumerable<IEnumerable<(string, string)>> RowsOf(JsonElement record, List<(string Key, string Text)> outer)
    {
        List<(string Key, string Text)> own = [.. outer];
        List<JsonElement> items = [];
        Take(record.ValueKind == JsonValueKind.Object ? record
            : throw new InputException(Path, null, "It is JSON, but neither a network nor records with keys.", "Save it as a table, or as a network."), "");
        return items.Count == 0 ? [own] : items.SelectMany(item => RowsOf(item, own));

        void Take(JsonElement parent, string prefix)
        {
            foreach (JsonProperty member in parent.EnumerateObject())
            {
                if (member.Value.ValueKind == JsonValueKind.Object)
                {
                    Take(member.Value, member.Name);
                }
                else if (member.Value.ValueKind == JsonValueKind.Array && member.Value.EnumerateArray().All(item => item.ValueKind == JsonValueKind.Object))
                {
                    items.AddRange(member.Value.EnumerateArray());
                }
                else
                {
                    // An inner key that is taken gets its parent's name before it.
                    bool isTaken = own.Count <= MostKeys && own.Exists(field => field.Key.Equals(member.Name, StringComparison.OrdinalIgnoreCase));
                    own.Add((isTaken ? $"{prefix}.{member.Name}" : member.Name, Text(member.Value)));
                }
            }
        }
    }
}
