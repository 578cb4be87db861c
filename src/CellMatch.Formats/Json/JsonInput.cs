using System.Text;
using System.Text.Json;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Json;

/// <summary>A JSON reader whose errors name the line, the column, the cause and a remedy. It takes up a text where the last one paused.</summary>
internal ref struct JsonInput(JsonText text)
{
    private Utf8JsonReader reader = text.Reader();

    public readonly JsonTokenType Token => reader.TokenType;

    public readonly int Depth => reader.CurrentDepth;

    /// <summary>Where the current token begins.</summary>
    public readonly JsonPlace Position => text.PlaceOf(reader.TokenStartIndex);

    /// <summary>The current line, if the file may be JSON Lines.</summary>
    public readonly long? Line => text.File.Extension == ".json" ? null : Position.Line;

    /// <summary>The line on which the current document begins, if the file may be JSON Lines.</summary>
    public long? FirstLine { get; set; }

    /// <summary>Moves to the next token; false at the end.</summary>
    public bool Read()
    {
        try
        {
            while (!reader.Read())
            {
                if (reader.IsFinalBlock)
                {
                    return false;
                }

                text.Consume(reader);
                text.Fill();
                reader = text.Reader();
            }

            return true;
        }
        catch (JsonException error)
        {
            // A line of JSON Lines that is cut short fails only where the next one begins.
            JsonPlace place = text.PlaceOf(reader.BytesConsumed);
            string within = FirstLine < place.Line ? $", in the document that begins on line {FirstLine}" : "";
            throw JsonText.NotJson(text.File.Path, $"{place}{within}", error);
        }
    }

    /// <summary>Has the next reader of the text begin after the current token.</summary>
    public void Pause()
    {
        text.Consume(reader);
        reader = text.Reader();
    }

    /// <summary>Passes over the current value.</summary>
    public void Skip()
    {
        int depth = reader.CurrentDepth;
        bool isOpen = Token is JsonTokenType.StartObject or JsonTokenType.StartArray;
        while (isOpen)
        {
            isOpen = Read() && reader.CurrentDepth > depth;
        }
    }

    /// <summary>Moves to a list's next item; false at its end.</summary>
    public bool NextItem() => Read() && Token != JsonTokenType.EndArray;

    /// <summary>
    /// Moves to the value of an object's next key, and gives the key as <paramref name="keys"/> spell it; false at the object's end.
    /// A key whose value is null counts as absent. <paramref name="seen"/> starts as 0, and has a bit for each key met.
    /// </summary>
    public bool NextKey(JsonKeys keys, ref long seen, out string key)
    {
        while (Read() && Token == JsonTokenType.PropertyName)
        {
            int index = IndexOfKey(keys.Names);
            if (index < 0 && !keys.AllowsOthers)
            {
                throw Error($"The key {Names.Quote(String())} is not known in {keys.Owner}.", Names.Suggest(String(), keys.Names));
            }

            if (index >= 0 && (seen & (1L << index)) != 0)
            {
                throw Error($"The key {Names.Quote(String())} stands twice in {keys.Owner}.", "Delete one.");
            }

            _ = Read();
            seen |= index < 0 ? 0 : 1L << index;
            if (index >= 0 && Token != JsonTokenType.Null)
            {
                key = keys.Names[index];
                return true;
            }

            Skip();
        }

        key = "";
        return false;
    }

    public readonly void ExpectObject(string what) => Expect(Token == JsonTokenType.StartObject, what, "an object in { }");

    public readonly void ExpectList(string what) => Expect(Token == JsonTokenType.StartArray, what, "a list in [ ]");

    public readonly bool Flag(string what)
    {
        Expect(Token is JsonTokenType.True or JsonTokenType.False, what, "true or false");
        return Token == JsonTokenType.True;
    }

    /// <summary>The current number; NaN if the token is none.</summary>
    public readonly double NumberOrNaN() =>
        Token == JsonTokenType.Number && csFastFloat.FastDoubleParser.TryParseDouble(reader.ValueSpan, out double value) ? value : double.NaN;

    public readonly double Number(string what, double min, double max)
    {
        double value = NumberOrNaN();
        return value >= min && value <= max ? value
            : throw Unexpected(what, double.IsFinite(min) ? $"a number from {NumberText.Brief(min)} to {NumberText.Brief(max)}" : $"a number up to {NumberText.Brief(max)}");
    }

    public readonly int Integer(string what, int min, int max) =>
        NumberOrNaN() is double value && value >= min && value <= max && double.IsInteger(value) ? (int)value
            : throw Unexpected(what, $"a whole number from {min} to {max}");

    /// <summary>A level in dB or dBm.</summary>
    public readonly double Level(string what) => Number(what, -Decibels.Limit, Decibels.Limit);

    /// <summary>A text that is not empty. A number stands for its digits.</summary>
    public string Name(string what)
    {
        Expect(Token is JsonTokenType.String or JsonTokenType.Number && !reader.ValueSpan.IsEmpty, what, "a text that is not empty");
        return Token == JsonTokenType.Number ? Encoding.UTF8.GetString(reader.ValueSpan) : String();
    }

    /// <summary>The current key or text, in <paramref name="buffer"/> if it can be had without a new string.</summary>
    public ReadOnlySpan<char> Characters(Span<char> buffer) =>
        !reader.ValueIsEscaped && Encoding.UTF8.TryGetChars(reader.ValueSpan, buffer, out int length) ? buffer[..length] : String();

    /// <summary>Refuses a document of another version than this one.</summary>
    public readonly void ExpectVersion(int version)
    {
        if (NumberOrNaN() != version)
        {
            throw Token == JsonTokenType.Number
                ? Error($"The version {Shown()} is not known.", $"This release reads version {version}: update CellMatch, or correct the version.")
                : Unexpected("version", $"the number {version}");
        }
    }

    public readonly InputException Error(string cause, string remedy) => ErrorAt(Position, cause, remedy);

    public readonly InputException ErrorAt(JsonPlace position, string cause, string remedy) => new(text.File.Path, position.ToString(), cause, remedy);

    public readonly InputException Unexpected(string what, string expected) => Error($"Found {Shown()} for {what}.", $"Write {expected}.");

    // In any letter case, and with stray spaces.
    private int IndexOfKey(string[] names)
    {
        ReadOnlySpan<byte> key = reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(String()) : reader.ValueSpan;
        int index = names.Length - 1;
        while (index >= 0 && !Ascii.EqualsIgnoreCase(key.Trim((byte)' '), names[index]))
        {
            index--;
        }

        return index;
    }

    private readonly void Expect(bool holds, string what, string expected)
    {
        if (!holds)
        {
            throw Unexpected(what, expected);
        }
    }

    private readonly string Shown() => Token switch
    {
        JsonTokenType.StartObject => "an object",
        JsonTokenType.StartArray => "a list",
        _ => (Token == JsonTokenType.String ? "the quoted text " : "") + Names.Quote(Encoding.UTF8.GetString(reader.ValueSpan)),
    };

    private string String()
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Error("The text holds half of a surrogate pair.", "Correct its \\u escapes.");
        }
    }
}
