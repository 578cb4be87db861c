using CellMatch.Formats.Readings;
using CellMatch.Formats.Text;
using CellMatch.Radio;

namespace CellMatch.Formats.Sites;

/// <summary>Keeps metres and degrees from being taken for each other, within a file and between two.</summary>
internal static class CoordinateChecks
{
    /// <summary>In metres. No projection has a greater northing.</summary>
    public const double PoleToPole = 2e7;

    /// <summary>Up to this far from its centre, a plane shortens distances on the globe by at most 0.3%.</summary>
    public const double WidestReach = 500_000;

    /// <summary>No user hears a site across such a gap, so the two files cannot be in one system.</summary>
    private const double WidestGap = 100_000;

    /// <summary>As metres, a whole network within a few steps, or one file's points within an arm's length, is far less likely than degrees.</summary>
    private const double FewSteps = 5, ArmsLength = 0.5;

    public static string IfMetres =>
        $"If they are metres on a plane such as UTM, and not Web Mercator, set coordinates to metres ({ScenarioKeys.Coordinates.Setting("metres")}).";

    public static Offer AsMetres => new("Metres on a plane that keeps distances", OptionChange.Set(ScenarioKeys.Coordinates.Option, "metres"));

    public static Offer AsDegrees => new("Longitude and latitude", OptionChange.Set(ScenarioKeys.Coordinates.Option, "degrees"));

    public static bool IsOnGlobe(Position point) => Math.Abs(point.Y) <= 90 && point.X is >= -180 and <= 360;

    public static bool LookLikeDegrees(Position[] points, double widest = FewSteps)
    {
        var box = Box.Around(points);
        return box.Span > 0 && box.Span < widest && box.GapTo(default) > box.Span
            && points.All(point => Math.Abs(point.X) <= 180 && Math.Abs(point.Y) <= 180) && points.Any(point => point.X % 1 != 0 || point.Y % 1 != 0);
    }

    /// <summary>How to bring both files' points onto one plane, in metres; and where that touches the earth, if it is known.</summary>
    /// <exception cref="InputException">The unit is doubtful, or the files do not fit together.</exception>
    public static (Func<Position, Position> ToMetres, Position? Origin) CommonPlane(StationList sites, StationList? users)
    {
        if (users is not null && users.Unit != sites.Unit)
        {
            var (metres, degrees) = users.Unit == CoordinateUnit.Metres ? (users, sites) : (sites, users);
            throw new InputException(metres.Path, null, $"Its positions are read as metres, but those of {degrees.Path} as degrees.",
                $"Give both files the same kind. If they have it under other names, say which with coordinates "
                + $"({ScenarioKeys.Coordinates.Setting("metres")} or degrees).")
            {
                Offers = !metres.IsUnitStated && LookLikeDegrees([.. metres.Points]) ? [AsDegrees] : [],
            };
        }

        StationList[] lists = users is null ? [sites] : [sites, users];
        Func<Position, Position> toMetres = point => point;
        TangentPlane? plane = sites.Unit == CoordinateUnit.Degrees ? TangentPlane.Amid(sites.Points) : null;
        if (plane is not null)
        {
            Array.ForEach(lists, list => CheckReach(list, plane));
            toMetres = plane.Project;
        }
        else
        {
            CheckNotDegrees(lists);
        }

        if (users is not null && Box.Around(sites.Points.Select(toMetres)).GapTo(Box.Around(users.Points.Select(toMetres))) is > WidestGap and double gap)
        {
            throw new InputException(users.Path, null, $"The users stand {Kilometres(gap)} or more from the sites of {sites.Path}.",
                "Check that both files use one coordinate system, with the axes in the same order.");
        }

        return (toMetres, plane?.Middle);
    }

    /// <summary>Users are dropped over the sites' bounding box, so a few mistyped positions would put nearly all of them out of every site's reach.</summary>
    public static Doubt? OfStrays(StationList sites, Func<Position, Position> toMetres)
    {
        // A stray is many times as far from the median point as nine in ten sites are.
        const double Bulk = 0.9, ManyTimes = 10;
        Position[] points = [.. sites.Points.Select(toMetres)];
        double x = Quantile(points.Select(point => point.X), 0.5), y = Quantile(points.Select(point => point.Y), 0.5);
        double[] distances = Array.ConvertAll(points, point => double.Hypot(point.X - x, point.Y - y));
        double reach = Math.Max(WidestGap, ManyTimes * Quantile(distances, Bulk)), farthest = distances.Max();
        return farthest <= reach || points.Length < 4 ? null : new Doubt(
            $"The site {Names.Quote(sites.Stations[distances.IndexOf(farthest)].Details!.Id)} stands {Kilometres(farthest)} from most others, "
            + "and users would be dropped over all the land between.",
            "Check its position.", Within(Box.Around(sites.Points.Where((_, at) => distances[at] <= reach)), sites.Noun))
        {
            Literal = "with users dropped that widely",
        };

        static double Quantile(IEnumerable<double> values, double share) => values.Order().ElementAt((int)(share * (values.Count() - 1)));
    }

    /// <summary>
    /// Parts of a list in degrees that is too wide or too long: its most crowded spot. The region around that comes first, if it holds
    /// most points or the spot holds only one.
    /// </summary>
    public static Offer[] Areas(IReadOnlyList<Position> points, string noun)
    {
        // The sides lie at multiples of a tile, which is about 11 km.
        const double BulkDegrees = 2, Tile = 0.1;
        Position[] crowded = [.. points.GroupBy(point => (Math.Floor(point.X / Tile), Math.Floor(point.Y / Tile))).MaxBy(tile => tile.Count())!];
        Position[] bulk = [.. points.Where(point => Box.Around([point, crowded[0]]).Span < BulkDegrees)];
        Position[][] parts = 2 * bulk.Length > points.Count || crowded.Length == 1 ? [bulk, crowded] : [crowded];
        return [.. parts.Select(part => Rounded(Box.Around(part))).Distinct().Select(area => Within(area, noun))];

        static Box Rounded(Box box) =>
            new(Side(Math.Floor, box.West), Side(Math.Floor, box.South), Side(Math.Ceiling, box.East), Side(Math.Ceiling, box.North));

        static double Side(Func<double, double> outward, double degrees) => Math.Round(Tile * outward(degrees / Tile), 1);
    }

    private static Offer Within(Box area, string noun) =>
        new($"Only the {noun}s within {area}", OptionChange.Set(ScenarioKeys.Area.Option, area.ToString()));

    private static void CheckReach(StationList list, TangentPlane plane)
    {
        Position farthest = list.Points.MaxBy(plane.Reach);
        if (plane.Reach(farthest) is > WidestReach and double reach)
        {
            throw new InputException(list.Path, null,
                $"Read as degrees, latitude {NumberText.Brief(farthest.Y)} and longitude {NumberText.Brief(farthest.X)} lie "
                    + $"{Kilometres(reach)} from the middle of the sites; the limit is {Kilometres(WidestReach)}.",
                $"Look for a stray or swapped position, or keep a part with {ScenarioKeys.Area.Spelled}. {IfMetres}")
            {
                Offers = Areas([.. list.Points], list.Noun),
            };
        }
    }

    private static void CheckNotDegrees(StationList[] lists)
    {
        bool together = LookLikeDegrees([.. lists.SelectMany(list => list.Points)]);
        if (Array.Find(lists, list => !list.IsUnitStated && (together || LookLikeDegrees([.. list.Points], ArmsLength))) is { } doubtful)
        {
            throw new InputException(doubtful.Path, null,
                "Its x and y look like longitude and latitude: as metres, all its points would stand within a few steps.",
                $"If they are, set coordinates to degrees ({ScenarioKeys.Coordinates.Setting("degrees")}). {IfMetres}")
            {
                Offers = [AsDegrees, AsMetres],
            };
        }
    }

    private static string Kilometres(double metres) => FormattableString.Invariant($"{metres / 1000:N0} km");
}
