namespace CellMatch.Solvers.Exact;

/// <summary>What the search takes or leaves at one place of its order: a carrier, with a range of that carrier's options.</summary>
/// <param name="Carrier">The carrier that it switches on.</param>
/// <param name="FirstOption">Its first and heaviest option.</param>
/// <param name="EndOption">One past its last option.</param>
/// <param name="Unit">Items of one unit exclude each other, and stand together in the order.</param>
internal readonly record struct Item(int Carrier, int FirstOption, int EndOption, int Unit);

/// <summary>How a subproblem is divided into items.</summary>
internal enum Division
{
    HeavyUsersApart,

    /// <summary>Quicker where prices have already levelled the users' weights.</summary>
    ByCarrier,
}

/// <summary>
/// A subproblem divided into items, in the order of their carriers. Ordinarily an item is a whole carrier. But a heavy user is in reach
/// of many carriers, and the bound of every cut between them would count it on both sides. So each link of a heavy user becomes an
/// item of its own, and those items form one unit.
/// </summary>
internal sealed class Items
{
    /// <summary>Ordering takes memory with the square of the items, and the search recurses once for each.</summary>
    public const int Most = 1024;

    /// <summary>A user is heavy from this multiple of the middle user's weight.</summary>
    private const double HeavyMultiple = 1.5;

    private readonly Item[] items;

    private Items(Subproblem problem, ReadOnlySpan<double> userWeights, double heavyWeight, Scratch scratch)
    {
        items = scratch.Take<Item>(problem.OptionCount);
        int[] unitOfUser = scratch.Filled(problem.UserCount, -1);
        for (int carrier = 0; carrier < problem.CarrierCount; carrier++)
        {
            int option = problem.FirstOption(carrier);
            int end = problem.FirstOption(carrier + 1);
            for (; option < end && !userWeights.IsEmpty && userWeights[problem[option].User] >= heavyWeight; option++)
            {
                int user = problem[option].User;
                if (unitOfUser[user] < 0)
                {
                    unitOfUser[user] = UnitCount++;
                }

                items[Count++] = new Item(carrier, option, option + 1, unitOfUser[user]);
                SplitsCarriers = true;
            }

            if (option < end)
            {
                items[Count++] = new Item(carrier, option, end, UnitCount++);
            }
        }
    }

    public int Count { get; }

    public int UnitCount { get; }

    /// <summary>Whether some carrier is spread over several items.</summary>
    public bool SplitsCarriers { get; }

    public ReadOnlySpan<Item> All => items.AsSpan(0, Count);

    /// <summary>One item for each carrier that has options.</summary>
    public static Items ByCarrier(Subproblem problem, Scratch scratch) => new(problem, [], 0, scratch);

    /// <summary>Items with the heavy users' links apart, unless that makes too many.</summary>
    public static Items WithHeavyUsersApart(Subproblem problem, Scratch scratch)
    {
        // A user weighs what its heaviest option does.
        Span<double> userWeights = scratch.Filled(problem.UserCount, 0.0).AsSpan(0, problem.UserCount);
        for (int option = 0; option < problem.FirstOption(problem.CarrierCount); option++)
        {
            ref double weight = ref userWeights[problem[option].User];
            weight = double.MaxNative(weight, problem[option].Weight);
        }

        var items = new Items(problem, userWeights, HeavyWeight(problem, userWeights, scratch), scratch);
        return items.SplitsCarriers && items.Count > Most ? ByCarrier(problem, scratch) : items;
    }

    private static double HeavyWeight(Subproblem problem, ReadOnlySpan<double> userWeights, Scratch scratch)
    {
        // Where carriers must choose among users anyway and users are the scarcer side, all of them count as heavy.
        if ((problem.HasPowerControl || !problem.HasOneChannel) && problem.UserCount <= problem.CarrierCount)
        {
            return 0;
        }

        using Scratch.Loan loan = scratch.Lend();
        Span<double> weights = scratch.Take<double>(problem.UserCount).AsSpan(0, problem.UserCount);
        userWeights.CopyTo(weights);
        if (weights.IsEmpty || !weights.ContainsAnyExcept(weights[0]))
        {
            return double.PositiveInfinity;
        }

        weights.Sort();
        return HeavyMultiple * weights[weights.Length / 2];
    }
}
