namespace CellMatch.Solvers.Exact;

/// <summary>
/// The heaviest way to give every slot of a set a user of its own, by shortest augmenting paths with prices (the Hungarian
/// method). Most slots find a heaviest user free, which costs no search.
/// </summary>
internal sealed class Matching
{
    private UserState[] users = [];
    private double[] profit = [];
    private int[] reached = [];

    public long Steps { get; private set; }

    /// <summary>Writes each slot's lane and returns their weight; -1 if some slot must go without.</summary>
    public double Solve(in Choices choices, Span<int> lanes)
    {
        _ = Buffers.Filled(ref users, choices.UserCount, new UserState { Owner = -1 });
        _ = Buffers.Fit(ref profit, choices.Places.Length);
        _ = Buffers.Fit(ref reached, choices.UserCount);
        Steps = choices.UserCount + (6 * choices.Places.Length);
        for (int slot = 0; slot < choices.Places.Length; slot++)
        {
            if (!TakeFreeUser(choices, slot, lanes) && !Augment(choices, slot, lanes))
            {
                return -1;
            }
        }

        double total = 0;
        foreach (int lane in lanes[..choices.Places.Length])
        {
            total += choices.Weights[lane];
        }

        return total;
    }

    // Throughout, profit[slot] + price[user] ≥ weight, with equality on matched lanes, and a free user's price is 0.
    private bool TakeFreeUser(in Choices choices, int slot, Span<int> lanes)
    {
        int lane = choices.First(slot);
        for (profit[slot] = choices.Weights[lane]; lane >= 0 && choices.Weights[lane] == profit[slot]; lane = choices.After(slot, lane))
        {
            if (users[choices.Users[lane]].Owner < 0)
            {
                (users[choices.Users[lane]].Owner, lanes[slot]) = (slot, lane);
                return true;
            }
        }

        return false;
    }

    private bool Augment(in Choices choices, int root, Span<int> lanes)
    {
        // reached[..settled] are final, and reached[settled..count] are waiting.
        int count = 0, settled = 0, user;
        double distance = 0;
        for (int slot = root; ; slot = users[user].Owner)
        {
            for (int lane = choices.First(slot); lane >= 0; lane = choices.After(slot, lane), Steps += 4)
            {
                ref UserState next = ref users[choices.Users[lane]];
                double through = distance + Math.Max(0, profit[slot] + next.Price - choices.Weights[lane]);
                if (next.Search != root + 1)
                {
                    (next.Search, next.Distance, reached[count++]) = (root + 1, double.PositiveInfinity, choices.Users[lane]);
                }

                if (through < next.Distance)
                {
                    (next.Distance, next.FromSlot, next.FromLane) = (through, slot, lane);
                }
            }

            if (settled == count)
            {
                return false;
            }

            user = SettleNearest(settled++, count);
            distance = users[user].Distance;
            if (users[user].Owner < 0)
            {
                break;
            }
        }

        profit[root] -= distance;
        foreach (int passed in reached.AsSpan(0, settled - 1))
        {
            users[passed].Price += distance - users[passed].Distance;
            profit[users[passed].Owner] -= distance - users[passed].Distance;
        }

        for (int slot = -1; slot != root;)
        {
            slot = users[user].Owner = users[user].FromSlot;
            (lanes[slot], user) = (users[user].FromLane, slot == root ? -1 : choices.Users[lanes[slot]]);
        }

        return true;
    }

    /// <summary>Moves the nearest waiting user, a free one among equals, to the front of those waiting.</summary>
    private int SettleNearest(int settled, int count)
    {
        int best = settled;
        for (int i = settled + 1; i < count; i++, Steps++)
        {
            ref UserState one = ref users[reached[i]], other = ref users[reached[best]];
            best = one.Distance < other.Distance || (one.Distance == other.Distance && one.Owner < 0) ? i : best;
        }

        (reached[settled], reached[best]) = (reached[best], reached[settled]);
        return reached[settled];
    }

    /// <summary>The set's slots by place, and their living lanes: at least one each, the heaviest first.</summary>
    internal readonly ref struct Choices(
        ReadOnlySpan<int> places, ReadOnlySpan<int> firstLane, ReadOnlySpan<ulong> alive, ReadOnlySpan<int> users, ReadOnlySpan<double> weights, int userCount)
    {
        private readonly ReadOnlySpan<int> firstLane = firstLane;
        private readonly ReadOnlySpan<ulong> alive = alive;

        public ReadOnlySpan<int> Places { get; } = places;

        public ReadOnlySpan<int> Users { get; } = users;

        public ReadOnlySpan<double> Weights { get; } = weights;

        public int UserCount { get; } = userCount;

        public int First(int slot) => Bits.Next(alive, firstLane[Places[slot]]);

        public int After(int slot, int lane) => Bits.Next(alive, lane + 1) is int next && next < firstLane[Places[slot] + 1] ? next : -1;
    }

    private struct UserState
    {
        public int Owner, Search, FromSlot, FromLane;
        public double Price, Distance;
    }
}
