namespace CellMatch.Formats.Networks;

/// <summary>The paper's matrix G, whose first row and column are the macro pair, and the levels of its experiments.</summary>
internal static class PaperMatrix
{
    public static ReadOptions WithDefaults(ReadOptions options) => options with
    {
        Unit = options.Unit ?? ValueUnit.Linear,
        Power = options.Power ?? Power.FromDbm(20),
        Noise = options.Noise ?? Power.FromDbm(0),
        Threshold = options.Threshold ?? Ratio.FromDb(1),
    };

    public static void MarkMacroPair(Cell[] cells, User[] users)
    {
        cells[0] = cells[0] with { AlwaysOn = true, Power = cells[0].Power == default ? Power.FromDbm(40) : cells[0].Power };
        users[0] = users[0] with { ServedBy = cells[0].Id, Threshold = users[0].Threshold ?? Ratio.FromDb(0) };
    }
}
