namespace CellMatch.Frames.Goals;

/// <summary>The fewest whole slots that meet every demand.</summary>
internal sealed class ShortestGoal(FrameProblem problem) : Goal(FrameGoal.Shortest, problem)
{
    /// <summary>Beyond this a double no longer counts every slot.</summary>
    public const double MostTotalDemand = 1e15;

    /// <summary>
    /// Where every link gives 1, only whole throughputs exist and a demand is as good as the next whole number. Under rates it is eased by half of
    /// what the verifier grants, so that rates which sum to it on paper meet it.
    /// </summary>
    public override double[] Claims { get; } = problem.ByUser(user =>
    {
        double demand = problem.Network.Users[user].Demand;
        return problem.Rules.Rate is null ? Cover.WholeAtLeast(demand) : demand - (FrameVerifier.Allowance(demand, problem.BestRates[user]) / 2);
    });

    /// <summary>The fewest slots that can meet a user's claim.</summary>
    public double LeastSlotsOf(int user) => Cover.WholeAtLeast(Claims[user] / Problem.BestRates[user]);

    public override Plan Fit(Plan plan)
    {
        double[] lengths = Array.ConvertAll(plan.Lengths, Math.Floor);
        Cover.TopUp(Claims, plan.Columns, lengths, plan.Lengths, whole: true);
        Cover.Trim(Claims, plan.Columns, lengths, whole: true);
        return new Plan(plan.Columns, lengths);
    }

    public override double ValueOf(Plan plan) => plan.TotalLength;

    /// <summary>A frame must deliver the worth Σ price · demand, and no slot delivers more than the slot bound.</summary>
    public override double RawBoundOf(PriceBound prices) => Kernels.Dot(prices.Prices, Claims) / prices.SlotBound;

    public override double BoundOf(PriceBound prices) => RoundUp(RawBoundOf(prices));

    public override double BoundAtLength(double length) => RoundUp(length - ProofTolerance);

    public override double EnoughSlotBound(double worth) => worth / Math.Max(1, BoundAtLength(worth) - 1) * (1 - (100 * Rounding));

    /// <summary>The fewest whole slots that a fractional bound allows.</summary>
    public static double RoundUp(double bound) => Math.Ceiling(bound * (1 - Rounding));
}
