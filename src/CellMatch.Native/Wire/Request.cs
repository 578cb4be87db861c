using System.Text;
using CellMatch.Formats;

namespace CellMatch.Native.Wire;

/// <summary>
/// A command and its keywords. It arrives as UTF-8 fields between NUL bytes: the command, and then each keyword's name, kind and value.
/// The kind is "text", or one of <see cref="ArrayKind"/>.
/// </summary>
internal sealed class Request
{
    private const string TextKind = "text";

    /// <summary>The keywords not yet taken, each with a string or an <see cref="ArrayView"/>.</summary>
    private readonly Dictionary<string, object> left = [];
    private readonly List<string> asked = new(64);
    private readonly string[] fields;

    public Request(ReadOnlySpan<byte> bytes)
    {
        fields = Encoding.UTF8.GetString(bytes).Split('\0');
        Command = fields[0];
        for (int at = 1; at < fields.Length; at += 3)
        {
            var (name, kind, value) = (fields[at], fields[at + 1], fields[at + 2]);
            left[name] = kind == TextKind ? value : new ArrayView(name, kind, value);
        }
    }

    public string Command { get; }

    public bool Has(string name) => left.ContainsKey(name);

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
        return left.GetValueOrDefault(name) is ArrayView array && left.Remove(name) ? array : null;
    }

    /// <summary>The keyword's single value as text; null if it is absent.</summary>
    public string? Text(string name)
    {
        asked.Add(name);
        return !left.Remove(name, out object? value) ? null : value as string ?? throw new UsageException($"{name} takes a single value.");
    }

    /// <summary>The keyword's single value, parsed; null if it is absent.</summary>
    public T? Value<T>(string name, Func<string, T> parse)
        where T : struct => Text(name) is string text ? Parsed(name, text, parse) : null;

    /// <summary>The same for a keyword that may also be an array, which is then left for <see cref="Array"/>.</summary>
    public T? ValueIfSingle<T>(string name, Func<string, T> parse)
        where T : struct => left.GetValueOrDefault(name) is ArrayView ? null : Value(name, parse);

    public long? Integer(string name, long min, long max = long.MaxValue) => Value(name, text => OptionValues.Integer(text, min, max));

    public bool Flag(string name) => Value(name, FlagOf) ?? false;

    public static bool FlagOf(string text) => text switch
    {
        "True" or "1" => true,
        "False" or "0" => false,
        _ => throw new UsageException($"{Names.Quote(text)} is neither True nor False."),
    };

    /// <summary>Throws at a keyword that nothing has taken.</summary>
    public void RefuseOthers()
    {
        if (left.Count > 0)
        {
            string name = left.Keys.First();
            string nearest = Names.Nearest(name, asked.Where(known => !known.StartsWith('_')))!;
            throw asked.Contains(name) ? new UsageException($"{name} takes an array or a dict.")
                : new UnknownKeywordException($"{Command}() has no keyword {Names.Quote(name)}. The nearest is '{nearest}'.");
        }
    }

    /// <summary>Puts the keyword's name before a refusal of its value.</summary>
    private static T Parsed<T>(string name, string text, Func<string, T> parse)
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
}
