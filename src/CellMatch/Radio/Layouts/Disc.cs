using static CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio.Layouts;

/// <summary>The paper's layout: a macro at the centre of a disc, and everything else uniform in it.</summary>
internal sealed class Disc() : CellLayout("disc")
{
    public override KeyValues Keys { get; } = new() { [Cells] = 16, [Macros] = 1, [MacroUsers] = 1, [Radius] = 20 };

    public override Placer Prepare(Scenario scenario)
    {
        var (users, cells, macros, radius) = (scenario.Count(Users), scenario.Count(Cells), scenario.Count(Macros), scenario.Number(Radius));
        if (macros > 1)
        {
            throw new ScenarioException(Macros.Name, $"The disc has one macro or none, not {macros}. For more, set 'layout' to hexagonal or poisson.");
        }

        int macroUsers = macros * scenario.Count(MacroUsers);
        Spot centre = (int _, ref RandomStream _) => default;
        Spot anywhere = (int _, ref RandomStream random) => Scatter.InDisc(default, radius, ref random);
        return new Placer(
            streams => new Placement(
                Scatter.Stations((macros, default, centre), (cells, streams.For(Purpose.Cells), anywhere)),
                Scatter.Stations((macroUsers, streams.For(Purpose.MacroUsers), anywhere), (users, streams.For(Purpose.Users), anywhere))),
            (macros + cells, macroUsers + users));
    }
}
