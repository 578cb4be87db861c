namespace CellMatch.Frames.Slots;

/// <summary>Improves a large proportional frame by rebuilding one slot after another. When a pass gains little, the slots are halved for a finer frame.</summary>
internal static class SlotBySlot
{
    private const int MostSlots = 256, MostActiveLinks = 1_000_000;
    private const double LittleGain = 0.005;

    /// <summary>A draft is offered after this many times the work that offering takes.</summary>
    private const int OfferingStepsEachActiveLink = 50, WorkEachOffer = 5;

    public static Subsolver<FrameState> Subsolver { get; } = new("slot-by-slot", Role.Search, Run) { Applies = state => !state.IsSmall && !state.SchedulesFairly };

    private static IEnumerable<Turn> Run(FrameState state)
    {
        BestFrame best = state.Best;
        var search = new SharingSearch(state.Problem, best.Draft, best.Goal.Claims, new double[state.Problem.UserCount]);
        double gain;
        bool wasHalved;
        do
        {
            double before = best.Goal.ValueOf(search.Draft);
            long sinceOffer = 0, offering = OfferingStepsEachActiveLink * search.ActiveLinks;

            // The first frame's last slots are the emptiest, and so gain most.
            foreach (long steps in Enumerable.Range(0, search.SlotCount).Reverse().SelectMany(search.Rebuild))
            {
                sinceOffer += steps;
                if (sinceOffer > WorkEachOffer * offering)
                {
                    best.Offer(search.Draft);
                    sinceOffer = 0;
                    yield return offering;
                }

                yield return steps;
            }

            best.Offer(search.Draft);
            gain = (best.Goal.ValueOf(search.Draft) / before) - 1;
            wasHalved = gain < LittleGain && 2 * search.SlotCount <= MostSlots && 2 * search.ActiveLinks <= MostActiveLinks;
            if (wasHalved)
            {
                search.Halve();
            }
        }
        while (wasHalved || gain > Goals.Goal.ProofTolerance);
    }
}
