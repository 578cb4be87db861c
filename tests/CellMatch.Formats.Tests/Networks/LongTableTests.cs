using System.Globalization;

namespace CellMatch.Formats.Tests.Networks;

public sealed class LongTableTests
{
    private const string Repeats = "who,where,level\nu,a,-70\nv,a,-50\nu,b,-90\nu,a,-60\nu,a,\nu,a,-100\nu,a,-80\n";

    private static readonly ReadOptions Long = Reading.Dbm with { UserColumns = ["who"], CellColumns = ["WHERE"], ValueColumn = "level" };

    // The mean is 10 log10((1e-7 + 1e-6 + 1e-10 + 1e-8) / 4).
    [Theory]
    [InlineData(MergeRule.Mean, "-65.567")]
    [InlineData(MergeRule.MeanDb, "-77.5")]
    [InlineData(MergeRule.Median, "-75")]
    [InlineData(MergeRule.Max, "-60")]
    [InlineData(MergeRule.Min, "-100")]
    [InlineData(MergeRule.First, "-70")]
    [InlineData(MergeRule.Last, "-80")]
    public void Repeated_readings_are_merged_and_counted(MergeRule rule, string merged)
    {
        Reading read = Reading.Of(Repeats, Long with { Merge = rule });
        Assert.Equal($"u:a={merged} u:b=-90 v:a=-50", read.Pairs);
        Assert.Contains("Merged 3 repeated readings", read.Log, StringComparison.Ordinal);
    }

    [Fact]
    public void Repeats_can_be_refused() =>
        Assert.Contains("'u' has several readings of the cell 'a'", Reading.Refusal(Repeats, Long with { Merge = MergeRule.Refuse }).Cause,
            StringComparison.Ordinal);

    [Fact]
    public void A_linear_gain_of_zero_counts_in_the_mean() =>
        Assert.Equal(0.25, Reading.Of("user,cell,gain\nu,a,0.5\nu,a,0\nu,b,0\n", Reading.Linear).Network.Gains.HeardGains(0).ToArray().Single());

    [Theory]
    [InlineData("user,cell,value\n1,7,-60\n2,8,-70\n")]
    [InlineData(",UE,time,PCI,RSRP (dBm)\n0,1,5,7,-60\n1,2,6,8,-70\n")]
    public void A_plain_header_needs_no_options(string text) => Assert.Equal("1:7=-60 2:8=-70", Reading.Of(text).Pairs);

    [Fact]
    public void Without_a_header_columns_go_by_number() =>
        Assert.Equal(
            "1:7=-60 2:8=-70", Reading.Of("1,7,-60\n2,8,-70\n", Long with { UserColumns = ["1"], CellColumns = ["2"], ValueColumn = "3" }).Pairs);

    [Fact]
    public void A_place_is_one_user_however_its_coordinates_are_spelled() => Assert.Equal(
        "36.5|-7:a=-60 36.5|-7:b=-70",
        Reading.Of("lat;lon;where;level\n36,5;-7;a;-60\n36,50;\u22127,0;b;-70\n", Long with { UserColumns = ["lat,lon"] }).Pairs);

    [Fact]
    public void Keys_that_would_join_alike_stay_apart() =>
        Assert.Equal(2, Reading.Of("p,q,where,level\na|b,c,x,-60\na,b|c,x,-70\n", Long with { UserColumns = ["p", "q"] }).Network.Users.Length);

    [Fact]
    public void A_mistyped_column_gets_the_nearest_name() =>
        Assert.Equal("Did you mean 'level'?", Reading.Refusal(Repeats, Long with { ValueColumn = "levle" }).Remedy);

    [Fact]
    public void A_row_without_its_key_is_refused() =>
        Assert.Equal("line 9, column 2 ('where')", Reading.Refusal(Repeats + "Total,,-450\n", Long).Place);

    [Fact]
    public void Shuffled_readings_give_each_pair_its_mean()
    {
        var random = new Random(5);
        (int User, int Cell, double Gain)[] rows = [.. Enumerable.Range(0, 3000).Select(_ => (random.Next(40), random.Next(30), random.NextDouble()))];
        Network network = Reading.Of("user,cell,gain\n" + string.Concat(
            rows.Select(row => FormattableString.Invariant($"{row.User},{row.Cell},{row.Gain}\n"))), Reading.Linear).Network;
        var means = rows.GroupBy(row => (row.User, row.Cell)).ToDictionary(pair => pair.Key, pair => pair.Average(row => row.Gain));
        Assert.Equal(means.Count, network.Gains.EntryCount);
        foreach (var (k, user) in network.Users.Index())
        {
            foreach (var (n, cell) in network.Cells.Index())
            {
                Assert.Equal(means.GetValueOrDefault(
                    (int.Parse(user.Id, CultureInfo.InvariantCulture), int.Parse(cell.Id, CultureInfo.InvariantCulture))), network.Gains[k, n], 1e-14);
            }
        }
    }
}
