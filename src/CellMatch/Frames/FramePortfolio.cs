using CellMatch.Frames.Fair;
using CellMatch.Frames.Prices;
using CellMatch.Frames.Slots;

namespace CellMatch.Frames;

/// <summary>The subsolvers of each goal, in two lanes that run side by side. Local search is mostly in the first, and prices in the second.</summary>
internal static class FramePortfolio
{
    private static readonly Subsolver<FrameState>[][] Shortest =
    [
        [CoverSearch.Subsolver],
        [CliqueSubsets.Subsolver, FullColumnGeneration.Subsolver, UserCountBound.Subsolver],
    ];

    /// <summary>Where there is a master it finds the best frames, and so gets a lane to itself, unless a fair scheduler and its bound fill the other.</summary>
    private static readonly Subsolver<FrameState>[][] MaxMin =
    [
        [
            CoverSearch.Subsolver,
            FairScheduler.Subsolver,
            PartBound.Subsolver,
            CliqueSubsets.Subsolver.Where(state => state.HasMaster),
            HighPriceSubsets.Subsolver.Where(state => !state.SchedulesFairly),
            FullColumnGeneration.SecondCopy,
        ],
        [FullColumnGeneration.Subsolver, HighPriceSubsets.Subsolver.Where(state => state.SchedulesFairly), CliqueSubsets.Subsolver.Where(state => !state.HasMaster)],
    ];

    private static readonly Subsolver<FrameState>[][] Proportional =
    [
        [FairScheduler.Subsolver, SlotBySlot.Subsolver],
        [FullColumnGeneration.Subsolver, PartBound.Subsolver, GradientPrices.Subsolver],
    ];

    public static Subsolver<FrameState>[][] LanesOf(FrameGoal goal) => goal switch
    {
        FrameGoal.Shortest => Shortest,
        FrameGoal.MaxMin => MaxMin,
        _ => Proportional,
    };

    /// <summary>Improves the state's frame and bound until they meet or a limit ends the run.</summary>
    public static void Run(FrameState whole)
    {
        whole.Control.Report(whole.Best);
        Lane<FrameState>[] lanes = [.. LanesOf(whole.Options.Goal).Select((subsolvers, number) => new Lane<FrameState>(CopyFor(number), subsolvers))];
        try
        {
            ParallelLanes.Run(lanes, whole, whole.Options.Solve.Threads, (state, other) => state.Best.Absorb(other.Best));
        }
        finally
        {
            Array.ForEach(lanes, lane => lane.Dispose());
        }

        FrameState CopyFor(int number) => new(number, whole.Best.Copy(), whole.Start, whole.Options, whole.Control.ForLane());
    }
}
