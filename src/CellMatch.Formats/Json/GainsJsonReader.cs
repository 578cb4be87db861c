using System.Text.Json;
using CellMatch.Formats.Networks;

namespace CellMatch.Formats.Json;

/// <summary>
/// Reads rows of gains: each a list with one for every cell, or an object with the heard cells' ids as keys. They may stand before the
/// cells, so they are matched with those afterwards. Until then the n-th id that the rows name is the column ~n.
/// </summary>
internal sealed class GainsJsonReader(string path)
{
    private readonly SparseRowsBuilder builder = new(path, Limits.Written(Limits.Users), Limits.Written(Limits.Entries));
    private readonly IdIndex named = new(path, Member.Cells, Limits.Written(Limits.Cells));
    private readonly List<Mention> mentions = [];
    private readonly char[] idBuffer = new char[Limits.IdLength];

    /// <summary>The first list, and the first of another length. If any has the wrong length, one of these does.</summary>
    private readonly List<FullRow> lists = [];

    /// <summary>Where the gains begin.</summary>
    public JsonPlace Read(ref JsonInput json)
    {
        JsonPlace start = json.Position;
        named.Clear();
        mentions.Clear();
        lists.Clear();
        for (json.ExpectList("gains"); json.NextItem(); builder.EndRow())
        {
            if (json.Token == JsonTokenType.StartObject)
            {
                ReadHeardCells(ref json);
            }
            else
            {
                ReadFullRow(ref json);
            }
        }

        return start;
    }

    public SparseRows Take(ref JsonInput json, IdIndex cells)
    {
        int cellCount = cells.Ids.Count;
        if (lists.Find(list => list.Length != cellCount) is FullRow wrong)
        {
            throw json.ErrorAt(
                wrong.Place, $"Row {wrong.Row + 1} of the gains has {Names.Count(wrong.Length, "value")} for {Names.Count(cellCount, "cell")}.",
                "Give each user's row one gain for each cell, with 0 where it is not heard.");
        }

        var cellOf = new int[mentions.Count];
        for (int index = 0; index < cellOf.Length; index++)
        {
            string id = named.Ids[index];
            cellOf[index] = cells.Find(id) is >= 0 and int cell ? cell
                : throw json.ErrorAt(mentions[index].First, $"The gains name {Names.Quote(id)}, which is no cell.", Names.Suggest(id, cells.Ids));
        }

        SparseRows rows = builder.Take(cellCount);
        foreach (ref int column in rows.Columns.AsSpan(0, rows.EntryCount))
        {
            column = column < 0 ? cellOf[~column] : column;
        }

        return rows;
    }

    private void ReadFullRow(ref JsonInput json)
    {
        JsonPlace start = json.Position;
        int count = 0;
        for (json.ExpectList("a row of gains"); json.NextItem(); count++)
        {
            builder.Add(count, Gain(ref json));
        }

        if (lists is [] || (lists is [FullRow first] && first.Length != count))
        {
            lists.Add(new FullRow(builder.RowCount, count, start));
        }
    }

    private void ReadHeardCells(ref JsonInput json)
    {
        while (json.Read() && json.Token == JsonTokenType.PropertyName)
        {
            int index = named.FindOrAdd(json.Characters(idBuffer));
            if (index == mentions.Count)
            {
                mentions.Add(new Mention(json.Position));
            }

            mentions[index].LastRow = mentions[index].LastRow < builder.RowCount ? builder.RowCount
                : throw json.Error($"Row {builder.RowCount + 1} of the gains names the cell {Names.Quote(named.Ids[index])} twice.", "Delete one.");
            _ = json.Read();
            builder.Add(~index, Gain(ref json));
        }
    }

    private double Gain(ref JsonInput json) => json.NumberOrNaN() is >= 0 and <= Decibels.LinearLimit and double gain ? gain : throw json.Unexpected(
        $"a gain in row {builder.RowCount + 1}", "a linear power gain from 0 to 1e50: not dB, never negative, and 0 where the cell is not heard");

    private sealed record FullRow(int Row, int Length, JsonPlace Place);

    private sealed record Mention(JsonPlace First)
    {
        public int LastRow { get; set; } = -1;
    }
}
