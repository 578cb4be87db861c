namespace CellMatch.Solvers.Exact;

/// <summary>
/// The heaviest matching at each level of a search. Switching a carrier on only kills lanes. So if every carrier keeps a lane of the
/// weight it had and the new one gets its heaviest, the matching is again the heaviest, and that spares most of the work.
/// </summary>
internal sealed class LevelMatching(Subproblem problem, Lanes lanes, Scratch scratch)
{
    private readonly Matching matching = new(problem.CarrierCount, problem.UserCount, scratch);
    private readonly int[] matched = scratch.Take<int>((problem.CarrierCount + 1) * problem.CarrierCount);

    /// <summary>By user: the number of the last repair that gave it a carrier.</summary>
    private readonly long[] takenIn = scratch.Filled(problem.UserCount, 0L);
    private long repairs;

    public long Steps { get; private set; }

    /// <summary>The lane of each carrier of a level's set, in the order of adding.</summary>
    public Span<int> LanesAt(int level) => matched.AsSpan(level * problem.CarrierCount, level);

    /// <summary>The value of a set that is the last level's and one more; -1 if some carrier must go without a user.</summary>
    public double Extend(ReadOnlySpan<int> places, ReadOnlySpan<ulong> alive, double valueBefore)
    {
        var choices = new Matching.Choices(places, lanes.First, alive, lanes.User, lanes.Weight);
        Span<int> chosen = LanesAt(places.Length);
        LanesAt(places.Length - 1).CopyTo(chosen);
        chosen[^1] = choices.First(places.Length - 1);
        Steps += 10 + (3 * places.Length);
        return TryRepair(choices, chosen, alive) ? valueBefore + lanes.Weight[chosen[^1]] : Solve(places, alive);
    }

    /// <summary>The value of a set, from nothing; -1 if some carrier must go without a user.</summary>
    public double Solve(ReadOnlySpan<int> places, ReadOnlySpan<ulong> alive)
    {
        double total = matching.Solve(new Matching.Choices(places, lanes.First, alive, lanes.User, lanes.Weight), LanesAt(places.Length));
        Steps += matching.Steps;
        return total;
    }

    private bool TryRepair(in Matching.Choices choices, Span<int> chosen, ReadOnlySpan<ulong> alive)
    {
        repairs++;
        int[] users = lanes.User;
        foreach (int lane in chosen[..^1])
        {
            takenIn[users[lane]] = repairs;
        }

        for (int carrier = 0; carrier < chosen.Length; carrier++)
        {
            bool keepsItsLane = carrier < chosen.Length - 1 && Bits.Has(alive, chosen[carrier]);
            if (!keepsItsLane && !TryMove(choices, carrier, ref chosen[carrier]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Gives a carrier a living lane with a free user and the weight of its present lane.</summary>
    private bool TryMove(in Matching.Choices choices, int carrier, ref int chosen)
    {
        double weight = lanes.Weight[chosen];
        for (int lane = choices.First(carrier); lane >= 0 && lanes.Weight[lane] >= weight; lane = choices.After(carrier, lane))
        {
            Steps += 3;
            if (lanes.Weight[lane] == weight && takenIn[lanes.User[lane]] != repairs)
            {
                takenIn[lanes.User[lane]] = repairs;
                chosen = lane;
                return true;
            }
        }

        return false;
    }
}
