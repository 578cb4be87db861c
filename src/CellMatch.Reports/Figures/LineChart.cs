using ScottPlot;
using ScottPlot.Plottables;

namespace CellMatch.Reports.Figures;

/// <summary>A value at some x, and half the width of its interval; 0 or NaN for none.</summary>
internal readonly record struct ChartPoint(double X, double Y, double Error = 0);

/// <summary>One line of a chart.</summary>
internal sealed record Curve(string Label, IReadOnlyList<ChartPoint> Points)
{
    /// <summary>Curves of one family, counted from 0, share their dashes. Null gives the curve its own.</summary>
    public int? Family { get; init; }
}

/// <summary>Curves with their intervals. Each of up to twelve has a marker of its own, which tells them apart without colour.</summary>
internal sealed class LineChart : Figure
{
    private const int MostBands = 3;

    private static readonly float[][] Dashes = [[], [6, 3], [1.5f, 2.5f], [8, 3, 1.5f, 3], [12, 4], [6, 2.5f, 1.5f, 2.5f, 1.5f, 2.5f]];

    private static readonly (MarkerShape Open, MarkerShape Filled, float Size)[] Shapes =
    [
        (MarkerShape.OpenCircle, MarkerShape.FilledCircle, 9), (MarkerShape.OpenSquare, MarkerShape.FilledSquare, 8),
        (MarkerShape.OpenTriangleUp, MarkerShape.FilledTriangleUp, 11), (MarkerShape.OpenDiamond, MarkerShape.FilledDiamond, 11),
        (MarkerShape.OpenTriangleDown, MarkerShape.FilledTriangleDown, 11), (MarkerShape.Cross, MarkerShape.Eks, 12),
    ];

    public required IReadOnlyList<Curve> Curves { get; init; }

    public IntervalStyle Intervals { get; init; }

    public (double Min, double Max)? XRange { get; init; }

    public (double Min, double Max)? YRange { get; init; }

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>If set, x counts these from 0. Nothing lies between them, so the points get error bars and no line.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>A family gets a column of the legend to itself.</summary>
    protected override int LegendColumns => (Curves.Max(curve => curve.Family) + 1) ?? base.LegendColumns;

    protected override int TickRoom => Categories is null ? 0 : AxisScale.RoomForSlant(Categories, Width);

    public bool HasBands => Categories is null && (Intervals == IntervalStyle.Bands || (Intervals == IntervalStyle.Auto && Curves.Count <= MostBands));

    /// <summary>The characters of its labels that the font cannot draw.</summary>
    public string LettersWithoutGlyph() =>
        FigureFont.Lacking(string.Concat([XLabel, YLabel, .. Categories ?? [], .. Curves.Select(curve => curve.Label)]));

    protected override void Draw(Plot plot)
    {
        var (x, y) = (new AxisScale(LogX, XRange), new AxisScale(LogY, YRange));
        for (int at = 0; at < Curves.Count; at++)
        {
            double shift = Categories is null ? 0 : 0.6 * (((at + 0.5) / Curves.Count) - 0.5);
            ChartPoint[] points = [.. Curves[at].Points.Where(point => double.IsFinite(x.Place(point.X) + y.Place(point.Y))).OrderBy(point => point.X)];
            points = Intervals == IntervalStyle.None ? Array.ConvertAll(points, point => point with { Error = 0 }) : points;
            double[] xs = [.. points.Select(point => x.Place(point.X) + shift)], ys = [.. points.Select(point => y.Place(point.Y))];
            double[] lows = [.. points.Select(point => y.Edge(point.Y, -point.Error))], highs = [.. points.Select(point => y.Edge(point.Y, point.Error))];
            Color colour = Palette[at % Palette.Length];
            DrawIntervals(plot, colour, xs, lows, highs);
            _ = plot.Add.Plottable(new Trace([.. xs.Zip(ys, (left, up) => new Coordinates(left, up))], colour, Curves[at].Label)
            {
                Dashes = Categories is null ? Dashes[(Curves[at].Family ?? at) % Dashes.Length] : null,
                Marker = MarkerOf(at),
            });
            x.Include(xs);
            y.Include(lows.Concat(highs).Where((_, edge) => x.Shows(points[edge % points.Length].X)));
        }

        y.ApplyTo(plot.Axes.Left);
        if (Categories is null)
        {
            x.ApplyTo(plot.Axes.Bottom, Curves.SelectMany(curve => curve.Points).Select(point => point.X));
        }
        else
        {
            AxisScale.ApplyCategories(plot.Axes.Bottom, Categories, Width);
        }
    }

    // Neighbouring curves often coincide, so a large open marker alternates with a small filled one that fits inside it.
    private static (MarkerShape, float) MarkerOf(int curve)
    {
        var (round, at) = Math.DivRem(curve, Shapes.Length);
        var (open, filled, size) = Shapes[at];
        return (at + round) % 2 == 0 ? (open, size) : (filled, 0.7f * size);
    }

    private void DrawIntervals(Plot plot, Color colour, double[] xs, double[] lows, double[] highs)
    {
        if (Intervals == IntervalStyle.None)
        {
            return;
        }

        if (HasBands && xs.Length > 1)
        {
            Polygon band = plot.Add.Polygon([.. xs, .. xs.Reverse()], (double[])[.. lows, .. highs.Reverse()]);
            (band.FillColor, band.LineWidth) = (colour.WithAlpha(0.15), 0);
            plot.MoveToBack(band);
            return;
        }

        ErrorBar bars = plot.Add.ErrorBar(xs, [.. lows.Zip(highs, (low, high) => (low + high) / 2)], [.. lows.Zip(highs, (low, high) => (high - low) / 2)]);
        (bars.Color, bars.LineStyle.AntiAlias) = (colour, true);
        bars.LineWidth = 0.8f;
    }
}
