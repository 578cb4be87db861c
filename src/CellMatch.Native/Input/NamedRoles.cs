using System.Text.Json;
using CellMatch.Formats;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Text;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Input;

/// <summary>
/// The keywords of <c>read</c> about single cells and users, whose number is not yet known. Each takes a dict by id or pattern, a list with a
/// value for every member, or what the tool's option takes.
/// </summary>
internal sealed class NamedRoles(Request request)
{
    private const string Protect = "protect", Offsets = "cell_offset_db";

    public MemberSettings Settings() => new()
    {
        CellTable = request.Text("cell_table"),
        UserTable = request.Text("user_table"),
        MinPowerDbm = request.ValueIfSingle(MemberProperties.MinPower.Keyword, OptionValues.Level),
        Cells = [.. Edits(Member.Cells, MemberProperties.CellPower, "power_dbm"), .. MemberProperties.OfCells.SelectMany(one => Edits(Member.Cells, one, one.Keyword))],
        Users =
        [
            .. Edits(Member.Users, MemberProperties.Noise, "noise_dbm"), .. Edits(Member.Users, MemberProperties.Threshold, "threshold_db"),
            .. MemberProperties.OfUsers.Where(one => one.Kind != PropertyKind.Cell).SelectMany(one => Edits(Member.Users, one, one.Keyword)),
        ],
        Protected = [.. ById(Protect).Select(entry => (entry.Ids, Single(Protect, entry.Values)))],
        Offsets = [.. ById(Offsets).Select(entry => (entry.Ids, Request.Parsed(Offsets, Single(Offsets, entry.Values), OptionValues.Level)))],
    };

    private static string Single(string name, string[] values) => values is [string one] ? one : throw new UsageException($"{name} takes one value for each id.");

    private static string[] ValuesOf(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Array ? Request.TextsOf(value, name) : [Request.TextOf(value, name)];

    private static object ValueOf(MemberProperty property, string name, string[] texts) => property.Kind switch
    {
        PropertyKind.Flag => Request.Parsed(name, Single(name, texts), Request.FlagOf),
        PropertyKind.Cells => texts,
        PropertyKind.Channels => Array.ConvertAll(texts, text => Request.Parsed(name, text, PlanValues.Channel)),
        _ => Request.Parsed(name, Single(name, texts), text => OptionValues.Of(property, text)),
    };

    // Ids are looked up at once, so that a value for each of a million users takes no longer than reading them.
    private static Edit<T> EditOf<T>(Member<T> kind, MemberProperty<T> property, (string Ids, object Value)[] entries) => (members, path) =>
    {
        string[] ids = Array.ConvertAll(members, member => kind.IdOf(member));
        ILookup<string, int> places = Enumerable.Range(0, ids.Length).ToLookup(at => ids[at]);
        foreach (var (pattern, value) in entries)
        {
            foreach (int at in places.Contains(pattern) ? places[pattern] : Selection.Pick(ids, [pattern], path, kind.Noun))
            {
                members[at] = property.Set(members[at], value);
            }
        }

        return [];
    };

    private static Edit<T> InOrder<T>(Member<T> kind, MemberProperty<T> property, string name, object?[] values) => (members, path) =>
    {
        if (values.Length != members.Length)
        {
            throw new InputException(path, null, $"It has {Names.Count(members.Length, kind.Noun)}, and {name} has {Names.Count(values.Length, "value")}.",
                $"Give one for each {kind.Noun}, or a dict by id.");
        }

        for (int at = 0; at < members.Length; at++)
        {
            members[at] = values[at] is { } value ? property.Set(members[at], value) : members[at];
        }

        return [];
    };

    private static bool IsInOrder(MemberProperty property, JsonElement list) => list.GetArrayLength() > 0 && list.EnumerateArray().All(item => item.ValueKind switch
    {
        JsonValueKind.Null => true,
        JsonValueKind.True or JsonValueKind.False => property.Kind == PropertyKind.Flag,
        JsonValueKind.Number => property.Kind is PropertyKind.Level or PropertyKind.Amount,
        _ => false,
    });

    private static (string Ids, string[] Values)[] Entries(string name, JsonElement? json, string[] texts, PropertyKind kind) => (json?.ValueKind, kind) switch
    {
        (JsonValueKind.Object, _) =>
            [.. json!.Value.EnumerateObject().Where(entry => entry.Value.ValueKind != JsonValueKind.Null).Select(entry => (entry.Name, ValuesOf(entry.Value, name)))],
        (_, PropertyKind.Flag) => Array.ConvertAll(texts, ids => (ids, new[] { bool.TrueString })),
        (_, PropertyKind.Channels or PropertyKind.Cells) => texts is [] ? [] : [("*", texts)],
        (null, PropertyKind.Level or PropertyKind.Amount) when texts is [string one] && NumberText.TryParse(one, out _) => [("*", texts)],
        _ => [.. texts.Select(text => Request.Parsed(name, text, MemberSettings.Split)).Select(entry => (entry.Ids, new[] { entry.Value }))],
    };

    private (string Ids, string[] Values)[] ById(string name)
    {
        JsonElement? json = request.Json(name);
        return Entries(name, json, TextsOf(name, json), name == Protect ? PropertyKind.Cell : PropertyKind.Level);
    }

    private string[] TextsOf(string name, JsonElement? json) => json is { ValueKind: JsonValueKind.Array } list ? Request.TextsOf(list, name) : request.Texts(name);

    private Edit<T>[] Edits<T>(Member<T> kind, MemberProperty<T> property, string name)
    {
        JsonElement? json = request.Json(name);
        if (json is { ValueKind: JsonValueKind.Array } list && IsInOrder(property, list))
        {
            object?[] values = [.. list.EnumerateArray().Select(item => item.ValueKind == JsonValueKind.Null ? null : ValueOf(property, name, [item.ToString()]))];
            return [InOrder(kind, property, name, values)];
        }

        (string, object)[] entries = [.. Entries(name, json, TextsOf(name, json), property.Kind).Select(entry => (entry.Ids, ValueOf(property, name, entry.Values)))];
        return entries is [] ? [] : [EditOf(kind, property, entries)];
    }
}
