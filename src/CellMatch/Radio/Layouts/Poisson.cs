using static CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio.Layouts;

/// <summary>Independent Poisson point processes of macros, small cells and users on a rectangle, or with wrap-around on a torus.</summary>
internal sealed class Poisson() : CellLayout("poisson")
{
    public override KeyValues Keys { get; } = new()
    {
        [Cells] = 16,
        [Macros] = 0,
        [MacroUsers] = 1,
        [Width] = 40,
        [Depth] = 40,
        [UserDensity] = null,
        [CellDensity] = null,
        [WrapAround] = true,
    };

    public override Placer Prepare(Scenario scenario)
    {
        var (width, depth, macros, perMacro) = (scenario.Number(Width), scenario.Number(Depth), scenario.Count(Macros), scenario.Count(MacroUsers));
        double users = Mean(Users, UserDensity), cells = Mean(Cells, CellDensity);
        Spot anywhere = Scatter.InRectangle(default, width, depth);
        Position[] ring = [.. from x in new[] { -width, 0, width } from y in new[] { -depth, 0, depth } where (x, y) != (0, 0) select new Position(x, y)];
        return new Placer(Place, (macros + cells, (macros * perMacro) + users))
        {
            HasFixedRoles = false,
            Wrapping = scenario.Flag(WrapAround) ? new(ring) : Wrapping.None,
        };

        double Mean(ScenarioKey count, ScenarioKey density)
        {
            double mean = scenario.Get(density) is double perSquareKilometre ? perSquareKilometre * width * depth / 1e6 : scenario.Count(count);
            return mean <= count.Range.Max ? mean
                : throw new ScenarioException(density.Name,
                    $"'{density}' gives {mean:N0} {count}, and the limit is {count.Range.Max:N0}. Lower it, or shrink the area.");
        }

        Placement Place(DropStreams streams)
        {
            var drawnMacros = Process(macros, streams, Purpose.Macros);
            return new Placement(
                Scatter.Stations(drawnMacros, Process(cells, streams, Purpose.Cells)),
                Scatter.Stations((drawnMacros.Count * perMacro, streams.For(Purpose.MacroUsers), anywhere), Process(users, streams, Purpose.Users)));
        }

        // The count is that of unit-rate arrivals up to the mean, so a higher mean only adds points.
        (int Count, RandomStream, Spot) Process(double mean, DropStreams streams, Purpose purpose)
        {
            var arrivals = new RandomStream(streams.SeedFor(purpose));
            int count = 0;
            for (double time = arrivals.NextExponential(); time < mean; time += arrivals.NextExponential())
            {
                count++;
            }

            return (count, streams.For(purpose), anywhere);
        }
    }
}
