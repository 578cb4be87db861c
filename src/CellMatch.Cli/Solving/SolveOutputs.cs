using CellMatch.Cli.Options;
using CellMatch.Formats;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Results;

namespace CellMatch.Cli.Solving;

/// <summary>Everywhere that the results of <c>solve</c> or <c>frame</c> go: standard output and each <c>--out</c> file.</summary>
internal sealed class SolveOutputs<TResult> : IDisposable
{
    private const string Page = ".html";
    private const int LargeNetworkEntries = 1_000_000;

    private readonly StandardOutput console = new();
    private readonly List<ResultOutput<TResult>> files = [];
    private readonly string? page;
    private readonly ResultKind<TResult> kind;
    private ResultWriter<TResult>? printer;
    private int count;

    /// <exception cref="UsageException">One of the files cannot be written.</exception>
    public SolveOutputs(ResultKind<TResult> kind, bool json, string[] paths, string?[] inputs)
    {
        this.kind = kind;
        printer = json ? kind.JsonLines(console.Stream) : null;
        foreach (string path in paths.Distinct())
        {
            string extension = OutputPath.Check(path, [.. kind.Files.Keys, Page], inputs);
            string? title = Path.GetFileName(inputs.FirstOrDefault(input => input is not null));
            page = extension == Page ? path : page;
            files.Add(new ResultOutput<TResult>(
                path, extension == Page ? stream => new CollectingWriter<TResult>(results => kind.WritePage(results[0], stream, title)) : kind.Files[extension]));
        }
    }

    public bool HasPage => page is not null;

    /// <summary>Solves each network in turn, and completes every output, also with the results so far if one is refused.</summary>
    /// <param name="networks">Read as they are needed.</param>
    /// <param name="solve">Gets a network, whether it is one of a batch, and where to report progress.</param>
    public void SolveAll(IEnumerable<LoadedNetwork> networks, Func<Network, bool, LiveLine, TResult> solve)
    {
        try
        {
            Finish(isComplete: SolveEach(networks, solve));
        }
        catch (Exception error) when (error is InputException or UnsupportedProblemException)
        {
            Finish(isComplete: false);
            throw;
        }
    }

    public void Dispose()
    {
        files.ForEach(file => file.Dispose());
        printer?.Dispose();
        console.Dispose();
    }

    /// <summary>False if networks were left unsolved.</summary>
    private bool SolveEach(IEnumerable<LoadedNetwork> networks, Func<Network, bool, LiveLine, TResult> solve)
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

            TResult result = solve(network, isInBatch, live);
            live.Clear();
            Add(result, isInBatch);
            if (Interrupt.IsRequested)
            {
                Terminal.Note("Interrupted: the answer is the best found so far.");
                return !isInBatch;
            }

            // Further results would go nowhere.
            if (files.Count == 0 && console.IsAbandoned)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Refuses a batch, before it is solved, if an output holds only one network.</summary>
    private void CheckBatch()
    {
        if (page is not null)
        {
            throw new UsageException($"--out {page}: A report shows one network, but the file holds several. Choose one with --network N.");
        }
    }

    private void Add(TResult result, bool isInBatch)
    {
        count++;
        printer ??= isInBatch ? new BatchSummary<TResult>(console.Text, count, kind.RowOf) : null;
        console.Write(() =>
        {
            if (printer is null)
            {
                kind.WriteSummary(console.Text, result);
            }

            printer?.Add(result);
        });
        files.ForEach(file => file.Add(result));
    }

    /// <summary>Completes every output with the results so far. Without any, files are left as they were.</summary>
    private void Finish(bool isComplete)
    {
        if (count == 0)
        {
            return;
        }

        console.Write(() => printer?.Finish());
        console.TryFlush();
        OutputPath.WriteEach(files, file =>
        {
            _ = file.Commit();
            Terminal.Note(isComplete ? $"Wrote {file.Path}." : $"Wrote {file.Path} with the {Names.Count(count, "result")} so far.");
        });
        console.Flush();
    }
}
