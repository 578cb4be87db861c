using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Networks;

/// <summary>A second file that says which of a network's cells are one radio.</summary>
internal static class RadioTable
{
    /// <summary>The name of each cell's radio. A cell that the table does not list keeps its id, and rows of other cells are skipped.</summary>
    public static string[] Read(string path, IReadOnlyList<Cell> cells, ReadOptions options)
    {
        using Table table = Table.Open(path, new TableOptions { Encoding = options.Encoding, HeaderRow = 1 });
        int id = table.Find("id", "bssid", "cell", "cell_id", "mac");
        int radio = table.Find("radio", "radio_id");
        if (id < 0 || radio < 0)
        {
            throw new InputException(path, table.Place(table.FirstLine), "It lacks the column 'id' or 'radio'.", "Begin it with the header id,radio.");
        }

        Func<string, string?> find = Spellings.Finder(cells.Select(cell => cell.Id));
        Dictionary<string, string> radios = [];
        while (table.Read())
        {
            if (!table.IsMissing(radio) && find(table.Text(id)) is string cell && !radios.TryAdd(cell, table.Text(radio)) && radios[cell] != table.Text(radio))
            {
                throw table.Error(id, $"The id {Names.Quote(cell)} has two radios.", "Give each id one row.");
            }
        }

        return radios.Count > 0 ? [.. cells.Select(cell => radios.GetValueOrDefault(cell.Id, cell.Id))] : throw new InputException(
            path, null, "None of its rows gives a cell of the network a radio.", $"Use ids such as {Names.List([.. cells.Take(3).Select(cell => cell.Id)])}.");
    }
}
