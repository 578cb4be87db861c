namespace CellMatch.Formats.Tests.Networks;

/// <summary>The expected figures are those of each data set's SOURCE.txt.</summary>
public sealed class PublicDataTests
{
    private static readonly ReadOptions WiFi = Reading.Dbm with { Missing = ["100"] };

    [Fact]
    public void Uji_library() => AssertHolds(Read("uji-library/trn01rss.csv", WiFi), 576, 620, -96, -44, neverHeard: 543);

    [Theory]
    [InlineData("WAP*")]
    [InlineData(null)]
    public void Uji_validation(string? columns)
    {
        Reading read = Read("uji-validation/validationData.csv", WiFi with { Columns = columns is null ? [] : [columns] });
        AssertHolds(read, 1111, 520, -102, -34, neverHeard: 153);
        Assert.Equal(0.968, 1 - (read.Network.Gains.EntryCount / (1111.0 * 520)), 3);
        Assert.Equal(("1", "WAP520"), (read.Network.Users[0].Id, read.Network.Cells[^1].Id));
        Assert.Matches("Skipped 9 columns: 'LONGITUDE'.*'TIMESTAMP'", read.Log);
    }

    [Fact]
    public void Uji_positions_are_not_silently_taken_for_readings() =>
        Assert.Throws<InputException>(() => Read("uji-library/trn01crd.csv", WiFi));

    [Fact]
    public void Duke()
    {
        ReadOptions options = Reading.Dbm with { UserColumns = ["latitude,longitude"], CellColumns = ["PCI"], ValueColumn = "rsrp" };
        Reading read = Read("duke-cbrs-lte/Duke_CBRS.csv", options);
        GainMatrix gains = read.Network.Gains;
        Assert.Equal((12595, 6, 46655 - 21487), (gains.UserCount, gains.CellCount, gains.EntryCount));
        Assert.Equal(7313, Enumerable.Range(0, gains.UserCount).Count(user => gains.HeardCells(user).Length > 1));
        Assert.Matches("(?s)from -140 to -62.*Merged 21487 ", read.Log);
        Assert.Equal(read.Pairs, Read("duke-cbrs-lte/Duke_CBRS.csv", Reading.Dbm).Pairs);
    }

    [Fact]
    public void Kit() => AssertHolds(Read("kit-handover-rsrp/rsrp_30kmh_0.mat", Reading.Dbm with { Transpose = true }), 5400, 5, -241.1, -59.2);

    [Theory]
    [InlineData("database.trainingMacs", 584, -26)]
    [InlineData("database.testMacs", 176, -28)]
    public void Tampere(string variable, int users, double strongest) =>
        AssertHolds(Read("tampere-wifi/TUT2.mat", WiFi with { Variable = variable }), users, 354, -100, strongest);

    [Theory]
    [InlineData("formats-mat5/testsparse_7.4_GLNX86.mat", null, "1 2 3 4 5; 2 0 0 0 0; 3 0 0 0 0")]
    [InlineData("formats-mat5/testmatrix_4.2c_SOL2.mat", null, "1 2 3 4 5; 2 0 0 0 0; 3 0 0 0 0")]
    [InlineData("formats-mat5/testcomplex_7.4_GLNX86.mat", null, "1 1 1 1 1 1 1 1 1")]
    [InlineData("formats-mat73/array.mat", "a2x2", "1 3; 4 2")]
    [InlineData("formats-npy/data_float64_2x3_forder.npy", null, "0 2 4; 1 3 5")]
    [InlineData("formats-npy/data_float64_corder.npz", "arr0", "0 1 2; 3 4 5")]
    public void Arrays_become_gains(string file, string? variable, string gains) =>
        Assert.Equal(gains, Text(Read(file, Reading.Linear with { Variable = variable }).Network));

    [Fact]
    public void A_sparse_array_is_cut_and_transposed() =>
        Assert.Equal(
            "1 2 3; 4 0 0", Text(Read("formats-mat5/testsparse_7.4_GLNX86.mat", Reading.Linear with { Columns = ["1,4"], Transpose = true }).Network));

    // The array is reshape(1:24, [2 3 4]).
    [Theory]
    [InlineData(null, 4, "7 9 11; 8 10 12")]
    [InlineData(1, 3, "3 9 15 21; 4 10 16 22")]
    [InlineData(0, 2, "2 8 14 20; 4 10 16 22; 6 12 18 24")]
    public void A_three_dimensional_array_is_a_batch(int? axis, int count, string second)
    {
        Network[] batch =
            [.. NetworkFile.ReadAll(Outside.Shared("data/formats-mat5/test3dmatrix_6.5.1_GLNX86.mat"), Reading.Linear with { BatchAxis = axis })];
        Assert.Equal((count, second), (batch.Length, Text(batch[1])));
    }

    [Fact]
    public void Complex_values_are_not_taken_for_dB() =>
        Assert.Contains("complex", Assert.Throws<InputException>(() => Read("formats-mat5/testcomplex_7.4_GLNX86.mat", Reading.Dbm)).Cause,
            StringComparison.Ordinal);

    private static Reading Read(string file, ReadOptions options) => Reading.OfFile(Outside.Shared("data/" + file), options);

    private static string Text(Network network) =>
        string.Join("; ", network.Users.Select((_, k) => string.Join(' ', network.Cells.Select((_, n) => Math.Round(network.Gains[k, n], 9)))));

    private static void AssertHolds(Reading read, int users, int cells, double weakest, double strongest, int? neverHeard = null)
    {
        GainMatrix gains = read.Network.Gains;
        Assert.Equal((users, cells), (gains.UserCount, gains.CellCount));
        Assert.Equal(weakest, 10 * Math.Log10(gains.EntryGains.Min()), 0.05);
        Assert.Equal(strongest, 10 * Math.Log10(gains.EntryGains.Max()), 0.05);
        Assert.True(neverHeard is null || neverHeard == cells - gains.EntryCells.Distinct().Count());
    }
}
