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
        return problem.Rules.Rate is null ? SlotLengths.WholeAtLeast(demand) : demand - (FrameVerifier.Allowance(demand, problem.BestRates[user]) / 2);
    });

    /// <summary>The fewest slots that can meet a user's claim.</summary>
    public double LeastSlotsOf(int user) => SlotLengths.WholeAtLeast(Claims[user] / Problem.BestRates[user]);

    public override Draft Fit(Draft draft)
    {
        double[] lengths = Array.ConvertAll(draft.Lengths, Math.Floor);
        SlotLengths.TopUp(Claims, draft.Columns, lengths, draft.Lengths, whole: true);
        SlotLengths.Trim(Claims, draft.Columns, lengths, whole: true);
        return new Draft(draft.Columns, lengths);
    }

    public override double ValueOf(Draft draft) => draft.TotalLength;

    public override double ValueOf(double[] throughputs) => Problem.Users.Max(user => Claims[user] / throughputs[user]);

    /// <summary>A frame must deliver the worth Σ price · demand, and no slot delivers more than the slot bound.</summary>
    public override double RawBoundOf(DualBound prices) => Kernels.Dot(prices.Prices, Claims) / prices.SlotBound;

    public override double BoundOf(DualBound prices) => RoundUp(RawBoundOf(prices));

    public override double BoundAtLength(double length) => RoundUp(length - ProofTolerance);

    public override double EnoughSlotBound(double worth) => worth / Math.Max(1, BoundAtLength(worth) - 1) * (1 - (100 * Rounding));

    /// <summary>The fewest whole slots that a fractional bound allows.</summary>
    public static double RoundUp(double bound) => Math.Ceiling(bound * (1 - Rounding));
}
