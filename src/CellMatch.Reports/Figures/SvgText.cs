using System.Globalization;
using System.Xml.Linq;
using SkiaSharp;

namespace CellMatch.Reports.Figures;

/// <summary>Skia's SVG only names its font, which the reader's machine may lack. This draws each text as an outline instead.</summary>
internal static class SvgText
{
    /// <summary>Also gives the picture its size in points.</summary>
    public static void WriteAsOutlines(string svg, SKSize points, Stream stream)
    {
        XElement root = XDocument.Parse(svg).Root!;
        root.SetAttributeValue("viewBox", $"0 0 {root.Attribute("width")!.Value} {root.Attribute("height")!.Value}");
        root.SetAttributeValue("width", FormattableString.Invariant($"{points.Width:0.##}pt"));
        root.SetAttributeValue("height", FormattableString.Invariant($"{points.Height:0.##}pt"));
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

        NumberClips(root);
        root.Save(stream);
    }

    /// <summary>Skia numbers its clip paths through the whole process, so a figure's bytes would depend on what was drawn before it.</summary>
    private static void NumberClips(XElement root)
    {
        Dictionary<string, string> references = [];
        foreach (var (number, id) in root.Descendants(root.Name.Namespace + "clipPath").Attributes("id").Index())
        {
            references[$"url(#{id.Value})"] = $"url(#clip{number})";
            id.Value = $"clip{number}";
        }

        foreach (XAttribute use in root.Descendants().Attributes("clip-path"))
        {
            use.Value = references[use.Value];
        }
    }

    private static float[] Numbers(XElement element, string attribute) =>
        [.. element.Attribute(attribute)!.Value.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
            .Select(number => float.Parse(number, CultureInfo.InvariantCulture))];
}
