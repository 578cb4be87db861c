using PuppeteerSharp;

namespace CellMatch.Reports.Tests.Html;

public sealed class MapTests(Browser browser) : IClassFixture<Browser>
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_grid_or_a_survey_shows_the_best_server_and_its_SINR(bool isGrid)
    {
        Network street = Answers.Street(withPositions: true);
        IEnumerable<Cell> cells = street.Cells.Select(cell => isGrid ? cell with { Azimuth = 90 } : cell with { Position = null });
        var network = new Network(cells, street.Users, street.Gains, street.Noise, street.Threshold) { Ground = new Ground(null, isGrid ? 20 : null) };
        await using ReportPage report = await browser.Open(Answers.Of(network, Rules.Default, [new(1, 1), new(2, 2)]));

        await report.Page.ClickAsync("#picture-controls button:nth-child(2)");
        Assert.Equal(["a", "macro", "b"], await report.Texts("#legend bdi"));
        string servers = await report.Picture();
        await report.Page.ClickAsync("#picture-controls button:nth-child(3)");
        Assert.Equal("SINR below −5 dB", (await report.Texts("#legend li"))[0]);
        Assert.NotEqual(servers, await report.Picture());

        // The map's middle is that of what has a position.
        await report.ClickPicture(isGrid ? 0.5 : 0.472, isGrid ? 0.5 : 0.548);
        Assert.Equal("u10 · Served · best server b at 34.21 dB", await report.Text("#tooltip"));
    }

    // With b on, the first user would have -60 dBm over -65.
    [Fact]
    public async Task A_crowded_out_user_is_told_whose_link_it_would_break()
    {
        var network = new Network(
            [new Cell("a", Power.FromDbm(0)), new Cell("b", Power.FromDbm(0))], [new User("first"), new User("second")],
            GainMatrix.FromRowMajor(2, 2, [1e-6, Math.Pow(10, -6.5), 1e-9, 1e-6]), Power.FromDbm(-100), Ratio.FromDb(10));
        await using ReportPage report = await browser.Open(Answers.Of(network, Rules.Default, [new(0, 0)]));

        await report.Choose("second");
        Assert.Equal("first", (await report.Facts("#detail"))["It would break"]);
    }

    [Fact]
    public async Task Users_that_are_not_allowed_stay_on_the_map()
    {
        var options = new SolveOptions { Rules = new Rules { Pairing = Pairing.Diagonal } };
        await using ReportPage report = await browser.Open(Solver.Solve(Answers.Street(withPositions: true), options, TestContext.Current.CancellationToken));

        Assert.Contains("Not allowed", await report.Texts("#legend li"));
        Assert.DoesNotContain("without a position", await report.Text("#picture-note"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_id_that_is_typed_in_full_comes_first()
    {
        await using ReportPage report = await browser.Open(Answers.OnLattice(1000, withPositions: true));

        await report.Page.TypeAsync("#search", "u1");
        Assert.Equal("u1", (await report.Column("User"))[0]);
    }

    [Fact]
    public async Task On_a_phone_the_map_is_pinched_and_the_table_keeps_its_ids()
    {
        await using ReportPage report = await browser.Open(Answers.OnStreet(withPositions: true));
        await report.Page.SetViewportAsync(new ViewPortOptions { Width = 380, Height = 800 });
        double top = await report.Page.EvaluateExpressionAsync<double>("canvas.scrollIntoView(), canvas.getBoundingClientRect().y");
        string whole = await report.Picture();

        await Touch("touchStart", 150, 200);
        await Touch("touchMove", 150, 300);
        await Touch("touchEnd");
        Assert.NotEqual(whole, await report.Picture());
        Assert.True(await report.Page.EvaluateExpressionAsync<bool>(
            "users.parentNode.scrollLeft = 300, users.querySelector('tbody th').getBoundingClientRect().x >= 0 && users.parentNode.scrollLeft > 0"));

        Task Touch(string type, params int[] heights) => report.Page.Client.SendAsync(
            "Input.dispatchTouchEvent", new { type, touchPoints = heights.Select((y, id) => new { x = 190, y = top + y, id }).ToArray() });
    }

    [Fact]
    public async Task A_dark_page_prints_its_map_in_light_colours()
    {
        await using ReportPage report = await browser.Open(Answers.OnStreet(withPositions: true));
        string light = await report.Picture();

        // The page hears of the new scheme some frames later.
        await report.Page.EmulateMediaFeaturesAsync([new MediaFeatureValue { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" }]);
        _ = await report.Page.WaitForFunctionAsync("light => canvas.toDataURL() !== light", light);

        await report.Page.EvaluateExpressionAsync("dispatchEvent(new Event('beforeprint'))");
        Assert.Equal(light, await report.Picture());
    }
}
