using Point3 = (double X, double Y, double Z);

namespace CellMatch.Formats.Sites;

/// <summary>
/// Metres east and north on the plane that touches the WGS 84 ellipsoid in the middle of some points. It works in space,
/// so the date line and the poles are no special cases. Points come as longitude, latitude in degrees.
/// </summary>
internal sealed class TangentPlane
{
    private const double EquatorRadius = 6_378_137, Flattening = 1 / 298.257223563, EccentricitySquared = Flattening * (2 - Flattening);
    private readonly Point3 origin, east, north, up;

    /// <param name="middle">Where it touches.</param>
    public TangentPlane(Position middle)
    {
        Middle = middle;
        origin = InSpace(middle);
        east = Up(new(middle.X + 90, 0));
        north = Up(middle with { Y = middle.Y + 90 });
        up = Up(middle);
    }

    public Position Middle { get; }

    public static TangentPlane Amid(IEnumerable<Position> points)
    {
        Point3 sum = points.Select(Up).Aggregate((left, right) => (left.X + right.X, left.Y + right.Y, left.Z + right.Z));
        var middle = new Position(double.RadiansToDegrees(Math.Atan2(sum.Y, sum.X)),
            double.RadiansToDegrees(Math.Atan2(sum.Z, double.Hypot(sum.X, sum.Y))));
        return new TangentPlane(middle);
    }

    public Position Project(Position point)
    {
        Point3 offset = Offset(point);
        return new(Dot(offset, east), Dot(offset, north));
    }

    /// <summary>The inverse of <see cref="Project"/>, with a longitude from -180 to 180.</summary>
    public Position ToDegrees(Position metres)
    {
        // Stretched along its axis the ellipsoid is a sphere. The point is where a line down from the plane first meets that.
        Point3 above = Moved(Moved(origin, east, metres.X), north, metres.Y);
        Point3 start = Stretched(above);
        Point3 step = Stretched(up);
        double excess = Dot(start, start) - (EquatorRadius * EquatorRadius);
        double along = Dot(start, step);
        var (x, y, z) = Moved(above, up, -excess / (along + Math.Sqrt((along * along) - (Dot(step, step) * excess))));
        return new(double.RadiansToDegrees(Math.Atan2(y, x)), double.RadiansToDegrees(Math.Atan2(z, (1 - EccentricitySquared) * double.Hypot(x, y))));

        static Point3 Stretched(Point3 point) => point with { Z = point.Z / (1 - Flattening) };

        static Point3 Moved(Point3 from, Point3 way, double length) => (from.X + (length * way.X), from.Y + (length * way.Y), from.Z + (length * way.Z));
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
