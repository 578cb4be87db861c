using CellMatch.Cli.Options;
using CellMatch.Formats;
using CellMatch.Formats.Results;
using CellMatch.Reports;

namespace CellMatch.Cli.Solving;

/// <summary>Everywhere that the results of <c>solve</c> go: standard output and each <c>--out</c> file.</summary>
internal sealed class SolveOutputs : IDisposable
{
    private const string Page = ".html";

    private readonly StandardOutput console = new();
    private readonly List<ResultOutput> files = [];
    private readonly string? page;
    private readonly bool listsAll;
    private ResultWriter? printer;
    private int count;

    /// <exception cref="UsageException">One of the files cannot be written.</exception>
    public SolveOutputs(bool json, bool listsAll, string[] paths, string?[] inputs)
    {
        (printer, this.listsAll) = (json ? new ResultJsonWriter(console.Stream, lines: true) : null, listsAll);
        foreach (string path in paths.Distinct())
        {
            string extension = OutputPath.Check(path, [.. ResultFile.Writers.Keys, Page], inputs);
            string? title = Path.GetFileName(inputs.FirstOrDefault(input => input is not null));
            page = extension == Page ? path : page;
            files.Add(new ResultOutput(
                path, extension == Page ? stream => new CollectingWriter(
                    solutions => HtmlReport.Write(solutions[0], stream, title)) : ResultFile.Writers[extension]));
        }
    }

    /// <summary>Whether further results would go nowhere.</summary>
    public bool IsAbandoned => files.Count == 0 && console.IsAbandoned;

    /// <summary>Refuses a batch, before it is solved, if an output holds only one network.</summary>
    public void CheckBatch()
    {
        if (page is not null)
        {
            throw new UsageException($"--out {page}: A report shows one network, but the file holds several. Choose one with --network N.");
        }
    }

    public void Add(Solution solution, bool isInBatch)
    {
        count++;
        printer ??= isInBatch ? new BatchSummary(console.Text, count) : null;
        console.Write(() =>
        {
            if (printer is null)
            {
                new Summary(console.Text, solution, listsAll).Write();
            }

            printer?.Add(solution);
        });
        files.ForEach(file => file.Add(solution));
    }

    /// <summary>Completes every output with the results so far. Without any, files are left as they were.</summary>
    public void Finish(bool isComplete)
    {
        if (count == 0)
        {
            return;
        }

        console.Write(() => printer?.Finish());
        console.TryFlush();
        foreach (ResultOutput file in files)
        {
            _ = file.Commit();
            Terminal.Note(isComplete ? $"Wrote {file.Path}." : $"Wrote {file.Path} with the {Names.Count(count, "result")} so far.");
        }

        console.Flush();
    }

    public void Dispose()
    {
        files.ForEach(file => file.Dispose());
        printer?.Dispose();
        console.Dispose();
    }
}
