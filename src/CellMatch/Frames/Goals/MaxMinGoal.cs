namespace CellMatch.Frames.Goals;

/// <summary>The largest least throughput per demand: the reciprocal of the shortest frame whose lengths need not be whole.</summary>
internal sealed class MaxMinGoal(FrameProblem problem) : Goal(FrameGoal.MaxMin, problem)
{
    public override double[] Claims { get; } = problem.ByUser(user => problem.Network.Users[user].Demand);

    public override double ValueOf(double[] throughputs) => Problem.Users.Min(user => throughputs[user] / Claims[user]);

    /// <summary>A frame of value v delivers the worth v · Σ price · demand in unit time, and no slot delivers more than the slot bound.</summary>
    public override double RawBoundOf(DualBound prices) => prices.SlotBound / Kernels.Dot(prices.Prices, Claims) * (1 + Rounding);
}
