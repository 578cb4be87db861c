using ScottPlot;
using SkiaSharp;

namespace CellMatch.Reports.Figures;

/// <summary>A picture for a paper: black on white, with a framed plot and its legend below it, where it covers no data.</summary>
internal abstract class Figure
{
    /// <summary>Lengths are in units of the drawing, which are points in a figure of a page's width.</summary>
    public const float TextSize = 12;

    private const float LabelSize = 13.5f, PointsPerInch = 72, PixelsPerPoint = 300 / PointsPerInch;
    private const double PageInches = 7, ColumnInches = 3.5, ColumnTextPoints = 8;

    /// <summary>About what the other axis and its labels take of a side of the plot.</summary>
    private const int AxisRoom = 50;

    /// <summary>Where the header of a PNG file ends.</summary>
    private const int PngHeaderBytes = 33;

    private static readonly Lock OneAtATime = new();

    /// <summary>The Okabe-Ito colours, which colour-blind readers tell apart, without the yellow that vanishes on white.</summary>
    protected static readonly Color[] Palette = Color.FromHex(["#000000", "#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]);

    public required string XLabel { get; init; }

    public required string YLabel { get; init; }

    public double WidthInches { get; init; } = PageInches;

    protected int Width => (int)Math.Round(WidthInches * PointsPerInch / ShrunkTo);

    protected virtual int PlotHeight => 118 + (Width * 2 / 5);

    /// <summary>What the x axis needs beyond one line of tick labels.</summary>
    protected virtual int TickRoom => 0;

    protected virtual int LegendColumns => 4;

    /// <summary>The chunk of a PNG file that says 300 dpi, with its checksum. Without it a word processor would not know the width.</summary>
    private static ReadOnlySpan<byte> PngResolution => [0, 0, 0, 9, 0x70, 0x48, 0x59, 0x73, 0, 0, 0x2E, 0x23, 0, 0, 0x2E, 0x23, 1, 0x78, 0xA5, 0x3F, 0x76];

    /// <summary>Text, lines and markers shrink with the figure from a page's width to a column's, and no further.</summary>
    private double ShrunkTo => double.Lerp(ColumnTextPoints / TextSize, 1, Math.Clamp((WidthInches - ColumnInches) / (PageInches - ColumnInches), 0, 1));

    public void Write(Stream stream, FigureFormat format)
    {
        NativeGraphics.Require();

        // ScottPlot's font cache is shared by all plots.
        lock (OneAtATime)
        {
            using var plot = new Plot();
            Draw(plot);
            int height = PlotHeight + TickRoom + Dress(plot);
            using var buffer = new MemoryStream();
            Render(plot, height, buffer, format);
            buffer.WriteTo(stream);
        }
    }

    protected abstract void Draw(Plot plot);

    // Skia writes through native callbacks, which an exception from a full disk must not cross; hence the buffer.
    private void Render(Plot plot, int height, MemoryStream buffer, FigureFormat format)
    {
        float pointsPerUnit = (float)WidthInches * PointsPerInch / Width;
        var points = new SKSize((float)WidthInches * PointsPerInch, height * pointsPerUnit);
        switch (format)
        {
            case FigureFormat.Svg:
                SvgText.WriteAsOutlines(plot.GetSvgXml(Width, height), points, buffer);
                break;
            case FigureFormat.Png:
                using (var surface = SKSurface.Create(new SKImageInfo((int)Math.Round(points.Width * PixelsPerPoint), (int)(points.Height * PixelsPerPoint))))
                {
                    surface.Canvas.Scale(PixelsPerPoint * pointsPerUnit);
                    plot.Render(surface.Canvas, Width, height);
                    using SKPixmap pixels = surface.PeekPixels();
                    using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.NoFilters, zLibLevel: 4))!;
                    buffer.Write([.. png.Span[..PngHeaderBytes], .. PngResolution, .. png.Span[PngHeaderBytes..]]);
                }

                break;
            case FigureFormat.Pdf:
                using (var document = SKDocument.CreatePdf(buffer))
                {
                    SKCanvas page = document.BeginPage(points.Width, points.Height);
                    page.Scale(pointsPerUnit);
                    plot.Render(page, Width, height);
                    document.Close();
                }

                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(format), format, "There is no such format.");
        }
    }

    /// <summary>Sets labels, fonts and the legend, and returns the height that the legend needs.</summary>
    private int Dress(Plot plot)
    {
        plot.Axes.Bottom.Label.Text = string.Join('\n', FigureFont.Wrapped(XLabel, LabelSize, Width - (2 * AxisRoom)));
        plot.Axes.Left.Label.Text = string.Join('\n', FigureFont.Wrapped(YLabel, LabelSize, PlotHeight - AxisRoom));
        foreach (IAxis axis in plot.Axes.GetAxes())
        {
            (axis.Label.FontName, axis.Label.FontSize, axis.Label.Bold) = (FigureFont.Name, LabelSize, false);
            (axis.TickLabelStyle.FontName, axis.TickLabelStyle.FontSize) = (FigureFont.Name, TextSize);
            axis.FrameLineStyle.AntiAlias = axis.MajorTickStyle.AntiAlias = true;
        }

        plot.Grid.MajorLineColor = Color.Gray(230);
        plot.Grid.MajorLineWidth = 0.6f;
        var legend = new LegendGrid([.. plot.GetPlottables<Trace>().Where(trace => trace.Label.Length > 0)], Width, LegendColumns);
        plot.Axes.AddPanel(legend);
        return legend.Height;
    }
}
