using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CellMatch.Plans.Exact;
using CellMatch.Plans.Search;
using Block = CellMatch.Plans.Bounds.GroupRelaxation.Block;

namespace CellMatch.Plans.Bounds;

/// <summary>Closes the gap of a <see cref="GroupRelaxation"/> that has one group, by trying every plan that its prices leave possible.</summary>
/// <remarks>
/// A plan is one set of cells for each channel. It falls short of the relaxation's total by at least its <i>losses</i>: what each set is worth
/// less than the best of its block, and the price of each point for every further channel that covers it. A better plan than the best so far
/// can lose only the gap. So only sets within the gap are listed, and they are combined by rising loss for as long as the sum stays within it.
/// </remarks>
/// <param name="state">The lane.</param>
/// <param name="relaxation">With its prices rounded.</param>
/// <param name="searches">By block, each at its end.</param>
/// <param name="total">The relaxation's total.</param>
internal sealed class SetCombination(PlanState state, GroupRelaxation relaxation, ChannelSearch[] searches, double total)
{
    private const long StepsEachTask = 1_000_000;

    /// <summary>The most cells, which are bits of a number, and the most bytes of the listed sets.</summary>
    public const int MostCells = 128, MostBytes = 150_000_000;

    private readonly PlanProblem problem = state.Problem;
    private readonly DenseTable table = relaxation.Blocks[0].Table;
    private readonly int words = (relaxation.Blocks[0].Table.PointBlocks + 7) / 8;
    private readonly int[] prices = MemoryMarshal.Cast<Vector256<int>, int>(relaxation.Blocks[0].WholeWeights.AsSpan()).ToArray();

    /// <summary>The covered points and the items of all sets, one set after another.</summary>
    private readonly List<ulong> coveredBits = [];

    private readonly List<short> items = [];
    private readonly int[] settings = new int[state.Problem.Costs.Length];

    /// <summary>Each channel with the place of its block, those of one class together.</summary>
    private readonly (int Channel, int Block)[] channels = [.. relaxation.Blocks.SelectMany((block, place) => block.Channels.Select(channel => (channel, place)))];

    private Set[][] listed = [];
    private int count;
    private long steps;

    /// <summary>What a better plan may lose, as a whole number.</summary>
    private long Gap
    {
        get
        {
            SharedPrices shared = relaxation.Shared;
            double least = state.Best.LeastCovered - (shared.OfCost * relaxation.CostLimit) - (shared.OfChange * relaxation.ChangeLimit);
            return (long)Math.Clamp(Math.Floor((total - least) * relaxation.Blocks[0].Scale) + 1, -1, 1L << 40);
        }
    }

    /// <summary>Proves the best plan, unless the sets are too many.</summary>
    public IEnumerable<long> Run()
    {
        listed = new Set[searches.Length][];
        for (int block = 0; block < searches.Length; block++)
        {
            List<Set> sets = BeginListing(block);
            for (bool hasEnded = false; !hasEnded;)
            {
                hasEnded = searches[block].Advance(StepsEachTask);
                yield return searches[block].TakeSteps();
                if ((32L * count) + (8L * coveredBits.Count) + (2L * items.Count) > MostBytes)
                {
                    yield break;
                }
            }

            listed[block] = [.. sets.OrderBy(set => set.Loss)];
            steps += 200L * sets.Count;
        }

        foreach (long taken in Combine(0, listed[0], new ulong[words], used: 0, loss: 0))
        {
            yield return taken;
        }

        state.Best.Prove();
        yield return steps;
    }

    private List<Set> BeginListing(int place)
    {
        Block block = relaxation.Blocks[place];
        long best = searches[place].Best;
        bool[] mustCover = [.. block.Prices.Select((_, item) => problem.Choices[block.CellOf(item)][^1] == PlanProblem.Off
            && !(state.Ranking.LimitsChanges && problem.TodayOf(block.CellOf(item)) == relaxation.SettingOf(block, item)))];
        List<Set> sets = [];
        searches[place].List(best - Gap, Take, mustCover, GainBlocks.Packed(Array.ConvertAll(table.Points, _ => 1)));
        return sets;

        void Take(ReadOnlySpan<int> chosen, ChannelRow row, long worth)
        {
            UInt128 cells = 0;
            foreach (int item in chosen)
            {
                cells |= UInt128.One << (item / table.StepCount);
                items.Add((short)item);
            }

            Span<ulong> bits = stackalloc ulong[words];
            row.WriteCovered(MemoryMarshal.AsBytes(bits));
            coveredBits.AddRange(bits);
            sets.Add(new Set(cells, best - worth, count++, items.Count - chosen.Length));
        }
    }

    private ReadOnlySpan<ulong> CoveredBy(in Set set) => CollectionsMarshal.AsSpan(coveredBits).Slice(set.Number * words, words);

    /// <summary>Tries each set for a channel. Those of one class are taken in the order of their list, so the later ones lose no less.</summary>
    private IEnumerable<long> Combine(int place, ArraySegment<Set> candidates, ulong[] covered, UInt128 used, long loss)
    {
        int block = channels[place].Block, left = channels.Skip(place).Count(channel => channel.Block == block);
        long gap = Gap;
        ulong[] more = new ulong[words];
        List<Set> fitting = [];
        for (int at = 0; at < candidates.Count && loss + (left * candidates[at].Loss) <= gap; at++)
        {
            Set set = candidates[at];
            long sum = loss + set.Loss + Overlap(set, covered, used, gap - loss - (left * set.Loss));
            if (sum + ((left - 1) * set.Loss) > gap)
            {
                continue;
            }

            Join(covered, set, more);
            Put(set, channels[place].Channel);
            if (place + 1 == channels.Length)
            {
                Try(more);
            }
            else if (Fitting(left > 1
                ? candidates[at..] : listed[block + 1], more, used | set.Cells, gap - sum, Math.Max(1, left - 1), fitting) is { Length: > 0 } next)
            {
                foreach (long taken in Combine(place + 1, next, more, used | set.Cells, sum))
                {
                    yield return taken;
                }
            }

            Put(set, channel: -1);
            gap = Gap;
            if (steps > StepsEachTask)
            {
                yield return steps;
                steps = 0;
            }
        }
    }

    /// <summary>The sets that can still follow, of which this many are needed; none if they cannot fit the room together.</summary>
    private Set[] Fitting(ReadOnlySpan<Set> sets, ulong[] covered, UInt128 used, long room, int needed, List<Set> fitting)
    {
        fitting.Clear();
        steps += 100;

        // The first that fits loses no more by itself than any other, which leaves the others that much less room.
        long others = 0;
        foreach (ref readonly Set set in sets)
        {
            if (fitting.Count == 0 ? needed * set.Loss > room : set.Loss > room - others)
            {
                break;
            }

            steps += 2;
            long left = room - (fitting.Count == 0 ? needed * set.Loss : others + set.Loss);
            if ((set.Cells & used) == 0 && Overlap(set, covered, used, left) is long overlap && overlap <= left)
            {
                others = fitting.Count == 0 ? (needed - 1) * set.Loss : others;
                fitting.Add(set);
            }
        }

        return [.. fitting];
    }

    /// <summary>The prices of the points that a set would cover again. Any sum above the room, if they exceed it or it shares a cell.</summary>
    private long Overlap(in Set set, ulong[] covered, UInt128 used, long room)
    {
        long sum = (set.Cells & used) == 0 ? 0 : room + 1;
        ReadOnlySpan<ulong> own = CoveredBy(set);
        for (int word = 0; word < own.Length && sum <= room; word++)
        {
            for (ulong both = own[word] & covered[word]; both != 0; both &= both - 1)
            {
                // A price was rounded up, by less than 1.
                sum += Math.Max(0, prices[(64 * word) + BitOperations.TrailingZeroCount(both)] - 1);
            }

            steps += 12;
        }

        return sum;
    }

    private void Join(ulong[] covered, in Set set, ulong[] joined)
    {
        for (int word = 0; word < words; word++)
        {
            joined[word] = covered[word] | CoveredBy(set)[word];
        }
    }

    /// <summary>Gives a set's cells a channel; -1 is off.</summary>
    private void Put(in Set set, int channel)
    {
        foreach (short item in CollectionsMarshal.AsSpan(items).Slice(set.FirstItem, (int)UInt128.PopCount(set.Cells)))
        {
            settings[table.Cells[item / table.StepCount]] = channel < 0 ? PlanProblem.Off : problem.Setting(channel, item % table.StepCount);
        }

        steps += 60;
    }

    private void Try(ulong[] covered)
    {
        double weight = 0;
        for (int lane = 0; lane < table.Points.Length; lane++)
        {
            weight += (covered[lane / 64] >> lane & 1) * problem.Weights[table.Points[lane]];
        }

        steps += (2 * table.Points.Length) + (3 * settings.Length);
        bool hasRequired = Array.TrueForAll(table.Cells, cell => problem.Allows(cell, settings[cell]));
        if (hasRequired && state.Ranking.Beats(problem.ScoreOf(settings, weight), state.Best.Plan?.Score, breaksTies: false))
        {
            _ = state.Best.Offer(settings);
            steps += state.Best.StepsOfOffer;
        }
    }

    private readonly record struct Set(UInt128 Cells, long Loss, int Number, int FirstItem);
}
