using System.Text.Json;
using CellMatch.Formats.Sites;

namespace CellMatch.Formats.Maps;

/// <summary>Writes positions on a plane as the geometries of RFC 7946.</summary>
internal sealed class GeoJsonGeometry(TangentPlane plane)
{
    /// <summary>A tenth of a millimetre: an input's degrees come back as they were, without the rounding of the way there and back.</summary>
    private const int Decimals = 9;

    /// <summary>Anticlockwise, as an outer ring must be.</summary>
    private static readonly Position[] Corners = [new(-0.5, -0.5), new(0.5, -0.5), new(0.5, 0.5), new(-0.5, 0.5), new(-0.5, -0.5)];

    public void WritePoint(Utf8JsonWriter json, Position place)
    {
        Begin(json, "Point");
        Write(json, plane.ToDegrees(place));
        json.WriteEndObject();
    }

    /// <summary>A square that crosses the antimeridian is cut in two there.</summary>
    public void WriteSquare(Utf8JsonWriter json, Position centre, double side)
    {
        Position[] ring = Array.ConvertAll(Corners, corner => plane.ToDegrees(new(centre.X + (side * corner.X), centre.Y + (side * corner.Y))));
        if (Box.Around(ring).Span <= 180)
        {
            Begin(json, "Polygon");
            WritePolygon(json, ring);
        }
        else
        {
            Begin(json, "MultiPolygon");
            json.WriteStartArray();
            WritePolygon(json, PartOn(ring, 180));
            WritePolygon(json, PartOn(ring, -180));
            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    /// <summary>The part of a closed ring on one side of the antimeridian, whose longitude there is 180 or -180.</summary>
    private static Position[] PartOn(Position[] ring, double edge)
    {
        Position[] unwrapped = Array.ConvertAll(ring, point => point.X * edge < 0 ? point with { X = point.X + (2 * edge) } : point);
        List<Position> part = [];
        foreach (var (from, to) in unwrapped.Zip(unwrapped.Skip(1)))
        {
            bool startsInside = Math.Abs(from.X) <= 180;
            if (startsInside)
            {
                part.Add(from);
            }

            if (startsInside != Math.Abs(to.X) <= 180)
            {
                part.Add(new Position(edge, double.Lerp(from.Y, to.Y, (edge - from.X) / (to.X - from.X))));
            }
        }

        return [.. part, part[0]];
    }

    private static void Begin(Utf8JsonWriter json, string type)
    {
        json.WriteStartObject();
        json.WriteString("type"u8, type);
        json.WritePropertyName("coordinates"u8);
    }

    private static void WritePolygon(Utf8JsonWriter json, Position[] ring)
    {
        json.WriteStartArray();
        json.WriteStartArray();
        foreach (Position point in ring)
        {
            Write(json, point);
        }

        json.WriteEndArray();
        json.WriteEndArray();
    }

    // Adding 0 turns a negative zero into a plain one.
    private static void Write(Utf8JsonWriter json, Position degrees)
    {
        json.WriteStartArray();
        json.WriteNumberValue(Math.Round(degrees.X, Decimals) + 0.0);
        json.WriteNumberValue(Math.Round(degrees.Y, Decimals) + 0.0);
        json.WriteEndArray();
    }
}
