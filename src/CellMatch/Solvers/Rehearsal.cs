using System.Diagnostics;
using System.Runtime;

namespace CellMatch.Solvers;

/// <summary>Solves whose only purpose is to have the runtime compile and optimise what later ones will run.</summary>
internal static class Rehearsal
{
    /// <summary>The runtime optimises a method after some calls and a pause of a tenth of a second, so a round outlasts that.</summary>
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(0.25), Longest = TimeSpan.FromSeconds(5);

    /// <summary>Each solve does up to this much work, or this many times what its time limit allows.</summary>
    private const double MostWork = 50_000, WorkInLimits = 2;

    /// <summary>Work limits reach the code that a time limit would, however slowly it runs at first.</summary>
    public static void Run(Network network, SolveOptions options)
    {
        double work = Math.Min(options.WorkLimit ?? MostWork, Math.Min(WorkInLimits * options.TimeLimit?.TotalMicroseconds ?? MostWork, MostWork));
        SolveOptions asked = options with { Progress = null, WorkLimit = 1 + (long)work };
        SolveOptions untimed = asked with { TimeLimit = Longest };
        var clock = Stopwatch.StartNew();
        for (long compiled = -1; compiled != JitInfo.GetCompiledMethodCount() && clock.Elapsed < Longest;)
        {
            compiled = JitInfo.GetCompiledMethodCount();
            for (TimeSpan end = clock.Elapsed + Round; clock.Elapsed < end;)
            {
                Solution first = Solver.Solve(network, untimed);
                _ = Solver.Solve(network, asked);
                _ = Solver.Solve(Rebuilt(network), asked with { StartFrom = first.AsStart() }).Start!.Changes;
            }
        }
    }

    /// <summary>The same network, made as a controller makes its next.</summary>
    private static Network Rebuilt(Network network)
    {
        GainMatrix gains = network.Gains;
        gains = gains.UserCount == 0 ? gains : gains.WithUser(0, [.. Enumerable.Range(0, gains.CellCount).Select(cell => gains[0, cell])]);
        return network.WithGains(gains).WithUserWeights(network.UserWeight);
    }
}
