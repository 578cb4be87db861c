using System.Text.Json;
using CellMatch.Formats;

namespace CellMatch.Cli.Tests;

/// <summary>Gains that hold a draw of fading are never taken for means.</summary>
public sealed class FadedNetworkTests : IDisposable
{
    private const string Twice = "would apply fading a second time";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("solve NET --reliability 0.9")]
    [InlineData("solve NET --reliability 0.9 --algorithm milp")]
    [InlineData("frame NET --reliability 0.9")]
    [InlineData("export NET --reliability 0.9 --out MODEL")]
    [InlineData("verify NET EMPTY --reliability 0.9")]
    [InlineData("verify NET RELIABLE")]
    [InlineData("schedule NET --slots 2 --reliability 0.9 --pairing strongest")]
    [InlineData("schedule NET --slots 2 --fading rayleigh")]
    [InlineData("schedule NET --slots 2 --fading rician")]
    public void Every_command_refuses_and_the_remedy_works(string command)
    {
        _ = folder.Write("empty.json", """{"assignments": []}""");
        _ = folder.Write("reliable.json", """{"rules": {"reliability": 0.9}, "assignments": []}""");
        string[] words = [.. command.Split(' ').Select(word => word switch
        {
            "NET" or "EMPTY" or "RELIABLE" => folder[word.ToLowerInvariant() + ".json"],
            "MODEL" => folder["model.lp"],
            _ => word,
        })];
        string[][] scenarios = [["--macros", "0"], ["--sites-file", "examples/campus-sites.csv", "--users", "5"]];
        foreach (string[] scenario in scenarios)
        {
            _ = Tool.Output(["generate", .. scenario, "--fading", "rician", "--out", folder["drawn.json"]]);
            _ = Tool.Output("export", folder["drawn.json"], "--threshold-db", "2", "--out", folder["net.json"]);
            ProgramRun refused = Tool.Run(words);
            Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
            Assert.Matches(Twice + ".*--fading none", refused.Error);

            _ = Tool.Output(["generate", .. scenario, "--fading", "none", "--out", folder["net.json"]]);
            _ = Tool.Output(words);
        }
    }

    // At the disc's edge the protected user's mean SNR is 16 dB, and so its threshold of 0 dB holds with a probability of 0.97.
    [Fact]
    public void The_remedy_gives_the_same_drops_without_false_outages()
    {
        _ = Tool.Output("generate", "--drops", "200", "--out", folder["faded.jsonl"]);
        _ = Tool.Output("generate", "--drops", "200", "--fading", "none", "--out", folder["means.jsonl"]);

        Assert.All(NetworkFile.ReadAll(folder["faded.jsonl"]).Zip(NetworkFile.ReadAll(folder["means.jsonl"])), pair =>
        {
            Assert.Equal((true, false), (pair.First.IsFaded, pair.Second.IsFaded));
            Assert.Equal(pair.First.Users.ToArray(), pair.Second.Users.ToArray());
        });
        Assert.DoesNotContain("infeasible", Tool.Output("solve", folder["means.jsonl"], "--reliability", "0.9", "--json"), StringComparison.Ordinal);
    }

    [Fact]
    public void The_library_refuses_too_until_the_gains_are_replaced()
    {
        Network faded = Scenario.Paper.Drop(seed: 1), means = Scenario.Paper.With("fading", "none").Drop(seed: 1);
        var reliable = new SolveOptions { Rules = new Rules { Reliability = 0.9 } };
        Func<Network, object>[] calls =
        [
            network => Solver.Solve(network, reliable),
            network => FramePlanner.Plan(network, new FrameOptions { Solve = reliable }),
            network => Verifier.Verify(network, [], reliable.Rules),
            network => Verifier.IsOutage(network, reliable.Rules),
            network => Scheduler.Run(network, new ScheduleOptions { Slots = 1, Fading = Fading.Rayleigh }),
        ];

        Assert.All(calls, call =>
        {
            Assert.Contains(Twice, Assert.Throws<UnsupportedProblemException>(() => call(faded)).Message, StringComparison.Ordinal);
            _ = Assert.Throws<UnsupportedProblemException>(() => call(faded.WithGains(faded.Gains)));
            Assert.NotNull(call(faded.WithGains(means.Gains)));
        });
    }

    [Theory]
    [InlineData("rayleigh", 0)]
    [InlineData("rician", 2)]
    public void A_study_does_not_give_the_reliability_of_one_fading_for_another(string fading, int status)
    {
        string study = folder.Write("s.toml", $"drops = 2\n[scenario]\nfading = \"{fading}\"\n[sweep]\nreliability = [\"none\", 0.9]\n[output]\nfigures = []\n");

        Assert.Equal(status, Tool.Run("study", study, "--out", folder["study"]).ExitCode);
    }

    [Fact]
    public void A_stored_faded_network_opens_and_is_solved_as_it_stands()
    {
        const string Stored = "tests/CellMatch.Cli.Tests/Fixtures/network-faded-v1.json";

        Assert.True(NetworkFile.Read(Path.Combine(Outside.RepositoryRoot, Stored)).IsFaded);
        Assert.Equal("optimal", JsonElement.Parse(Tool.Output("solve", Stored, "--json")).GetProperty("status").GetString());
    }
}
