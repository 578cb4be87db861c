namespace CellMatch.Solvers.Exact;

/// <summary>
/// The heaviest way to give every carrier of a set a user of its own, by shortest augmenting paths with prices (the Hungarian
/// method). Most carriers find a heaviest user free, which costs no search. Throughout, a carrier's profit and a user's price sum to
/// at least the weight of their lane, with equality on matched lanes, and a free user's price is 0.
/// </summary>
internal sealed class Matching(int mostCarriers, int userCount, Scratch scratch)
{
    private readonly UserState[] users = scratch.Take<UserState>(userCount);
    private readonly double[] profit = scratch.Take<double>(mostCarriers);

    /// <summary>The users that the present search has met: first those whose distance is final, then those that wait.</summary>
    private readonly int[] reached = scratch.Take<int>(userCount);
    private int reachedCount, settledCount;

    public long Steps { get; private set; }

    /// <summary>Writes each carrier's lane and returns their weight; -1 if some carrier must go without, or the run is interrupted.</summary>
    public double Solve(in Choices choices, Span<int> lanes, RunControl? control = null)
    {
        users.AsSpan(0, userCount).Fill(new UserState { Owner = -1 });
        Steps = userCount + (6 * choices.Places.Length);
        for (int carrier = 0; carrier < choices.Places.Length; carrier++)
        {
            if (!TakeFreeUser(choices, carrier, lanes) && (control is { IsInterrupted: true } || !Augment(choices, carrier, lanes)))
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

    private bool TakeFreeUser(in Choices choices, int carrier, Span<int> lanes)
    {
        int lane = choices.First(carrier);
        profit[carrier] = choices.Weights[lane];
        for (; lane >= 0 && choices.Weights[lane] == profit[carrier]; lane = choices.After(carrier, lane))
        {
            ref UserState user = ref users[choices.Users[lane]];
            if (user.Owner < 0)
            {
                user.Owner = carrier;
                lanes[carrier] = lane;
                return true;
            }
        }

        return false;
    }

    private bool Augment(in Choices choices, int root, Span<int> lanes)
    {
        int user = NearestFreeUser(choices, root);
        if (user < 0)
        {
            return false;
        }

        Reprice(root, users[user].Distance);
        while (true)
        {
            int carrier = users[user].FromCarrier;
            int givenUp = lanes[carrier];
            users[user].Owner = carrier;
            lanes[carrier] = users[user].FromLane;
            if (carrier == root)
            {
                return true;
            }

            user = choices.Users[givenUp];
        }
    }

    /// <summary>Dijkstra's search from a carrier, through matched users to their owners. -1 if it reaches no free user.</summary>
    private int NearestFreeUser(in Choices choices, int root)
    {
        reachedCount = 0;
        settledCount = 0;
        Relax(choices, root, root, 0);
        while (settledCount < reachedCount)
        {
            int user = SettleNearest();
            if (users[user].Owner < 0)
            {
                return user;
            }

            Relax(choices, root, users[user].Owner, users[user].Distance);
        }

        return -1;
    }

    private void Relax(in Choices choices, int root, int carrier, double distance)
    {
        for (int lane = choices.First(carrier); lane >= 0; lane = choices.After(carrier, lane))
        {
            ref UserState next = ref users[choices.Users[lane]];
            if (next.Search != root + 1)
            {
                next.Search = root + 1;
                next.Distance = double.PositiveInfinity;
                reached[reachedCount++] = choices.Users[lane];
            }

            double through = distance + Math.Max(0, profit[carrier] + next.Price - choices.Weights[lane]);
            if (through < next.Distance)
            {
                next.Distance = through;
                next.FromCarrier = carrier;
                next.FromLane = lane;
            }

            Steps += 4;
        }
    }

    /// <summary>Settles the nearest waiting user, a free one among equals.</summary>
    private int SettleNearest()
    {
        int best = settledCount;
        for (int i = settledCount + 1; i < reachedCount; i++)
        {
            ref UserState one = ref users[reached[i]];
            double least = users[reached[best]].Distance;
            if (one.Distance < least || (one.Distance == least && one.Owner < 0))
            {
                best = i;
            }
        }

        Steps += reachedCount - settledCount - 1;
        (reached[settledCount], reached[best]) = (reached[best], reached[settledCount]);
        return reached[settledCount++];
    }

    private void Reprice(int root, double distance)
    {
        profit[root] -= distance;
        foreach (int passed in reached.AsSpan(0, settledCount - 1))
        {
            users[passed].Price += distance - users[passed].Distance;
            profit[users[passed].Owner] -= distance - users[passed].Distance;
        }
    }

    /// <summary>The set's carriers by place, and their living lanes: at least one each, the heaviest first.</summary>
    internal readonly ref struct Choices(
        ReadOnlySpan<int> places, ReadOnlySpan<int> firstLane, ReadOnlySpan<ulong> alive, ReadOnlySpan<int> users, ReadOnlySpan<double> weights)
    {
        private readonly ReadOnlySpan<int> firstLane = firstLane;
        private readonly ReadOnlySpan<ulong> alive = alive;

        public ReadOnlySpan<int> Places { get; } = places;

        public ReadOnlySpan<int> Users { get; } = users;

        public ReadOnlySpan<double> Weights { get; } = weights;

        public int First(int carrier) => Bits.Next(alive, firstLane[Places[carrier]]);

        public int After(int carrier, int lane)
        {
            int next = Bits.Next(alive, lane + 1);
            return next < firstLane[Places[carrier] + 1] ? next : -1;
        }
    }

    private struct UserState
    {
        public int Owner, Search, FromCarrier, FromLane;
        public double Price, Distance;
    }
}
