using CellMatch.Frames.Goals;
using CellMatch.Solvers.Annealing;

namespace CellMatch.Frames.Fair;

/// <summary>
/// What some slots of equal length give each user, and the weights that a fair scheduler would set after them. Under <c>proportional</c> a weight
/// is the user's claim over its throughput. Under <c>max-min</c> it falls with a high power of the throughput.
/// </summary>
/// <param name="goal">A goal of shares.</param>
internal sealed class FairWeights(Goal goal)
{
    /// <summary>A user without a slot counts as having this share of its best rate, which keeps its utility finite.</summary>
    private const double LeastShare = 1e-3;

    private readonly FrameProblem problem = goal.Problem;
    private readonly double[] claims = goal.Claims;
    private readonly bool isMaxMin = goal is MaxMinGoal;

    // By user: the sum of its rates over the slots, its rate in the last slot that served it, and its weight.
    private readonly double[] got = new double[goal.Problem.UserCount];
    private readonly double[] usualRate = Array.ConvertAll(goal.Problem.BestRates, rate => goal.Problem.Rules.Rate is null ? 1 : rate / 4);
    private readonly double[] weights = new double[goal.Problem.UserCount];

    /// <summary>Under <c>max-min</c>, the sum of rates per claim that has a utility of -1. It follows the least, so that utilities stay within range.</summary>
    private double reference = 1;

    /// <summary>Under <c>max-min</c>, a user with half the throughput of another weighs 2 to this power times as much. Finer slots allow more.</summary>
    public int Steepness { get; set; } = 2;

    /// <summary>The number of users that no slot serves.</summary>
    public int Unserved => problem.Users.Count(user => got[user] <= 0);

    /// <summary>The goal's value if there are this many slots.</summary>
    public double ValueOver(double slots) => goal.ValueOf(problem.ByUser(user => Eased(user) / slots));

    /// <summary>By user: the slope of its utility halfway through a further slot. The array is good until the next call.</summary>
    public double[] Weigh(Pacer pacer)
    {
        double heaviest = 0;
        foreach (int user in problem.Users)
        {
            weights[user] = claims[user] / (Eased(user) + (usualRate[user] / 2));
            heaviest = double.MaxNative(heaviest, weights[user]);
        }

        reference = 1 / heaviest;
        foreach (int user in isMaxMin ? problem.Users : [])
        {
            weights[user] = Power(reference * weights[user], Steepness) / claims[user];
        }

        pacer.Count((isMaxMin ? 6L : 2L) * weights.Length);
        return weights;
    }

    /// <summary>Adds a slot's rates, or with a sign of -1 takes them away.</summary>
    public void Add(ReadOnlySpan<ServedLink> slot, int sign = 1)
    {
        foreach (ServedLink link in slot)
        {
            got[link.User] += sign * link.Rate;
            usualRate[link.User] = link.Rate;
        }
    }

    /// <summary>What a further slot would add to the sum of the utilities. Gains compare only between two calls of <see cref="Weigh"/>.</summary>
    public double GainOf(ReadOnlySpan<ServedLink> slot)
    {
        double gain = 0;
        foreach (ServedLink link in slot)
        {
            double before = Eased(link.User);
            gain += isMaxMin ? Shortfall(link.User, before) - Shortfall(link.User, before + link.Rate) : claims[link.User] * Math.Log(1 + (link.Rate / before));
        }

        return gain;
    }

    /// <summary>Counts every slot so far this many times.</summary>
    public void Scale(double factor)
    {
        foreach (ref double sum in got.AsSpan())
        {
            sum *= factor;
        }
    }

    private static double Power(double value, int exponent)
    {
        double result = 1;
        for (; exponent > 0; exponent /= 2, value *= value)
        {
            result *= exponent % 2 == 1 ? value : 1;
        }

        return result;
    }

    private double Eased(int user) => double.MaxNative(0, got[user]) + (LeastShare * problem.BestRates[user]);

    private double Shortfall(int user, double sum) => Power(reference * claims[user] / sum, Steepness - 1);
}
