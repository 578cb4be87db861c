using ScottPlot;
using ScottPlot.Plottables;

namespace CellMatch.Reports.Figures;

/// <summary>A value at some x, and half the width of its interval; 0 or NaN for none.</summary>
internal readonly record struct ChartPoint(double X, double Y, double Error = 0);

/// <summary>One line of a chart.</summary>
internal sealed record Curve(string Label, IReadOnlyList<ChartPoint> Points)
{
    /// <summary>Curves of one group share colour and marker shape, and those of one kind share dashes. Null gives the curve its own of each.</summary>
    public (int Group, int Kind)? Family { get; init; }
}

/// <summary>Curves with error bands. Markers and dashes tell them apart without colour.</summary>
internal sealed class LineChart : Figure
{
    private static readonly float[][] Dashes = [[], [6, 3], [1.5f, 2.5f], [8, 3, 1.5f, 3], [12, 4]];

    private static readonly (MarkerShape Open, MarkerShape Filled, float Size)[] Shapes =
    [
        (MarkerShape.OpenCircle, MarkerShape.FilledCircle, 9), (MarkerShape.OpenSquare, MarkerShape.FilledSquare, 8),
        (MarkerShape.OpenTriangleUp, MarkerShape.FilledTriangleUp, 11), (MarkerShape.OpenDiamond, MarkerShape.FilledDiamond, 11),
        (MarkerShape.OpenTriangleDown, MarkerShape.FilledTriangleDown, 11), (MarkerShape.Cross, MarkerShape.Eks, 11),
    ];

    public required IReadOnlyList<Curve> Curves { get; init; }

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>If set, x counts these from 0. Nothing lies between them, so the points get error bars and no line.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>A group of curves gets a row of the legend to itself.</summary>
    protected override int LegendColumns =>
        Curves is [{ Family: not null }, ..] ? Curves.Count(curve => curve.Family?.Group == Curves[0].Family?.Group) : base.LegendColumns;

    protected override void Draw(Plot plot)
    {
        var (x, y) = (new AxisScale(LogX), new AxisScale(LogY));
        for (int at = 0; at < Curves.Count; at++)
        {
            double shift = Categories is null ? 0 : 0.6 * (((at + 0.5) / Curves.Count) - 0.5);
            ChartPoint[] points = [.. Curves[at].Points.Where(point => double.IsFinite(x.Place(point.X) + y.Place(point.Y))).OrderBy(point => point.X)];
            double[] xs = [.. points.Select(point => x.Place(point.X) + shift)], ys = [.. points.Select(point => y.Place(point.Y))];
            double[] lows = [.. points.Select(point => y.Edge(point.Y, -point.Error))], highs = [.. points.Select(point => y.Edge(point.Y, point.Error))];
            var (group, kind) = Curves[at].Family ?? (at, at);
            Color colour = Palette[group % Palette.Length];
            DrawIntervals(plot, colour, xs, lows, highs);
            _ = plot.Add.Plottable(new Trace([.. xs.Zip(ys, (left, up) => new Coordinates(left, up))], colour, Curves[at].Label)
            {
                Dashes = Categories is null ? Dashes[kind % Dashes.Length] : null,
                Marker = MarkerOf(Shapes[group % Shapes.Length], kind % 6),
            });
            x.Include(xs);
            y.Include([.. lows, .. highs]);
        }

        y.ApplyTo(plot.Axes.Left);
        if (Categories is null)
        {
            x.ApplyTo(plot.Axes.Bottom, Curves.SelectMany(curve => curve.Points).Select(point => point.X));
        }
        else
        {
            AxisScale.ApplyCategories(plot.Axes.Bottom, Categories);
        }
    }

    // Neighbouring curves often coincide, so a large open marker alternates with a small filled one that fits inside it.
    private static (MarkerShape, float) MarkerOf((MarkerShape Open, MarkerShape Filled, float Size) shape, int kind) =>
        kind % 2 == 0 ? (shape.Open, shape.Size - (kind / 2)) : (shape.Filled, (0.6f * shape.Size) + (kind / 2));

    private void DrawIntervals(Plot plot, Color colour, double[] xs, double[] lows, double[] highs)
    {
        if (Categories is null && xs.Length > 1)
        {
            Polygon band = plot.Add.Polygon([.. xs, .. xs.Reverse()], (double[])[.. lows, .. highs.Reverse()]);
            (band.FillColor, band.LineWidth) = (colour.WithAlpha(0.15), 0);
            plot.MoveToBack(band);
            return;
        }

        ErrorBar bars = plot.Add.ErrorBar(xs, [.. lows.Zip(highs, (low, high) => (low + high) / 2)], [.. lows.Zip(highs, (low, high) => (high - low) / 2)]);
        (bars.Color, bars.LineStyle.AntiAlias) = (colour, true);
    }
}
