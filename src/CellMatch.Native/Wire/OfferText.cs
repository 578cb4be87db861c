using System.Buffers;
using System.Text;
using System.Text.Json;
using CellMatch.Formats;

namespace CellMatch.Native.Wire;

/// <summary>
/// A refusal's offers as JSON: a list of objects with a <c>reason</c> and <c>changes</c>. A change has a <c>keyword</c>, its <c>values</c> as texts
/// (true for a flag, and none to leave the keyword out), and whether it <c>adds</c> to what the caller gave.
/// </summary>
internal static class OfferText
{
    public static string Of(IEnumerable<Offer> offers)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(bytes);
        json.WriteStartArray();
        foreach (Offer offer in offers)
        {
            json.WriteStartObject();
            json.WriteString("reason", offer.Reading);
            json.WriteStartArray("changes");
            foreach (OptionChange change in offer.Changes)
            {
                Write(json, change);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.Flush();
        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    private static void Write(Utf8JsonWriter json, OptionChange change)
    {
        json.WriteStartObject();
        json.WriteString("keyword", OptionText.Keyword(change.Option));
        json.WriteBoolean("adds", !change.Replaces);
        json.WriteStartArray("values");
        if (change.Words.Count == 1)
        {
            json.WriteBooleanValue(true);
        }

        foreach (string value in change.Values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
