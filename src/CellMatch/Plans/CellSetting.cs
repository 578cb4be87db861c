namespace CellMatch;

/// <summary>A switchable cell that is on.</summary>
/// <param name="Cell">The index in <see cref="Network.Cells"/>.</param>
/// <param name="Channel">The channel's number, such as 1, 6 or 11.</param>
/// <param name="Power">Its transmit power.</param>
public readonly record struct CellSetting(int Cell, int Channel, Power Power)
{
    /// <summary>Powers this close are the same setting, so that one survives being printed to three decimals.</summary>
    internal const double SameDb = 1e-3;

    /// <summary>Whether two settings of a cell are the same. Null is off.</summary>
    internal static bool AreSame(CellSetting? one, CellSetting? other) => one is { } first && other is { } second
        ? first.Channel == second.Channel && Math.Abs(first.Power.Dbm - second.Power.Dbm) <= SameDb
        : one is null && other is null;

    /// <summary>Each cell's setting, or null.</summary>
    internal static CellSetting?[] ByCell(Network network, IEnumerable<CellSetting> settings)
    {
        var byCell = new CellSetting?[network.Cells.Length];
        foreach (CellSetting setting in settings)
        {
            byCell[setting.Cell] = setting;
        }

        return byCell;
    }
}
