using System.Diagnostics;
using System.Text.Json;

namespace CellMatch.Cli.Tests;

/// <summary>Whatever ends a run, no input and no earlier result is replaced, finished results are kept, and no draft stays behind.</summary>
public sealed class LostWorkTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly string network = File.ReadAllText(Path.Combine(Outside.RepositoryRoot, "examples", "office.json")).ReplaceLineEndings(" ") + "\n";

    public LostWorkTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The tests use the signals, devices and limits of Linux.");
        _ = folder.Write("n.json", network);
        _ = folder.Write("batch.jsonl", string.Concat(Enumerable.Repeat(network, 200)));
    }

    public void Dispose()
    {
        string[] drafts = Directory.GetFiles(folder.Path, "*.tmp", SearchOption.AllDirectories);
        folder.Dispose();
        Assert.Empty(drafts);
    }

    [Theory]
    [InlineData("t.json", "{\"gains\": [[1e-6]], \"Cells\": [{\"id\": \"a\", \"Power_dBm\": 20}], \"users\": [{\"id\": \"u\"}]}")]
    [InlineData("t.csv", "user,a\nu,-60\n")]
    [InlineData("t.csv", "user,cell,rsrp,sinr_db\nu,a,-60,3\n")]
    [InlineData("t.csv", "# Survey\n\nuser;a\nu;-60\n")]
    public void A_result_replaces_no_network_that_may_be_the_one_piped_in(string name, string text)
    {
        string path = folder.Write(name, text);
        ProgramRun run = Shell($"cat {name} | cellmatch solve - --noise-dbm -95 --threshold-db 3 --out {name}");

        Assert.Equal((2, text), (run.ExitCode, File.ReadAllText(path)));
        Assert.Contains("holds a network", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("solve")]
    [InlineData("frame")]
    [InlineData("schedule")]
    public void The_result_of_a_piped_network_replaces_an_earlier_result(string command) =>
        Assert.Equal(0, Shell($"for again in 1 2; do cat n.json | cellmatch {command} - --power-control --out r.json --out r.csv || exit; done").ExitCode);

    [Fact]
    public void The_totals_of_a_slow_pipe_have_its_first_network()
    {
        ProgramRun run = Shell("""
            mkfifo in out; "$0" solve - < in > out & exec 3> in 4< out
            cat n.json >&3; read -r first <&4; cat n.json >&3; exec 3>&-; cat <&4
            """);

        Assert.Contains("2 networks: 2 optimal", run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("solve - --out n.json < n.json")]
    [InlineData("solve /dev/stdin --out n.json < n.json")]
    [InlineData("frame - --out ./n.json < n.json")]
    [InlineData("schedule - --out n.json < n.json")]
    [InlineData("export - --out n.json < n.json")]
    [InlineData("solve batch.jsonl --cell-table - --out n.json < n.json")]
    [InlineData("generate --sites-file - --out n.json < n.json")]
    [InlineData("solve n.json --json >> n.json")]
    [InlineData("schedule - < n.json >> n.json")]
    [InlineData("verify batch.jsonl n.json >> n.json")]
    public void No_input_is_an_output(string command)
    {
        ProgramRun run = Shell("cellmatch " + command);

        Assert.Equal((2, network), (run.ExitCode, File.ReadAllText(folder["n.json"])));
        Assert.Contains("also an input", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("solve", ".jsonl")]
    [InlineData("solve", ".csv")]
    [InlineData("solve", ".mat")]
    [InlineData("frame", ".json")]
    public void A_batch_with_a_bad_line_puts_its_results_beside_an_earlier_file(string command, string extension)
    {
        string[] words = [command, folder.Write("bad.jsonl", network + "{\"version\": 1}\n"), "--out", folder["r" + extension]];
        Assert.Equal(2, Tool.Run(words).ExitCode);
        _ = Tool.Output("verify", folder["n.json"], folder["r" + extension]);
        _ = folder.Write("r" + extension, "earlier");

        Assert.All(["r.partial", "r.partial-2"], name =>
        {
            ProgramRun run = Tool.Run(words);
            Assert.Equal((2, "earlier"), (run.ExitCode, File.ReadAllText(folder["r" + extension])));
            Assert.Contains($"{name}{extension} with the 1 result so far", run.Error, StringComparison.Ordinal);
            _ = Tool.Output("verify", folder["n.json"], folder[name + extension]);
        });
    }

    [Theory]
    [InlineData("solve batch.jsonl --json --out r.jsonl > /dev/full", 1, 200)]
    [InlineData("frame batch.jsonl --out r.jsonl > /dev/full", 1, 200)]
    [InlineData("solve batch.jsonl --out r.jsonl 2> /dev/full", 0, 200)]
    [InlineData("solve batch.jsonl --json --out r.jsonl | head -c 1", 0, 200)]
    [InlineData("schedule n.json --slots 500 --json --out r.csv > /dev/full", 1, 500)]
    public void A_console_that_fails_costs_no_file(string command, int status, int leastLines)
    {
        ProgramRun run = Shell("cellmatch " + command);

        Assert.Equal(status, run.ExitCode);
        Assert.True(File.ReadAllLines(Directory.GetFiles(folder.Path, "r.*").Single()).Length >= leastLines);
    }

    // The results take 400 kB as JSON, and less than half of that as CSV.
    [Theory]
    [InlineData("solve batch.jsonl --out big.jsonl --out small.csv", true)]
    [InlineData("solve batch.jsonl --json --out small.csv > out.txt", true)]
    [InlineData("schedule n.json --slots 400 --out big.json --out small.csv", true)]
    [InlineData("export batch.jsonl --out big.jsonl", false)]
    [InlineData("generate --drops 100 --out big.jsonl", false)]
    public void A_limit_on_the_size_of_files_is_named_and_costs_no_smaller_file(string command, bool hasSmall)
    {
        // The runtime itself maps a large file for its code, unless it is told not to.
        ProgramRun run = Shell("export DOTNET_EnableWriteXorExecute=0; ulimit -f 200; cellmatch " + command);

        Assert.Equal((1, hasSmall), (run.ExitCode, File.Exists(folder["small.csv"])));
        Assert.Contains("larger than a file may be", run.Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(folder.Path, "big*"));
    }

    [Theory]
    [InlineData("generate --drops 100000000 | head -c 1", 0)]
    [InlineData("generate --drops 100000000 > /dev/full", 1)]
    [InlineData("generate --drops 100000000 | cellmatch solve - --json > /dev/full", 1)]
    [InlineData("generate --drops 100000000 | cellmatch frame - --work-limit 100 | head -c 1", 0)]
    [InlineData("schedule n.json --slots 2000000000 | true", 0)]
    [InlineData("verify <(cellmatch generate --drops 100000000) <(yes '{\"assignments\": []}') --json | head -c 1", 1)]
    public void An_endless_run_ends_when_its_output_goes_nowhere(string command, int status) => Assert.Equal(status, Shell("cellmatch " + command).ExitCode);

    [Theory]
    [InlineData("solve", "INT")]
    [InlineData("solve", "TERM")]
    [InlineData("solve", "HUP")]
    [InlineData("solve", "QUIT")]
    [InlineData("solve", "USR1")]
    [InlineData("frame", "XCPU")]
    public async Task A_signal_while_a_pipe_is_silent_keeps_the_finished_results(string command, string signal)
    {
        _ = folder.Write("r.json", "earlier");
        using Process process = Start(command, "-", "--json", "--out", "r.json", "--out", "new.jsonl");
        await process.StandardInput.WriteAsync(network + network);
        _ = await process.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken);
        _ = await process.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken);

        Signal(process, signal);

        Assert.Equal(("earlier", 2), (File.ReadAllText(folder["r.json"]), File.ReadAllLines(folder["new.jsonl"]).Length));
        Assert.Equal(2, JsonElement.Parse(File.ReadAllText(folder["r.partial.json"])).GetArrayLength());
    }

    [Fact]
    public async Task A_signal_ends_a_comparison_that_waits_on_a_pipe()
    {
        _ = folder.Write("r.jsonl", string.Concat(Enumerable.Repeat("{\"assignments\": []}\n", 2)));
        using Process process = Start("verify", "-", "r.jsonl", "--compare", "--json");
        await process.StandardInput.WriteAsync(network);
        Assert.Contains("\"optimum\":4", await process.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken), StringComparison.Ordinal);

        Signal(process, "INT");
    }

    [Fact]
    public async Task A_signal_while_nobody_reads_on_keeps_the_finished_results()
    {
        using Process process = Start("solve", "batch.jsonl", "--json", "--out", "r.jsonl");
        _ = await process.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken);

        Signal(process, "TERM");

        Assert.InRange(File.ReadAllLines(folder["r.jsonl"]).Select(line => JsonElement.Parse(line)).Count(), 1, 199);
    }

    [Theory]
    [InlineData("export - --out r.jsonl", "INT")]
    [InlineData("export - --out r.jsonl", "HUP")]
    [InlineData("generate --drops 100000000 --out r.jsonl", "QUIT")]
    public async Task A_signal_leaves_an_earlier_file_and_no_draft(string command, string signal)
    {
        _ = folder.Write("r.jsonl", "earlier");
        using Process process = Start(command.Split(' '));
        await process.StandardInput.WriteAsync(network);
        if (command.StartsWith("export", StringComparison.Ordinal))
        {
            _ = await process.StandardError.ReadLineAsync(TestContext.Current.CancellationToken);
        }

        Assert.True(SpinWait.SpinUntil(() => Directory.GetFiles(folder.Path, "*.tmp").Length > 0, TimeSpan.FromMinutes(1)));

        Signal(process, signal);

        Assert.Equal("earlier", File.ReadAllText(folder["r.jsonl"]));
    }

    [Fact]
    public async Task An_interrupted_schedule_goes_beside_an_earlier_one()
    {
        _ = folder.Write("s.json", "earlier");
        _ = Tool.Output("generate", "--users", "400", "--cells", "200", "--macros", "0", "--out", folder["large.json"]);
        using Process process = Start("schedule", "large.json", "--slots", "1000000", "--time-limit", "0.1", "--out", "s.json");
        while (await process.StandardError.ReadLineAsync(TestContext.Current.CancellationToken) is { } line && !line.StartsWith("Slot", StringComparison.Ordinal))
        {
            // It is under way once it reports progress.
        }

        Signal(process, "HUP");

        Assert.Equal("earlier", File.ReadAllText(folder["s.json"]));
        Assert.True(JsonElement.Parse(File.ReadAllText(folder["s.partial.json"])).GetProperty("interrupted").GetBoolean());
    }

    [Fact]
    public async Task An_interrupted_solve_goes_beside_an_earlier_result()
    {
        _ = folder.Write("r.json", "earlier");
        _ = Tool.Output("generate", "--preset", "d2d", "--users", "300", "--out", folder["large.json"]);
        using Process process = Start("solve", "large.json", "--rate", "shannon", "--time-limit", "none", "--out", "r.json");
        while (await process.StandardError.ReadLineAsync(TestContext.Current.CancellationToken) is { } line && !line.Contains(" s: best ", StringComparison.Ordinal))
        {
            // It is under way once it reports progress.
        }

        Signal(process, "INT");

        Assert.Equal("earlier", File.ReadAllText(folder["r.json"]));
        _ = Tool.Output("verify", folder["large.json"], folder["r.partial.json"]);
    }

    [Fact]
    public async Task A_signal_while_nobody_reads_a_schedule_keeps_its_finished_slots()
    {
        using Process process = Start("schedule", "n.json", "--slots", "1000000", "--arrivals", "0.5", "--json", "--out", "s.json");
        _ = await process.StandardOutput.ReadAsync(new char[1], TestContext.Current.CancellationToken);

        // It fills the pipe with a few hundred slots.
        await Task.Delay(TimeSpan.FromSeconds(1), TestContext.Current.CancellationToken);
        Signal(process, "INT");

        JsonElement schedule = JsonElement.Parse(File.ReadAllText(folder["s.json"]));
        long arrived = schedule.GetProperty("slots").EnumerateArray().Sum(slot => slot.GetProperty("arrived").GetInt64());
        Assert.Equal((true, arrived), (schedule.GetProperty("interrupted").GetBoolean(), schedule.GetProperty("arrived").GetInt64()));
    }

    [Fact]
    public void Under_nohup_a_hangup_changes_nothing()
    {
        ProgramRun run = Shell("""
            mkfifo in out; nohup "$0" solve - --json --out r.jsonl < in > out & exec 3> in 4< out
            cat n.json >&3; read -r first <&4; kill -HUP $!; sleep 0.3; cat n.json >&3; exec 3>&-; wait $!
            """);

        Assert.Equal((0, 2), (run.ExitCode, File.ReadAllLines(folder["r.jsonl"]).Length));
    }

    private static void Signal(Process process, string signal)
    {
        _ = Outside.Run("sh", ["-c", $"kill -{signal} {process.Id}"]);
        bool hasEnded = process.WaitForExit(TimeSpan.FromMinutes(1));
        process.Kill();
        Assert.True(hasEnded);
        Assert.Equal(130, process.ExitCode);
    }

    // A shell starts background jobs with SIGINT and SIGQUIT ignored, and CI may be one.
    private Process Start(params string[] words) => Process.Start(new ProcessStartInfo("env", ["--default-signal", Tool.Path, .. words])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        WorkingDirectory = folder.Path,
    })!;

    private ProgramRun Shell(string script) =>
        Outside.Run(Outside.Program("bash"), ["-c", "set -o pipefail; cellmatch() { \"$0\" \"$@\"; }; " + script, Tool.Path], folder.Path);
}
