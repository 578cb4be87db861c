namespace CellMatch.Solvers.Exact;

/// <summary>
/// A subproblem's options laid out in the order of the search, one lane each: the items' first, then the requirements'. The lanes of
/// one place are adjacent, and in a mask of places the bit of the last one stands for them all.
/// </summary>
internal sealed class Lanes
{
    public const int PerWord = Kernels.LanesPerWord;

    public Lanes(Subproblem problem, ReadOnlySpan<Item> items, Scratch scratch)
    {
        ItemCount = items.Length;
        PlaceCount = items.Length + problem.GroupCount - problem.CarrierCount;
        Words = (problem.OptionCount + PerWord - 1) / PerWord;
        GroupAt = scratch.Take<int>(PlaceCount);
        First = scratch.Take<int>(PlaceCount + 1);
        Option = scratch.Take<int>(problem.OptionCount);
        Place = scratch.Take<int>(problem.OptionCount);
        User = scratch.Take<int>(problem.OptionCount);
        Weight = scratch.Take<double>(problem.OptionCount);
        int lane = 0;
        for (int place = 0; place < PlaceCount; place++)
        {
            Item item = place < ItemCount ? items[place] : Requirement(problem, problem.CarrierCount + place - ItemCount);
            GroupAt[place] = item.Carrier;
            First[place] = lane;
            for (int option = item.FirstOption; option < item.EndOption; option++)
            {
                Option[lane] = option;
                Place[lane] = place;
                User[lane] = problem[option].User;
                Weight[lane] = problem[option].Weight;
                lane++;
            }
        }

        First[PlaceCount] = lane;
    }

    public int ItemCount { get; }

    /// <summary>The items and the requirements.</summary>
    public int PlaceCount { get; }

    /// <summary>The length of a mask of lanes.</summary>
    public int Words { get; }

    /// <summary>By place: the carrier or requirement.</summary>
    public int[] GroupAt { get; }

    /// <summary>Place p owns the lanes from <c>First[p]</c> up to <c>First[p + 1]</c>, the heaviest first.</summary>
    public int[] First { get; }

    // By lane.
    public int[] Option { get; }

    public int[] Place { get; }

    public int[] User { get; }

    public double[] Weight { get; }

    public int Last(int place) => First[place + 1] - 1;

    private static Item Requirement(Subproblem problem, int group) => new(group, problem.FirstOption(group), problem.FirstOption(group + 1), -1);
}
