namespace CellMatch.Tests.Model;

public class NetworkTests
{
    private static readonly Cell Small = new("c", Power.FromDbm(20));

    [Fact]
    public void Units_convert_and_keep_the_value_as_given()
    {
        Assert.Equal(1000, Power.FromDbm(30).Milliwatts, 1e-9);
        Assert.Equal(-30, Power.FromMilliwatts(0.001).Dbm, 1e-12);
        Assert.Equal(-95.3, Power.FromDbm(-95.3).Dbm);
        Assert.Equal(100, Ratio.FromDb(20).Linear, 1e-12);
        Assert.Equal(Ratio.FromLinear(1), Ratio.FromDb(0));
        Assert.Equal("-95.3 dBm", Power.FromDbm(-95.3).ToString());
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(-501)]
    public void Values_out_of_range_are_refused(double value)
    {
        Assert.ThrowsAny<ArgumentException>(() => Power.FromDbm(value));
        Assert.ThrowsAny<ArgumentException>(() => Power.FromMilliwatts(value));
        Assert.ThrowsAny<ArgumentException>(() => Ratio.FromDb(value));
        Assert.ThrowsAny<ArgumentException>(() => GainMatrix.FromDense(new[,] { { value } }));
        Assert.ThrowsAny<ArgumentException>(() => Make([Small with { Weight = value }], [new User("u")]));
        Assert.ThrowsAny<ArgumentException>(() => new Rules { Reliability = value });
    }

    [Fact]
    public void Sparse_and_dense_gains_read_alike_and_store_only_what_is_heard()
    {
        double[,] values = { { 0, 2, 3 }, { 0, 0, 0 }, { 4, 5, 6 } };
        var sparse = GainMatrix.FromEntries(3, 3, [(2, 2, 6), (0, 2, 3), (2, 0, 4), (1, 1, 0), (0, 1, 2), (2, 1, 5)]);
        foreach (GainMatrix gains in (GainMatrix[])[sparse, GainMatrix.FromDense(values)])
        {
            Assert.Equal(5, gains.EntryCount);
            Assert.Equal(values.Cast<double>(), Enumerable.Range(0, 9).Select(i => gains[i / 3, i % 3]));
            Assert.Equal([1, 2], gains.HeardCells(0).ToArray());
        }
    }

    [Fact]
    public void An_inconsistent_network_is_refused()
    {
        Assert.Throws<ArgumentException>(() => GainMatrix.FromEntries(1, 1, [(0, 0, 1), (0, 0, 2)]));
        Assert.Throws<ArgumentException>(() => GainMatrix.FromEntries(1, 1, [(0, 1, 1)]));
        Assert.Throws<ArgumentException>(() => Make([Small, Small], [new User("u")]));
        Assert.Throws<ArgumentException>(() => Make([Small], [new User("")]));
        Assert.Throws<ArgumentException>(() => Make([Small], [new User("u") { ServedBy = "c" }]));
        Assert.Throws<ArgumentException>(() => Make([Small], [new User("u")]).WithGains(GainMatrix.FromDense(new double[2, 1])));
    }

    [Fact]
    public void A_network_does_not_change_with_what_it_was_made_from()
    {
        double[,] values = { { 1 } };
        Cell[] cells = [Small];
        var network = new Network(cells, [new User("u")], GainMatrix.FromDense(values), Power.FromDbm(0), Ratio.FromDb(0));
        (values[0, 0], cells[0]) = (7, Small with { Id = "other" });
        Assert.Equal((1.0, "c"), (network.Gains[0, 0], network.Cells[0].Id));
    }

    private static Network Make(Cell[] cells, User[] users) =>
        new(cells, users, GainMatrix.FromDense(new double[users.Length, cells.Length]), Power.FromDbm(0), Ratio.FromDb(0));
}
