using System.Globalization;
using System.Text.Json;

namespace CellMatch.Cli.Tests.Frames;

public sealed class FrameCommandTests : IDisposable
{
    private const string Office = "examples/office.json";

    /// <summary>Prints the checker's objective for each frame, and raises an error if one is not valid.</summary>
    private const string Checker = """
        import json, sys
        sys.path.insert(0, sys.argv[1])
        import sharing
        for network, result in zip(map(json.loads, open(sys.argv[2])), map(json.loads, open(sys.argv[3])), strict=True):
            print(sharing.frame_value(network, result["slots"], result["goal"], sharing.table(sys.argv[4]) if sys.argv[4:] else None))
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("max-min", "10", "highs")]
    [InlineData("max-min", "0", "built-in")]
    [InlineData("proportional", "10", "built-in")]
    public void A_frame_names_the_linear_solver_that_ran(string goal, string seconds, string solver)
    {
        string summary = Tool.Output("frame", Office, "--goal", goal, "--time-limit", seconds, "--out", folder["f.json"]);

        Assert.Contains($"with the {solver} linear solver", summary, StringComparison.Ordinal);
        Assert.Equal(solver, JsonElement.Parse(File.ReadAllText(folder["f.json"])).GetProperty("linear_solver").GetString());
    }

    [Theory]
    [InlineData("small", "shortest", 0)]
    [InlineData("small", "max-min", 1e-6)]
    [InlineData("small", "proportional", 1.1e-5)]
    [InlineData("field12", "shortest", 0)]
    [InlineData("field12", "max-min", 5e-5)]
    public void Frames_pass_the_reference_checker_and_match_the_known_optima(string family, string goal, double tolerance)
    {
        double[] optima = [.. File.ReadLines(Outside.Shared("cases/sharing.csv")).Select(line => line.Split(','))
            .Where(row => row[0] == family && row[2] == goal && row[3] == "none").Select(row => Number(row[4]))];
        string networks = folder.Write("n.jsonl", Python(Outside.Shared("tools/networks.py"), "make", family, "0", $"{optima.Length}"));
        string output = Tool.Output("frame", networks, "--goal", goal, "--json", "--time-limit", "600");
        JsonElement[] frames = [.. Lines(output).Select(line => JsonElement.Parse(line))];
        double[] objectives = [.. frames.Select(frame => frame.GetProperty("objective").GetDouble())];

        Assert.NotEmpty(optima);
        Assert.Equal(optima, objectives, (known, ours) => Math.Abs(known - ours) <= tolerance);
        Assert.DoesNotContain(frames, frame => frame.GetProperty("status").GetString() == "feasible");
        string checkedValues = Python("-c", Checker, Outside.Shared("tools"), networks, folder.Write("f.jsonl", output));
        Assert.Equal(Lines(checkedValues).Select(Number), objectives, (theirs, ours) => Math.Abs(theirs - ours) < 1e-9);
        Assert.StartsWith("Valid: all", Tool.Output("verify", networks, folder["f.jsonl"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("square10")]
    [InlineData("square20")]
    [InlineData("square100")]
    public void So_do_frames_of_access_points_with_rates_and_power_control(string family)
    {
        string rates = Outside.Shared("cases/wifi-rates.csv");
        string row = File.ReadLines(Outside.Shared("cases/sharing.csv")).Single(line => line.StartsWith(family + ",0,max-min,wifi,", StringComparison.Ordinal));
        string network = folder.Write("n.jsonl", Python(Outside.Shared("tools/networks.py"), "make", family, "0", "1"));
        string output = Tool.Output("frame", network, "--goal", "max-min", "--power-control", "--rate", rates, "--json", "--time-limit", "600");
        var frame = JsonElement.Parse(output);
        double objective = frame.GetProperty("objective").GetDouble();

        Assert.Equal("optimal", frame.GetProperty("status").GetString());
        Assert.Equal(Number(row.Split(',')[4]), objective, 5e-5);
        Assert.Equal(Number(Python("-c", Checker, Outside.Shared("tools"), network, folder.Write("f.jsonl", output), rates)), objective, 1e-9);
        Assert.InRange(frame.GetProperty("baseline").GetProperty("objective").GetDouble(), 0, objective * (1 + 1e-6));
        Assert.StartsWith("Valid", Tool.Output("verify", network, folder["f.jsonl"]), StringComparison.Ordinal);
    }

    // Three desks hear only the cell 'lab', so each slot more that they all ask for takes three.
    [Fact]
    public void The_summary_explains_the_frame_and_verify_holds_it_to_the_demands()
    {
        string summary = Tool.Output("frame", Office, "--demand", "2", "--out", folder["f.csv"], "--out", folder["f.html"]);

        Assert.StartsWith("A shortest frame of 6 slots serves 8 of 9 users: optimal", summary, StringComparison.Ordinal);
        Assert.Matches("(?s)Bottleneck users: 'desk2', 'desk6', 'desk7'; their cells: 'lab'.*out of reach even alone: 'garage'", summary);
        Assert.Contains("One frame", File.ReadAllText(folder["f.html"]));
        Assert.StartsWith("Valid shortest frame", Tool.Output("verify", Office, folder["f.csv"], "--demand", "2"), StringComparison.Ordinal);
        ProgramRun tooFew = Tool.Run("verify", Office, folder["f.csv"], "--demand", "3");
        Assert.Equal(1, tooFew.ExitCode);
        Assert.Contains("gets 2, below its demand of 3", tooFew.Output);

        Assert.Contains("The optimum is 6, so the gap is 0%", Tool.Output("verify", Office, folder["f.csv"], "--compare"));
        Assert.Contains("The optimum is 3, so the gap is 50%", Tool.Output("verify", Office, folder["f.csv"], "--compare", "--demand", "1"));
    }

    [Theory]
    [InlineData("--demand -1", "--demand")]
    [InlineData("--goal fair", "max-min")]
    [InlineData("--power-control --reliability 0.9", "do not combine")]
    public void Bad_options_are_refused(string options, string named)
    {
        ProgramRun run = Tool.Run(["frame", Office, .. options.Split(' ')]);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(named, run.Error);
    }

    private static string Python(params string[] arguments)
    {
        ProgramRun run = Outside.Run(Outside.Program("python3"), ["-B", .. arguments]);
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Output;
    }

    private static string[] Lines(string text) => text.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
