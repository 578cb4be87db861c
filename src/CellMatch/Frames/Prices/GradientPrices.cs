namespace CellMatch.Frames.Prices;

/// <summary>
/// Bounds on a proportional frame that is too large for a master. Each user's price is its weight over its throughput in the best frame,
/// which is the gradient of the objective. Any prices give a valid bound, and at the optimum these give the tightest.
/// </summary>
internal static class GradientPrices
{
    private const long FirstEffort = 100_000_000;

    public static Subsolver<FrameState> Subsolver { get; } = new("gradient-prices", Role.Bound, Run) { Applies = state => !state.HasMaster && !state.SchedulesFairly };

    private static IEnumerable<Turn> Run(FrameState state)
    {
        var pricer = new SlotPricer(state.Problem, state.Options.Solve, state.Control);
        Draft? seen = null;
        for (long effort = FirstEffort; state.Best.Draft != seen; effort *= 2)
        {
            seen = state.Best.Draft;
            double[] got = seen.Throughputs(state.Problem.UserCount);
            double[] prices = state.Problem.ByUser(user => state.Goal.Claims[user] / got[user]);
            long allowed = Math.Min(effort, state.Control.StepsLeft);
            PricedSlot priced = pricer.Price(prices, allowed);
            state.Best.Offer(new DualBound(prices, priced.Bound));

            // Counting the whole effort lets the search find a better frame before the next prices are taken.
            yield return Math.Max(priced.Steps, allowed);
        }
    }
}
