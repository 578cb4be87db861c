using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Greedy;

/// <summary>An answer for a run that ended before it had admitted anybody: a greedy pass over the first users only, which takes milliseconds.</summary>
internal static class FallbackAnswer
{
    private const int MostLinks = 20_000;

    public static Assignment[] Serve(Network network, Rules rules, RunControl control)
    {
        LinkTable table = Presolve.Run(network, rules with { Channels = 1 }, Scratch.None, new Pacer(null), MostLinks)!;
        Assignment[] pairs = GreedyFill.Run(table, Rankings.Weight, Scratch.None, new Pacer(null));
        if (rules.PowerControl)
        {
            LeastPowers.Lower(table, pairs, control);
        }

        return pairs;
    }
}
