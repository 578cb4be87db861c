using System.Xml.Linq;
using CellMatch.Reports.Figures;
using CellMatch.Reports.Paper;
using CellMatch.Studies;
using SkiaSharp;

namespace CellMatch.Reports.Tests.Figures;

public class FigureTests
{
    private static readonly StudyResult Result = new Study { Drops = 50 }.Sweep("fading", "none", "rayleigh").Sweep("threshold_db", -5, 0, 5).Run();

    [Fact]
    public void An_svg_has_labels_with_units_and_needs_no_font()
    {
        XElement[] texts = [.. Svg(stream => StudyFigures.Write(Result, "sum_rate", stream, FigureFormat.Svg)).Descendants()
            .Where(element => element.Name.LocalName == "text")];

        Assert.Superset(new HashSet<string> { "SINR threshold (dB)", "Sum rate (bit/s/Hz)", "\u22125", "mrcg, fading: rayleigh" },
            texts.Select(text => text.Value).ToHashSet());
        Assert.All(texts, text => Assert.Equal("0", (string?)text.Attribute("fill-opacity")));
        Assert.All(texts, text => Assert.NotEmpty(((XElement)text.PreviousNode!).Attribute("d")!.Value));
    }

    [Fact]
    public void Dashes_survive_in_an_svg()
    {
        ChartPoint[] line = [new(0, 0), new(1, 1)];
        var chart = new LineChart { XLabel = "x", YLabel = "y", Curves = [new("solid", line), new("dashed", line)] };

        Assert.Contains(Svg(stream => chart.Write(stream, FigureFormat.Svg)).Descendants(),
            path => (string?)path.Attribute("fill") == "#D55E00" && ((string?)path.Attribute("d"))?.Count(step => step == 'M') > 30);
    }

    [Fact]
    public void A_pdf_embeds_its_font_and_holds_its_text()
    {
        using var folder = new TempFolder();
        using (FileStream file = File.Create(folder["gap.pdf"]))
        {
            StudyFigures.Write(Result, "gap", file, FigureFormat.Pdf);
        }

        Assert.Contains("Gap to the optimum (%)", Outside.Run(Outside.Program("pdftotext"), [folder["gap.pdf"], "-"]).Output, StringComparison.Ordinal);
        Assert.All(Outside.Run(Outside.Program("pdffonts"), [folder["gap.pdf"]]).Output.TrimEnd().Split('\n')[2..], font =>
            Assert.Matches("Inter.* yes +(yes|no) +yes", font));
    }

    [Fact]
    public void A_png_has_print_resolution_and_ink_where_its_label_stands()
    {
        using var stream = new MemoryStream();
        StudyFigures.Write(Result, "served", stream, FigureFormat.Png);
        using SKBitmap picture = SKBitmap.Decode(stream.ToArray());

        Assert.InRange(picture.Width, 2099, 2100);
        Assert.True(picture.Pixels.Where((pixel, at) => at % picture.Width < 80 && pixel.Red < 100).Count() > 2000);
    }

    [Fact]
    public void A_log_axis_has_a_tick_for_each_decade_and_skips_what_it_cannot_show()
    {
        var chart = new LineChart { XLabel = "x", YLabel = "y", LogY = true, Curves = [new("a", [new(1, 0), new(2, 0.001, 5), new(3, 2000, double.NaN)])] };

        Assert.Superset(
            new HashSet<string> { "0.001", "0.01", "0.1", "10", "100", "1,000" },
            Svg(stream => chart.Write(stream, FigureFormat.Svg)).Descendants().Select(element => element.Value).ToHashSet());
    }

    [Fact]
    public void A_crowded_sweep_is_spread_over_figures_that_hold_every_curve()
    {
        StudyResult result = new Study { Drops = 2 }.Sweep("cells", 1, 2, 3, 4).Sweep("users", 1, 2, 3).Sweep("channels", 1, 2, 3)
            .Run(1, null, TestContext.Current.CancellationToken);

        Assert.Equal([12, 6], new StudyChart(result, Metric.Served).Pages.Select(page => page.Curves.Count));
    }

    [Fact]
    public void A_figure_takes_the_names_ranges_and_width_of_its_style()
    {
        var style = new FigureStyle
        {
            WidthInches = 3.5,
            XLabel = "β (dB)",
            YLabel = "Users",
            XRange = (-6, 6),
            YRange = (0, 40),
            Names = new Dictionary<string, string> { ["mrcg"] = "UMRCG", ["fading=none"] = "steady", ["Fading = Rayleigh, exact"] = "Best" },
        };
        XElement svg = Svg(stream => StudyFigures.Write(Result, "served", stream, FigureFormat.Svg, style));
        using var png = new MemoryStream();
        StudyFigures.Write(Result, "served", png, FigureFormat.Png, style);

        Assert.Equal("252pt", (string?)svg.Attribute("width"));
        Assert.Equal(1050, SKBitmap.DecodeBounds(png.ToArray()).Width);
        Assert.Superset(
            new HashSet<string> { "β (dB)", "Users", "40", "exact, steady", "UMRCG, steady", "Best", "UMRCG, fading: rayleigh" },
            svg.Descendants().Select(element => element.Value).ToHashSet());
        Assert.Throws<ScenarioException>(() => StudyFigures.Write(Result, "served", png, FigureFormat.Png, style with { YRange = (4, 4) }));
    }

    [Theory]
    [InlineData(IntervalStyle.Auto, 3, 3)]
    [InlineData(IntervalStyle.Auto, 6, 0)]
    [InlineData(IntervalStyle.Bands, 6, 6)]
    [InlineData(IntervalStyle.Bars, 2, 0)]
    public void Bands_give_way_to_bars_and_each_curve_has_its_own_colour(IntervalStyle intervals, int curves, int bands)
    {
        Curve[] lines = [.. Enumerable.Range(0, curves).Select(at => new Curve($"{at}", [new(0, at, 0.2), new(1, at, 0.2)]) { Family = at % 3 })];
        var chart = new LineChart { XLabel = "x", YLabel = "y", Intervals = intervals, Curves = lines };
        XElement[] paths = [.. Svg(stream => chart.Write(stream, FigureFormat.Svg)).Descendants().Where(element => element.Name.LocalName == "path")];

        Assert.Equal(bands, paths.Count(path => (double?)path.Attribute("fill-opacity") is > 0.1 and < 0.2));
        Assert.Equal(curves, paths.Where(path => path.Attribute("fill-opacity") is null).Select(path => (string?)path.Attribute("fill") ?? "black").Except(["none", "white"]).Count());
    }

    [Fact]
    public void A_verdict_follows_from_the_interval()
    {
        var measured = new Estimate(1, 0.1, 100);

        Assert.Equal([true, false], new[] { 1.14, 1.16 }.Select(stated => Claim.Near("", "", "", measured, stated, 0.05).Agrees));
        Assert.Equal([true, null, false], new[] { 1.15, 0.95, 0.85 }.Select(limit => Claim.AtMost("", "", "", measured, limit).Agrees));
        Assert.Equal([true, null, false], new[] { 0.2, 0.05, -0.2 }.Select(mean => Claim.Positive("", "", "", measured with { Mean = mean }).Agrees));
    }

    private static XElement Svg(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        stream.Position = 0;
        return XElement.Load(stream);
    }
}
