using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers;

/// <summary>The buffers of one solve. Each thread keeps one for small networks, where allocating them would cost more than solving.</summary>
internal sealed class Workspace : IDisposable
{
    private const int MostGainsToKeep = 1 << 14;

    [ThreadStatic]
    private static Workspace? idle;
    private bool keep;

    private Workspace()
    {
    }

    public LinkTable Table { get; } = new();

    public GreedyFill Greedy => field ??= new();

    public FewLinksSearch FewLinks => field ??= new();

    public SubproblemSolver Exact => field ??= new();

    public static Workspace For(Network network)
    {
        if (network.Gains.EntryCount + (long)network.Gains.UserCount + network.Gains.CellCount > MostGainsToKeep)
        {
            return new Workspace();
        }

        Workspace workspace = idle ?? new Workspace { keep = true };
        idle = null;
        return workspace;
    }

    public void Dispose()
    {
        if (keep)
        {
            idle = this;
        }
    }
}
