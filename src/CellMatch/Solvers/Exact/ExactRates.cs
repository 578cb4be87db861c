using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>What a set of a subproblem's carriers is worth in doubles, by the model's own rate, when each has a user of its own.</summary>
internal sealed class ExactRates(LinkTable table, Subproblem problem, Scratch scratch)
{
    private readonly Matching matching = new(problem.CarrierCount, problem.UserCount, scratch);

    // The options that hold, member after member and the best first, in the form that the matching takes.
    private readonly int[] members = [.. Enumerable.Range(0, problem.CarrierCount)];
    private readonly int[] first = scratch.Take<int>(problem.CarrierCount + 1), matched = scratch.Take<int>(problem.CarrierCount);
    private readonly int[] options = scratch.Take<int>(problem.OptionCount), users = scratch.Take<int>(problem.OptionCount);
    private readonly double[] worths = scratch.Take<double>(problem.OptionCount);
    private readonly ulong[] all = scratch.Filled((problem.OptionCount / 64) + 1, ulong.MaxValue);

    public long Steps { get; private set; }

    /// <summary>The option that the last set gave one of its members.</summary>
    public int OptionOf(int member) => options[matched[member]];

    /// <summary>The worth of a set, from the lanes that are worth something in floats; negative if it fails.</summary>
    public double Of(ReadOnlySpan<int> carriers, ReadOnlySpan<float> laneWorths, int stride)
    {
        first[0] = 0;
        for (int member = 0; member < carriers.Length; member++)
        {
            int end = first[member];
            int carrier = carriers[member];
            for (int rank = 0; rank < problem.OptionsOf(carrier).Length; rank++)
            {
                options[end] = problem.FirstOption(carrier) + rank;
                worths[end] = laneWorths[(rank * stride) + carrier] > 0 ? WorthOf(problem[options[end]], carriers) : 0;
                end += worths[end] > 0 ? 1 : 0;
            }

            if (end == first[member])
            {
                return -1;
            }

            first[member + 1] = end;
            PutBestFirst(first[member]..end);
        }

        double value = matching.Solve(new Matching.Choices(members.AsSpan(0, carriers.Length), first, all, users, worths), matched);
        Steps += matching.Steps;
        return value;
    }

    private double WorthOf(in Option option, ReadOnlySpan<int> carriers)
    {
        ReadOnlySpan<double> loads = problem.Loads(option);
        double share = 0;
        foreach (int carrier in carriers)
        {
            share += loads[carrier];
        }

        Steps += 40 + carriers.Length;
        ref readonly Link link = ref table[option.Link];
        var levels = new LinkLevels(link.Signal, share * link.Budget, table.Floor(link.User));
        return share <= 1 ? table.Network.WorthOf(link.User, link.Cell, table.Rules.Rate!.Of(levels)) : 0;
    }

    private void PutBestFirst(Range range)
    {
        worths.AsSpan(range).Sort(options.AsSpan(range));
        worths.AsSpan(range).Reverse();
        options.AsSpan(range).Reverse();
        for (int i = range.Start.Value; i < range.End.Value; i++)
        {
            users[i] = problem[options[i]].User;
        }
    }
}
