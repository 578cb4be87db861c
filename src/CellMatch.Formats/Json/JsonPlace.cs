using System.Text;

namespace CellMatch.Formats.Json;

/// <summary>A place in a text: its line, and its column in characters, both from 1.</summary>
internal readonly record struct JsonPlace(long Line, long Column)
{
    /// <summary>The place after these bytes, which start here.</summary>
    public JsonPlace After(ReadOnlySpan<byte> bytes)
    {
        int lastFeed = bytes.LastIndexOf((byte)'\n');
        return new(Line + bytes.Count((byte)'\n'), (lastFeed < 0 ? Column : 1) + Encoding.UTF8.GetCharCount(bytes[(lastFeed + 1)..]));
    }

    public override string ToString() => $"line {Line}, column {Column}";
}
