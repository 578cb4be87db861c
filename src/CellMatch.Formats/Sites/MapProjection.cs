using System.Globalization;
using CellMatch.Formats.Readings;
using CellMatch.Radio;

namespace CellMatch.Formats.Sites;

/// <summary>How a GeoJSON file's coordinates are to be taken, given the <c>crs</c> that files from before RFC 7946 and from GDAL may name.</summary>
/// <param name="Unit">The unit of the converted points.</param>
/// <param name="Convert">From the file's numbers to that unit.</param>
/// <param name="Note">What the user should know of it.</param>
internal sealed record MapProjection(CoordinateUnit Unit, Func<Position, Position> Convert, string? Note = null)
{
    private const double WebMercatorRadius = 6_378_137;

    /// <param name="file">The file.</param>
    /// <param name="crs">The system's name, such as "urn:ogc:def:crs:EPSG::3857"; null if the file names none.</param>
    /// <param name="points">Its first points as they stand.</param>
    /// <exception cref="InputException">Distances cannot be had from the system.</exception>
    public static MapProjection Of(PointFile file, string? crs, Position[] points)
    {
        string? kind = crs is null ? null : KindOf(crs);
        string named = $"Its crs {Names.Quote(crs)}";
        bool couldBeDegrees = points.All(CoordinateChecks.IsOnGlobe);
        var plain = new MapProjection(file.Unit ?? CoordinateUnit.Degrees, point => point);
        return kind switch
        {
            _ when crs is null || points.Length == 0 => plain,
            null when couldBeDegrees || file.Unit is not null || crs.EndsWith("CRS84", StringComparison.Ordinal) => plain,
            _ when file.Unit == CoordinateUnit.Degrees =>
                couldBeDegrees ? plain : throw Refusal($"{named} is not in degrees.", $"Leave out {ScenarioKeys.Coordinates.Spelled}."),

            // Files are often converted to degrees and keep their old label.
            _ when file.Unit is null && !file.IsLiteral && CoordinateChecks.LookLikeDegrees(points) =>
                throw Refusal($"{named} is a plane, but its numbers look like degrees.", "Say which they are.", CoordinateChecks.AsDegrees,
                    CoordinateChecks.AsMetres),
            "metres" => new(CoordinateUnit.Metres, point => point, $"{named} is a plane in metres."),

            // The survey foot differs by two parts in a million, which no radio notices.
            "feet" => new(
                CoordinateUnit.Metres, point => new(PositionColumns.MetresPerFoot * point.X, PositionColumns.MetresPerFoot * point.Y),
                    $"{named} is in feet, which were converted."),
            "mercator" => new(CoordinateUnit.Degrees, FromWebMercator, $"{named} is Web Mercator, which was converted."),
            _ when file.Unit == CoordinateUnit.Metres => plain,
            _ => throw Refusal(
                $"{named} is not known to be a plane in metres or feet that keeps distances.", "Export the layer in WGS 84, as with ogr2ogr -t_srs EPSG:4326."),
        };

        InputException Refusal(string cause, string remedy, params Offer[] offers) => new(file.Path, null, cause, remedy) { Offers = offers };
    }

    /// <summary>
    /// The first word of the system's line in crs-units.txt; null if it is no projection that is listed. Of a compound one, the horizontal part counts.
    /// </summary>
    private static string? KindOf(string name)
    {
        string horizontal = name.Split(",crs:") is [_, string first, ..] ? first : name.Split('+')[0];
        if (!int.TryParse(horizontal.AsSpan(horizontal.LastIndexOfAny([':', '/']) + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int code))
        {
            return null;
        }

        using var table = new StreamReader(typeof(MapProjection).Assembly.GetManifestResourceStream("crs-units.txt")!);
        return code is 3857 or 3785 or 900913 or 102100 or 102113 ? "mercator" : table.ReadToEnd().Split('\n', StringSplitOptions.TrimEntries)
            .Where(line => !line.StartsWith('#')).Select(line => line.Split(' ')).FirstOrDefault(words => words.Skip(1).Any(Holds))?[0];

        bool Holds(string range) =>
            Array.ConvertAll(range.Split('-'), end => int.Parse(end, CultureInfo.InvariantCulture)) is var ends && code >= ends[0] && code <= ends[^1];
    }

    /// <summary>Longitude and latitude. The projection stretches distances by the secant of the latitude, so it cannot be used as it is.</summary>
    private static Position FromWebMercator(Position point) =>
        new(double.RadiansToDegrees(point.X / WebMercatorRadius), double.RadiansToDegrees(Math.Atan(Math.Sinh(point.Y / WebMercatorRadius))));
}
