using System.Text.Json;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Json;
using CellMatch.Formats.Results;
using CellMatch.Formats.Sites;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Maps;

/// <summary>One result as a map by RFC 7946: a point for each cell, and a point or a grid square for each user.</summary>
internal sealed class GeoJsonWriter(Stream stream) : ResultWriter
{
    public const string Extension = ".geojson";

    private bool isWritten;

    /// <summary>Why a network cannot be put on a map, as sentences; null if it can.</summary>
    public static string? Obstacle(Network network)
    {
        IEnumerable<Position> places = network.Cells.Select(cell => cell.Position).Concat(network.Users.Select(user => user.Position)).OfType<Position>();
        double farthest = places.Select(place => double.Hypot(place.X, place.Y)).DefaultIfEmpty(double.NaN).Max();
        return double.IsNaN(farthest) ? OptionText.In("The network has no positions. Give x and y in `cell-table` or `user-table`, or choose another format.")
            : farthest > CoordinateChecks.WidestReach
                ? $"A position lies {NumberText.Brief(Math.Round(farthest / 1000))} km from x = 0, y = 0, which is too far for one plane. Give latitudes and longitudes instead."
            : network.Ground.Origin is null
                ? "Positions in metres have no place on the earth. Give latitudes and longitudes, or say where x = 0, y = 0 is with "
                    + $"{OptionText.Setting("--origin", "LAT,LON")}."
            : null;
    }

    /// <exception cref="ArgumentException">It is a second result, or its network has no place on the earth.</exception>
    public override void Add(ResultView result)
    {
        Network network = result.Network;
        if ((isWritten ? "A map shows one result. Write a file for each." : Obstacle(network)) is string obstacle)
        {
            throw new ArgumentException(obstacle);
        }

        isWritten = true;
        var geometry = new GeoJsonGeometry(new TangentPlane(network.Ground.Origin!.Value));
        var fields = new MapFields(result);
        using var output = new JsonOutput(stream, oneLine: false);
        output.Writer.WriteStartObject();
        output.Writer.WriteString("type"u8, "FeatureCollection");
        output.WriteList("features"u8, network.Cells.Length + network.Users.Length, (json, at) =>
        {
            int user = at - network.Cells.Length;
            json.WriteStartObject();
            json.WriteString("type"u8, "Feature");
            WriteGeometry(json, geometry, user < 0 ? network.Cells[at].Position : network.Users[user].Position, user < 0 ? null : network.Ground.GridStep);
            WriteProperties(json, user < 0 ? fields.OfCell(at) : fields.OfUser(user));
            json.WriteEndObject();
        });
        output.Writer.WriteEndObject();
        output.EndDocument();
    }

    public override void Finish()
    {
    }

    private static void WriteGeometry(Utf8JsonWriter json, GeoJsonGeometry geometry, Position? position, double? side)
    {
        json.WritePropertyName("geometry"u8);
        if (position is not Position place)
        {
            json.WriteNullValue();
        }
        else if (side is null)
        {
            geometry.WritePoint(json, place);
        }
        else
        {
            geometry.WriteSquare(json, place, side.Value);
        }
    }

    // A reader takes a field's type from its values. So a field without a value is left out, and a real number always has a point.
    private static void WriteProperties(Utf8JsonWriter json, IEnumerable<(Field Field, Row Row)> properties)
    {
        json.WriteStartObject("properties"u8);
        foreach (var (field, row) in properties)
        {
            if (field.IsText && field.TextOf(row) is string text)
            {
                json.WriteString(field.Key, text);
            }
            else if (!field.IsText && field.Number(row) is double number && double.IsFinite(number))
            {
                json.WritePropertyName(field.Key);
                json.WriteRawValue(Spelled(field, number), skipInputValidation: true);
            }
        }

        json.WriteEndObject();
    }

    private static string Spelled(Field field, double number)
    {
        string digits = NumberText.Exact(field.Measure == Measure.Index ? number + 1 : number);
        return field.Measure == Measure.Flag ? (number == 1 ? "true" : "false") : field.IsWhole || digits.AsSpan().ContainsAny('.', 'E') ? digits : digits + ".0";
    }
}
