using CellMatch.Formats.Tables;
using CellMatch.Frames;

namespace CellMatch.Formats.Results;

/// <summary>Reads the columns that make a table of results one of frames: slot, and repeat or share, and goal.</summary>
internal sealed class FrameCsvReader(Table table)
{
    private readonly int slot = table.Find("slot"), goal = table.Find("goal");
    private readonly Dictionary<double, int> placeOfSlot = [];
    private int length;

    /// <summary>Null if the table does not hold frames.</summary>
    public static FrameCsvReader? Of(Table table) =>
        table.Find("slot") >= 0 && (table.Find("repeat") >= 0 || table.Find("share") >= 0) ? new FrameCsvReader(table) : null;

    /// <summary>Starts the frame of the row at hand.</summary>
    public StoredFrame Begin()
    {
        FrameGoal named = StoredFrame.GoalOf(goal < 0 ? null : table.Text(goal), hasShares: table.Find("share") >= 0) ?? throw new InputException(
            table.Path, table.Place(table.Line), "The frame names no known goal.", $"Give it a column 'goal' with one of {string.Join(", ", GoalNames.All)}.");
        length = table.Find(ResultWords.LengthOf(named));
        if (length < 0)
        {
            throw table.Error(goal, $"This goal needs a column '{ResultWords.LengthOf(named)}'.", "Add it, or correct the goal.");
        }

        placeOfSlot.Clear();
        return new StoredFrame { Goal = named };
    }

    /// <summary>Notes the slot of the row's link. A slot's rows need not stand together.</summary>
    public void ReadSlot(StoredFrame frame)
    {
        double number = table.Number(slot, 0, int.MaxValue), stated = table.Number(length, double.MinValue, double.MaxValue);
        if (placeOfSlot.TryAdd(number, frame.Lengths.Count))
        {
            frame.Lengths.Add(stated);
        }

        if (frame.Lengths[placeOfSlot[number]] != stated)
        {
            throw table.Error(length, "An earlier row gives this slot another length.", "Give every row of a slot the same.");
        }

        frame.SlotOfLink.Add(placeOfSlot[number]);
    }

    /// <summary>Puts a finished frame's slots in the order of their numbers, which the waits depend on, however the rows were sorted.</summary>
    public void OrderSlots(StoredFrame frame)
    {
        double[] lengths = [.. frame.Lengths];
        var newPlaces = new int[lengths.Length];
        foreach (var (place, numbered) in placeOfSlot.OrderBy(numbered => numbered.Key).Index())
        {
            newPlaces[numbered.Value] = place;
            frame.Lengths[place] = lengths[numbered.Value];
        }

        for (int link = 0; link < frame.SlotOfLink.Count; link++)
        {
            frame.SlotOfLink[link] = newPlaces[frame.SlotOfLink[link]];
        }
    }
}
