using System.CommandLine;
using System.Text.RegularExpressions;
using CellMatch.Cli.Options;
using CellMatch.Radio;

namespace CellMatch.Cli.Tests;

/// <summary>Every option of every command either changes the output or is refused. A new option needs a line in <see cref="Samples"/>.</summary>
public sealed partial class OptionEffectTests : IDisposable
{
    /// <summary>They bound, seed or count the work, so they need not show in the results.</summary>
    private static readonly string[] OfTheWork = ["--threads", "--time-limit", "--work-limit", "--seed", "--algorithm", "--stats"];

    /// <summary>They show only on files of some contents: long, ragged or doubtful ones, or those in a code page or with positions.</summary>
    private static readonly string[] OfTheContents =
        ["--all", "--skip-bad-rows", "--literal", "--fill-down", "--encoding", "--sites-encoding", "--users-encoding", "--join-bssids", "--origin"];

    /// <summary>Other commands refuse them, or write them to a network's file.</summary>
    private static readonly string[] OfPlans =
        ["--cell-cost", "--required", "--max-users", "--power-steps-db", "--budget", "--cover", "--min-signal-dbm", "--max-changes", "--from"];

    /// <summary>Each option's value, which would change the networks below or their answers. FOLDER is the test's.</summary>
    private static readonly Dictionary<string, string> Samples = new()
    {
        ["--json"] = "",
        ["--negate"] = "",
        ["--out"] = "FOLDER/out/extra.json",
        ["--power-control"] = "",
        ["--reliability"] = "0.99",
        ["--channels"] = "2",
        ["--pairing"] = "diagonal",
        ["--rate"] = "lte-cqi",
        ["--snr-gap-db"] = "3",
        ["--tolerance"] = "0.1",
        ["--start"] = "FOLDER/slot.json",
        ["--handover-cost"] = "0.5",
        ["--widest-margin"] = "",
        ["--goal"] = "proportional",
        ["--power-steps-db"] = "0,-6",
        ["--budget"] = "1",
        ["--cover"] = "0.5",
        ["--min-signal-dbm"] = "-61",
        ["--max-changes"] = "0",
        ["--bias-db"] = "3",
        ["--from"] = "FOLDER/today.csv",
        ["--settings-out"] = "FOLDER/out/settings.csv",
        ["--cell-cost"] = "a=3",
        ["--required"] = "b",
        ["--max-users"] = "a=0",
        ["--slots"] = "3",
        ["--fairness"] = "none",
        ["--window"] = "1",
        ["--arrivals"] = "0.3",
        ["--load"] = "0.5",
        ["--trace"] = "FOLDER/trace.csv",
        ["--fading"] = "rician",
        ["--compare"] = "",
        ["--index-base"] = "1",
        ["--drops"] = "2",
        ["--first-drop"] = "1",
        ["--per-drop"] = "",
        ["--shard"] = "1/2",
        ["--power-dbm"] = "-30",
        ["--noise-dbm"] = "-40",
        ["--threshold-db"] = "60",
        ["--demand"] = "3",
        ["--unit"] = "loss-db",
        ["--missing"] = "-60",
        ["--columns"] = "b",
        ["--skip-columns"] = "a",
        ["--transpose"] = "",
        ["--user-column"] = "a",
        ["--cell-column"] = "a",
        ["--value-column"] = "a",
        ["--where"] = "user=u2",
        ["--merge"] = "max",
        ["--variable"] = "G",
        ["--axes"] = "cell,user",
        ["--batch-axis"] = "1",
        ["--cell-axis"] = "1",
        ["--network"] = "2",
        ["--sheet"] = "2",
        ["--header-row"] = "2",
        ["--radio-table"] = "FOLDER/radios.csv",
        ["--off"] = "a",
        ["--paper"] = "",
        ["--protect"] = "u1=a",
        ["--always-on"] = "a",
        ["--min-power-dbm"] = "-1",
        ["--cell-offset-db"] = "a=-40",
        ["--cell-power-dbm"] = "a=-40",
        ["--cell-weight"] = "a=0",
        ["--user-weight"] = "u1*=0.5",
        ["--user-threshold-db"] = "u1=60",
        ["--user-noise-dbm"] = "u1=-40",
        ["--cell-table"] = "FOLDER/cells.csv",
        ["--user-table"] = "FOLDER/users.csv",
    };

    private readonly TempFolder folder = new();

    public OptionEffectTests()
    {
        _ = folder.Write("t.csv", "user,a,b\nu1,-60,-80\nu2,-75,-62\nu3,-66,-79\n");
        _ = folder.Write("cells.csv", "id,always_on,power_dbm,min_power_dbm,weight\na,true,20,,\nb,,20,5,2\n");
        _ = folder.Write("users.csv", "id,threshold_db,demand,weight\nu1,60,2,2\n");
        _ = folder.Write("today.csv", "cell,channel\nb,1\n");
        _ = folder.Write("radios.csv", "id,radio\na,b\n");
        _ = folder.Write("trace.csv", "slot,u1,u2\n1,2,1\n");
        _ = folder.Write("study.toml", "drops = 4\nalgorithms = [\"mrcg\"]\n[output]\nfigures = []\n");
        _ = Tool.Output(Words("export TABLE --out FOLDER/n.json"));
        _ = Tool.Output(Words("solve TABLE --out FOLDER/slot.json"));
        _ = Tool.Output(Words("frame TABLE --out FOLDER/frame.csv"));
    }

    public void Dispose() => folder.Dispose();

    /// <param name="command">A command line that works.</param>
    /// <param name="idle">The options that it must refuse as having no effect, and no others but a scenario's keys.</param>
    [Theory]
    [InlineData("solve TABLE --json", "--handover-cost --power-dbm --demand --min-power-dbm --cell-power-dbm")]
    [InlineData("solve TABLE --start FOLDER/slot.json --json", "--power-dbm --demand --min-power-dbm --cell-power-dbm")]
    [InlineData("solve TABLE --power-control", "--handover-cost --demand")]
    [InlineData("solve FOLDER/n.json --out FOLDER/out/r.html", "--handover-cost --demand --min-power-dbm")]
    [InlineData("frame TABLE --json", "--power-dbm --min-power-dbm --cell-power-dbm --cell-weight --user-weight")]
    [InlineData("frame FOLDER/n.json --goal max-min --out FOLDER/out/r.html", "--min-power-dbm --cell-weight")]
    [InlineData("frame TABLE --goal proportional --power-control --json", "--cell-weight")]
    [InlineData("plan TABLE --cell-weight b=0 --json", "--cover --bias-db --demand --min-power-dbm")]
    [InlineData("schedule TABLE --slots 9 --json", "--power-dbm --demand --min-power-dbm --cell-power-dbm")]
    [InlineData("schedule FOLDER/n.json --slots 9 --fairness none --out FOLDER/out/s.csv", "--window --demand --min-power-dbm")]
    [InlineData("schedule TABLE --slots 9 --arrivals 0.5 --fairness queue --json", "--window --power-dbm --min-power-dbm --cell-power-dbm")]
    [InlineData("export TABLE --out FOLDER/out/m.lp", "--power-dbm --demand --min-power-dbm --cell-power-dbm")]
    [InlineData("export TABLE --out FOLDER/out/n.json", "")]
    [InlineData("verify TABLE FOLDER/slot.json", "--index-base --power-dbm --demand --min-power-dbm --cell-power-dbm")]
    [InlineData("verify FOLDER/n.json FOLDER/frame.csv", "--index-base --min-power-dbm --cell-weight --user-weight")]
    [InlineData("solve --sites-file examples/campus-sites.csv --users 20 --algorithm mrcg --json", "--handover-cost --power-dbm --demand --min-power-dbm")]
    [InlineData("export --sites-file examples/campus-sites.csv --users-file examples/campus-users.csv --out FOLDER/out/n.json", "--power-dbm")]
    [InlineData("study FOLDER/study.toml --out FOLDER/out/study", "")]
    public void An_option_changes_the_output_or_is_refused(string command, string idle)
    {
        var (silent, refused) = TryEach(command, Scenario.Paper.With(ScenarioKeys.Layout, "sites"));

        Assert.Equal("", string.Join(' ', silent));
        Assert.Equal(idle.Split(' ', StringSplitOptions.RemoveEmptyEntries).Order(),
            refused.Except(command.StartsWith("plan", StringComparison.Ordinal) ? [] : OfPlans).Order());
    }

    [Theory]
    [MemberData(nameof(Tables.CleanTableTests.PresetNames), MemberType = typeof(Tables.CleanTableTests))]
    public void A_key_of_a_scenario_changes_the_network_or_is_refused(string preset) =>
        Assert.Equal("", string.Join(' ', TryEach($"generate --preset {preset}", Scenario.Paper.With(ScenarioKeys.Preset, preset)).Silent));

    [Theory]
    [InlineData("solve TABLE --json --all", "--all")]
    [InlineData("frame TABLE --json --all", "--all")]
    [InlineData("schedule TABLE --json --all", "--all")]
    [InlineData("solve FOLDER/two.jsonl --all", "--all")]
    [InlineData("export TABLE --out FOLDER/x.json --seed 1", "--seed")]
    [InlineData("verify TABLE FOLDER/slot.json --seed 1", "--seed")]
    public void The_other_options_are_refused_where_they_can_never_show(string command, string option)
    {
        _ = Tool.Output(Words("generate --drops 2 --out FOLDER/two.jsonl"));
        ProgramRun run = Tool.Run(Words(command));

        Assert.Equal((2, true), (run.ExitCode, run.Error.Contains($"error: {option} has no effect", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_weight_that_takes_a_user_out_of_a_frame_or_brings_it_back_has_an_effect()
    {
        _ = Tool.Output(Words("export TABLE --user-weight u1=0 --out FOLDER/without.json"));

        Assert.Contains("\"served\":2", Tool.Output(Words("frame TABLE --user-weight u1=0 --json")), StringComparison.Ordinal);
        Assert.Contains("\"served\":3", Tool.Output(Words("frame FOLDER/without.json --user-weight u1=1 --json")), StringComparison.Ordinal);
    }

    [GeneratedRegex(@"solve_seconds"":[^,]*|[0-9.]+ (µs|ms|s)\b|sha256-[^']*")]
    private static partial Regex Timings();

    // A value that the key takes, and that is not the scenario's own.
    private static string OtherValue(ScenarioKey key, Scenario scenario)
    {
        object? own = scenario.Get(key);
        double near = own is long or double ? Convert.ToDouble(own, System.Globalization.CultureInfo.InvariantCulture) : 2;
        return key.Kind switch
        {
            _ when key == ScenarioKeys.MinDistance => "40",
            _ when key == ScenarioKeys.IndoorShare => "0.5",
            KeyKind.Choice => key.Choices.Last(choice => !choice.Equals(own) && choice != "city"),
            KeyKind.Flag => own is true ? "false" : "true",
            KeyKind.Integer => ScenarioKey.Format(near + 1),
            KeyKind.Number => ScenarioKey.Format((near * 1.25) + 0.01),
            _ => "absent",
        };
    }

    /// <summary>Adds each of a command's options in turn. Gives those that change nothing, and those refused as having no effect.</summary>
    private (List<string> Silent, List<string> Refused) TryEach(string command, Scenario scenario)
    {
        string[] words = Words(command);
        var (plain, plainOutput) = Run(words);
        Assert.True(plain.ExitCode == 0, plain.Error);
        List<string> silent = [], refused = [];
        foreach (Option option in CommandTree.For([words[0]]).Subcommands.Single().Completed().Options)
        {
            string name = option.Name;
            bool isGiven = words.Contains(name);
            if (OfTheWork.Contains(name) || OfTheContents.Contains(name) || (isGiven && name is not ("--noise-dbm" or "--threshold-db")) || name == "--slurm")
            {
                continue;
            }

            ScenarioKey? key = ScenarioKeys.All.FirstOrDefault(known => known.Option == name);
            bool isForSlurm = option.Description!.StartsWith("With --slurm", StringComparison.Ordinal);
            string value = key is not null && (words[0] == "generate" || !Samples.ContainsKey(name)) ? OtherValue(key, scenario)
                : isForSlurm ? (option is Option<bool> ? "" : "1") : Samples[name];
            int at = Array.IndexOf(words, name);
            var (run, output) = Run(isGiven ? [.. words[..(at + 1)], value, .. words[(at + 2)..]] : [.. words, .. Words($"{name} {value}")]);
            Assert.False(run.Error.Contains("did not foresee", StringComparison.Ordinal), run.Error);
            if (run.ExitCode != 2 && output == plainOutput)
            {
                silent.Add(name);
            }

            if (Samples.ContainsKey(name) && run.Error.Contains($"error: {name} has no effect here", StringComparison.Ordinal))
            {
                refused.Add(name);
            }
        }

        return (silent, refused);
    }

    private (ProgramRun Run, string Output) Run(string[] words)
    {
        DirectoryInfo written = Directory.CreateDirectory(folder["out"]);
        ProgramRun run = Tool.Run(words);
        IEnumerable<string> files = Directory.GetFiles(written.FullName, "*", SearchOption.AllDirectories).Order()
            .Where(path => Path.GetFileName(path) != "timings.csv" && !path.Contains("checkpoint", StringComparison.Ordinal));
        string output = Timings().Replace(run.Output + string.Concat(files.Select(File.ReadAllText)), "");
        written.Delete(recursive: true);
        return (run, output);
    }

    private string[] Words(string command) =>
    [
        .. command.Replace("TABLE", "FOLDER/t.csv --unit dbm --noise-dbm -95 --threshold-db 10", StringComparison.Ordinal)
            .Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Replace("FOLDER", folder.Path, StringComparison.Ordinal)),
    ];
}
