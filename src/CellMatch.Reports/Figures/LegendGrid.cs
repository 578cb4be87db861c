using ScottPlot;
using ScottPlot.Panels;
using SkiaSharp;

namespace CellMatch.Reports.Figures;

/// <summary>A legend below the plot, in aligned columns, with samples long enough to show their dashes.</summary>
internal sealed class LegendGrid : PanelBase
{
    private const float TextSize = 11, RowHeight = 16, SampleWidth = 34, Gap = 6, ColumnGap = 16;

    private readonly Trace[] items;
    private readonly int columns;
    private readonly float columnWidth, left;

    public LegendGrid(Trace[] items, float width, int mostColumns)
    {
        using var font = new SKFont(FigureFont.Typeface, TextSize);
        (this.items, Edge) = (items, Edge.Bottom);
        columnWidth = SampleWidth + Gap + items.Select(item => font.MeasureText(item.Label)).DefaultIfEmpty().Max() + ColumnGap;
        int rows = (int)Math.Ceiling(items.Length / Math.Clamp(Math.Floor(width / columnWidth), 1, mostColumns));
        columns = rows == 0 ? 1 : (items.Length + rows - 1) / rows;
        left = Math.Max(Gap, (width - (columns * columnWidth) + ColumnGap) / 2);
        Height = rows == 0 ? 0 : (int)((rows * RowHeight) + (2 * Gap));
    }

    public int Height { get; }

    public override float Measure(Paint paint) => Height;

    public override void Render(RenderPack rp, float size, float offset)
    {
        var label = new LabelStyle { FontName = FigureFont.Name, FontSize = TextSize, Alignment = Alignment.MiddleLeft };
        for (int at = 0; at < items.Length; at++)
        {
            float x = left + (at % columns * columnWidth), y = rp.DataRect.Bottom + offset + Gap + (((at / columns) + 0.5f) * RowHeight);
            items[at].Draw(rp, [new(x, y), new(x + SampleWidth, y)], [new(x + (SampleWidth / 2), y)]);
            label.Render(rp.Canvas, new Pixel(x + SampleWidth + Gap, y), rp.Paint, items[at].Label);
        }
    }
}
