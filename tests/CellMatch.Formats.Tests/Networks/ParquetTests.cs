using CellMatch.Formats.Tables;
using CellMatch.Formats.Tables.Columnar;

namespace CellMatch.Formats.Tests.Networks;

/// <summary>The files that Fixtures/parquet/make.mjs wrote with DuckDB, make_arrow.py with pyarrow, and craft.py byte by byte.</summary>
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
        Assert.Contains("are not read: 'beams'", read.Log, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("range-index.parquet", "101 102 103")]
    [InlineData("microseconds.parquet", "2024-01-02T10:00:00.0001 2024-01-02T10:00:00.0002 2024-01-02T10:00:00.0003")]
    [InlineData("float16-column.parquet", "u1 u2 u3")]
    [InlineData("rle-boolean.parquet", "u1 u2 u3")]
    public void A_file_of_pandas_reads_without_further_options(string file, string ids)
    {
        string[] users = ids.Split(' ');
        Assert.Equal(
            $"{users[0]}:a=-60 {users[0]}:b=-81 {users[1]}:a=-72 {users[1]}:b=-63 {users[2]}:a=-84 {users[2]}:b=-75",
            Reading.OfFile(Samples.Path("inputs/" + file), Reading.Dbm).Pairs);
    }

    [Theory]
    [InlineData("types.parquet", "ms,ns,day,tiny,half,wide,flag",
        "2023-11-14T22:13:20.001,2023-11-14T22:13:20.000000001,2022-01-08T00:00:00,-60,-60.5,-60.25,True", "1969-12-31T23:59:59.999,,,,3,100000000000000000000,False")]
    [InlineData("types-v2.parquet", "ms,ns,day,tiny,half,wide",
        "2023-11-14T22:13:20.001,2023-11-14T22:13:20.000000001,2022-01-08T00:00:00,-60,-60.5,-60.25", "1969-12-31T23:59:59.999,,,,3,100000000000000000000")]
    [InlineData("default-index.parquet", "a", "-60", "-72", "-84")]
    [InlineData("falling-index.parquet", ",a", "9,-60", "6,-72", "3,-84")]
    [InlineData("stale-index.parquet", "a", "-72", "-84")]
    public void Fields_are_the_text_of_what_was_written(string file, params string[] lines)
    {
        using RowSource rows = ParquetRows.Open(Samples.Path("parquet/arrow/" + file));
        List<string> read = [];
        while (rows.Read())
        {
            read.Add(string.Join(',', Enumerable.Range(0, rows.Count).Select(column => rows[column].ToString())));
        }

        Assert.Equal(lines, read);
    }

    [Fact]
    public void Levels_in_lists_are_not_left_out_unasked()
    {
        Assert.Contains("'neighbours.rsrp'", Assert.Throws<InputException>(() => Read("arrow/neighbours.parquet")).Cause, StringComparison.Ordinal);
        Assert.Equal("u1:a=-60", Read("arrow/neighbours.parquet", Reading.Dbm with { Literal = true }).Pairs);
    }

    [Fact]
    public void A_column_of_numbers_that_cannot_be_decoded_is_named_and_never_skipped() =>
        Assert.Equal("column 'half'", Assert.Throws<InputException>(() => Read("arrow/split-half.parquet")).Place);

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
