using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Json;

/// <summary>The buffer below <see cref="Utf8JsonReader"/>, for a text of any size in little memory. What it holds starts between two tokens.</summary>
internal sealed partial class JsonText(TextFile file)
{
    private readonly Stream stream = file.Utf8();
    private byte[] buffer = new byte[2 * TextFile.Utf8Block];
    private int start, end;
    private bool isAtEnd;

    // Comments and a comma after the last item are not JSON, but leave no doubt about what is meant.
    private JsonReaderState state = new(new JsonReaderOptions
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowMultipleValues = true,
        MaxDepth = Limits.Nesting,
    });

    /// <summary>The last place that was asked for, from which the next is counted on.</summary>
    private (int Offset, JsonPlace Place) known = (0, new JsonPlace(1, 1));

    public TextFile File => file;

    private Span<byte> Held => buffer.AsSpan(start..end);

    /// <summary>The parser's own complaint, less its count of lines from 0. It may quote all the rest of the text.</summary>
    public static InputException NotJson(string path, string? place, Exception error)
    {
        string complaint = error.Message.Split(" LineNumber:")[0].Split('\r', '\n')[0];
        return new InputException(
            path, place, $"The JSON is not valid: {complaint[..Math.Min(complaint.Length, 160)].TrimEnd('.')}.",
            "Correct it there, or copy the file again if it is cut short. JSON has no NaN or Infinity.", error);
    }

    public Utf8JsonReader Reader() => new(Held, isAtEnd, state);

    /// <summary>Lets go of what a reader has consumed, and keeps its state for the next.</summary>
    public void Consume(in Utf8JsonReader reader)
    {
        known = (0, PlaceOf(reader.BytesConsumed));
        start += (int)reader.BytesConsumed;
        state = reader.CurrentState;
    }

    /// <summary>Reads more of the text, and waits only until a pipe has some.</summary>
    public void Fill()
    {
        if (Held.Length > Limits.JsonToken)
        {
            throw Limits.Exceeded(file.Path, known.Place.ToString(), Limits.JsonToken, "bytes in one text, number or comment");
        }

        Held.CopyTo(buffer);
        (start, end) = (0, end - start);
        if (buffer.Length - end < TextFile.Utf8Block)
        {
            Array.Resize(ref buffer, Limits.JsonToken + TextFile.Utf8Block);
        }

        int count = stream.Read(buffer.AsSpan(end));
        end += count;
        isAtEnd = count == 0;
        if (Held.IndexOf("\u2212"u8) >= 0 || Held.IndexOf("\u00A0"u8) >= 0)
        {
            string plain = Typography().Replace(Encoding.UTF8.GetString(Held),
                found => found.Value switch { "\u2212" => "-", "\u00A0" => " ", var kept => kept });
            end = Encoding.UTF8.GetBytes(plain, buffer);
        }
    }

    /// <summary>Whether more than white space and comments seems to follow. It neither waits for a pipe nor refuses what follows.</summary>
    public bool HasMore()
    {
        try
        {
            while (Held.Trim(" \t\r\n"u8).IsEmpty && !isAtEnd && file.Length is not null)
            {
                Fill();
            }

            return Held.TrimStart(" \t\r\n"u8) is [not (byte)'/', ..];
        }
        catch (InputException)
        {
            return true;
        }
    }

    /// <summary>The place of an offset in what is held, which may not lie before one that was asked for earlier.</summary>
    public JsonPlace PlaceOf(long offset)
    {
        known = ((int)offset, known.Place.After(Held[known.Offset..(int)offset]));
        return known.Place;
    }

    /// <summary>A Unicode minus or a no-break space; or a quoted text or a comment, in which they stay.</summary>
    [GeneratedRegex("""[\u2212\u00A0]|"(?>[^"\\]+|\\.)*"?|//[^\r\n]*|/\*.*?(?:\*/|\z)""", RegexOptions.Singleline)]
    private static partial Regex Typography();
}
