namespace CellMatch.Formats.Networks;

/// <summary>Takes the cells that an option names out of a network.</summary>
internal static class CellsOff
{
    /// <param name="network">The whole network.</param>
    /// <param name="patterns">The cells, as <see cref="Selection"/> picks them.</param>
    /// <param name="path">Its file, for errors.</param>
    /// <param name="log">Told what was taken out.</param>
    public static Network Without(Network network, IEnumerable<string> patterns, string path, Action<string>? log)
    {
        List<int> cells = Selection.Pick([.. network.Cells.Select(cell => cell.Id)], patterns, path, Member.Cells.Noun);
        Network rest = CellRemoval.Without(network, cells);
        int freed = network.ProtectedUsers.Length - rest.ProtectedUsers.Length;
        log?.Invoke($"Took out {Names.Count(cells.Count, "cell")}: {Names.List([.. cells.Select(cell => network.Cells[cell].Id)])}."
            + (freed > 0 ? $" That makes {Names.Count(freed, "protected user")} free." : ""));
        return rest;
    }

    /// <summary>The refusal of diagonal pairing in a network that has lost cells.</summary>
    public static UsageException DiagonalRefusal() => new(
        OptionText.Setting("--pairing", "diagonal") + OptionText.In(" goes by the cells' order, which `off` changes. Give each user its allowed_cells instead."));
}
