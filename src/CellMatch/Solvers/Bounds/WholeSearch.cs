using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Prices;

namespace CellMatch.Solvers.Bounds;

/// <summary>
/// Searches the whole <see cref="Remainder"/> along new orders each time and with a growing budget. It has no bound until it has the
/// optimum. Without prices on guards, it makes few long tries on one channel and scouts for their orders.
/// </summary>
internal sealed class WholeSearch(SolveState state, Remainder remainder, Sizes sizes) : IBound
{
    public const int Searches = 2;

    /// <summary>Beyond this many slots a search of the whole is hopeless.</summary>
    private const int MostSlots = 400;
    private const double Growth = 1.6, GrowthWithScouts = 2.5;
    private const int FirstBudgetInClusterBudgets = 10, ScoutedBudgetInClusterBudgets = 50;

    /// <summary>A scouted try gets at least this share of what the prices have taken. A shorter one would hardly prove what they did not.</summary>
    private const double ShareOfPrices = 0.5;

    private readonly Crew<Scratch> crew = new(state.Job.Options.Threads, () => new Scratch());
    private double budget = FirstBudgetInClusterBudgets * sizes.ClusterSteps;
    private long moves;

    public static Subsolver<SolveState> Subsolver { get; } = new("whole-search", Role.Bound, state => state.Lower(new WholeSearch(state, state.Remainder!, state.Sizes)))
    {
        Applies = state => Suits(state, state.Remainder!),
        RestartCount = state => state.Simplifications,
        Cost = state => state.IsPricing ? 2 : 1,
    };

    public double Bound { get; private set; } = double.PositiveInfinity;

    public bool IsExhausted { get; private set; }

    public static bool Suits(SolveState state, Remainder remainder) => remainder.Cells.Length * state.Table.Channels is > 0 and <= MostSlots && !state.Table.Rules.PowerControl;

    public long Step()
    {
        Slot[] slots = Slot.Every(remainder.Cells, state.Table.Channels);
        SlotPrices? slotPrices = state.GuardPrices?.Invoke(slots);
        bool mayScout = slotPrices is null && state.Table.Rules is { Channels: 1, Rate: null };
        budget = mayScout && moves == 0 ? Math.Max(budget, ShareOfPrices * state.SimplifyingSteps) : budget;
        bool scouts = mayScout && budget >= ScoutedBudgetInClusterBudgets * sizes.ClusterSteps;
        moves++;
        var union = new UnionSearch(slots, Searches, (long)Math.Min(budget, state.Control.StepsLeft / Searches), state.Job.Options.Seed, -moves)
        {
            Weights = remainder.Weights,
            Prices = slotPrices,
            Scouts = scouts,
            Division = moves % 2 == 0 ? Division.BySlot : Division.HeavyUsersApart,
        };
        union.Race(crew, state.Job, state.Incumbent);
        if (union.Merged is { } whole)
        {
            Bound = Math.Max(whole.Bound, slotPrices?.ToBeat ?? 0);
            IsExhausted = true;
        }

        budget *= scouts ? GrowthWithScouts : Growth;
        return union.Steps;
    }
}
