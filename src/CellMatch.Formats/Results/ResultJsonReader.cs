using System.Text.Json;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Json;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Results;

/// <summary>
/// Reads results from JSON. Other programs may add keys of their own, so unknown keys are passed over, and so are figures of another form than ours.
/// Beside "assignments" even "goal" and "slots" may be theirs: what does not fit a frame is refused only once the result has turned out to be one.
/// </summary>
internal sealed class ResultJsonReader(string path, ResultReading reading)
{
    private readonly Section whole = new(
        CommonFields.Group("", Subject.Result, Merged([.. StoredResult.Fields, .. StoredResult.FieldsOfPlans.Except([PlanFields.Goal]), .. reading.MoreFields])),
        CommonFields.Version.Key, FrameFields.Goal.Key, CellNumbering.Variable);

    /// <summary>Each slot of the result at hand, with the key of its length.</summary>
    private readonly List<(JsonPlace Place, string? Key)> slots = [];
    private CellNumbering? numbering;

    public static IEnumerable<StoredResult> Read(TextFile file, ResultReading reading) =>
        JsonDocuments.Read(file, new ResultJsonReader(file.Path, reading).ReadResult).Select(read => read.Document);

    /// <summary>One field for each key, with the parts of all that have it.</summary>
    private static Field[] Merged(Field[] fields) =>
        [.. fields.GroupBy(field => field.Key).Select(same => same.First() with { Parts = [.. same.SelectMany(field => field.Parts).DistinctBy(part => part.Key)] })];

    private static void ReadPart(ref JsonInput json, Section part, StoredResult result)
    {
        if (part.Field.Measure == Measure.Group)
        {
            ReadFigures(ref json, part, result);
        }
        else if (part.Field.StoreText is { } store)
        {
            store(result, TextOf(ref json) ?? "");
        }
        else if (part.Field.Measure != Measure.List)
        {
            result.Add(part.Field, Value(ref json, part.Field), result.Links.Count - 1);
        }
        else if (json.Token == JsonTokenType.StartArray)
        {
            for (int count = 0; json.NextItem(); count++)
            {
                if (count >= Limits.Written(Limits.Users))
                {
                    throw json.Error($"The list \"{part.Field.Key}\" is longer than any network has users or cells.", "Check the file.");
                }

                ReadFigures(ref json, part, result);
            }
        }
        else
        {
            json.Skip();
        }
    }

    /// <summary>Reads a group, or a row that is about a user or a cell.</summary>
    private static void ReadFigures(ref JsonInput json, Section section, StoredResult result)
    {
        if (section.Field.IsBare)
        {
            // The one such list that is read has the unused cells, which serve no users.
            string? cell = TextOf(ref json);
            result.Add(Array.Find(FrameFields.Cells.Parts, field => field.Key == "users")!, cell is null ? double.NaN : 0, id: cell);
            return;
        }

        if (json.Token != JsonTokenType.StartObject)
        {
            json.Skip();
            return;
        }

        List<(Field Field, double Value)> figures = [];
        string? id = null, servedBy = null, idKey = Array.Find(section.Field.Parts, field => field.Measure == Measure.Id)?.Key;
        for (long seen = 0; json.NextKey(section.Keys, ref seen, out string key);)
        {
            if (key == idKey)
            {
                id = TextOf(ref json);
            }
            else if (key == CommonFields.CellId.Key)
            {
                servedBy = TextOf(ref json);
            }
            else
            {
                figures.Add((section.Parts[key].Field, Value(ref json, section.Parts[key].Field)));
            }
        }

        if (section.Field.Key == PlanFields.Cells.Key)
        {
            result.Plan.Listed.Add(id ?? "");
        }

        if (id is not null && servedBy is not null)
        {
            result.ProtectedCells[id] = servedBy;
        }

        // The id may follow the figures. Without one they are about nobody.
        if (id is not null || idKey is null)
        {
            figures.ForEach(figure => result.Add(figure.Field, figure.Value, id: id));
        }
    }

    private static void ReadLinks(ref JsonInput json, Section section, StoredResult result)
    {
        for (json.ExpectList(section.Field.Key); json.NextItem();)
        {
            if (result.Links.Count >= Limits.Written(result.Frame is null ? Limits.Users : Limits.Entries))
            {
                throw json.Error($"There are more assignments than {(result.Frame is null ? "a network has users" : "a frame may have")}.", "Check the file.");
            }

            json.ExpectObject("an assignment");
            JsonPlace start = json.Position;
            string? user = null, cell = null;
            result.Links.Add(default);
            result.Frame?.SlotOfLink.Add(result.Frame.Lengths.Count - 1);
            long seen = 0;
            while (json.NextKey(section.Keys, ref seen, out string key))
            {
                if (key == CommonFields.UserId.Key)
                {
                    user = json.Name(key);
                }
                else if (key == CommonFields.CellId.Key)
                {
                    cell = json.Name(key);
                }
                else
                {
                    ReadPart(ref json, section.Parts[key], result);
                }
            }

            bool hasNullPower = result.Links[^1].Power is null && (seen & (1L << Array.IndexOf(section.Keys.Names, "power_dbm"))) != 0;
            result.Links[^1] = user is not null && cell is not null ? result.Links[^1] with { User = user, Cell = cell, HasNullPower = hasNullPower }
                : throw json.ErrorAt(start, "The assignment lacks its user or its cell.", "Give both \"user\" and \"cell\".");
        }
    }

    /// <summary>NaN for a figure that is not in our form.</summary>
    private static double Value(ref JsonInput json, Field field)
    {
        var (key, (min, max)) = (field.Key, field.Range);
        double value = (field.Store is not null, field.Measure, json.Token) switch
        {
            (true, _, _) when field.IsText => field.PlaceOf(json.Name(key)) is >= 0 and int place ? place : throw json.Unexpected(key, field.ChoicesInWords),
            (true, Measure.Flag, _) or (_, Measure.Flag, JsonTokenType.True or JsonTokenType.False) => json.Flag(key) ? 1 : 0,
            (true, _, _) => field.IsWhole ? json.Integer(key, (int)min, (int)max) : json.Number(key, min, max),
            (_, Measure.Reason, _) => TextOf(ref json) is string word ? field.PlaceOf(word) : double.NaN,
            (_, _, JsonTokenType.String) => NumberText.TryParse(json.Characters([]), out double quoted) ? quoted : double.NaN,
            _ => json.NumberOrNaN(),
        };
        json.Skip();
        return value;
    }

    /// <summary>A text, or a number's digits. Any other value is passed over, and is null.</summary>
    private static string? TextOf(ref JsonInput json)
    {
        string? text = json.Token is JsonTokenType.String ? json.Characters([]).ToString() : json.Token is JsonTokenType.Number ? json.Name("an id") : null;
        json.Skip();
        return text;
    }

    /// <summary>Null unless it is a list of numbers and nulls. That is no error, since beside assignments the key is the other program's own.</summary>
    private static List<double>? ReadNumbers(ref JsonInput json)
    {
        List<double>? numbers = json.Token == JsonTokenType.StartArray ? [] : null;
        for (bool isList = numbers is not null; isList && json.NextItem(); json.Skip())
        {
            numbers = json.Token is JsonTokenType.Number or JsonTokenType.Null && numbers?.Count < Limits.Written(Limits.Users) ? numbers : null;
            numbers?.Add(json.NumberOrNaN());
        }

        json.Skip();
        return numbers;
    }

    /// <summary>Whether the steps of a built-in table are stated.</summary>
    private static bool ReadRules(ref JsonInput json, Section section, StoredResult result)
    {
        json.ExpectObject("rules");
        JsonPlace start = json.Position;
        result.RecordedRules = Rules.Default;
        RateModel? rate = null;
        string? steps = null;
        for (long seen = 0; json.NextKey(section.Keys, ref seen, out string key);)
        {
            if (key == CommonFields.RateModel.Key)
            {
                rate = RuleWords.RateOf(json.Name(key)) ?? throw json.Unexpected(key, RuleWords.RateForms);
            }
            else if (key == CommonFields.RateSteps.Key)
            {
                steps = json.Name(key);
            }
            else
            {
                ReadPart(ref json, section.Parts[key], result);
            }
        }

        result.RecordedRules = result.RecordedRules with
        {
            Rate = steps is null ? rate
                : RuleWords.WithSteps(rate, steps) ?? throw json.ErrorAt(start, "The rate_steps are not valid.", $"Write {RuleWords.StepsForm}."),
        };
        return steps is not null;
    }

    private StoredResult ReadResult(ref JsonInput json)
    {
        var (result, start) = (new StoredResult(), json.Position);
        StoredResult? framed = null;
        List<double>? servingCell = null;
        string? goal = null;
        bool hasVersion = false, hasSteps = false, hasLinks = false, hasCells = false;
        for (long seen = 0; json.NextKey(whole.Keys, ref seen, out string key);)
        {
            switch (key)
            {
                case "version":
                    json.ExpectVersion(ResultFile.Version);
                    hasVersion = true;
                    break;
                case "rules":
                    hasSteps = ReadRules(ref json, whole.Parts[key], result);
                    break;
                case "goal":
                    goal = TextOf(ref json) ?? "";
                    break;
                case "slots" when json.Token == JsonTokenType.StartArray:
                    framed = ReadSlots(ref json, whole.Parts[key]);
                    break;
                case CellNumbering.Variable:
                    servingCell = ReadNumbers(ref json);
                    break;
                case "assignments":
                    ReadLinks(ref json, whole.Parts[key], result);
                    hasLinks = true;
                    break;
                default:
                    hasCells |= key == PlanFields.Cells.Key;
                    ReadPart(ref json, whole.Parts[key], result);
                    break;
            }
        }

        if (hasVersion && !hasSteps && result.RecordedRules is { } named)
        {
            result.RecordedRules = named with { Rate = RuleWords.WithoutSteps(named.Rate) };
        }

        result.Plan.Goal = framed is null ? Plans.PlanGoals.Find(goal) ?? (goal is null ? reading.PlanGoal : null) : null;
        if (result.Plan.Goal is not null && hasCells)
        {
            return result;
        }

        // Without cells such a goal is another program's own.
        result.Plan.Goal = null;

        // A schedule has slots too, but neither a goal nor lengths.
        if (!hasLinks && framed is not null && (goal is not null || slots.Exists(slot => slot.Key is not null)))
        {
            result.Links.AddRange(framed.Links);
            result.Claims.AddRange(framed.Claims);
            result.Frame = framed.Frame;
            result.Frame!.Goal = GoalOf(ref json, goal, start);
        }
        else if (!hasLinks)
        {
            numbering ??= servingCell is null ? null : reading.Numbering(path, 0);
            result.Numbered = servingCell is not null ? new NumberedAnswer(numbering!, [.. servingCell.Select(numbering!.IndexOf)]) : throw json.ErrorAt(
                start, "The result has no \"assignments\", and no list of numbers as \"serving_cell\".",
                "Name the network first and the result second. The least result is {\"assignments\": [{\"user\": \"u1\", \"cell\": \"c1\"}]}.");
        }

        return result;
    }

    private StoredResult ReadSlots(ref JsonInput json, Section section)
    {
        var framed = new StoredResult { Frame = new StoredFrame() };
        for (slots.Clear(); json.NextItem(); json.Skip())
        {
            if (slots.Count + framed.Links.Count >= Limits.Written(Limits.Entries))
            {
                throw json.Error("There are more slots and assignments than a frame may have.", "Check the file.");
            }

            slots.Add((json.Position, null));
            framed.Frame.Lengths.Add(0);
            bool isObject = json.Token == JsonTokenType.StartObject;
            for (long seen = 0; isObject && json.NextKey(section.Keys, ref seen, out string key);)
            {
                if (key == FrameFields.Assignments.Key)
                {
                    ReadLinks(ref json, section.Parts[key], framed);
                    continue;
                }

                ReadPart(ref json, section.Parts[key], framed);
                slots[^1] = slots[^1] with { Key = slots[^1].Key is null ? key : "both" };
            }
        }

        return framed;
    }

    /// <summary>The goal that is named or that the slots imply, once each slot is seen to have its kind of length.</summary>
    private FrameGoal GoalOf(ref JsonInput json, string? name, JsonPlace start)
    {
        FrameGoal goal = StoredFrame.GoalOf(name, hasShares: slots.Exists(slot => slot.Key != ResultWords.LengthOf(FrameGoal.Shortest)))
            ?? throw json.ErrorAt(start, "The frame names no known goal.", $"Write \"goal\" as one of {string.Join(", ", FrameFields.Goal.Choices!)}.");
        string key = ResultWords.LengthOf(goal);
        return slots.FindIndex(slot => slot.Key != key) is not (>= 0 and int wrong) ? goal : throw json.ErrorAt(
            slots[wrong].Place, $"The slot has no \"{key}\".",
            $"Under the goal {FrameFields.Goal.Choices![(int)goal]}, give each slot its \"{key}\" and no other length.");
    }

    /// <summary>A field, with the keys of its objects.</summary>
    private sealed class Section
    {
        public Section(Field field, params string[] otherKeys)
        {
            Field = field;
            Parts = field.Parts.Where(part => part.IsRead).ToDictionary(part => part.Key, part => new Section(part));
            string owner = field.Subject switch
            {
                Subject.Result => "a result",
                Subject.Rules => "the rules",
                Subject.Slot => "a slot",
                Subject.Link => "an assignment",
                _ => "an entry",
            };
            Keys = new JsonKeys(owner, [.. Parts.Keys, .. otherKeys]) { AllowsOthers = field.Subject != Subject.Rules };
        }

        public Field Field { get; }

        public Dictionary<string, Section> Parts { get; }

        public JsonKeys Keys { get; }
    }
}
