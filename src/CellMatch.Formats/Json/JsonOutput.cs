using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Json;

/// <summary>Writes JSON documents to a stream, each ended by a line feed: on one line, or with a line for each item of a list.</summary>
internal sealed class JsonOutput : IDisposable
{
    private const int FlushBytes = 1 << 16;

    // Control characters are still escaped. Only pages need more, and they have their own writer.
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true };

    private readonly Stream stream;
    private readonly bool oneLine;
    private readonly ArrayBufferWriter<byte> document = new(), item = new();
    private readonly Utf8JsonWriter itemWriter;

    public JsonOutput(Stream stream, bool oneLine) =>
        (this.stream, this.oneLine, Writer, itemWriter) = (stream, oneLine, new Utf8JsonWriter(document, Options), new Utf8JsonWriter(item, Options));

    public Utf8JsonWriter Writer { get; }

    /// <summary>JSON has no infinity, which is the level of a power of 0; it is written as null.</summary>
    public static void WriteLevel(Utf8JsonWriter writer, ReadOnlySpan<byte> name, double level)
    {
        if (double.IsFinite(level))
        {
            writer.WriteNumber(name, level);
        }
        else
        {
            writer.WriteNull(name);
        }
    }

    public void WriteList(ReadOnlySpan<byte> name, int count, Action<Utf8JsonWriter, int> writeItem)
    {
        Writer.WritePropertyName(name);
        WriteList(count, writeItem);
    }

    public void WriteList(int count, Action<Utf8JsonWriter, int> writeItem)
    {
        Writer.WriteStartArray();
        for (int i = 0; i < count; i++)
        {
            WriteItem(i, writeItem);
        }

        EndList(hasItems: count > 0);
    }

    /// <summary>Adds an item to the array that <see cref="Writer"/> has begun.</summary>
    public void WriteItem<T>(T value, Action<Utf8JsonWriter, T> write)
    {
        if (oneLine)
        {
            write(Writer, value);
        }
        else
        {
            item.ResetWrittenCount();
            item.Write("\n  "u8);
            itemWriter.Reset();
            write(itemWriter, value);
            itemWriter.Flush();
            Writer.WriteRawValue(item.WrittenSpan, skipInputValidation: true);
        }

        if (document.WrittenCount + Writer.BytesPending > FlushBytes)
        {
            Drain();
        }
    }

    public void EndList(bool hasItems)
    {
        if (hasItems && !oneLine)
        {
            Writer.Flush();
            document.Write("\n"u8);
        }

        Writer.WriteEndArray();
    }

    /// <summary>Ends a document and hands it to the stream, which is not flushed. Another may follow.</summary>
    public void EndDocument()
    {
        Drain();
        stream.WriteByte((byte)'\n');
        Writer.Reset();
    }

    public void Dispose()
    {
        Writer.Dispose();
        itemWriter.Dispose();
    }

    // The encoder lets through the marks that change the writing direction. Outside ASCII a character can only stand in a string.
    private static ReadOnlySpan<byte> WithMarksEscaped(ReadOnlySpan<byte> json)
    {
        if (Ascii.IsValid(json))
        {
            return json;
        }

        var escaped = new StringBuilder(json.Length);
        foreach (char letter in Encoding.UTF8.GetString(json))
        {
            _ = !char.IsAscii(letter) && ShellText.IsControl(letter) ? escaped.Append(ShellText.Spelled(letter)) : escaped.Append(letter);
        }

        return Encoding.UTF8.GetBytes(escaped.ToString());
    }

    private void Drain()
    {
        Writer.Flush();
        stream.Write(WithMarksEscaped(document.WrittenSpan));
        document.ResetWrittenCount();
    }
}
