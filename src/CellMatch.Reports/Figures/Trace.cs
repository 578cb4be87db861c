using ScottPlot;
using SkiaSharp;

namespace CellMatch.Reports.Figures;

/// <summary>
/// Points joined by a line, with a marker on each. It stands in for ScottPlot's own lines, whose dashes Skia leaves out of an
/// SVG file: here they are turned into shapes first.
/// </summary>
internal sealed class Trace(Coordinates[] points, Color colour, string label) : IPlottable
{
    private const float LineWidth = 1.3f;

    /// <summary>A narrow range can put a point so far outside the plot that its line would have millions of dashes.</summary>
    private const float Farthest = 20_000;

    public string Label => label;

    /// <summary>The lengths of dash and gap in turn; empty for a solid line, and null for none.</summary>
    public float[]? Dashes { get; init; }

    public (MarkerShape Shape, float Size) Marker { get; init; }

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => points.Length == 0 ? AxisLimits.NoLimits : new AxisLimits(points);

    public void Render(RenderPack rp)
    {
        Pixel[] pixels = [.. points.Select(Axes.GetPixel).Select(pixel => new Pixel(Near(pixel.X), Near(pixel.Y)))];
        Draw(rp, pixels, pixels);
    }

    private static float Near(float place) => Math.Clamp(place, -Farthest, Farthest);

    public void Draw(RenderPack rp, Pixel[] line, Pixel[] marks)
    {
        if (Dashes is not null && line.Length > 1)
        {
            using var path = new SKPath();
            path.AddPoly(Array.ConvertAll(line, pixel => pixel.ToSKPoint()), close: false);
            using SKPathEffect? dashes = Dashes.Length == 0 ? null : SKPathEffect.CreateDash(Dashes, 0);
            using var pen = new SKPaint { IsStroke = true, StrokeWidth = LineWidth, StrokeJoin = SKStrokeJoin.Bevel, PathEffect = dashes };
            using var ink = new SKPaint { Color = colour.ToSKColor(), IsAntialias = true };
            using SKPath shape = pen.GetFillPath(path);
            rp.Canvas.DrawPath(shape, ink);
        }

        if (Marker.Shape != MarkerShape.None)
        {
            Drawing.DrawMarkers(rp.Canvas, rp.Paint, marks,
                new MarkerStyle { Shape = Marker.Shape, Size = Marker.Size, FillColor = colour, LineColor = colour, LineWidth = 1 });
        }
    }
}
