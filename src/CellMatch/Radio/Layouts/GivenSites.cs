using static CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio.Layouts;

/// <summary>Sites from a file, with users from a file, on a grid or dropped uniformly over the sites' bounding box.</summary>
internal sealed class GivenSites() : CellLayout(LayoutName)
{
    public const string LayoutName = "sites";

    /// <summary>As many users as a network file may hold, so that a million points leave room for a margin.</summary>
    private const int MostGridPoints = 1_100_000;

    public override KeyValues Keys { get; } = OwnKeys();

    // A planner who brings real sites expects mean gains; and a user may stand exactly on a site.
    public override KeyValues Defaults { get; } = new()
    {
        [Users] = 100,
        [ScenarioKeys.PathLoss] = "umi",
        [ScenarioKeys.Power] = 30,
        [MacroPower] = 46,
        [MinDistance] = 1,
        [ScenarioKeys.Fading] = "none",
    };

    // Until the files are read, they may hold anything.
    public override bool HasMacros(Scenario scenario) => scenario.Survey?.Sites.Any(site => site.IsMacro) ?? true;

    public override bool HasProtectedUsers(Scenario scenario) => scenario.Survey is not { } survey || (survey.Users ?? []).Any(user => user.IsMacro);

    public override Placer Prepare(Scenario scenario)
    {
        var (sites, given, _) = scenario.Survey ?? throw (scenario.Get(SitesFile) is null
            ? new ScenarioException(Layout.Name, $"The sites layout needs a list of sites. Set 'sites_file' to a CSV or GeoJSON file.")
            : new ScenarioException(SitesFile.Name, $"The scenario's files have not been read. Pass it through SiteFiles.Load of CellMatch.Formats."));
        var ground = new Ground(scenario.Survey.Origin, scenario.Get(GridStep) as double?);
        if (given is not null)
        {
            return WithUsers(_ => given, given.Length);
        }

        double margin = scenario.Number(Margin);
        var corner = new Position(sites.Min(site => site.Position.X) - margin, sites.Min(site => site.Position.Y) - margin);
        double width = sites.Max(site => site.Position.X) + margin - corner.X;
        double depth = sites.Max(site => site.Position.Y) + margin - corner.Y;
        var (users, spot) = ground.GridStep is double step ? OnGrid(corner, width, depth, step)
            : (scenario.Count(Users), Scatter.InRectangle(corner, width, depth));
        return WithUsers(streams => Scatter.Stations(default, (users, streams.For(Purpose.Users), spot)), users);

        Placer WithUsers(Func<DropStreams, Station[]> place, int count) =>
            new(streams => new Placement(sites, place(streams)), (sites.Length, count)) { Sites = sites, Ground = ground };
    }

    /// <summary>The centres of the fewest squares that cover a rectangle, row by row from the south-west.</summary>
    private static (int Count, Spot Spot) OnGrid(Position corner, double width, double depth, double step)
    {
        double columns = SquaresAlong(width, step);
        double rows = SquaresAlong(depth, step);
        if (columns * rows > MostGridPoints)
        {
            double enough = step;
            while (SquaresAlong(width, enough) * SquaresAlong(depth, enough) > MostGridPoints)
            {
                enough = Math.Ceiling(enough * 1.01);
            }

            throw new ScenarioException(
                GridStep.Name,
                $"The grid would have {columns * rows:N0} points; the limit is {MostGridPoints:N0}. Set '{GridStep}' to {enough} or more, or keep a part with '{Area}'.");
        }

        var first = new Position(corner.X + ((width - ((columns - 1) * step)) / 2), corner.Y + ((depth - ((rows - 1) * step)) / 2));
        int across = (int)columns;
        return (across * (int)rows, (int index, ref RandomStream _) => new(first.X + (step * (index % across)), first.Y + (step * (index / across))));
    }

    // A length that is a whole number of steps gets no further square from its rounding.
    private static double SquaresAlong(double length, double step) => Math.Max(1, Math.Ceiling((length / step) - 1e-9));

    private static KeyValues OwnKeys()
    {
        var keys = new KeyValues { [Coordinates] = "auto", [Margin] = 50, [GridStep] = null, [Antenna] = null, [Tilt] = null };
        foreach (ScenarioKey key in ScenarioKeys.All.Where(key => key.ReadsFiles))
        {
            _ = keys.TryAdd(key, null);
        }

        return keys;
    }
}
