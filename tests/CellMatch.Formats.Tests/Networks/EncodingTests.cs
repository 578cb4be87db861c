using System.Text;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Tests.Networks;

public sealed class EncodingTests
{
    private const string Table = "user,a\nü1,-60\n", Pairs = "ü1:a=-60";

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void A_byte_order_mark_overrules_the_option(string name)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. encoding.GetPreamble(), .. encoding.GetBytes(Table)];
        Assert.All([null, Encoding.Latin1], given => Assert.Equal(Pairs, Reading.Of(bytes, Reading.Dbm with { Encoding = given }).Pairs));
    }

    [Theory]
    [InlineData("windows-1252")]
    [InlineData("utf-16")]
    [InlineData("utf-16be")]
    [InlineData("utf-32")]
    [InlineData("utf-32be")]
    public void An_unmarked_encoding_is_refused_and_offered(string name)
    {
        Encoding encoding = TextFile.FindEncoding(name)!;
        InputException error = Assert.Throws<InputException>(() => Reading.Of(encoding.GetBytes(Table)));
        Assert.Contains("--encoding", error.Remedy, StringComparison.Ordinal);
        Assert.Contains("--encoding " + name, OffersOf(error));
        Assert.Equal(Pairs, Reading.Of(encoding.GetBytes(Table), Reading.Dbm with { Encoding = encoding }).Pairs);
    }

    [Fact]
    public void A_named_code_page_is_used_and_checked()
    {
        Encoding cyrillic = TextFile.FindEncoding("cp1251")!;
        byte[] bytes = cyrillic.GetBytes("user,a\nзал,-60\n");
        Assert.Equal("зал:a=-60", Reading.Of(bytes, Reading.Dbm with { Encoding = cyrillic }).Pairs);
        Assert.All(["utf-8", "us-ascii", "shift_jis", "euc-kr"], wrong => Assert.Equal(
            "line 2", Assert.Throws<InputException>(() => Reading.Of(bytes, Reading.Dbm with { Encoding = TextFile.FindEncoding(wrong) })).Place));
    }

    [Theory]
    [InlineData(0, "\n", "é,-60")]
    [InlineData(30_000, "\r\n", "é,-60")]
    [InlineData(30_000, "\r", "Ã,-60")]
    public void An_invalid_byte_is_refused_at_its_line_however_late(int rows, string end, string last)
    {
        string text = string.Join(end, ["user,a", .. Enumerable.Range(0, rows).Select(row => $"u{row},-{50 + (row % 40)}"), last]);
        InputException error = Assert.Throws<InputException>(() => Reading.Of(Encoding.Latin1.GetBytes(text)));
        Assert.Equal(($"line {rows + 2}", "The text is not valid UTF-8."), (error.Place, error.Cause));
        Assert.Equal(["--encoding windows-1252"], OffersOf(error));
    }

    [Fact]
    public void A_late_NUL_and_half_a_character_at_the_end_are_refused()
    {
        string rows = "a,user\n" + string.Concat(Enumerable.Range(0, 30_000).Select(row => $"-{50 + (row % 40)},u{row}\n"));
        Assert.Contains("line 30002: It holds NULs", Reading.Refusal(rows + "-60,v\0\n").Message, StringComparison.Ordinal);
        Assert.Equal("line 30002", Assert.Throws<InputException>(() => Reading.Of(Encoding.UTF8.GetBytes(rows + "-60,é")[..^1])).Place);
    }

    [Fact]
    public void No_option_is_named_where_none_would_help()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["rates.csv"], Encoding.Latin1.GetBytes("sinr_db,rate,name\n1,1,é\n"));
        File.WriteAllBytes(folder["study.toml"], Encoding.Latin1.GetBytes("drops = 3\n# é\n"));
        Action[] reads =
        [
            () => Reading.Of([.. Encoding.UTF8.GetPreamble(), .. Encoding.Latin1.GetBytes(Table)]),
            () => RateFile.Read(folder["rates.csv"]),
            () => StudyFile.Read(folder["study.toml"]),
        ];
        Assert.All(reads, read => Assert.EndsWith(
            "line 2: The text is not valid UTF-8. Save it as UTF-8.", Assert.Throws<InputException>(read).Message, StringComparison.Ordinal));
    }

    [Fact]
    public void A_list_of_sites_is_offered_its_own_option()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["sites.csv"], Encoding.Latin1.GetBytes("id,x,y\né,0,0\nb,100,50\n"));
        InputException error = Assert.Throws<InputException>(() => SiteFiles.Load(Scenario.Paper.With("sites_file", folder["sites.csv"])));
        Assert.Equal(["--sites-encoding windows-1252"], OffersOf(error));
    }

    [Fact]
    public void Characters_of_every_length_pass_the_ends_of_blocks()
    {
        using var folder = new TempFolder();
        string text = string.Concat(Enumerable.Repeat("a😀é\uFFFD", 100_000)), path = folder.Write("t.txt", text);
        using TextFile first = TextFile.Open(path), second = TextFile.Open(path);
        Assert.Equal(text, first.Reader().ReadToEnd());
        Assert.Equal(text, new StreamReader(second.Utf8()).ReadToEnd());
    }

    [Theory]
    [InlineData(StrictReader.BlockLength - 1)]
    [InlineData(StrictReader.BlockLength)]
    [InlineData(StrictReader.BlockLength + 1)]
    public void What_a_pipe_has_sent_is_yielded_without_waiting_for_more(int length)
    {
        using var reader = new StrictReader("-", new OpenPipe(Encoding.UTF8.GetBytes(new string('x', length))), Encoding.UTF8, null, makesOffers: false);
        int count = 0;
        while (count < length)
        {
            count += reader.ReadStretch(int.MaxValue).Length;
        }

        Assert.Equal(length, count);
    }

    private static IEnumerable<string> OffersOf(InputException error) => error.Offers.Select(offer => string.Join(' ', offer.Changes));

    private sealed class OpenPipe(ReadOnlyMemory<byte> sent) : ReadOnlyStream(Null)
    {
        public override int Read(Span<byte> buffer) => sent.IsEmpty ? throw new TimeoutException("A pipe would block here.") : Take(ref sent, buffer);
    }
}
