using System.Text.Json;

namespace CellMatch.Cli.Tests.Solving;

/// <summary>Files that the first release wrote, the steps that results now store, and the demands that frames state.</summary>
public sealed class StoredFileTests : IDisposable
{
    private const string Released = "tests/CellMatch.Cli.Tests/Fixtures/released/", Network = Released + "network.json";

    private readonly TempFolder folder = new();

    public static TheoryData<string> Extensions { get; } = ["json", "csv", "mat", "npz"];

    public void Dispose() => folder.Dispose();

    // Each user alone has 35 dB, which is MCS 11, and u2 and u3 cannot share a channel. The first release called the user of weight 0 crowded out.
    [Theory]
    [MemberData(nameof(Extensions))]
    public void Results_under_the_first_wifi_table_keep_its_rates(string extension)
    {
        Assert.Equal((2 * 143.2, 2 * 143.2), Compared(Network, $"{Released}wifi-v1.{extension}"));
        Assert.Equal((143.2, 143.2), Compared(Network, $"{Released}wifi-frame-v1.{extension}"));
        Assert.Equal((2 * 143.4, 2 * 143.4), Compared(Network, $"{Released}wifi-v1.{extension}", "--rate", "wifi-mcs"));
    }

    [Theory]
    [MemberData(nameof(Extensions))]
    public void New_results_have_the_standards_rate(string extension)
    {
        string path = folder["r." + extension];
        _ = Tool.Output("solve", Network, "--rate", "wifi-mcs", "--out", path);
        Assert.Equal((2 * 143.4, 2 * 143.4), Compared(Network, path));

        _ = Tool.Output("frame", Network, "--rate", "wifi-mcs", "--goal", "max-min", "--channels", "2", "--out", path);
        Assert.Equal((143.4, 143.4), Compared(Network, path));
    }

    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    public void Stored_steps_count_before_the_name_of_their_table(string extension)
    {
        Assert.Equal((2 * 143.4, 2 * 143.4), Compared(Network, $"{Released}steps-v1.{extension}"));

        string text = File.ReadAllText($"{Released}steps-v1.{extension}").Replace("143.4", "140", StringComparison.Ordinal).Replace("286.8", "280", StringComparison.Ordinal);
        Assert.Equal((280, 280), Compared(Network, folder.Write("r." + extension, text)));
    }

    [Fact]
    public void A_table_of_the_most_steps_and_digits_comes_back()
    {
        IEnumerable<string> steps = Enumerable.Range(1, 256).Select(step => FormattableString.Invariant($"{(step / 7.0) - 2},{step / 3.0}\n"));
        _ = Tool.Output("solve", Network, "--rate", folder.Write("steps.csv", "sinr_db,rate\n" + string.Concat(steps)), "--out", folder["r.json"]);
        Assert.StartsWith("Valid with a table of 256 rates", Tool.Output("verify", Network, folder["r.json"]), StringComparison.Ordinal);
    }

    // The SINRs are 1e-13 and 3e-15, and these files have the second rate 4% too high.
    [Theory]
    [InlineData("faint-v1.json", 1.03e-13)]
    [InlineData("faint-v1.npz", 1.03e-13)]
    [InlineData("faint-frame-v1.json", 1.7320508075688772e-14)]
    public void Faint_rates_of_the_first_release_verify_and_are_valued_in_full(string name, double nats)
    {
        JsonElement verdict = JsonElement.Parse(Tool.Output("verify", Released + "faint.json", Released + name, "--compare", "--json"));
        Assert.Equal(1, verdict.GetProperty("objective").GetDouble() * Math.Log(2) / nats, 1e-9);
    }

    [Theory]
    [InlineData("json", 3)]
    [InlineData("csv", 3)]
    [InlineData("mat", 3)]
    [InlineData("npz", 3)]
    [InlineData("json", 0)]
    [InlineData("csv", 0)]
    [InlineData("mat", 0)]
    [InlineData("npz", 0)]
    public void A_frame_is_compared_under_the_demands_that_it_states(string extension, double demand)
    {
        string path = folder["f." + extension];
        _ = Tool.Output("frame", Network, "--demand", $"{demand}", "--out", path);
        Assert.Equal((demand, demand), Compared(Network, path));
        Assert.Equal(1, Tool.Run("verify", Network, path, "--demand", "4").ExitCode);

        _ = Tool.Output("frame", Network, "--demand", "4", "--goal", "max-min", "--out", path);
        Assert.Equal((0.25, 0.25), Compared(Network, path));
        Assert.Equal((0.5, 0.5), Compared(Network, path, "--demand", "2"));
    }

    [Fact]
    public void Frames_of_the_first_release_are_checked_under_their_demands()
    {
        Assert.Equal((3, 3), Compared(Network, Released + "demand-v1.json"));
        Assert.Equal((3, 3), Compared(Network, Released + "demand-v1.csv"));

        // Its arrays state none.
        Assert.Equal((3, 3), Compared(Network, Released + "demand-v1.npz", "--demand", "3"));
        Assert.Equal(0, Tool.Run("verify", Network, Released + "demand-v1.npz").ExitCode);
    }

    [Fact]
    public void A_frame_cannot_lower_a_demand_of_the_network()
    {
        string needy = folder.Write("n.json", File.ReadAllText(Network).Replace("""{"id": "u1"}""", """{"id": "u1", "demand": 5}""", StringComparison.Ordinal));
        Assert.Contains("gets 3, below its demand of 5", Tool.Run("verify", needy, Released + "demand-v1.json").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Options_pose_another_problem_without_making_true_claims_false() =>
        Assert.Equal((2 * 143.2, 3 * 143.2), Compared(Network, Released + "wifi-v1.json", "--channels", "2"));

    [Fact]
    public void Answers_that_imply_different_rules_are_not_compared_until_one_problem_is_posed()
    {
        string line = File.ReadAllText(Network).ReplaceLineEndings(" ") + "\n";
        string[] verify = ["verify", folder.Write("n.jsonl", line + line), folder.Write("r.jsonl", """
            {"assignments": [{"user": "u1", "cell": "a", "channel": 1}]}
            {"assignments": [{"user": "u1", "cell": "a", "channel": 2}]}
            """), "--compare"];

        ProgramRun run = Tool.Run(verify);

        Assert.Equal((2, 0), (run.ExitCode, Tool.Run([.. verify, "--channels", "2"]).ExitCode));
        Assert.Contains("Give --channels", run.Error, StringComparison.Ordinal);
    }

    /// <summary>The objective and the optimum of a result that must be valid.</summary>
    private static (double, double) Compared(params string[] arguments)
    {
        ProgramRun run = Tool.Run(["verify", .. arguments, "--compare", "--json"]);
        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        JsonElement verdict = JsonElement.Parse(run.Output);
        return (verdict.GetProperty("objective").GetDouble(), verdict.GetProperty("optimum").GetDouble());
    }
}
