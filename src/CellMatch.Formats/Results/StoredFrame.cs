using CellMatch.Frames;

namespace CellMatch.Formats.Results;

/// <summary>What a stored frame has beyond the links and claims of a <see cref="StoredResult"/>. Nothing in it is trusted.</summary>
internal sealed class StoredFrame
{
    public FrameGoal Goal { get; set; }

    public List<double> Lengths { get; } = [];

    /// <summary>For each of the result's links, its place in <see cref="Lengths"/>.</summary>
    public List<int> SlotOfLink { get; } = [];

    /// <summary>The goal that a file names, or that whole slots imply where it names none; null if neither tells.</summary>
    public static FrameGoal? GoalOf(string? name, bool hasShares) => name is not null ? GoalNames.Find(name) : hasShares ? null : FrameGoal.Shortest;

    /// <param name="pairs">The result's links.</param>
    public FrameSlot[] SlotsOf(IReadOnlyList<Assignment> pairs)
    {
        ILookup<int, Assignment> bySlot = Enumerable.Range(0, pairs.Count).ToLookup(link => SlotOfLink[link], link => pairs[link]);
        return [.. Lengths.Select((length, slot) => new FrameSlot(length, bySlot[slot]))];
    }

    /// <summary>Checks the slots and their lengths.</summary>
    public Verification Verify(Network network, Rules rules, FrameSlot[] slots)
    {
        FrameVerification found = FrameVerifier.Verify(network, Goal, slots, rules);
        return new Verification(double.IsFinite(found.Objective) ? found.Objective : 0, found.Violations, [], []);
    }

    /// <summary>Valid slots as a frame, which then works out how its users and cells fare. It has no bound or prices.</summary>
    public Frame Built(Network network, Rules rules, FrameSlot[] slots, double objective, bool isOutage)
    {
        var options = new FrameOptions { Goal = Goal, Solve = new SolveOptions { Rules = rules } };
        return isOutage ? Frame.InOutage(network, options)
            : new Frame(network, options, SolveStatus.Feasible, slots, []) { Objective = objective, Prices = new double[network.Users.Length] };
    }
}
