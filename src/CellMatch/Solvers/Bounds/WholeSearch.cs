using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Bounds;

/// <summary>
/// Searches the whole <see cref="Remainder"/> once the Lagrangian relaxation has ruled links out or priced the guards,
/// along new orders each time and with a growing budget. It has no bound until it has the optimum.
/// Without prices on guards, it makes few long tries and picks their orders from a sample.
/// </summary>
internal static class WholeSearch
{
    private const int Searches = 2;

    /// <summary>Beyond this many carriers a search of the whole is hopeless.</summary>
    private const int MostCarriers = 400;
    private const double Growth = 1.6, GrowthWithSampling = 2.5;
    private const int FirstBudgetInClusterBudgets = 10, SamplingBudgetInClusterBudgets = 50;

    /// <summary>It gets this share of the work of the methods that may still make it easier. After a long try along a sampled order, the next seldom succeeds.</summary>
    private const double Share = 0.5, ShareWithSampling = 0.15;

    public static Subsolver<SolveState> Subsolver { get; } = new("whole-search", Role.Bound, Run)
    {
        Applies = state => state.Remainder?.Cells.Length * state.Table.Channels is > 0 and <= MostCarriers && !state.Table.Rules.PowerControl,
        RestartCount = state => state.Simplifications,
    };

    private static IEnumerable<Turn> Run(SolveState state)
    {
        Remainder remainder = state.Remainder!;
        var crew = new Crew<Scratch>(state.Job.Options.Threads, () => new Scratch());
        double budget = FirstBudgetInClusterBudgets * state.Sizes.ClusterSteps;
        for (long attempt = 1; ; attempt++)
        {
            Carrier[] carriers = Carrier.Every(remainder.Cells, state.Table.Channels);
            CarrierPrices? prices = state.GuardPrices?.Invoke(carriers);
            bool maySample = prices is null && state.Table.Rules is { Channels: 1, Rate: null };
            budget = maySample && attempt == 1 ? Math.Max(budget, state.StepsForWholeSearch) : budget;
            var union = new UnionSearch(carriers, Searches, (long)Math.Min(budget, state.Control.StepsLeft / Searches), state.Job.Options.Seed, -attempt)
            {
                Weights = remainder.Weights,
                ToBeat = state.ToBeat,
                Prices = prices,
                SamplesOrders = maySample && budget >= SamplingBudgetInClusterBudgets * state.Sizes.ClusterSteps,
                Division = attempt % 2 == 0 ? Division.ByCarrier : Division.HeavyUsersApart,
            };
            union.Race(crew, state.Job, state.Incumbent);
            if (union.Merged is { } whole)
            {
                // Under prices only sets above their value to beat are found.
                state.BoundRemainder(Math.Max(whole.Bound, prices?.ToBeat ?? 0));
                yield return union.Steps;
                yield break;
            }

            budget *= union.SamplesOrders ? GrowthWithSampling : Growth;
            yield return new Turn(union.Steps) { Share = union.SamplesOrders ? ShareWithSampling : Share };
        }
    }
}
