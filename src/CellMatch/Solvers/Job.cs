using CellMatch.Solvers.Links;

namespace CellMatch.Solvers;

/// <summary>What an algorithm is given: a presolved network that is not in outage, the options, the limits, and the calling thread's scratch.</summary>
internal readonly record struct Job(LinkTable Table, SolveOptions Options, RunControl Control, Scratch Scratch)
{
    public Network Network => Table.Network;

    /// <summary>A feasible answer of the table's links that a long search may start from.</summary>
    public Assignment[]? Start { get; init; }

    /// <summary>Whether <see cref="Start"/> comes from annealing, and so is good enough to stand if the time ends at once.</summary>
    public bool IsAnnealed { get; init; }

    /// <summary>Whether a caller waits for a good answer that annealing has yet to give. A solve within another one wants only what its limit allows.</summary>
    public bool AwaitsAnnealing { get; init; }

    /// <summary>What a baseline's answer goes through for the sake of the caller's start, and so must before it is compared with ours; null without a start.</summary>
    public Func<Assignment[], Assignment[]>? Tidy { get; init; }

    /// <summary>Answers worth no more than this are of no interest, so a search may end once its bound is down to it.</summary>
    public double Cutoff { get; init; }

    /// <summary>Whether a bound short of a proof is of no use, so that one long search is better than several.</summary>
    public bool WantsProof { get; init; }

    /// <summary>
    /// Ends a stage that leaves hundreds of megabytes behind on a huge network. The runtime would put the next stage's arrays on top of those, since it
    /// collects the less often the larger the heap is.
    /// </summary>
    public static void FreeMemory(Network network, RunControl control)
    {
        const int LeastGains = 4_000_000;
        if (network.Gains.EntryCount > LeastGains && !control.IsInterrupted)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    public static Scratch ScratchFor(Network network) => Scratch.For(network.Gains.EntryCount + (long)network.Gains.UserCount + network.Gains.CellCount);
}
