using CellMatch.Cli.Frames;
using CellMatch.Cli.Options;
using CellMatch.Cli.Plans;
using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Results;
using CellMatch.Reports;

namespace CellMatch.Cli.Solving;

/// <summary>Everywhere that the results of <c>solve</c>, <c>plan</c> or <c>frame</c> go: standard output and each <c>--out</c> file.</summary>
internal sealed class SolveOutputs : IDisposable
{
    private const string Page = ".html";
    private const int LargeNetworkEntries = 1_000_000;

    private readonly StandardOutput console = new();
    private readonly ResultFiles files;
    private readonly string? page, source, settings;
    private readonly bool isJson, listsAll;
    private ResultWriter? printer;
    private volatile bool isComplete;

    /// <summary>The result that got a summary of its own. A pipe may show only at its second network that it is a batch, whose totals need the first too.</summary>
    private ResultView? summarised;

    /// <param name="json">Whether <c>--json</c> is given.</param>
    /// <param name="all">Whether <c>--all</c> is given.</param>
    /// <param name="paths">The files to write.</param>
    /// <param name="inputs">The files that are read, the network's first.</param>
    /// <param name="settings">The file for a plan's settings; null for none.</param>
    /// <exception cref="UsageException">One of the files cannot be written.</exception>
    public SolveOutputs(bool json, bool all, string[] paths, string?[] inputs, string? settings = null)
    {
        if (json && all)
        {
            throw IdleOptions.AllWithJson();
        }

        OutputPath.CheckStandardOutput(inputs);
        (isJson, listsAll) = (json, all);
        printer = json ? new ResultJsonWriter(console.Stream, lines: true) : null;
        source = Array.Find(inputs, input => input is not null);
        string? title = source == InputFile.StandardInput ? null : Path.GetFileName(source);
        List<ResultOutput> outputs = [];
        foreach (string path in paths.Distinct())
        {
            string extension = OutputPath.Check(path, [.. ResultFile.Writers.Keys, Page], inputs);
            page = extension == Page ? path : page;
            outputs.Add(new ResultOutput(
                path,
                extension == Page ? stream => new CollectingWriter(results => HtmlReport.WriteAny(results[0].Answer, stream, title)) : ResultFile.Writers[extension]));
        }

        this.settings = settings;
        if (settings is not null)
        {
            _ = OutputPath.Check(settings, [".csv"], inputs);
            outputs.Add(paths.Any(path => Path.GetFullPath(path) == Path.GetFullPath(settings))
                ? throw new UsageException($"--settings-out {settings}: It is also a file of --out. Choose another name.")
                : new ResultOutput(settings, stream => new CollectingWriter(results => PlanFile.WriteSettings(stream, results[0].Plan!))));
        }

        files = new ResultFiles(outputs);
    }

    public bool HasPage => page is not null;

    /// <summary>Null without <c>--stats</c>.</summary>
    public StatisticsTable? Statistics { get; init; }

    /// <summary>Solves each network in turn, and completes every output. Whatever ends the run early, the results so far are saved.</summary>
    /// <param name="networks">Read as they are needed.</param>
    /// <param name="solve">Gets a network, whether it is one of a batch, and where to report progress.</param>
    public void SolveAll(IEnumerable<LoadedNetwork> networks, Func<Network, bool, LiveLine, ResultView> solve)
    {
        Interrupt.SaveWhenBlocked = SaveWhileBlocked;
        try
        {
            SolveEach(Interrupt.Reading(networks), solve);
        }
        catch
        {
            Report(Commit());
            NoteFailure();
            throw;
        }

        Report(Commit());
        if (files.Failure is { } failure)
        {
            throw failure;
        }

        console.Flush();
        Statistics?.Write(Console.Error);
    }

    public void Dispose()
    {
        files.Dispose();
        console.Dispose();
    }

    private void WriteSummary(ResultView result)
    {
        if (result.Frame is { } frame)
        {
            new FrameSummary(console.Text, frame, listsAll).Write();
        }
        else if (result.Plan is { } plan)
        {
            new PlanSummary(console.Text, plan, listsAll).Write();
        }
        else
        {
            new Summary(console.Text, result.Solution!, listsAll).Write();
        }
    }

    private void SolveEach(IEnumerable<LoadedNetwork> networks, Func<Network, bool, LiveLine, ResultView> solve)
    {
        var live = new LiveLine();
        foreach (var (network, isInBatch) in networks)
        {
            if (isInBatch)
            {
                CheckBatch();
            }

            if (network.Gains.EntryCount > LargeNetworkEntries)
            {
                // Reading leaves large buffers behind. Without this the solver's memory would come on top of theirs.
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            }

            ResultView result = solve(network, isInBatch, live);
            live.Clear();
            Add(result, isInBatch);
            Statistics?.Add(result.Frame?.Statistics ?? result.Plan?.Statistics ?? result.Solution!.Statistics);
            if (Interrupt.IsRequested)
            {
                Terminal.Note("Interrupted: the answer is the best found so far.");
                return;
            }

            // Further results would go nowhere, or only to a summary beside the files that failed.
            if (!files.AreOpen && (console.IsAbandoned || (!isJson && files.Failure is not null)))
            {
                return;
            }
        }

        isComplete = true;
    }

    /// <summary>Refuses a batch, before it is solved, if an option is for one network only.</summary>
    private void CheckBatch()
    {
        if (page is not null)
        {
            throw new UsageException($"--out {page}: A report shows one network, but the file holds several. Choose one with --network N.");
        }

        if (settings is not null)
        {
            throw new UsageException($"--settings-out {settings}: It holds the cells of one network, but the file has several. Choose one with --network N.");
        }

        if (listsAll && files.Count == 0)
        {
            throw NetworkUse.Refusal("--all", "the summary of a batch has one line for each network. Choose one with --network N, or leave it out.");
        }
    }

    private void Add(ResultView result, bool isInBatch)
    {
        // A pipe's first network may yet turn out to be one of several. An interrupted solve may be far worse than the result that it would replace.
        isComplete = !isInBatch && !Interrupt.IsRequested && files.AreOpen && InputFile.CanBeReadAgain(source!);
        files.Add(result);
        console.Write(() =>
        {
            if (printer is null && isInBatch)
            {
                printer = new BatchSummary(console.Text);
                if (summarised is not null)
                {
                    printer.Add(summarised);
                }
            }

            if (printer is null)
            {
                WriteSummary(result);
                summarised = result;
            }

            printer?.Add(result);
        });
    }

    /// <summary>Without a result, files are left as they were.</summary>
    private string[] Commit() => files.Count == 0 ? [] : files.Commit(isComplete);

    private void Report(string[] notes)
    {
        console.Write(() =>
        {
            if (files.Count > 0)
            {
                printer?.Finish();
            }

            printer?.Dispose();
            printer = null;
        });
        console.TryFlush();
        Array.ForEach(notes, Terminal.Note);
    }

    private void NoteFailure()
    {
        if (files.Failure is { } failure)
        {
            Terminal.Note("error: " + failure.Message);
        }
    }

    private void SaveWhileBlocked()
    {
        string[] notes = Commit();
        Interrupt.PrintUnlessBlocked(() =>
        {
            Array.ForEach(notes, Terminal.Note);
            NoteFailure();
            Report([]);
        });
    }
}
