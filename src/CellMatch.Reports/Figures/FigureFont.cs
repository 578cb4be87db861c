using ScottPlot;
using SkiaSharp;

namespace CellMatch.Reports.Figures;

/// <summary>The embedded font. ScottPlot would otherwise ask the system, and draw no text at all where that has none.</summary>
internal sealed class FigureFont : IFontResolver
{
    static FigureFont()
    {
        using SKData data = SKData.Create(typeof(FigureFont).Assembly.GetManifestResourceStream("CellMatch.Reports.Inter.ttf"));
        Typeface = SKTypeface.FromData(data);
        Fonts.FontResolvers.Insert(0, new FigureFont());
    }

    public static SKTypeface Typeface { get; }

    /// <summary>A name that no system font has, so that other plots of the process keep their fonts.</summary>
    public static string Name => "CellMatch Inter";

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName == Name ? Typeface : null;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) => CreateTypeface(fontName, false, false);
}
