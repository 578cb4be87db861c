using System.Globalization;
using CellMatch.Formats.Tests.Networks;
using static CellMatch.Formats.Tests.Arrays.ArraySamples;

namespace CellMatch.Formats.Tests.Arrays;

/// <summary>Arrays that are refused before any network is given, and what their offers then read.</summary>
public sealed class ArrayDoubtTests
{
    private static readonly ReadOptions Gains = Reading.Linear with { Power = Power.FromDbm(20), Threshold = Ratio.FromDb(3) };

    [Theory]
    [InlineData("inputs/batch-zero.npy", ValueUnit.Dbm, "--missing 0: 2 of 2 / 2 / 2", "--literal: 2 of 2 / 2 / 4")]
    [InlineData("inputs/samples-first.mat", ValueUnit.Linear, "--batch-axis 1: 200 of 6 / 3 / 18", "--batch-axis 3: 3 of 200 / 6 / 1200")]
    [InlineData("arrays/nested/cells-first.nc", ValueUnit.Dbm, "--axes cell,user: 1 of 3 / 2 / 5", "--axes user,cell: 1 of 2 / 3 / 5")]
    public void A_file_offers(string file, ValueUnit unit, params string[] offers) =>
        Assert.Equal(offers, Offers(Samples.Path(file), unit == ValueUnit.Dbm ? Reading.Dbm : Gains));

    [Fact]
    public void A_workspace_offers_its_gains_first() => Assert.Equal(
        ["--variable G: 1 of 3 / 3 / 9", "--variable Err: 1 of 3 / 7 / 21"], Offers(Input("workspace-with-G.mat"), Gains));

    [Theory]
    [InlineData(new[] { 6, 3, 200 }, "--batch-axis 3: 200 of 6 / 3 / 18", "--batch-axis 1: 6 of 3 / 200 / 600")]
    [InlineData(new[] { 3, 1, 2 }, "--cell-axis 3: 1 of 3 / 2 / 6", "--batch-axis 1: 3 of 1 / 2 / 2")]
    [InlineData(new[] { 3, 2, 1 }, "--cell-axis 2: 1 of 3 / 2 / 6", "--batch-axis 1: 3 of 2 / 1 / 2")]
    [InlineData(new[] { 2, 500 }, "--transpose: 1 of 500 / 2 / 1000", "--axes user,cell: 1 of 2 / 500 / 1000")]
    [InlineData(new[] { 2, 9, 8, 4 }, "--cell-axis 1: 1 of 288 / 2 / 576")]
    [InlineData(new[] { 5, 2, 3, 4 })]
    public void A_shape_offers(int[] shape, params string[] offers)
    {
        using var folder = new TempFolder();
        Assert.Equal(offers, Offers(WriteNpy(folder, shape, Draw(shape)), Reading.Dbm));
    }

    [Fact]
    public void Five_axes_are_refused_until_they_are_named()
    {
        ReadOptions options = Gains with { Unit = ValueUnit.Db };
        InputException refusal = Assert.Throws<InputException>(() => NetworkFile.Read(Input("five-axes.mat"), options));

        Assert.Empty(refusal.Offers);
        Assert.Matches("20 x 3 x 3 x 2 x 4.*--axes", refusal.Message);
        Assert.Equal("80 of 6 / 3 / 18", Size([.. NetworkFile.ReadAll(Input("five-axes.mat"), options with { Axes = OptionValues.Axes("network,cell,user,user,network") })]));
    }

    [Theory]
    [InlineData(0, 1, "--missing 0: 300 of 4 / 3 / 11")]
    [InlineData(100, 1, "--missing 100: 300 of 4 / 3 / 11")]
    [InlineData(-200, 5, "--missing -200: 300 of 4 / 3 / 7")]
    public void A_marker_in_only_the_last_network_is_found(double marker, int count, string offer)
    {
        using var folder = new TempFolder();
        double[] values = Draw([300, 4, 3]);
        values.AsSpan(^count).Fill(marker);
        string path = WriteNpy(folder, [300, 4, 3], values);

        Assert.Equal(offer, Offers(path, Reading.Dbm)[0]);
        Assert.Equal("1 of 4 / 3 / 12", Size([NetworkFile.Read(path, Reading.Dbm with { Only = 299 })]));
    }

    [Fact]
    public void A_marker_that_each_network_has_once_is_found()
    {
        using var folder = new TempFolder();
        double[] values = [.. Draw([50, 4, 3]).Select((level, at) => at % 12 == at / 12 % 12 ? -200 : level)];
        Assert.Equal("--missing -200: 50 of 4 / 3 / 11", Offers(WriteNpy(folder, [50, 4, 3], values), Reading.Dbm)[0]);
    }

    [Theory]
    [InlineData(80, "network 9: Every gain is far above 1.")]
    [InlineData(-5, "network 9, row 1, column 1: A linear gain cannot be negative")]
    public void A_last_network_in_another_unit_is_found(double value, string message)
    {
        using var folder = new TempFolder();
        double[] values = [.. Draw([9, 2, 2]).Select(level => Math.Pow(10, level / 10))];
        values.AsSpan(^4).Fill(value);
        string path = WriteNpy(folder, [9, 2, 2], values);
        Assert.Contains(message, Assert.Throws<InputException>(() => NetworkFile.ReadAll(path, Gains).First()).Message);
    }

    [Fact]
    public void One_offer_settles_the_axes_and_the_marker()
    {
        using var folder = new TempFolder();
        double[] values = Draw([6, 3, 200]);
        values[^1] = 0;
        Assert.Equal("--batch-axis 3 --missing 0: 200 of 6 / 3 / 17", Offers(WriteNpy(folder, [6, 3, 200], values), Reading.Dbm)[0]);
    }

    [Fact]
    public void Whole_levels_that_repeat_by_chance_raise_no_doubt()
    {
        using var folder = new TempFolder();
        string path = WriteNpy(folder, [5000, 3, 3], [.. Draw([5000, 3, 3]).Select(level => Math.Round(level))]);
        Assert.Equal("5000 of 3 / 3 / 9", Size([.. NetworkFile.ReadAll(path, Reading.Dbm)]));
    }

    [Fact]
    public void No_benchmark_family_raises_a_doubt()
    {
        using var folder = new TempFolder();
        string tools = Path.GetDirectoryName(Outside.Shared("tools/networks.py"))!;
        string listing = Python.Output("import sys; sys.dont_write_bytecode = True\n" + File.ReadAllText(Fixture("families.py")), tools, folder.Path, "30");

        Assert.All(listing.TrimEnd().Split('\n').Select(line => line.Split('\t')), file =>
        {
            ReadOptions options = Gains with { Unit = OptionValues.Unit(file[1]), Noise = Power.FromDbm(double.Parse(file[2], CultureInfo.InvariantCulture)) };
            Assert.StartsWith($"{file[3]} of {file[4]} / {file[5]} /", Size([.. NetworkFile.ReadAll(file[0], options)]));
        });
    }

    /// <summary>Levels around -80 dBm, in a bell.</summary>
    private static double[] Draw(int[] shape)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, shape.Aggregate((product, length) => product * length))
            .Select(_ => -110 + (15 * (random.NextDouble() + random.NextDouble() + random.NextDouble() + random.NextDouble())))];
    }

    /// <summary>Each offer's options, and what is read with them.</summary>
    private static string[] Offers(string path, ReadOptions options) =>
    [
        .. Assert.Throws<InputException>(() => NetworkFile.ReadAll(path, options).First()).Offers.Select(offer =>
            $"{string.Join(' ', offer.Changes.SelectMany(change => change.Words))}: "
            + Size([.. NetworkFile.ReadAll(path, offer.Changes.Aggregate(options, (before, change) => Readings.ReadOption.Changed(before, change)!))])),
    ];
}
