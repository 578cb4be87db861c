using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// Sets of slots at full power. Each option is a 16-bit lane that holds its slack, and switching a slot on is one vector
/// subtraction over all lanes. Loads are rounded down, so a lane dies only if its option truly fails; a set that would be
/// the best so far has its doubtful lanes summed again in doubles. A group's lanes are adjacent, and its last lane's bit
/// stands for it in the masks.
/// </summary>
internal sealed class FixedPowerState : SearchState
{
    private const int Scale = 32000;
    private const int Word = Kernels.LanesPerWord;
    private readonly Matching matching = new();
    private Subproblem problem = null!;
    private int count, groups, words, lanes;

    // By place, requirements after the slots.
    private int[] groupAt = [], firstLane = [];

    // By lane.
    private int[] optionAt = [], placeAt = [], userAt = [];
    private double[] weightAt = [];
    private ulong[] groupEnds = [];

    // By place, then lane.
    private short[] loads = [];

    // By level, or by level and then lane.
    private short[] slack = [];
    private ulong[] alive = [], needed = [], candidates = [];
    private int[] added = [], matched = [];
    private double[] valueAt = [];

    /// <summary>Whether a set's value is the plain sum of its slots' weights.</summary>
    private bool isAdditive;
    private double heaviest;

    public override void Load(Subproblem subproblem, ReadOnlySpan<int> order)
    {
        (problem, count) = (subproblem, order.Length);
        groups = count + problem.GroupCount - problem.SlotCount;
        words = (problem.OptionCount + Word - 1) / Word;
        lanes = words * Word;
        Steps = (long)problem.OptionCount * count;
        LayOutLanes(order);

        Span<short> all = Buffers.Fit(ref loads, count * lanes);
        all.Clear();
        for (int lane = 0; lane < problem.OptionCount; lane++)
        {
            ReadOnlySpan<double> row = problem.Loads(problem[optionAt[lane]]);
            for (int place = 0, at = lane; place < order.Length; place++, at += lanes)
            {
                double load = row[order[place]];
                all[at] = (short)(load > 1 ? short.MaxValue : double.ConvertToIntegerNative<int>(load * Scale));
            }
        }

        // One unit more than the scale absorbs the rounding of load * Scale.
        Span<short> start = Buffers.Fit(ref slack, (count + 1) * lanes)[..lanes];
        start.Fill(Scale + 1);
        start[problem.OptionCount..].Fill(-1);
        _ = Buffers.Fit(ref alive, (count + 1) * words);
        Buffers.Fit(ref needed, (count + 1) * words)[..words].Clear();
        Buffers.Fit(ref candidates, (count + 1) * words)[..words].Clear();
        for (int place = 0; place < groups; place++)
        {
            int last = firstLane[place + 1] - 1;
            (place < count ? candidates : needed)[last / Word] |= 1UL << last;
        }

        _ = Buffers.Fit(ref added, count);
        _ = Buffers.Fit(ref matched, count);
        Buffers.Fit(ref valueAt, count + 1)[0] = 0;
    }

    public override int NextCandidate(int level, int from)
    {
        int lane = NextBit(candidates, level, firstLane[from]);
        return lane < 0 ? count : placeAt[lane];
    }

    public override double CandidatesWorth(int level, int from)
    {
        int lane = firstLane[from], word = lane >> 6;
        ReadOnlySpan<ulong> bits = candidates.AsSpan(level * words, words);
        int total = BitOperations.PopCount(bits[word] >> lane);
        while (++word < bits.Length)
        {
            total += BitOperations.PopCount(bits[word]);
        }

        return total * heaviest;
    }

    public override int NextChoice(int level, int place, int previous) => previous < 0 ? 0 : -1;

    public override double TryAdd(int level, int place, int choice)
    {
        added[level] = place;

        // Slots before the first one of the set stay off, so their words are skipped.
        int word = firstLane[added[0]] >> 6, last = firstLane[place + 1] - 1, own = last >> 6, at = (level * words) + word, count = words;
        ref short before = ref Element(slack, at * Word), load = ref Element(loads, ((place * count) + word) * Word);
        ref ulong need = ref Element(needed, at), open = ref Element(candidates, at), live = ref Element(alive, at);
        ref ulong ends = ref Element(groupEnds, word);
        Steps += 12 + (4 * (count - word));
        ulong carry = 0;
        for (int i = 0; word < count; i++, word++)
        {
            ulong lives = Kernels.SubtractLanes(
                ref Unsafe.Add(ref before, i * Word), ref Unsafe.Add(ref load, i * Word), ref Unsafe.Add(ref before, (i + count) * Word));

            // Adding all ones to a group's other lanes carries into its last lane exactly if one of them lives.
            ulong ones = ~Unsafe.Add(ref ends, i), inner = lives & ones, sum = inner + ones + carry;
            carry = (inner | (ones & ~sum)) >> 63;
            ulong holding = sum | lives, must = Unsafe.Add(ref need, i) | (word == own ? 1UL << last : 0);
            if ((must & ~holding) != 0)
            {
                return -1;
            }

            Unsafe.Add(ref live, i + count) = lives;
            Unsafe.Add(ref need, i + count) = must;
            Unsafe.Add(ref open, i + count) = Unsafe.Add(ref open, i) & holding;
        }

        return valueAt[level + 1] = isAdditive ? valueAt[level] + weightAt[last] : Evaluate(level + 1);
    }

    public override double Confirm(int level)
    {
        for (int i = 0; i < level + groups - count; i++)
        {
            if (!DropFailingLanes(level, i < level ? added[i] : count + i - level))
            {
                return -1;
            }
        }

        return Evaluate(level);
    }

    public override void Record(int level, Span<int> options, Span<double> shares)
    {
        options[..problem.SlotCount].Fill(-1);
        for (int i = 0; i < level; i++)
        {
            options[groupAt[added[i]]] = optionAt[matched[i]];
        }

        for (int place = count; place < groups; place++)
        {
            options[groupAt[place]] = optionAt[NextBit(alive, level, firstLane[place])];
        }
    }

    // The inner loop indexes within the sizes that Load has just set, and bounds checks would cost a third of its time.
    private static ref T Element<T>(T[] array, int index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), index);

    private void LayOutLanes(ReadOnlySpan<int> order)
    {
        Span<int> group = Buffers.Fit(ref groupAt, groups), first = Buffers.Fit(ref firstLane, groups + 1);
        Span<int> option = Buffers.Fit(ref optionAt, lanes), placeOf = Buffers.Fit(ref placeAt, lanes), user = Buffers.Fit(ref userAt, lanes);
        Span<double> weight = Buffers.Fit(ref weightAt, lanes);
        Span<ulong> ends = Buffers.Filled(ref groupEnds, words, 0UL);
        (isAdditive, heaviest) = (!problem.NeedsMatching, 0);
        int lane = 0;
        for (int place = 0; place < groups; place++)
        {
            (group[place], first[place]) = (place < count ? order[place] : problem.SlotCount + place - count, lane);
            for (int i = problem.FirstOption(group[place]); i < problem.FirstOption(group[place] + 1); i++, lane++)
            {
                (option[lane], placeOf[lane], user[lane], weight[lane]) = (i, place, problem[i].User, problem[i].Weight);
            }

            isAdditive &= weight[lane - 1] == weight[first[place]];
            heaviest = double.MaxNative(heaviest, weight[first[place]]);
            ends[(lane - 1) / Word] |= 1UL << (lane - 1);
        }

        first[groups] = lane;
    }

    /// <summary>The first set bit of a level's mask from a lane on; -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextBit(ulong[] masks, int level, int lane) => Bits.Next(masks.AsSpan(level * words, words), lane);

    /// <summary>Gives each slot of the set its heaviest living option, through a matching if two could want one user.</summary>
    private double Evaluate(int level)
    {
        if (problem.NeedsMatching)
        {
            double total = matching.Solve(
                new Matching.Choices(added.AsSpan(0, level), firstLane, alive.AsSpan(level * words, words), userAt, weightAt, problem.UserCount), matched);
            Steps += matching.Steps;
            return total;
        }

        double value = 0;
        for (int i = 0; i < level; i++)
        {
            value += weightAt[matched[i] = NextBit(alive, level, firstLane[added[i]])];
        }

        Steps += 2 * level;
        return value;
    }

    /// <summary>Kills the lanes of a group that fail in doubles, and says whether one is left. Each load lost less than a unit to rounding.</summary>
    private bool DropFailingLanes(int level, int place)
    {
        bool holds = false;
        for (int lane = firstLane[place]; lane < firstLane[place + 1]; lane++)
        {
            ref short left = ref slack[(level * lanes) + lane];
            if (left >= 0 && left <= level + 1)
            {
                ReadOnlySpan<double> row = problem.Loads(problem[optionAt[lane]]);
                double load = 0;
                foreach (int other in added.AsSpan(0, level))
                {
                    load += row[groupAt[other]];
                }

                if (load > 1)
                {
                    left = -1;
                    alive[(level * words) + (lane / Word)] &= ~(1UL << lane);
                }
            }

            holds |= left >= 0;
        }

        Steps += firstLane[place + 1] - firstLane[place];
        return holds;
    }
}
