using System.Text.Json;
using CellMatch.Formats;

namespace CellMatch.Cli.Tests;

/// <summary>What the tool writes about a user's ids and files can be read back, and does nothing to a terminal.</summary>
public sealed class UsersTextTests : IDisposable
{
    private static readonly string[] Sites = ["--sites-file", "examples/campus-sites.csv", "--users-file", "examples/campus-users.csv"];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a\0b")]
    [InlineData("\0")]
    [InlineData("=␀0\0")]
    [InlineData("'␀1")]
    [InlineData("a\u001a\u0001\u007f\u0085")]
    [InlineData("#a")]
    [InlineData("% a")]
    [InlineData("//a")]
    [InlineData("NaN")]
    [InlineData(" a ")]
    [InlineData("a\r\nb")]
    [InlineData("\uFEFFa")]
    [InlineData("\u202Ea")]
    public void Every_file_of_results_gives_an_id_back(string id)
    {
        string network = NetworkOf(id);
        foreach (string command in (string[])["solve", "frame"])
        {
            Assert.All(["r.csv", "r.json", "r.mat", "r.npz"], name =>
            {
                _ = Tool.Output(command, network, "--out", folder[name]);
                Assert.Contains("1 user served", Tool.Output("verify", network, folder[name]), StringComparison.Ordinal);
            });
        }
    }

    [Fact]
    public void Json_spells_out_the_marks_that_turn_the_writing_direction()
    {
        const string Marks = "\u061C\u200E\u200F\u202A\u202B\u202C\u202D\u202E\u2066\u2067\u2068\u2069\u009B", Id = "é" + Marks;
        string network = NetworkOf(Id);
        string twice = folder.Write("twice.json", JsonSerializer.Serialize(new { assignments = Enumerable.Repeat(new { user = Id, cell = Id }, 2) }));
        _ = Tool.Output("export", network, "--out", folder["again.json"]);
        string[] outputs =
        [
            Tool.Output("solve", network, "--json"), Tool.Output("frame", network, "--json"), Tool.Output("schedule", network, "--json"),
            Tool.Run("verify", network, twice, "--json").Output, File.ReadAllText(folder["again.json"]),
        ];

        Assert.All(outputs, json => Assert.Equal((true, false), (json.Contains('é'), Marks.Any(json.Contains))));
        Assert.Equal(Id, JsonElement.Parse(outputs[0]).GetProperty("assignments")[0].GetProperty("user").GetString());
    }

    [Theory]
    [InlineData("")]
    [InlineData("--rate lte-cqi --seed 7")]
    [InlineData("--path-loss power-law --exponent 3 --noise-dbm -90")]
    [InlineData("--path-loss uma --shadowing false --heard 3")]
    public void The_line_of_radio_settings_can_be_pasted(string options)
    {
        string[] given = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        ProgramRun first = Tool.Run(["solve", .. Sites, .. given, "--out", folder["first.csv"]]);
        string[] settings = first.Error.Split('\n').Single(line => line.StartsWith("Gains from ", StringComparison.Ordinal)).Split(' ')[2..];
        string[] rate = given is ["--rate", ..] ? given[..2] : [];

        _ = Tool.Output(["solve", .. Sites, .. rate, .. settings, "--out", folder["second.csv"]]);
        _ = Tool.Output(["generate", .. Sites, .. settings, "--out", folder["n.json"]]);
        _ = Tool.Output(["solve", folder["n.json"], .. rate, "--out", folder["third.csv"]]);

        Assert.All(["second.csv", "third.csv"], name => Assert.Equal(Links("first.csv"), Links(name)));

        string[] Links(string name) => [.. File.ReadLines(folder[name]).Select(line => string.Join(',', line.Split(',')[..3]))];
    }

    [Theory]
    [InlineData("solve")]
    [InlineData("frame")]
    public void A_report_of_sites_is_titled_after_their_file(string command)
    {
        _ = Tool.Output([command, .. Sites, "--rate", "lte-cqi", "--work-limit", "1000", "--out", folder["r.html"]]);

        Assert.Matches("<title>[^<]*campus-sites.csv", File.ReadAllText(folder["r.html"]));
    }

    private string NetworkOf(string id)
    {
        Cell[] cells = [new(id, Power.FromDbm(20))];
        NetworkFile.Write(folder["n.json"], new Network(cells, [new User(id)], GainMatrix.FromDense(new double[,] { { 1 } }), Power.FromDbm(0), Ratio.FromDb(0)));
        return folder["n.json"];
    }
}
