using CellMatch.Frames.Goals;
using CellMatch.Frames.Prices;

namespace CellMatch.Frames.Integer;

/// <summary>Whole slots from a fractional frame: fix the longest columns, generate columns for the needs that remain, and repeat.</summary>
internal static class Dive
{
    /// <summary>A length this close below a whole number is fixed at that number without a second look.</summary>
    private const double NearlyWhole = 0.1;

    /// <summary>A master that needs more solves than this for new needs is taken as it is.</summary>
    private const int MostSolves = 10;

    /// <summary>Dives from a pool of columns, with about this much work for new columns. Yields the steps of each turn.</summary>
    public static IEnumerable<long> Run(FrameState state, IReadOnlyList<Column> pool, long work)
    {
        double[] needs = [.. state.Goal.Claims];
        using var master = new CoverMaster(state.Problem, needs, state.Options.LinearSolver);
        master.AddRange(pool);
        var generation = new ColumnGeneration(state, state.Problem, master, needs);
        List<Column> columns = [];
        List<double> lengths = [];
        while (needs.Any(need => need > 0))
        {
            yield return generation.Solve();
            for (int solves = 1; !generation.IsSolved && solves < MostSolves; solves++)
            {
                yield return generation.Solve();
            }

            double levelsLeft = Math.Clamp(master.Lengths.Sum(), 1, needs.Count(need => need > 0));
            foreach (long steps in state.PricesLocally ? Generate(generation, (long)(work / levelsLeft)) : [])
            {
                work -= steps;
                yield return steps;
            }

            foreach (var (column, length) in ToFix(master.Draft))
            {
                columns.Add(column);
                lengths.Add(length);
                column.AddTo(needs, -length);
            }

            for (int user = 0; user < needs.Length; user++)
            {
                needs[user] = needs[user] > SlotLengths.Tolerance * state.Problem.BestRates[user] ? needs[user] : 0;
            }
        }

        state.Best.Offer(new Draft(columns, lengths));
        yield return 0;
    }

    /// <summary>Generates columns until the work is spent or there are no more, and leaves the master solved.</summary>
    private static IEnumerable<long> Generate(ColumnGeneration generation, long work)
    {
        while (work > 0)
        {
            foreach (long steps in generation.Price())
            {
                work -= steps;
                yield return steps;
            }

            if (generation.HasEnded)
            {
                yield break;
            }

            long solving = generation.Solve();
            work -= solving;
            yield return solving;
        }
    }

    /// <summary>The whole parts of the lengths, or if there are none, one slot of the longest column.</summary>
    private static (Column Column, double Length)[] ToFix(Draft draft)
    {
        (Column Column, double Length)[] all = [.. draft.Columns.Zip(draft.Lengths)];
        (Column, double)[] whole = [.. all.Select(entry => entry with { Length = Math.Floor(entry.Length + NearlyWhole) }).Where(entry => entry.Length > 0)];
        return whole.Length > 0 ? whole : [(all.MaxBy(entry => entry.Length).Column, 1)];
    }
}
