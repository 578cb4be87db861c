using Point3 = (double X, double Y, double Z);

namespace CellMatch.Formats.Sites;

/// <summary>
/// Metres east and north on the plane that touches the WGS 84 ellipsoid in the middle of some points. It works in space,
/// so the date line and the poles are no special cases. Points come as longitude, latitude in degrees.
/// </summary>
internal sealed class TangentPlane
{
    private const double EquatorRadius = 6_378_137, Flattening = 1 / 298.257223563, EccentricitySquared = Flattening * (2 - Flattening);
    private readonly Point3 origin, east, north;

    public TangentPlane(IEnumerable<Position> points)
    {
        Point3 sum = points.Select(Up).Aggregate((left, right) => (left.X + right.X, left.Y + right.Y, left.Z + right.Z));
        var middle = new Position(double.RadiansToDegrees(Math.Atan2(sum.Y, sum.X)),
            double.RadiansToDegrees(Math.Atan2(sum.Z, double.Hypot(sum.X, sum.Y))));
        (origin, east, north) = (InSpace(middle), Up(new(middle.X + 90, 0)), Up(middle with { Y = middle.Y + 90 }));
    }

    public Position Project(Position point)
    {
        Point3 offset = Offset(point);
        return new(Dot(offset, east), Dot(offset, north));
    }

    /// <summary>The straight distance from the middle, in metres.</summary>
    public double Reach(Position point) => Math.Sqrt(Dot(Offset(point), Offset(point)));

    private static Point3 Up(Position point)
    {
        var (longitude, latitude) = (double.DegreesToRadians(point.X), double.DegreesToRadians(point.Y));
        return (Math.Cos(latitude) * Math.Cos(longitude), Math.Cos(latitude) * Math.Sin(longitude), Math.Sin(latitude));
    }

    private static Point3 InSpace(Position point)
    {
        var (x, y, z) = Up(point);
        double radius = EquatorRadius / Math.Sqrt(1 - (EccentricitySquared * z * z));
        return (radius * x, radius * y, radius * (1 - EccentricitySquared) * z);
    }

    private static double Dot(Point3 left, Point3 right) => (left.X * right.X) + (left.Y * right.Y) + (left.Z * right.Z);

    private Point3 Offset(Position point)
    {
        var (x, y, z) = InSpace(point);
        return (x - origin.X, y - origin.Y, z - origin.Z);
    }
}
