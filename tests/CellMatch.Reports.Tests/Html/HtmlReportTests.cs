using System.Globalization;
using PuppeteerSharp;

namespace CellMatch.Reports.Tests.Html;

public sealed class HtmlReportTests(Browser browser) : IClassFixture<Browser>
{
    [Fact]
    public async Task The_headline_and_the_outcomes_state_the_answer()
    {
        await using ReportPage report = await browser.Open(Answers.OnStreet(withPositions: true), "street.json");

        Assert.Equal("street.json", await report.Text("h1"));
        var headline = await report.Facts("#headline");
        Assert.Equal(("2", "Feasible", "3", "1"), (headline["Served"], headline["Status"], headline["Cells on"], headline["Protected"]));
        Assert.Contains("gap at most 50%", await report.Texts("#headline dd"));
        Assert.Matches("loose bound.*--compare", await report.Text("#gap-note"));
        Assert.Equal(["u2", "u10", "mu", "u4", "u3", "u5"], await report.Column("User"));
        Assert.Equal(["Served", "Served", "Protected", "Crowded out", "Blocked by protection", "Out of reach"], await report.Column("Outcome"));

        // 1e-6 / (1e-8 + 1e-9 + 1e-10) and 10^-5.5 / (1e-9 + 2e-10).
        Assert.Equal("Least 19.55 dB, median 26.88 dB, greatest 34.21 dB.", await report.Text("#sinr p"));
        Assert.Equal(["19 to 20 dB: 1", "34 to 35 dB: 1"], (await report.Texts("#sinr .bin")).Where(bin => !bin.EndsWith(": 0", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Choosing_a_user_shows_its_signal_and_only_the_interferers_that_are_on()
    {
        await using ReportPage report = await browser.Open(Answers.OnStreet(withPositions: true));

        await report.Choose("u4");
        var offer = await report.Facts("#detail");
        Assert.Equal(("a", "u2", "4.99 dB"), (offer["Strongest switchable cell"], offer["That cell serves"], offer["SINR it would get"]));

        await report.Choose("u2");
        Assert.Equal(["Signal−60.00 dBm", "Noise−100.00 dBm"], await report.Texts("#signal li"));
        Assert.Equal(["b−80.00 dBm", "macro−90.00 dBm"], await report.Texts("#interferers li"));
        Assert.Equal("9.55 dB", (await report.Facts("#detail"))["Margin"]);
    }

    [Fact]
    public async Task Rates_are_shown_in_place_of_margins_where_there_is_no_threshold()
    {
        Cell[] cells = [new("a", Power.FromDbm(0)), new("b", Power.FromDbm(0))];
        User[] users = [new("u1"), new("u2") { AllowedCells = ["a"] }];
        var network = new Network(cells, users, GainMatrix.FromDense(new double[,] { { 7, 0 }, { 0, 9 } }), Power.FromDbm(0), Ratio.FromDb(-200));
        var options = new SolveOptions { Rules = new Rules { Rate = RateModel.Shannon() } };
        await using ReportPage report = await browser.Open(Solver.Solve(network, options, TestContext.Current.CancellationToken));

        Assert.Equal(["3", "–"], await report.Column("Rate (bit/s/Hz)"));
        Assert.Equal(["Served", "Not allowed"], await report.Column("Outcome"));
        Assert.Equal(["Cell", "SINR", "Rate", "Interference in all"], (await report.Facts("#detail")).Keys);
    }

    [Fact]
    public async Task The_table_sorts_both_ways_and_filters()
    {
        await using ReportPage report = await browser.Open(Answers.OnStreet(withPositions: false));

        await report.SortBy("User");
        Assert.Equal(["mu", "u2", "u3", "u4", "u5", "u10"], await report.Column("User"));
        await report.SortBy("Signal (dBm)");
        Assert.Equal(["u5", "u4", "u2", "u3", "u10", "mu"], await report.Column("User"));
        await report.SortBy("Signal (dBm)");
        Assert.Equal(["mu", "u10", "u2", "u3", "u4", "u5"], await report.Column("User"));

        _ = await report.Page.SelectAsync("#filter", "served");
        Assert.Equal(["u10", "u2"], await report.Column("User"));
        await report.Page.TypeAsync("#search", "B");
        Assert.Equal(["u10"], await report.Column("User"));
    }

    [Fact]
    public async Task With_positions_there_is_a_map_to_click_and_zoom()
    {
        await using ReportPage report = await browser.Open(Answers.OnStreet(withPositions: true));
        Assert.Equal("Map", await report.Text("#picture-title"));
        Assert.Equal("u2", await report.Text("#detail .name"));

        await report.ClickPicture(0.5, 0.5);
        Assert.Equal("u10", await report.Text("#detail .name"));

        string whole = await report.Picture();
        await report.Page.Keyboard.PressAsync("+");
        Assert.NotEqual(whole, await report.Picture());
        await report.Page.Keyboard.PressAsync("0");
        Assert.Equal(whole, await report.Picture());
    }

    [Fact]
    public async Task Without_positions_there_is_a_heat_map_of_the_network_and_of_the_links()
    {
        await using ReportPage report = await browser.Open(Answers.OnStreet(withPositions: false));

        await report.ClickPicture(0.9, 0.62);
        Assert.Equal("u3", await report.Text("#detail .name"));
        Assert.Equal("User u3, cell c: −60.0 dBm", await report.Text("#tooltip"));

        await report.Page.ClickAsync("#picture-controls button:last-child");
        await report.ClickPicture(0.9, 0.9);
        Assert.Equal("User u10, cell b: −55.0 dBm", await report.Text("#tooltip"));
    }

    [Fact]
    public async Task Power_probability_channel_and_convergence_are_shown()
    {
        Assignment[] pairs = [new(1, 1) { Power = Power.FromDbm(-3) }, new(2, 2) { Channel = 1, Power = Power.FromDbm(-10) }];
        var rules = new Rules { PowerControl = true, Reliability = 0.9, Channels = 2 };
        await using ReportPage report =
            await browser.Open(Answers.Of(Answers.Street(withPositions: true), rules, pairs, new LearningTrace(1234, [0, 1, 0, 2])));

        await report.Choose("u2");
        var link = await report.Facts("#detail");
        double signal = Math.Pow(10, -6.3), probability = Math.Exp(-10 * 1e-10 / signal) / (1 + (10 * 1e-9 / signal));
        Assert.Equal(("1", "−3.00 dBm"), (link["Channel"], link["Transmit power"]));
        Assert.Equal(probability, double.Parse(link["Probability of holding"], CultureInfo.InvariantCulture), 1e-6);
        Assert.Equal(["macro−90.00 dBm"], await report.Texts("#interferers li"));
        Assert.Equal(["1", "2"], (await report.Column("Channel"))[..2]);

        // The two cells leave 2 - 10^-0.3 - 0.1 of their 2 mW unused.
        var headline = await report.Facts("#headline");
        Assert.Equal(("69.9%", "4"), (headline["Power saved"], headline["Rounds"]));
        Assert.Equal(4, await report.Page.EvaluateExpressionAsync<int>("document.querySelector('#convergence .curve').points.length"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Ids_and_titles_stay_text(bool withPositions)
    {
        string[] ids = ["</script><script>alert(1)</script>", "<img src=x onerror=alert(2)>", "<!--<script>", "=1+1", "[red]", "\"'&amp;",
            "{{data}}", "__proto__", "基站 📡\u2028"];
        Position? At(int i) => withPositions ? new Position(i, i % 2) : null;
        var network = new Network(
            ids.Select((id, i) => new Cell(id, Power.FromDbm(0)) { Position = At(i) }),
            ids.Select((id, i) => new User(id) { Position = At(i) }),
            GainMatrix.FromRowMajor(
                ids.Length, ids.Length, [.. Enumerable.Range(0, ids.Length * ids.Length).Select(i => i % (ids.Length + 1) == 0 ? 1 : 1e-3)]),
            Power.FromDbm(-100),
            Ratio.FromDb(0));
        string title = "</title>" + string.Concat(ids);
        await using ReportPage report = await browser.Open(Answers.Of(network, Rules.Default, [.. ids.Select((_, i) => new Assignment(i, i))]), title);

        Assert.Equal(title, await report.Text("h1"));
        Assert.Equal(ids, await report.Column("User"));
        Assert.Equal(ids, await report.Column("Cell"));
        await report.Choose(ids[1]);
        Assert.Equal(ids[1], await report.Text("#detail .name"));
        Assert.Equal(ids[0], (await report.Texts("#interferers bdi"))[0]);
        Assert.Equal(2, (await report.Texts("script, img")).Length);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Ten_thousand_users_make_a_small_page_in_which_each_can_be_found(bool withPositions)
    {
        await using ReportPage report = await browser.Open(Answers.OnLattice(10_000, withPositions));
        Assert.InRange(report.FileBytes, 1, 4_000_000);
        Assert.InRange(await report.Page.EvaluateExpressionAsync<int>("document.querySelectorAll('*').length"), 1, 1000);

        await report.SortBy("User");
        await report.Page.ClickAsync("#pager button:last-child");
        Assert.Equal("9,976 to 10,000 of 10,000", await report.Text("#range"));
        Assert.Equal("u9999", (await report.Column("User"))[^1]);

        await report.Page.TypeAsync("#search", "u7775");
        await report.Choose("u7775");
        Assert.Equal(["c1556", "c1557", "c1558", "c1559", "c1560"], await report.Texts("#interferers bdi"));
        Assert.Contains("And 2 weaker.", await report.Texts("#detail p"));
    }

    [Fact]
    public async Task An_outage_in_which_nothing_is_heard_is_explained()
    {
        var network = new Network(
            [new Cell("macro", Power.FromDbm(0)) { AlwaysOn = true }],
            [new User("mu") { ServedBy = "macro" }, new User("u")],
            GainMatrix.FromRowMajor(2, 1, [0, 0]),
            Power.FromDbm(-100),
            Ratio.FromDb(0));
        await using ReportPage report = await browser.Open(Solver.Solve(network, cancellation: TestContext.Current.CancellationToken));

        Assert.Equal("Infeasible", (await report.Facts("#headline"))["Status"]);
        Assert.Equal(["Protected", "Outage"], await report.Column("Outcome"));
        Assert.Equal("Nobody is served.", await report.Text("#sinr p"));
        await report.Choose("u");
        Assert.Contains("It hears no switchable cell that may serve it.", await report.Texts("#detail p"));
    }

    [Fact]
    public async Task A_network_without_users_or_cells_gives_a_page()
    {
        var network = new Network([], [], GainMatrix.FromRowMajor(0, 0, []), Power.FromDbm(-100), Ratio.FromDb(0));
        await using ReportPage report = await browser.Open(Answers.Of(network, Rules.Default, []));

        Assert.Equal("No user matches.", await report.Text("#range"));
    }

    [Fact]
    public async Task On_a_phone_the_page_does_not_scroll_sideways()
    {
        await using ReportPage report = await browser.Open(Answers.OnStreet(withPositions: true));
        await report.Page.SetViewportAsync(new ViewPortOptions { Width = 380, Height = 800 });

        Assert.True(await report.Page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
    }

    [Fact]
    public void The_bytes_do_not_depend_on_the_locale()
    {
        Solution solution = Answers.OnStreet(withPositions: true);
        byte[] PageIn(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            using var page = new MemoryStream();
            HtmlReport.Write(solution, page);
            return page.ToArray();
        }

        Assert.Equal(
            PageIn(new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" } }), PageIn(CultureInfo.InvariantCulture));
    }
}
