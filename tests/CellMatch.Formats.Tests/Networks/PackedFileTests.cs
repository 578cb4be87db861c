using System.IO.Compression;

namespace CellMatch.Formats.Tests.Networks;

public sealed class PackedFileTests
{
    private const string Pairs = "u1:a=-60 u1:b=-90 u2:a=-91 u2:b=-62";

    private static readonly byte[] Table = "user,a,b\nu1,-60,-90\nu2,-91,-62\n"u8.ToArray();

    [Fact]
    public void A_table_that_gzip_packed_is_read()
    {
        Network network = NetworkFile.Read(Samples.Path("inputs/readings.csv.gz"), Reading.Dbm);
        Assert.Equal((2, 2, 2), (network.Users.Length, network.Cells.Length, Solver.Solve(network, cancellation: TestContext.Current.CancellationToken).Served));
    }

    [Theory]
    [InlineData("inputs/strict.xlsx", "dbm")]
    [InlineData("parquet/good/levels-snappy.parquet", "dbm")]
    [InlineData("inputs/plain.h5", "linear")]
    [InlineData("inputs/sparse-zero.npz", "dbm")]
    [InlineData("solve/network-v1.jsonl", "json")]
    public void Any_format_is_read_the_same_when_packed(string file, string kind)
    {
        ReadOptions options = kind switch { "dbm" => Reading.Dbm, "linear" => Reading.Linear, _ => new ReadOptions() };
        byte[] bytes = File.ReadAllBytes(Samples.Path(file));
        string name = Path.GetFileName(file), pairs = Reading.OfFile(Samples.Path(file), options).Pairs;

        Assert.Equal(pairs, Reading.Of(Gzipped(bytes), options, name + ".gz").Pairs);
        Assert.Equal(pairs, Reading.Of(Zipped((name, bytes)), options, "t.zip").Pairs);
    }

    [Fact]
    public void Gzip_files_may_be_joined_padded_or_misnamed()
    {
        Assert.Equal(Pairs, Reading.Of([.. Gzipped(Table[..14]), .. Gzipped(Table[14..])], name: "t.csv.gz").Pairs);
        Assert.Equal(Pairs, Reading.Of([.. Gzipped(Table), 0, 0, 0], name: "t.csv").Pairs);
        Assert.Equal(Pairs, Reading.Of(Table, name: "t.csv.gz").Pairs);
    }

    // Only the last byte may go unnoticed, as it is the 0 at the top of the length.
    [Fact]
    public void A_gzip_file_cut_short_anywhere_is_refused()
    {
        byte[] whole = Gzipped(Table);
        Assert.All(Enumerable.Range(2, whole.Length - 3), length => Assert.Contains(
            "cut short", Assert.Throws<InputException>(() => Reading.Of(whole[..length], name: "t.csv.gz")).Cause, StringComparison.Ordinal));
    }

    [Fact]
    public void The_one_table_of_an_archive_is_read_and_named()
    {
        Reading read = Reading.Of(Zipped(("README.txt", [1]), ("about.json", [1]), ("__MACOSX/._t.csv", [1]), ("data/t.csv", Table)), name: "t.zip");
        Assert.Equal(Pairs, read.Pairs);
        Assert.Contains("Read 'data/t.csv' from the archive, and not 'README.txt', 'about.json'.", read.Log, StringComparison.Ordinal);
    }

    [Fact]
    public void A_table_whose_name_only_begins_like_a_licence_is_read() =>
        Assert.Equal(6, Reading.OfFile(Samples.Path("inputs/licensed.zip"), Reading.Dbm).Network.Gains.EntryCount);

    [Fact]
    public void An_archive_in_doubt_or_damaged_is_refused()
    {
        byte[] changed = Zipped(("t.csv", Table));
        changed[changed.AsSpan().IndexOf("-60"u8) + 1] = (byte)'7';

        Assert.Contains("'a.csv', 'b.csv'", Refusal(Zipped(("a.csv", Table), ("b.csv", Table))), StringComparison.Ordinal);
        Assert.Contains("no table", Refusal(Zipped(("README", Table))), StringComparison.Ordinal);
        Assert.Contains("not a whole zip", Refusal(changed[..60]), StringComparison.Ordinal);
        Assert.Contains("damaged", Refusal(changed), StringComparison.Ordinal);

        static string Refusal(byte[] archive) => Assert.Throws<InputException>(() => Reading.Of(archive, name: "t.zip")).Cause;
    }

    [Theory]
    [InlineData("t.csv.gz", '0', 1025, "1,073,741,824")]
    [InlineData("t.csv.gz", '\n', 50, "50,000,000 lines")]
    [InlineData("t.xlsx.gz", '0', 257, "268,435,456")]
    public void What_unpacks_to_too_much_is_refused_before_it_is_parsed(string name, char filler, int megabytes, string limit)
    {
        byte[] member = Gzipped([.. Enumerable.Repeat((byte)filler, 1 << 20)]), bomb = [.. Enumerable.Repeat(member, megabytes).SelectMany(bytes => bytes)];
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(limit, Assert.Throws<InputException>(() => Reading.Of(bomb, name: name)).Cause, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32_000_000);
    }

    private static byte[] Gzipped(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private static byte[] Zipped(params (string Name, byte[] Bytes)[] files)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                using Stream member = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                member.Write(bytes);
            }
        }

        return packed.ToArray();
    }
}
