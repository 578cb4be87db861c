using System.Diagnostics;
using CellMatch.Formats.Studies;

namespace CellMatch.Cli.Tests.Studies;

/// <summary>A study file in a scratch folder, and the ways that tests run and disturb it.</summary>
internal sealed class StudyBench : IDisposable
{
    private readonly TempFolder folder = new();

    public StudyBench(long drops, string figures = "") => File = folder.Write("study.toml", $"""
        seed = 3
        drops = {drops}
        algorithms = ["exact", "mrcg"]
        [sweep]
        cells = [4, 16]
        [output]
        figures = [{figures}]
        """);

    public string File { get; }

    /// <summary>The summary of an undisturbed run on one thread.</summary>
    public string Expected
    {
        get
        {
            _ = field ?? Tool.Output(Arguments("expected", "--threads", "1"));
            return field ??= Read("expected");
        }
    }

    public string this[string name] => folder[name];

    public static void WaitUntil(Func<bool> holds)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); Thread.Sleep(10))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(2), "What the test waits for did not happen.");
        }
    }

    public static void Signal(Process process, string signal) =>
        Assert.Equal(0, Outside.Run(Outside.Program("bash"), ["-c", $"kill -{signal} {process.Id}"]).ExitCode);

    public string[] Arguments(string output, params string[] more) => ["study", File, "--out", folder[output], .. more];

    public RunningTool Start(string output, params string[] more) => new(Outside.Start(Tool.Path, Arguments(output, more)));

    public string Read(string output, string name = "summary.csv") => System.IO.File.ReadAllText(Path.Combine(folder[output], name));

    /// <summary>The drops that the folder's checkpoints hold. A unit has one at each of the two points.</summary>
    public long Saved(string output) => 2 * new StudyFolder(folder[output]).CheckpointFiles.Sum(file => Checkpoint.Load(file)?.Done.Count ?? 0);

    /// <summary>Every file's name, size and time, to show that a folder was left untouched.</summary>
    public string[] Listing(string output) =>
    [
        .. new DirectoryInfo(folder[output]).EnumerateFileSystemInfos("*", SearchOption.AllDirectories)
            .Select(entry => $"{entry.FullName} {(entry as FileInfo)?.Length} {entry.LastWriteTimeUtc.Ticks}").Order(),
    ];

    public void Dispose() => folder.Dispose();

    /// <summary>A run in the background. Disposing of it is kill -9.</summary>
    internal sealed record RunningTool(Process Process) : IDisposable
    {
        public void Dispose()
        {
            Process.Kill();
            Process.WaitForExit();
            Process.Dispose();
        }
    }
}
