using CellMatch.Formats.Text;
using CellMatch.Radio;

namespace CellMatch.Formats.Sites;

/// <summary>A rectangle in a file's own coordinates.</summary>
internal readonly record struct Box(double West, double South, double East, double North)
{
    public double Span => Math.Max(East - West, North - South);

    /// <summary>The least box around one point or more.</summary>
    public static Box Around(IEnumerable<Position> points) => points.Aggregate(
        new Box(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue),
        (box, point) => new Box(Math.Min(box.West, point.X), Math.Min(box.South, point.Y), Math.Max(box.East, point.X), Math.Max(box.North, point.Y)));

    /// <summary>Reads the key <c>area</c>.</summary>
    public static Box Parse(string path, string text)
    {
        double[] sides = [.. text.Split(',').Select(side => NumberText.TryParse(side, out double value) ? value : double.NaN)];
        return sides is [double west, double south, double east, double north] && west <= east && south <= north ? new Box(west, south, east, north)
            : throw new InputException(
                path, null, $"The area {Names.Quote(text)} is not a rectangle.",
                    $"Give {ScenarioKeys.Area.Spelled} as west,south,east,north, such as 16.3,48.1,16.5,48.3.");
    }

    public bool Contains(Position point) => point.X >= West && point.X <= East && point.Y >= South && point.Y <= North;

    public double GapTo(Box other) => Math.Max(Math.Max(other.West - East, West - other.East), Math.Max(other.South - North, South - other.North));

    /// <summary>As <see cref="Parse"/> takes it.</summary>
    public override string ToString() => string.Join(',', new[] { West, South, East, North }.Select(NumberText.Exact));
}
