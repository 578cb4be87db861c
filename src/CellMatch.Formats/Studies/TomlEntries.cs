using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace CellMatch.Formats.Studies;

/// <summary>A key of a TOML file, or the header of a table.</summary>
/// <param name="Path">The tables that hold it, and its own name: in lower case, with underscores for hyphens.</param>
/// <param name="Value">A long, double, bool or string, or a list of those; null for a table.</param>
/// <param name="Line">From 1.</param>
internal sealed record TomlEntry(string[] Path, object? Value, int Line)
{
    /// <summary>Its own name as it was written.</summary>
    public string Name { get; init; } = Path[^1];
}

/// <summary>Flattens TOML into entries that know their lines. Headers, dotted keys and inline tables all come out alike.</summary>
internal sealed class TomlEntries
{
    /// <summary>No setting of a study lies deeper, so deeper names are refused anyway.</summary>
    private const int Deepest = 3;

    private const string IntegerRemedy = "Give a whole number that fits in 64 bits with its sign, so at most 9223372036854775807.";
    private const string SyntaxRemedy = "Write key = value, with text in double quotes, lists in brackets, and a point as the decimal mark.";

    private readonly List<TomlEntry> entries = [];
    private readonly Dictionary<string, (Origin Origin, int Line)> defined = [];
    private readonly string file;

    private TomlEntries(string file) => this.file = file;

    /// <summary>What defined a name. TOML lets only further dotted keys define it again, and nothing reach into a value.</summary>
    private enum Origin { Header, DottedKey, Value }

    /// <exception cref="InputException">The text is not TOML, or holds a kind of value that no study has.</exception>
    public static List<TomlEntry> Parse(string text, string file)
    {
        // Tomlyn reads past the end of a text that stops inside an escape.
        var reader = new TomlEntries(file);
        DocumentSyntax document = reader.Document(text + "\n");
        reader.AddAll([], document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            if (table is TableArraySyntax)
            {
                throw reader.Error(table, "A study has no arrays of tables.", "Write the header with single brackets, as in [sweep].");
            }

            string[] path = PathOf(table.Name!);
            reader.DefineHeader(path, table.Name!);
            reader.entries.Add(new TomlEntry(path, null, LineOf(table.Name!)));
            reader.AddAll(path, table.Items);
        }

        return reader.entries;
    }

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    private static string[] PathOf(KeySyntax key) => [.. NamesOf(key).Select(name => name.Trim().ToLowerInvariant().Replace('-', '_'))];

    private static IEnumerable<string> NamesOf(KeySyntax key) => key.DotKeys.Select(dotted => dotted.Key).Prepend(key.Key)
        .Select(part => (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value) ?? "");

    private static bool IsAboutSize(string complaint) =>
        complaint.StartsWith("Unable to parse integer", StringComparison.Ordinal) || complaint.StartsWith("Invalid size of", StringComparison.Ordinal);

    // What word processors and PDF files make of minus signs, quotes and spaces.
    private static char Plain(char letter) => letter switch
    {
        '\u2212' or '\u2013' => '-',
        '\u201C' or '\u201D' or '\u201E' => '"',
        '\u2018' or '\u2019' => '\'',
        '\u00A0' or '\u2009' or '\u202F' or '\u3000' or '\u200B' or '\uFEFF' => ' ',
        _ => letter,
    };

    private DocumentSyntax Document(string text)
    {
        try
        {
            // Text that is valid as it stands is never altered, so a file name keeps such characters.
            DocumentSyntax document = SyntaxParser.Parse(text, file, validate: false);
            document = document.HasErrors ? SyntaxParser.Parse(string.Concat(text.Select(Plain)), file, validate: false) : document;
            if (document.Diagnostics.FirstOrDefault(found => found.Kind == DiagnosticMessageKind.Error) is { } error)
            {
                throw new InputException(
                    file, $"line {error.Span.Start.Line + 1}, column {error.Span.Start.Column + 1}", $"This is not valid TOML: {error.Message.TrimEnd('.')}.",
                    IsAboutSize(error.Message) ? IntegerRemedy : SyntaxRemedy);
            }

            return document;
        }
        catch (Exception error) when (error is TomlException or ArgumentException)
        {
            throw new InputException(file, null, $"This is not valid TOML: {error.Message.TrimEnd('.')}.", "Check its brackets and quotes.", error);
        }
    }

    private void AddAll(string[] table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] path = [.. table, .. PathOf(pair.Key!)];
            for (int length = table.Length + 1; length < Math.Min(path.Length, Deepest); length++)
            {
                Define(path[..length], Origin.DottedKey, pair.Key!);
            }

            Define(path, Origin.Value, pair.Key!);
            entries.Add(new TomlEntry(path, pair.Value switch
            {
                InlineTableSyntax => null,
                ArraySyntax list => list.Items.Select(item => Scalar(item.Value!)).ToList(),
                var value => Scalar(value!),
            }, LineOf(pair.Key!))
            {
                Name = NamesOf(pair.Key!).Last(),
            });
            AddAll(path, (pair.Value as InlineTableSyntax)?.Items.Select(item => item.KeyValue!) ?? []);
        }
    }

    private void DefineHeader(string[] path, KeySyntax name)
    {
        for (int length = 1; length < Math.Min(path.Length, Deepest); length++)
        {
            if (defined.TryGetValue(string.Join('\n', path[..length]), out var outer) && outer.Origin == Origin.Value)
            {
                throw RepeatedTable(path[..length], outer.Line, name);
            }
        }

        Define(path, Origin.Header, name);
    }

    private void Define(string[] path, Origin origin, KeySyntax name)
    {
        string key = string.Join('\n', path);
        if (defined.TryAdd(key, (origin, LineOf(name))))
        {
            return;
        }

        var earlier = defined[key];
        if (origin == Origin.Value)
        {
            throw Error(name, $"{Names.Quote(path[^1])} is set twice.", "Keep one of the two.");
        }

        if (origin != Origin.DottedKey || earlier.Origin != Origin.DottedKey)
        {
            throw RepeatedTable(path, earlier.Line, name);
        }
    }

    private InputException RepeatedTable(string[] path, int firstLine, KeySyntax name) => Error(
        name, $"The table {Names.Quote(string.Join('.', path))} is defined twice, first on line {firstLine}.", "Put all its keys under one header.");

    // Tomlyn refuses other integers that do not fit, but takes the 64th bit of a hexadecimal or binary one for a sign.
    private long Integer(IntegerValueSyntax whole)
    {
        string text = whole.Token!.Text!;
        if (whole.Value < 0 && !text.StartsWith('-'))
        {
            throw Error(whole, $"{Names.Quote(text)} is too large.", IntegerRemedy);
        }

        return whole.Value;
    }

    private object Scalar(ValueSyntax value) => value switch
    {
        IntegerValueSyntax whole => Integer(whole),
        FloatValueSyntax number => number.Value,
        BooleanValueSyntax flag => flag.Value,
        StringValueSyntax text => text.Value ?? "",
        _ => throw Error(value, "A study has no dates, and no lists or tables inside a list.", "Give a number, true or false, or text in quotes."),
    };

    private InputException Error(SyntaxNode node, string cause, string remedy) => new(file, $"line {LineOf(node)}", cause, remedy);
}
