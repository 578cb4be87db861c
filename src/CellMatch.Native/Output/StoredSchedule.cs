using System.Text.Json;
using CellMatch.Formats;
using CellMatch.Formats.Claims;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Text;
using CellMatch.Native.Input;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Output;

/// <summary>Lays a schedule's JSON out as the arrays that a run gives.</summary>
internal static class StoredSchedule
{
    private const string Remedy = "Save it again as .json, which is read back.";

    /// <summary>Null if the file holds no schedule.</summary>
    public static Reply? Read(string path, Networks? given)
    {
        string head = InputFile.Extension(path) is ".json" or ".csv" && InputFile.CanBeReadAgain(path) ? HeadOf(path) : "";
        if (head.StartsWith("slot,user,cell,sinr_db,", StringComparison.Ordinal))
        {
            throw new InputException(path, null, "It holds the links of a schedule, without its figures.", Remedy);
        }

        int slots = head.IndexOf("\"slots\"", StringComparison.Ordinal);
        if (slots < 0 || !head.AsSpan(0, slots).Contains("\"fairness\"", StringComparison.Ordinal))
        {
            return null;
        }

        try
        {
            using Stream stream = InputFile.Open(path);
            using JsonDocument document = JsonDocument.Parse(stream);
            return document.RootElement.GetProperty("version").GetInt32() == ResultFile.Version ? Of(document.RootElement, given?.At(0))
                : throw new InputException(path, null, "Its version is not known.", $"This release reads version {ResultFile.Version}: update CellMatch.");
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException or IndexOutOfRangeException)
        {
            throw new InputException(path, null, $"The schedule is damaged{(given is null ? "" : ", or is of another network")}.", Remedy, error);
        }
    }

    private static string HeadOf(string path)
    {
        using TextFile file = TextFile.Open(path);
        return file.Head;
    }

    private static Reply Of(JsonElement root, Network? network)
    {
        JsonElement[] slots = [.. Items(root, ScheduleFields.Slots)], users = [.. Items(root, ScheduleFields.Users)], cells = [.. Items(root, ScheduleFields.Cells)];
        network ??= StoredMembers.Bare(Array.ConvertAll(users, IdOf), Array.ConvertAll(cells, IdOf), new Dictionary<string, string>());
        var members = new MemberIndex(network);
        JsonElement link = slots.SelectMany(slot => Items(slot, ScheduleFields.Assignments)).FirstOrDefault();
        var columns = new ScheduleColumns(field => Has(field.Subject switch
        {
            Subject.Result => root,
            Subject.Slot => slots.FirstOrDefault(),
            Subject.Link => link,
            _ => users.FirstOrDefault(),
        }, field));
        foreach (JsonElement slot in slots)
        {
            columns.AddSlot(ValuesOf(slot));
            foreach (JsonElement each in Items(slot, ScheduleFields.Assignments))
            {
                columns.AddLink(members.Users[each.GetProperty("user").ToString()], members.Cells[each.GetProperty("cell").ToString()], ValuesOf(each));
            }
        }

        var reply = new Reply(null);
        reply.Text("kind", "schedule");
        AddRules(reply, root);
        columns.AddTo(reply, ValuesOf(root));
        columns.AddMembers(reply, ScheduleFields.Users, network.Users.Length, Array.ConvertAll(users, user => (members.Users[IdOf(user)], ValuesOf(user))));
        columns.AddMembers(reply, ScheduleFields.Cells, network.Cells.Length, Array.ConvertAll(cells, cell => (members.Cells[IdOf(cell)], ValuesOf(cell))));
        if (root.TryGetProperty("left_out", out JsonElement leftOut))
        {
            Action<int, string> setReason = reply.Words("left_out_reason", ResultWords.Reasons, network.Users.Length);
            leftOut.EnumerateArray().ToList().ForEach(user => setReason(members.Users[user.GetProperty("user").ToString()], user.GetProperty("reason").ToString()));
        }

        NetworkArrays.AddIds(reply, [network]);
        return reply;
    }

    private static void AddRules(Reply reply, JsonElement root)
    {
        JsonElement rules = root.GetProperty(CommonFields.Rules.Key);
        var stored = new Formats.Results.StoredResult();
        foreach (Field rule in CommonFields.Rules.Parts.Where(rule => rule.Store is not null && Has(rules, rule)))
        {
            stored.Add(rule, ValuesOf(rules)(rule) ?? double.NaN);
        }

        RateModel? rate = rules.TryGetProperty(CommonFields.RateModel.Key, out JsonElement model) ? RuleWords.RateOf(model.ToString()) : null;
        RuleKeywords.Add(reply, stored.Rules with { Rate = rate }, json =>
        {
            foreach (Field setting in ScheduleColumns.Settings.Where(setting => Has(root, setting)))
            {
                json.WritePropertyName(setting.Key);
                root.GetProperty(setting.Key).WriteTo(json);
            }
        });
    }

    private static JsonElement.ArrayEnumerator Items(JsonElement owner, Field list) => owner.GetProperty(list.Key).EnumerateArray();

    private static string IdOf(JsonElement member) => member.GetProperty("id").ToString();

    private static bool Has(JsonElement owner, Field field) => owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(field.Key, out _);

    private static Func<Field, double?> ValuesOf(JsonElement owner) => field => owner.GetProperty(field.Key) switch
    {
        { ValueKind: JsonValueKind.Null } => null,
        { ValueKind: JsonValueKind.True or JsonValueKind.False } flag => flag.GetBoolean() ? 1 : 0,
        { ValueKind: JsonValueKind.String } word when field.Choices is not null => field.PlaceOf(word.ToString()),
        var number => number.GetDouble() - (field.Measure == Measure.Index ? 1 : 0),
    };
}
