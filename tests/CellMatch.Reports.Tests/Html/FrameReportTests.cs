namespace CellMatch.Reports.Tests.Html;

public sealed class FrameReportTests(Browser browser) : IClassFixture<Browser>
{
    private const string Hostile = "</script><img src=x onerror=alert(1)>";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_page_states_the_frame_and_steps_through_its_slots(bool withPositions)
    {
        await using ReportPage report = await Open(Shared(withPositions), FrameGoal.MaxMin);

        var headline = await report.Facts("#headline");
        Assert.Equal(("0.25", "Optimal", "3", "2"), (headline["Worst user"], headline["Status"], headline["Served"], headline["Cells used"]));
        Assert.Equal("Least 0.25, median 0.75, greatest 1.", (await report.Texts("#spread p"))[0]);
        Assert.EndsWith("least 0.5, median 0.5, greatest 1.", await report.Text("#baseline-note"));
        Assert.Equal("1 cell never needed: idle.", await report.Text("#unused"));
        Assert.Equal([Hostile, "b", "c", "far"], await report.Column("User"));
        Assert.Equal(["Bottleneck", "Bottleneck", "Served", "Out of reach"], await report.Column("Outcome"));
        Assert.Equal(["25%", "75%", "0%", "–"], await report.Column("Longest wait"));

        await report.Choose("b");
        Assert.Equal("Pattern 1 of 2 · 75% of the time · 2 links", await report.Text("#slot-text"));
        Assert.Equal("none: it waits", (await report.Facts("#now"))["Link"]);
        string first = await report.Picture();
        await report.Page.ClickAsync("#next");
        Assert.Equal("Pattern 2 of 2 · 25% of the time · 2 links", await report.Text("#slot-text"));
        Assert.Equal("10.00 dB", (await report.Facts("#now"))["SINR"]);
        Assert.NotEqual(first, await report.Picture());
        Assert.Equal(2, (await report.Texts("script, img")).Length);
    }

    // The first cell's two users need 3 slots and 1, where equal time gives each half.
    [Theory]
    [InlineData(FrameGoal.Shortest, "6")]
    [InlineData(FrameGoal.MaxMin, "0.1667")]
    public async Task Each_throughput_stands_beside_its_baseline_in_one_unit(FrameGoal goal, string baseline)
    {
        await using ReportPage report = await Open(Shared(withPositions: true), goal);

        Assert.Equal(["0.75", "0.25"], (await report.Column("Throughput (share of time)"))[..2]);
        Assert.Equal(["0.5", "0.5", "1", "–"], await report.Column("Baseline (share of time)"));
        Assert.Equal(baseline, (await report.Facts("#headline"))["Baseline"]);
    }

    [Fact]
    public async Task Without_a_bottleneck_the_page_lists_the_worst_served()
    {
        // All four share one cell at one rate, so their prices are equal.
        Network network = Shared(withPositions: true).WithGains(GainMatrix.FromDense(new double[,] { { 3, 0, 0 }, { 3, 0, 0 }, { 3, 0, 0 }, { 3, 0, 0 } }));
        await using ReportPage report = await Open(network, FrameGoal.Proportional, RateModel.Shannon());

        Assert.Equal("Worst served", await report.Text("#bottleneck-title"));
        Assert.Equal(Hostile, (await report.Texts("#bottleneck button"))[0]);
        Assert.DoesNotContain("Bottleneck", await report.Column("Outcome"));
        Assert.Equal(["0.5", "0.5", "0.5", "0.5"], await report.Column("Baseline (bit/s/Hz)"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_frame_without_slots_gives_a_page(bool withPositions)
    {
        await using ReportPage report = await Open(Shared(withPositions).WithGains(GainMatrix.FromDense(new double[4, 3])), FrameGoal.Shortest);

        Assert.Equal("Nobody is served.", await report.Text("#spread p"));
        Assert.Equal(4, (await report.Column("User")).Length);
    }

    /// <summary>Two users share a cell, one of them with three times the demand, and a third has a cell to itself.</summary>
    private static Network Shared(bool withPositions)
    {
        Position? At(double x, double y) => withPositions ? new Position(x, y) : null;
        return new Network(
            new[] { "x", "y", "idle" }.Select((id, at) => new Cell(id, Power.FromDbm(0)) { Position = At(20 * at, 0) }),
            new[] { Hostile, "b", "c", "far" }.Select((id, at) => new User(id) { Position = At(10 * at, 10), Demand = at == 0 ? 3 : 1 }),
            GainMatrix.FromDense(new double[,] { { 10, 0, 0 }, { 10, 0, 0 }, { 0, 10, 0 }, { 0, 0, 0.1 } }),
            Power.FromDbm(0),
            Ratio.FromDb(0));
    }

    private Task<ReportPage> Open(Network network, FrameGoal goal, RateModel? rate = null)
    {
        var options = new FrameOptions { Goal = goal, Solve = new SolveOptions { Rules = new Rules { Rate = rate } } };
        return browser.Open(file => HtmlReport.WriteFrame(FramePlanner.Plan(network, options), file));
    }
}
