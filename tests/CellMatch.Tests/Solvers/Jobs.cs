using CellMatch.Solvers;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Tests.Solvers;

/// <summary>What the portfolio would hand to its searches and bounds, for tests that step one by itself.</summary>
internal static class Jobs
{
    public static (Job Job, SolveState State) Prepare(Network network, Rules rules, Assignment[]? start = null, Sizes? sizes = null)
    {
        var options = new SolveOptions { Rules = rules, TimeLimit = null, Threads = 1 };
        var job = new Job(Presolve.Run(network, rules), options, options.Start(default), new Scratch());
        var state = new SolveState(job, Tactics.Prove | Tactics.Improve, sizes ?? new Sizes());
        state.Best.Offer(start ?? []);
        _ = LinkPruner.Subsolver.Run(state).Concat(SolveState.Neighbours.Run(state)).Count();
        return (job, state);
    }

    /// <summary>Runs a subsolver by itself, and yields the last bound that it has stated after each task.</summary>
    public static IEnumerable<double> StatedBounds(Subsolver<SolveState> subsolver, SolveState state)
    {
        state.Best.LastStatedBound = null;
        return subsolver.Run(state).Select(_ => state.Best.LastStatedBound ?? double.PositiveInfinity);
    }
}
