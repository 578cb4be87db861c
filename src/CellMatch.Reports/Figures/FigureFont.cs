using ScottPlot;
using SkiaSharp;

namespace CellMatch.Reports.Figures;

/// <summary>The embedded font. ScottPlot would otherwise ask the system, and draw no text at all where that has none.</summary>
internal sealed class FigureFont : IFontResolver
{
    /// <summary>Drawn text is shaped and hinted, and so can be a little wider than its letters measure.</summary>
    private const float ShapingRoom = 1.03f;

    static FigureFont()
    {
        using SKData data = SKData.Create(typeof(FigureFont).Assembly.GetManifestResourceStream("CellMatch.Reports.Inter.ttf"));
        Typeface = SKTypeface.FromData(data);
        Fonts.FontResolvers.Insert(0, new FigureFont());
    }

    public static SKTypeface Typeface { get; }

    /// <summary>A name that no system font has, so that other plots of the process keep their fonts.</summary>
    public static string Name => "CellMatch Inter";

    /// <summary>The characters of a text that it has no glyph for, each once.</summary>
    public static string Lacking(string text)
    {
        using var font = new SKFont(Typeface);
        return string.Concat(text.EnumerateRunes().Distinct().Where(letter => !font.ContainsGlyph(letter.Value)));
    }

    public static float WidthOf(string text, float size)
    {
        using var font = new SKFont(Typeface, size) { Subpixel = true, LinearMetrics = true, Hinting = SKFontHinting.None };
        return ShapingRoom * font.MeasureText(text);
    }

    /// <summary>A text in lines of at most a width, as far as its spaces allow.</summary>
    public static List<string> Wrapped(string text, float size, float width)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' '))
        {
            if (lines.Count > 0 && WidthOf($"{lines[^1]} {word}", size) <= width)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName == Name ? Typeface : null;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) => CreateTypeface(fontName, false, false);
}
