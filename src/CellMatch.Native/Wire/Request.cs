using System.Text;
using System.Text.Json;
using CellMatch.Formats;
using CellMatch.Formats.Text;

namespace CellMatch.Native.Wire;

/// <summary>
/// A command and its keywords. It arrives as UTF-8 fields between NUL bytes: the command, and then each keyword's name, kind and value.
/// The kind is "text", "json", or one of <see cref="ArrayKind"/>. A name that starts with an underscore is the package's own.
/// </summary>
internal sealed class Request
{
    private const string TextKind = "text", JsonKind = "json";

    /// <summary>The keywords not yet taken, each with a string, a <see cref="JsonElement"/> or an <see cref="ArrayView"/>. They are too few to hash.</summary>
    private readonly List<(string Name, object Value)> left = new(8);
    private readonly List<string> asked = new(64);
    private readonly string[] fields;

    public Request(ReadOnlySpan<byte> bytes)
    {
        fields = Encoding.UTF8.GetString(bytes).Split('\0');
        Command = fields[0];
        for (int at = 1; at < fields.Length; at += 3)
        {
            var (name, kind, value) = (fields[at], fields[at + 1], fields[at + 2]);
            _ = Take<object>(name);
            left.Add((name, kind == TextKind ? value : kind == JsonKind ? JsonElement.Parse(value) : new ArrayView(name, kind, value)));
        }
    }

    public string Command { get; }

    /// <summary>Whether every keyword has been taken.</summary>
    public bool IsSpent => left.Count == 0;

    public bool Has(string name) => PlaceOf(name) >= 0;

    /// <summary>Whether the keyword came with the request, taken since or not; if a text is named, with that text.</summary>
    public bool WasGiven(string name, string? text = null)
    {
        for (int at = 1; at < fields.Length; at += 3)
        {
            if (fields[at] == name)
            {
                return text is null || text.Equals(fields[at + 2], StringComparison.OrdinalIgnoreCase);
            }
        }

        return false;
    }

    /// <summary>The keyword's array; null if it is absent or a single value.</summary>
    public ArrayView? Array(string name)
    {
        asked.Add(name);
        return Take<ArrayView>(name) as ArrayView;
    }

    /// <summary>The keyword's list or dict; null if it is absent or came in another form.</summary>
    public JsonElement? Json(string name)
    {
        asked.Add(name);
        return Take<JsonElement>(name) as JsonElement?;
    }

    /// <summary>The items of the keyword's list as texts, or its single value; none if it is absent.</summary>
    public string[] Texts(string name) => Json(name) switch
    {
        { ValueKind: JsonValueKind.Array } list => TextsOf(list, name),
        { } => throw new UsageException($"{name} takes a value or a list, not a dict."),
        null => Text(name) is string one ? [one] : [],
    };

    /// <summary>A list or a single value, as the text of an option that has commas between its values; null if it is absent.</summary>
    public T? Listed<T>(string name, Func<string, T> parse)
        where T : class
    {
        string? text = Array(name) is not { } array ? Text(name)
            : array is { Kind: ArrayKind.Real, Shape.Length: 1 } ? string.Join(',', array.All.ToArray().Select(NumberText.Exact)) + ","
            : throw array.Misfit("a list of numbers");
        return text is null ? null : Parsed(name, text, parse);
    }

    public static string[] TextsOf(JsonElement list, string name) => [.. list.EnumerateArray().Select(item => TextOf(item, name))];

    public static string TextOf(JsonElement value, string name) => value.ValueKind is JsonValueKind.Array or JsonValueKind.Object
        ? throw new UsageException($"{name} has a list or a dict in place of a single value.") : value.ToString();

    /// <summary>The keyword's single value as text; null if it is absent.</summary>
    public string? Text(string name)
    {
        asked.Add(name);
        return Take<object>(name) is not { } value ? null : value as string ?? throw new UsageException($"{name} takes a single value.");
    }

    /// <summary>The keyword's single value, parsed; null if it is absent.</summary>
    public T? Value<T>(string name, Func<string, T> parse)
        where T : struct => Text(name) is string text ? Parsed(name, text, parse) : null;

    /// <summary>The same for a keyword that may also have several, which are then left for <see cref="Array"/> or <see cref="Json"/>.</summary>
    public T? ValueIfSingle<T>(string name, Func<string, T> parse)
        where T : struct => PlaceOf(name) is >= 0 and int place && left[place].Value is not string ? null : Value(name, parse);

    public long? Integer(string name, long min, long max = long.MaxValue) => Value(name, text => OptionValues.Integer(text, min, max));

    public bool Flag(string name) => Value(name, FlagOf) ?? false;

    public static bool FlagOf(string text) => text switch
    {
        "True" or "1" => true,
        "False" or "0" => false,
        _ => throw new UsageException($"{Names.Quote(text)} is neither True nor False."),
    };

    /// <summary>Throws at a keyword of the caller's that nothing has taken.</summary>
    /// <param name="adviceOn">Tells where a keyword belongs instead; null if it does not know.</param>
    public void RefuseOthers(Func<string, string?>? adviceOn = null)
    {
        if (left.Count > 0 && left.Find(keyword => !keyword.Name.StartsWith('_')).Name is string name)
        {
            string advice = adviceOn?.Invoke(name) ?? $"The nearest is '{Names.Nearest(name, asked.Where(known => !known.StartsWith('_')))}'.";
            throw asked.Contains(name) ? new UsageException($"{name} takes an array or a dict.")
                : new UnknownKeywordException($"{Command}() has no keyword {Names.Quote(name)}. {advice}");
        }
    }

    /// <summary>Puts the keyword's name before a refusal of its value.</summary>
    public static T Parsed<T>(string name, string text, Func<string, T> parse)
    {
        try
        {
            return parse(text);
        }
        catch (UsageException error)
        {
            throw new UsageException($"{name}: {error.Message}");
        }
    }

    /// <summary>Removes the keyword if its value is of this type, and returns that value.</summary>
    private object? Take<T>(string name)
    {
        int place = PlaceOf(name);
        if (place < 0 || left[place].Value is not T)
        {
            return null;
        }

        object value = left[place].Value;
        left.RemoveAt(place);
        return value;
    }

    private int PlaceOf(string name)
    {
        int place = left.Count - 1;
        while (place >= 0 && left[place].Name != name)
        {
            place--;
        }

        return place;
    }
}
