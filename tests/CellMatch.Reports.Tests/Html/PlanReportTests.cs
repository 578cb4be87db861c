namespace CellMatch.Reports.Tests.Html;

public sealed class PlanReportTests(Browser browser) : IClassFixture<Browser>
{
    private const string Hostile = "</script><img src=x onerror=alert(1)>";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_page_switches_between_the_plan_and_today(bool withPositions)
    {
        var today = new PlanOptions { Channels = [1, 6], Today = [new(0, 1, Power.FromDbm(0)), new(1, 1, Power.FromDbm(0))] };
        await using ReportPage report = await Open(TwoRooms(withPositions), today);

        var headline = await report.Facts("#headline");
        Assert.Equal(("3", "Optimal", "2"), (headline["Served"], headline["Status"], headline["Usual practice"]));
        Assert.Equal(["Channel 1 · 1", "Channel 6 · 1"], await report.Texts("#board h3"));
        Assert.Equal(["Served", "Served", "Served", "Out of reach"], await report.Column("Outcome"));
        Assert.Equal(["Served", "Served", "Interference", "Out of reach"], await report.Column("Before"));
        Assert.Equal("Changes: 1", await report.Text("#changes h3"));

        await report.Choose("between");
        string planned = await report.Picture();
        await report.Page.ClickAsync("#views button:nth-child(2)");
        Assert.Equal(["Channel 1 · 2"], await report.Texts("#board h3"));
        Assert.Equal(Hostile, (await report.Facts("#detail"))["Strongest interferer"]);
        Assert.Equal(withPositions, planned != await report.Picture());
    }

    [Fact]
    public async Task Balance_shows_both_baselines()
    {
        await using ReportPage report = await Open(TwoRooms(withPositions: true), new PlanOptions { Goal = PlanGoal.Balance });

        Assert.Equal(["The plan", "Each user on its strongest cell", "Range expansion by 6 dB"], await report.Texts("#views button"));
        Assert.Equal(["1", "1", "–", "–"], await report.Column("Throughput"));
    }

    [Fact]
    public async Task Without_a_plan_it_shows_why_and_usual_practice()
    {
        await using ReportPage report = await Open(TwoRooms(withPositions: true), new PlanOptions { Goal = PlanGoal.Cheapest });

        Assert.Equal("Infeasible", (await report.Facts("#headline"))["Status"]);
        Assert.Equal(["All cells on"], await report.Texts("#views button"));
    }

    private static Network TwoRooms(bool withPositions)
    {
        Position? At(double x) => withPositions ? new Position(x, x / 2) : null;
        return new Network(
            [new("a", Power.FromDbm(0)) { Position = At(0) }, new(Hostile, Power.FromDbm(0)) { Position = At(20) }],
            [new("a1") { Position = At(2) }, new("b1") { Position = At(18) }, new("between") { Position = At(9) }, new("far") { Position = At(50) }],
            GainMatrix.FromDense(new[,] { { 1000, 0 }, { 0, 1000 }, { 100, 50 }, { 0, 1.0 } }),
            Power.FromDbm(0),
            Ratio.FromDb(10));
    }

    private Task<ReportPage> Open(Network network, PlanOptions options) =>
        browser.Open(file => HtmlReport.WritePlan(CellPlanner.Plan(network, options, TestContext.Current.CancellationToken), file));
}
