using static CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio.Layouts;

/// <summary>Cells in even rows on the ceiling of a rectangular floor, and users uniform on it.</summary>
internal sealed class IndoorGrid() : CellLayout("indoor")
{
    public override KeyValues Keys { get; } = new() { [Cells] = 12, [Width] = 120, [Depth] = 50 };

    public override KeyValues Defaults { get; } = new() { [Users] = 24, [ScenarioKeys.PathLoss] = "inh", [ScenarioKeys.Power] = 24 };

    public override Placer Prepare(Scenario scenario)
    {
        var (users, cells, width, depth) = (scenario.Count(Users), scenario.Count(Cells), scenario.Number(Width), scenario.Number(Depth));

        // As many rows as make the tiles nearly square. The rows differ in length by at most one cell.
        int rows = (int)Math.Clamp(Math.Round(Math.Sqrt(cells * depth / width)), 1, cells);
        Station[] grid =
        [
            .. from row in Enumerable.Range(0, rows)
               let length = (cells / rows) + (row < cells % rows ? 1 : 0)
               from column in Enumerable.Range(0, length)
               select new Station(new((column + 0.5) * width / length, (row + 0.5) * depth / rows)),
        ];
        Spot anywhere = Scatter.InRectangle(default, width, depth);
        return new Placer(streams => new Placement(grid, Scatter.Stations(default, (users, streams.For(Purpose.Users), anywhere))), (cells, users));
    }
}
