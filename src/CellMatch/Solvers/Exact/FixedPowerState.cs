using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// Sets of slots at full power. Each option is a 16-bit lane that holds its slack, and switching a slot on is one vector
/// subtraction over all lanes. Loads are rounded down, so a lane dies only if its option truly fails; a set that would be
/// the best so far has its doubtful lanes summed again in doubles. The lanes of an item or a requirement are adjacent, and
/// the last one's bit stands for it in the masks.
/// </summary>
internal sealed class FixedPowerState : SearchState
{
    private const int Scale = 32000;
    private const int Word = Kernels.LanesPerWord;
    private readonly Matching matching = new();
    private Subproblem problem = null!;
    private int count, groups, words, lanes;

    // By place, requirements after the items.
    private int[] groupAt = [], firstLane = [];

    // By lane.
    private int[] optionAt = [], placeAt = [], userAt = [];
    private double[] weightAt = [];
    private ulong[] groupEnds = [];

    // By slot, then lane.
    private short[] loads = [];
    private ulong[] itemsOfSlot = [];

    // By level, or by level and then lane.
    private short[] slack = [];
    private ulong[] alive = [], needed = [], candidates = [];
    private int[] added = [], matched = [];
    private double[] valueAt = [];

    /// <summary>Whether a set's value is the plain sum of its slots' weights.</summary>
    private bool isAdditive;
    private double heaviest;

    public override void Load(Subproblem subproblem, ReadOnlySpan<Item> items)
    {
        (problem, count) = (subproblem, items.Length);
        groups = count + problem.GroupCount - problem.SlotCount;
        words = (problem.OptionCount + Word - 1) / Word;
        lanes = words * Word;
        Steps = (long)problem.OptionCount * problem.SlotCount;
        LayOutLanes(items);

        Span<short> all = Buffers.Fit(ref loads, problem.SlotCount * lanes);
        all.Clear();
        for (int lane = 0; lane < problem.OptionCount; lane++)
        {
            ReadOnlySpan<double> row = problem.Loads(problem[optionAt[lane]])[..problem.SlotCount];
            for (int slot = 0, at = lane, step = lanes; slot < row.Length; slot++, at += step)
            {
                all[at] = (short)double.ConvertToIntegerNative<int>(double.MinNative(row[slot] * Scale, short.MaxValue));
            }
        }

        int levels = problem.SlotCount + 1;

        // One unit more than the scale absorbs the rounding of load * Scale.
        Span<short> start = Buffers.Fit(ref slack, levels * lanes)[..lanes];
        start.Fill(Scale + 1);
        start[problem.OptionCount..].Fill(-1);
        _ = Buffers.Fit(ref alive, levels * words);
        Buffers.Fit(ref needed, levels * words)[..words].Clear();
        Buffers.Fit(ref candidates, levels * words)[..words].Clear();
        _ = Buffers.Filled(ref itemsOfSlot, problem.GroupCount * words, 0UL);
        for (int place = 0; place < groups; place++)
        {
            int last = firstLane[place + 1] - 1;
            (place < count ? candidates : needed)[last >> 6] |= 1UL << last;
            itemsOfSlot[(groupAt[place] * words) + (last >> 6)] |= 1UL << last;
        }

        _ = Buffers.Fit(ref added, levels);
        _ = Buffers.Fit(ref matched, levels);
        Buffers.Fit(ref valueAt, levels)[0] = 0;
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

        // Items before the first one of the set stay out, so their words are skipped.
        int word = firstLane[added[0]] >> 6, last = firstLane[place + 1] - 1, own = last >> 6, count = words;
        int at = (level * count) + word, column = (groupAt[place] * count) + word;
        ref short before = ref Element(slack, at * Word), load = ref Element(loads, column * Word);
        ref ulong need = ref Element(needed, at), open = ref Element(candidates, at), live = ref Element(alive, at);
        ref ulong ends = ref Element(groupEnds, word), siblings = ref Element(itemsOfSlot, column);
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
            Unsafe.Add(ref open, i + count) = Unsafe.Add(ref open, i) & holding & ~Unsafe.Add(ref siblings, i);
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

    private void LayOutLanes(ReadOnlySpan<Item> items)
    {
        Span<int> group = Buffers.Fit(ref groupAt, groups), first = Buffers.Fit(ref firstLane, groups + 1);
        Span<int> option = Buffers.Fit(ref optionAt, lanes), placeOf = Buffers.Fit(ref placeAt, lanes), user = Buffers.Fit(ref userAt, lanes);
        Span<double> weight = Buffers.Fit(ref weightAt, lanes);
        Span<ulong> ends = Buffers.Filled(ref groupEnds, words, 0UL);
        (isAdditive, heaviest) = (!problem.NeedsMatching, 0);
        int lane = 0;
        for (int place = 0; place < groups; place++)
        {
            int requirement = problem.SlotCount + place - count;
            Item item = place < count ? items[place] : new Item(requirement, problem.FirstOption(requirement), problem.FirstOption(requirement + 1), -1);
            (group[place], first[place]) = (item.Slot, lane);
            for (int i = item.FirstOption; i < item.EndOption; i++, lane++)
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
