using System.Text.Json;
using CellMatch.Formats.Claims;
using CellMatch.Formats.Json;
using CellMatch.Formats.Results;
using CellMatch.Frames;

namespace CellMatch.Formats.Frames;

/// <summary>
/// Reads the keys "goal" and "slots" of one result. Beside "assignments" they may be another program's own, so what does not fit a frame
/// is refused only once the result has turned out to be one.
/// </summary>
internal sealed class FrameJsonReader
{
    private static readonly JsonKeys SlotKeys = new("a slot", "repeat", "share", "assignments") { AllowsOthers = true };

    private readonly List<(JsonPlace Place, string? Key)> slots = [];
    private readonly List<StoredLink> links = [];
    private readonly List<Claim> claims = [];
    private readonly StoredFrame frame = new();
    private string? goalName;
    private bool hasSlots;

    /// <summary>A schedule has slots too, but neither a goal nor lengths.</summary>
    public bool IsFrame => hasSlots && (goalName is not null || slots.Exists(slot => slot.Key is not null));

    public void ReadGoal(ref JsonInput json)
    {
        goalName = json.Token == JsonTokenType.String ? json.Name("goal") : "";
        json.Skip();
    }

    public void ReadSlots(ref JsonInput json)
    {
        hasSlots = json.Token == JsonTokenType.StartArray;
        if (!hasSlots)
        {
            json.Skip();
            return;
        }

        while (json.NextItem())
        {
            if (slots.Count + links.Count >= Limits.Written(Limits.Entries))
            {
                throw json.Error("There are more slots and assignments than a frame may have.", "Check the file.");
            }

            slots.Add((json.Position, null));
            frame.Lengths.Add(0);
            ReadSlot(ref json);
        }
    }

    /// <summary>Gives a result the frame that was read.</summary>
    public StoredResult Into(StoredResult result, ref JsonInput json, JsonPlace start)
    {
        string remedy = $"Write \"goal\" as one of {string.Join(", ", GoalNames.All)}.";
        FrameGoal? implied = slots.TrueForAll(slot => slot.Key == ResultWords.LengthOf(FrameGoal.Shortest)) ? FrameGoal.Shortest : null;
        frame.Goal = (goalName is null ? implied : GoalNames.Find(goalName)) ?? throw json.ErrorAt(start, "The frame names no known goal.", remedy);
        string key = ResultWords.LengthOf(frame.Goal);
        int wrong = slots.FindIndex(slot => slot.Key != key);
        if (wrong >= 0)
        {
            throw json.ErrorAt(
                slots[wrong].Place, $"The slot has no \"{key}\".", $"Under the goal {GoalNames.Of(frame.Goal)}, give each slot its \"{key}\" and no other length.");
        }

        result.Links.AddRange(links);
        result.Claims.AddRange(claims);
        result.Frame = frame;
        return result;
    }

    private void ReadSlot(ref JsonInput json)
    {
        if (json.Token != JsonTokenType.StartObject)
        {
            json.Skip();
            return;
        }

        for (int seen = 0; json.NextKey(SlotKeys, ref seen, out string key);)
        {
            if (key != "assignments")
            {
                frame.Lengths[^1] = json.Number(key, double.MinValue, double.MaxValue);
                slots[^1] = slots[^1] with { Key = slots[^1].Key is null ? key : "both" };
                continue;
            }

            for (json.ExpectList(key); json.NextItem();)
            {
                links.Add(links.Count < Limits.Written(Limits.Entries) ? ResultJsonReader.ReadLink(ref json, links.Count, claims)
                    : throw json.Error("There are more assignments than a frame may have.", "Check the file."));
                frame.SlotOfLink.Add(slots.Count - 1);
            }
        }
    }
}
