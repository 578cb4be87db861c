using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using CellMatch.Cli.Options;
using CellMatch.Formats;

namespace CellMatch.Cli.Tests.Tables;

/// <summary>A command line that reads a table, run in this process: the network and the statement of it, or the commands that its refusal offers.</summary>
internal sealed partial class Attempt
{
    private readonly Network? network;

    public Attempt(params string[] words)
    {
        var file = new Argument<string>("NETWORK");
        var literal = new Option<bool>("--literal");
        var noise = new Option<double?>("--noise-dbm");
        var solve = new Command("solve") { file, literal, noise };
        var layout = new LayoutOptions(solve);
        ParseResult parsed = new Command("cellmatch") { solve }.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        Assert.Empty(parsed.Errors);
        List<string> log = [];
        try
        {
            network = NetworkFile.Read(parsed.GetValue(file)!, layout.Read(parsed) with
            {
                Power = Power.FromDbm(20),
                Noise = Power.FromDbm(parsed.GetValue(noise) ?? -95),
                Literal = parsed.GetValue(literal),
                Threshold = Ratio.FromDb(10),
                Log = log.Add,
            });
        }
        catch (InputException refusal)
        {
            log.Add(refusal.Message);
            Offers = [.. refusal.Offers.Select(offer => (offer.Reading, OfferedCommand.Text(parsed, offer)))];
        }

        Log = string.Join('\n', log);
    }

    public bool IsRead => network is not null;

    public Network Network => network ?? throw new InvalidOperationException(Log);

    public string Log { get; }

    public (string Reading, string Command)[] Offers { get; } = [];

    public (int Users, int Cells, int Pairs) Size => (Network.Users.Length, Network.Cells.Length, Network.Gains.EntryCount);

    /// <summary>Each heard pair with its received power in dBm.</summary>
    public IEnumerable<(string User, string Cell, double Dbm)> Levels =>
        from user in Enumerable.Range(0, Network.Users.Length)
        from cell in Enumerable.Range(0, Network.Cells.Length)
        where Network.Gains[user, cell] > 0
        select (Network.Users[user].Id, Network.Cells[cell].Id, Math.Round(20 + (10 * Math.Log10(Network.Gains[user, cell])), 1));

    /// <summary>Such as "u1:c1=-60.5 u1:c2=-70".</summary>
    public string Pairs => string.Join(' ', Levels.Select(pair => string.Create(CultureInfo.InvariantCulture, $"{pair.User}:{pair.Cell}={pair.Dbm}")));

    // A word as a POSIX shell splits it, or as Windows does.
    [GeneratedRegex("""(?:'(?<part>[^']*)'|"(?<part>[^"]*)"|\\(?<part>')|(?<part>[^ '"]))+""")]
    private static partial Regex Word { get; }

    /// <summary>A table's text with options, which are split as a shell does.</summary>
    public static Attempt Of(TempFolder folder, string text, string options = "--unit dbm") => new(["solve", folder.Write("t.csv", text), .. Split(options)]);

    public static string[] Split(string line) => [.. Word.Matches(line).Select(word => string.Concat(word.Groups["part"].Captures.Select(part => part.Value)))];

    /// <summary>This if it was read, and otherwise its first offer. Every offer must run, and read what it says.</summary>
    public Attempt Followed()
    {
        Assert.True(IsRead || Offers.Length > 0, Log);
        Attempt[] followed = Array.ConvertAll(Offers, offer => new Attempt(Split(offer.Command)[1..]));
        foreach (var (offer, attempt) in Offers.Zip(followed))
        {
            Assert.True(attempt.IsRead, $"{offer.Command}\n{attempt.Log}");
            var (users, cells, pairs) = attempt.Size;
            Assert.Matches($@"\({users} users?, {cells} cells?, {pairs} heard pairs?\)$", offer.Reading);
        }

        return IsRead ? this : followed[0];
    }
}
