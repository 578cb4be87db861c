using CellMatch.Formats;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Commands;

/// <summary>The fields that slots and frames both have for each network.</summary>
internal sealed class SummaryFields(Reply reply, Algorithm algorithm)
{
    /// <summary>Room for the longest of <see cref="ResultWords"/>' reasons.</summary>
    public const int ReasonWidth = 24;

    private static readonly int StatusWidth = ResultWords.Of(SolveStatus.Infeasible).Length;

    private readonly Action<int, string> setStatus = reply.Words("status", StatusWidth);
    private readonly Action<int, string> setAlgorithm = reply.Words("algorithm", algorithm.Name.Length);
    private readonly double[] objectives = reply.Reals("objective", 0);
    private readonly double[] bounds = reply.Reals("bound", 0);
    private readonly double[] gaps = reply.Reals("gap", 0);
    private readonly long[] served = reply.Integers("served", 0);
    private readonly double[] seconds = reply.Reals("solve_seconds", 0);

    /// <summary>The rate model in one line of text, if there is one.</summary>
    public static void AddRates(Reply reply, Rules rules)
    {
        if (rules.Rate is not null)
        {
            reply.Text(RuleWords.RateKey, RuleWords.Of(rules.Rate));
        }
    }

    public void Set(int network, Solution solution) =>
        Set(network, solution.Status, solution.Objective, solution.Bound, solution.Gap, solution.Served, solution.SolveSeconds);

    public void Set(int network, Frame frame) => Set(network, frame.Status, frame.Objective, frame.Bound, frame.Gap, frame.Users.Count, frame.SolveSeconds);

    private void Set(int network, SolveStatus status, double objective, double bound, double gap, int users, double solveSeconds)
    {
        setStatus(network, ResultWords.Of(status));
        setAlgorithm(network, algorithm.Name);
        objectives[network] = objective;
        bounds[network] = bound;
        gaps[network] = gap;
        served[network] = users;
        seconds[network] = solveSeconds;
    }
}
