namespace CellMatch.Scheduling;

/// <summary>The sliding window: a user's or cell's own weight, divided by one more than its links in the slots before this one.</summary>
internal sealed class FairnessWeights
{
    private readonly Network network;
    private readonly Fairness fairness;
    private readonly int window;
    private readonly double[] own, current;
    private readonly int[] links;
    private readonly Queue<Assignment[]> recent = new();

    public FairnessWeights(Network network, Fairness fairness, int window)
    {
        (this.network, this.fairness, this.window) = (network, fairness, window);
        own = fairness == Fairness.Cells ? network.CellWeight : network.UserWeight;
        (current, links) = ([.. own], new int[own.Length]);
    }

    public ReadOnlySpan<double> Users => fairness == Fairness.Users ? current : network.UserWeight;

    public ReadOnlySpan<double> Cells => fairness == Fairness.Cells ? current : network.CellWeight;

    /// <summary>Moves the window past a finished slot. A slot in outage has no links, and still takes its place.</summary>
    public void Advance(Assignment[] pairs)
    {
        if (fairness is not (Fairness.Users or Fairness.Cells))
        {
            return;
        }

        recent.Enqueue(pairs);
        Count(pairs, 1);
        if (recent.Count > window)
        {
            Count(recent.Dequeue(), -1);
        }
    }

    private void Count(Assignment[] pairs, int change)
    {
        foreach (Assignment pair in pairs)
        {
            int at = fairness == Fairness.Cells ? pair.Cell : pair.User;
            links[at] += change;
            current[at] = own[at] / (1 + links[at]);
        }
    }
}
