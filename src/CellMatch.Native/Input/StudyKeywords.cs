using System.Text.Json;
using CellMatch.Formats;
using CellMatch.Formats.Studies;
using CellMatch.Native.Wire;
using Schema = CellMatch.Formats.Studies.StudySchema;

namespace CellMatch.Native.Input;

/// <summary>The keywords of <c>study</c> as the settings of a study file. A key finds its table by itself, and a list of values sweeps it.</summary>
internal static class StudyKeywords
{
    /// <summary>The file's settings, where no keyword replaces them, and then the keywords.</summary>
    public static List<TomlEntry> Entries(string? path, JsonElement keywords)
    {
        TomlEntry[] given = [.. keywords.EnumerateObject().SelectMany(keyword => Flat(PathOf(keyword), keyword.Name, keyword.Value))];
        IEnumerable<TomlEntry> stored = path is null ? [] : TomlEntries.Parse(StudyFile.ReadText(path), path);
        return [.. stored.Where(entry => !given.Any(keyword => Replaces(keyword, entry))), .. given];
    }

    private static string[] PathOf(JsonProperty keyword)
    {
        string name = keyword.Name;
        if (Schema.IsTable(name))
        {
            return [name];
        }

        string home = Schema.HomeOf(name) ?? throw new UnknownKeywordException(
            $"study() has no keyword {Names.Quote(name)}. The nearest is '{Names.Nearest(name, Schema.AllKeys)}'.");
        bool isSwept = Schema.Has(Schema.Sweep, name) && keyword.Value.ValueKind is JsonValueKind.Array or JsonValueKind.Object;
        return isSwept ? [Schema.Sweep, name] : home == Schema.Top ? [name] : [home, name];
    }

    private static IEnumerable<TomlEntry> Flat(string[] path, string name, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => [],
        JsonValueKind.Object => value.EnumerateObject()
            .SelectMany(part => Flat([.. path, part.Name.Trim().ToLowerInvariant().Replace('-', '_')], part.Name, part.Value))
            .Prepend(new TomlEntry(path, null, Line: 0) { Name = name }),
        JsonValueKind.Array => [new TomlEntry(path, value.EnumerateArray().Select(item => ValueOf(name, item)).ToList(), Line: 0) { Name = name }],
        _ => [new TomlEntry(path, ValueOf(name, value), Line: 0) { Name = name }],
    };

    private static object ValueOf(string name, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number => value.TryGetInt64(out long whole) ? whole : (object)value.GetDouble(),
        JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
        JsonValueKind.Null => Declarations.RuleKeys.None,
        _ => Request.TextOf(value, name),
    };

    // A key that is set ends its sweep, and one that is swept anew loses its range.
    private static bool Replaces(TomlEntry keyword, TomlEntry entry) =>
        SweepableKey(keyword) is string key ? key == SweepableKey(entry) : keyword.Value is not null && keyword.Path.SequenceEqual(entry.Path);

    private static string? SweepableKey(TomlEntry entry) => entry.Path switch
    {
        [string key] when Schema.Has(Schema.Sweep, key) => key,
        [Schema.Sweep or Schema.Scenario or Schema.Schedule, string key, ..] => key,
        _ => null,
    };
}
