namespace CellMatch.Cli.Solving;

/// <summary>
/// Has the runtime load and compile what a solve will run, on another core while this one reads the command line and the file.
/// That shortens the start, and keeps it out of the first network's <c>solve_seconds</c> and time limit.
/// </summary>
internal sealed class WarmUp
{
    /// <summary>Up to about this many cells a solve ends in the direct search, and needs none of the code for long solves.</summary>
    private const int MostCellsOfSmall = 32;

    /// <summary>Loading the code of a long solve takes tens of milliseconds, so under a shorter limit than this the first network is solved once unseen.</summary>
    private const double ShortLimitSeconds = 0.2;

    /// <summary>That solve does this many times the work that the limit allows, unless the network has more gains than the second number.</summary>
    private const int WorkInLimits = 2, MostGainsToRehearse = 2_000_000;

    private SolveOptions? unrehearsed;
    private Thread small;
    private Thread all;

    /// <summary>Begins with what most solves need, before their options are known.</summary>
    /// <param name="asJson">Whether the result will probably be printed as JSON, and not as a summary.</param>
    public WarmUp(bool asJson) => all = small = After(null, () => Rehearsal.OfSmall(new SolveOptions(), asJson ? Rehearsal.PrintJson : Rehearsal.PrintSummary));

    /// <summary>All of it, on this thread.</summary>
    public static void Run(SolveOptions options)
    {
        Rehearsal.OfSmall(options);
        Rehearsal.OfLarger(options);
    }

    /// <summary>Goes on to what these options need.</summary>
    public void Continue(SolveOptions options)
    {
        bool isCovered = (options.Algorithm == Algorithm.Auto || options.Algorithm == Algorithm.Exact)
            && options.Rules is { PowerControl: false, Reliability: null, Channels: 1, Rate: null };
        if (!isCovered)
        {
            small = After(small, () => Rehearsal.OfSmall(options));
        }

        all = After(small, () => Rehearsal.OfLarger(options));
        unrehearsed = options.TimeLimit?.TotalSeconds is > 0 and < ShortLimitSeconds ? options : null;
    }

    /// <summary>Waits until what this network needs is ready.</summary>
    public void WaitFor(Network network, bool isInBatch, Start? start = null)
    {
        (isInBatch || network.Cells.Length > MostCellsOfSmall ? all : small).Join();
        if (unrehearsed is { TimeLimit: TimeSpan limit } options && network.Gains.EntryCount <= MostGainsToRehearse)
        {
            unrehearsed = null;
            Rehearsal.Of(network, options with { StartFrom = start }, work: 1 + (long)(WorkInLimits * limit.TotalMicroseconds));
        }
    }

    // The thread pool takes longer to start than a small solve does to finish.
    private static Thread After(Thread? earlier, Action work)
    {
        var thread = new Thread(() =>
        {
            earlier?.Join();
            work();
        });
        thread.IsBackground = true;
        thread.Start();
        return thread;
    }
}
