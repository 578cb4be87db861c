using System.Globalization;
using System.Xml.Linq;
using SkiaSharp;

namespace CellMatch.Reports.Figures;

/// <summary>Skia's SVG only names its font, which the reader's machine may lack. This draws each text as an outline instead.</summary>
internal static class SvgText
{
    public static void WriteAsOutlines(string svg, Stream stream)
    {
        XElement root = XDocument.Parse(svg).Root!;
        root.SetAttributeValue("viewBox", $"0 0 {root.Attribute("width")!.Value} {root.Attribute("height")!.Value}");
        foreach (XElement text in root.Descendants(root.Name.Namespace + "text").ToList())
        {
            string words = text.Value.Trim('\n', '\t');
            float[] xs = Numbers(text, "x"), ys = Numbers(text, "y");
            using var font = new SKFont(FigureFont.Typeface, Numbers(text, "font-size")[0]);
            SKPoint[] places = [.. xs.Select((x, at) => new SKPoint(x, ys[Math.Min(at, ys.Length - 1)]))];
            using SKPath outline = font.GetTextPath(words, places);

            // The words stay, unseen, so that they can be searched, copied and read aloud.
            text.AddBeforeSelf(new XElement(
                root.Name.Namespace + "path", text.Attribute("fill"), text.Attribute("transform"), new XAttribute("d", outline.ToSvgPathData())));
            text.SetAttributeValue("fill-opacity", "0");
            text.Value = words;
        }

        root.Save(stream);
    }

    private static float[] Numbers(XElement element, string attribute) =>
        [.. element.Attribute(attribute)!.Value.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
            .Select(number => float.Parse(number, CultureInfo.InvariantCulture))];
}
