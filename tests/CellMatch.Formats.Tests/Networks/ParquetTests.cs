namespace CellMatch.Formats.Tests.Networks;

/// <summary>The files that Fixtures/parquet/make.mjs wrote with DuckDB, and craft.py byte by byte.</summary>
public sealed class ParquetTests
{
    public static TheoryData<string> GoodFiles => [.. Directory.GetFiles(Samples.Path("parquet/good")).Select(path => Path.GetFileName(path)).Order()];

    [Theory]
    [MemberData(nameof(GoodFiles))]
    public void Every_codec_and_type_gives_the_same_network(string file) =>
        Assert.Equal("u1:a=-60.1 u1:b=-80 ü2:b=-55 u3:a=-70.25", Read("good/" + file).Pairs);

    [Fact]
    public void Fields_of_a_struct_are_columns_and_lists_are_named()
    {
        Reading read = Read("nested.parquet", Reading.Dbm with { Columns = ["rsrp.*"] });
        Assert.Equal("u1:rsrp.a=-60.1 u1:rsrp.b=-80 ü2:rsrp.b=-55 u3:rsrp.a=-70.25", read.Pairs);
        Assert.Contains("Skipped columns of lists: 'beams'", read.Log, StringComparison.Ordinal);
    }

    [Fact]
    public void Numbers_as_names_are_never_taken_for_values() => Assert.Equal("1:1=-70 1:2=-90", Read("numbered.parquet", Reading.Linear).Pairs);

    [Fact]
    public void Row_groups_follow_one_another()
    {
        Network network = Read("groups.parquet").Network;
        Assert.Equal((2500, 2), (network.Users.Length, network.Cells.Length));
        Assert.All(Enumerable.Range(0, 5000), row => Assert.Equal(-60 - (row % 7), 10 * Math.Log10(network.Gains[row / 2, row % 2]), 1e-9));
    }

    [Fact]
    public void Points_of_geoparquet_are_sites() =>
        Assert.Equal("a", Assert.Single(SiteFiles.Load(Scenario.Paper.With("sites_file", Samples.Path("parquet/sites.parquet"))).Drop(0).Cells).Id);

    [Theory]
    [InlineData("huge.parquet", "200,000,000 values")]
    [InlineData("huge-group.parquet", "smaller row groups")]
    [InlineData("huge-delta.parquet", "DELTA_BYTE_ARRAY")]
    public void A_small_file_of_countless_values_is_refused_before_much_is_allocated(string file, string message)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(file)).Message, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32_000_000);
    }

    [Theory]
    [InlineData("delta.parquet", 129)]
    [InlineData("snappy.parquet", 1)]
    public void The_honest_twins_of_crafted_files_are_read(string file, int users) =>
        Assert.Equal(string.Join(' ', Enumerable.Range(1, users).Select(user => $"{user}:a=-60")), Read(file).Pairs);

    // Each of these bytes opens a list inside a list, in a field that the format does not know.
    [Theory]
    [InlineData(0x19)]
    [InlineData(0xFF)]
    public void A_footer_that_never_ends_is_refused(byte filler)
    {
        const int Length = 1 << 20;
        byte[] file = [.. "PAR1"u8, 0xF9, .. Enumerable.Repeat(filler, Length - 1), .. BitConverter.GetBytes(Length), .. "PAR1"u8];
        Assert.Contains("damaged", Assert.Throws<InputException>(() => Reading.Of(file, name: "t.parquet")).Cause, StringComparison.Ordinal);
    }

    private static Reading Read(string file, ReadOptions? options = null) => Reading.OfFile(Samples.Path("parquet/" + file), options ?? Reading.Dbm);
}
