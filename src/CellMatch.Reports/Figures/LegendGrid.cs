using ScottPlot;
using ScottPlot.Panels;

namespace CellMatch.Reports.Figures;

/// <summary>A legend below the plot, in aligned columns, with samples long enough to show their dashes. A label too wide for the figure takes more lines.</summary>
internal sealed class LegendGrid : PanelBase
{
    private const float LineHeight = 16, SampleWidth = 34, Gap = 6, ColumnGap = 14;

    /// <summary>The entries, row by row.</summary>
    private readonly Entry[][] rows;
    private readonly float[] columnWidths;
    private readonly float left;

    public LegendGrid(Trace[] items, float width, int mostColumns)
    {
        Edge = Edge.Bottom;
        Entry[] entries = Array.ConvertAll(items, item => new Entry(item, FigureFont.Wrapped(item.Label, Figure.TextSize, width - SampleWidth - (3 * Gap))));
        int columns = Enumerable.Range(1, mostColumns).Select(most => Balanced(entries.Length, most))
            .LastOrDefault(tried => WidthsOf(entries, tried).Sum() - ColumnGap <= width - (2 * Gap), 1);
        rows = [.. entries.Chunk(columns)];
        columnWidths = WidthsOf(entries, columns);
        left = Math.Max(Gap, (width - columnWidths.Sum() + ColumnGap) / 2);
        Height = rows.Length == 0 ? 0 : (int)(rows.Sum(HeightOf) + (2 * Gap));
    }

    public int Height { get; }

    public override float Measure(Paint paint) => Height;

    public override void Render(RenderPack rp, float size, float offset)
    {
        var label = new LabelStyle { FontName = FigureFont.Name, FontSize = Figure.TextSize, Alignment = Alignment.MiddleLeft };
        float y = rp.DataRect.Bottom + offset + Gap + (LineHeight / 2);
        foreach (Entry[] row in rows)
        {
            float x = left;
            foreach (var ((trace, lines), columnWidth) in row.Zip(columnWidths))
            {
                trace.Draw(rp, [new(x, y), new(x + SampleWidth, y)], [new(x + (SampleWidth / 2), y)]);
                foreach (var (at, line) in lines.Index())
                {
                    label.Render(rp.Canvas, new Pixel(x + SampleWidth + Gap, y + (at * LineHeight)), rp.Paint, line);
                }

                x += columnWidth;
            }

            y += HeightOf(row);
        }
    }

    /// <summary>The fewest columns that need no more rows than these do.</summary>
    private static int Balanced(int count, int columns) => count == 0 ? 1 : (int)Math.Ceiling(count / Math.Ceiling((double)count / columns));

    private static float HeightOf(Entry[] row) => LineHeight * row.Max(entry => entry.Lines.Count);

    private static float[] WidthsOf(Entry[] entries, int columns) =>
    [
        .. entries.Index().GroupBy(entry => entry.Index % columns, entry => entry.Item.Lines.Max(line => FigureFont.WidthOf(line, Figure.TextSize)))
            .Select(column => SampleWidth + Gap + column.Max() + ColumnGap),
    ];

    private sealed record Entry(Trace Trace, List<string> Lines);
}
