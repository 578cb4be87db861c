using System.Runtime.Versioning;
using CellMatch.Cli.Tests.Studies;
using CellMatch.Formats;

namespace CellMatch.Cli.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class OutFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public OutFileTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "The tests use links, modes and pipes of POSIX.");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Links_stay_and_the_file_that_they_lead_to_is_written(bool exists)
    {
        _ = Directory.CreateDirectory(folder["deep/inner"]);
        _ = Directory.CreateSymbolicLink(folder["short"], "deep/inner");
        _ = File.CreateSymbolicLink(folder["second.json"], "short/../real.json");
        _ = File.CreateSymbolicLink(folder["first.json"], "second.json");
        if (exists)
        {
            _ = folder.Write("deep/real.json", "old");
        }

        Write(folder["first.json"]);

        Assert.Equal(("second.json", "new"), (new FileInfo(folder["first.json"]).LinkTarget, File.ReadAllText(folder["deep/real.json"])));
        Assert.False(File.Exists(folder["real.json"]));
    }

    [Theory]
    [InlineData("600", "old")]
    [InlineData("666", "old")]
    [InlineData("440", "")]
    public void A_replaced_file_keeps_its_mode_and_so_does_its_draft(string octal, string old)
    {
        var mode = (UnixFileMode)Convert.ToInt32(octal, 8);
        File.SetUnixFileMode(folder.Write("r.json", old), mode);

        AtomicFile.Write(folder["r.json"], _ => Assert.Equal(mode, File.GetUnixFileMode(Directory.GetFiles(folder.Path, "*.tmp").Single())));

        Assert.Equal(mode, File.GetUnixFileMode(folder["r.json"]));
    }

    [Fact]
    public void A_circle_of_links_a_pipe_and_a_link_to_an_input_are_refused()
    {
        _ = File.CreateSymbolicLink(folder["circle.json"], "circle.json");
        _ = File.CreateSymbolicLink(folder["input.json"], folder.Write("n.json", "{}"));
        _ = File.CreateSymbolicLink(folder["pipe.json"], "fifo");
        Assert.Equal(0, Outside.Run(Outside.Program("mkfifo"), [folder["fifo"]]).ExitCode);

        Assert.All([("circle.json", "circle"), ("pipe.json", "pipe"), ("input.json", "overwritten")], each => Assert.Contains(
            each.Item2, Assert.Throws<UsageException>(() => OutputPath.Check(folder[each.Item1], [".json"], folder["n.json"])).Message[folder[each.Item1].Length..]));
        Assert.Throws<IOException>(() => Write(folder["pipe.json"]));
    }

    [Fact]
    public void A_device_is_told_from_an_empty_file() =>
        Assert.Equal((true, false), (Destination.IsSpecial("/dev/null"), Destination.IsSpecial(folder.Write("empty", ""))));

    [Fact]
    public void Contents_that_cannot_take_their_name_take_the_next_free_one_unless_they_are_a_checkpoint()
    {
        _ = folder.Write("r-2.csv", "mine");
        _ = Directory.CreateDirectory(folder["r.csv"]);

        Assert.EndsWith("r-3.csv.", Assert.Throws<IOException>(() => Write(folder["r.csv"])).Message, StringComparison.Ordinal);
        Assert.Throws<IOException>(() => AtomicFile.WriteState(folder["r.csv"], [1]));
        Assert.Equal(["mine", "new"], Directory.GetFiles(folder.Path).Order().Select(File.ReadAllText));
    }

    // A file that is a mount point cannot be replaced, just as one that Excel has open on Windows.
    [Fact]
    public void A_destination_that_cannot_be_replaced_costs_neither_the_answer_nor_the_other_outputs()
    {
        string held = folder.Write("r.csv", "old");

        ProgramRun run = PrivateMounts.Run(
            """mount --bind "$1" "$1"; shift; exec "$@" """, held, Tool.Path, "solve", "examples/office.json", "--out", held, "--out", folder["r.json"]);

        Assert.Equal((1, "old"), (run.ExitCode, File.ReadAllText(held)));
        Assert.Matches("error: .*r.csv cannot be replaced.* is in .*r-2.csv", run.Error);
        Network office = NetworkFile.Read(Path.Combine(Outside.RepositoryRoot, "examples", "office.json"));
        Assert.All(["r-2.csv", "r.json"], name => Assert.Equal(4, ResultFile.Verify(folder[name], office).Objective));
    }

    private static void Write(string path) => AtomicFile.WriteText(path, writer => writer.Write("new"));
}
