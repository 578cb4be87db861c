using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// Sets of carriers at full power. Each option's lane holds its slack in 16 bits, and switching a carrier on is one vector subtraction
/// over all lanes. Loads are rounded down, so a lane dies only if its option truly fails; a set that would be the best so far has
/// its doubtful lanes summed again in doubles.
/// </summary>
internal struct FixedPowerState : ISearchState
{
    private const int Scale = 32000;
    private const int Word = Lanes.PerWord;

    private readonly Subproblem problem;
    private readonly Lanes lanes;
    private readonly LevelMatching? matching;
    private readonly int words;

    // The lanes' arrays that the inner loop reads, one step nearer.
    private readonly int[] firstLane, placeOfLane, carrierAt;
    private readonly double[] weights;

    // By carrier, then lane.
    private readonly short[] loads;
    private readonly CarrierMasks[] carrierMasks;

    // By level, then lane. A carrier that is on uses its heaviest living lane, unless a matching decides.
    private readonly short[] slack;
    private readonly ulong[] alive, used;
    private readonly PlaceMasks[] placeMasks;

    // By level.
    private readonly int[] added;
    private readonly double[] valueAt;

    /// <summary>Whether each item's options all weigh the same.</summary>
    private readonly bool isLevel;
    private readonly double heaviest;
    private long steps;

    public FixedPowerState(Subproblem problem, ReadOnlySpan<Item> items, Scratch scratch)
    {
        this.problem = problem;
        lanes = new Lanes(problem, items, scratch);
        matching = problem.NeedsMatching ? new LevelMatching(problem, lanes, scratch) : null;
        words = lanes.Words;
        firstLane = lanes.First;
        placeOfLane = lanes.Place;
        carrierAt = lanes.GroupAt;
        weights = lanes.Weight;
        int levels = problem.CarrierCount + 1;
        loads = scratch.Take<short>(problem.Stride * words * Word);
        carrierMasks = scratch.Take<CarrierMasks>(problem.CarrierCount * words);
        slack = scratch.Take<short>(levels * words * Word);
        alive = scratch.Take<ulong>(levels * words);
        used = scratch.Take<ulong>(levels * words);
        placeMasks = scratch.Take<PlaceMasks>(levels * words);
        added = scratch.Take<int>(levels);
        valueAt = scratch.Take<double>(levels);
        isLevel = true;
        for (int place = 0; place < lanes.ItemCount; place++)
        {
            isLevel &= weights[lanes.Last(place)] == weights[firstLane[place]];
            heaviest = double.MaxNative(heaviest, weights[firstLane[place]]);
        }

        RoundLoads();
        StartEmpty();
        steps = (long)problem.OptionCount * problem.CarrierCount;
    }

    public readonly long Steps => steps + (matching?.Steps ?? 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int NextCandidate(int level, int from)
    {
        int lane = Element(firstLane, from);
        ulong wanted = ulong.MaxValue << lane;
        for (int word = lane >> 6; word < words; word++)
        {
            ulong open = Element(placeMasks, (level * words) + word).Open & wanted;
            if (open != 0)
            {
                return Element(placeOfLane, (word << 6) + BitOperations.TrailingZeroCount(open));
            }

            wanted = ulong.MaxValue;
        }

        return lanes.ItemCount;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double CandidatesWorth(int level, int from)
    {
        int lane = Element(firstLane, from);
        int word = lane >> 6;
        int total = BitOperations.PopCount(Element(placeMasks, (level * words) + word).Open >> lane);
        for (word++; word < words; word++)
        {
            total += BitOperations.PopCount(Element(placeMasks, (level * words) + word).Open);
        }

        return total * heaviest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double CandidateWorth(int level, int place)
    {
        int lane = Element(firstLane, place);
        return Element(weights, isLevel ? lane : NextAlive(level, lane));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int NextChoice(int level, int place, int previous) => previous < 0 ? 0 : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TryAdd(int level, int place, int choice)
    {
        Element(added, level) = place;

        // Items before the first one of the set stay out, so their words are skipped.
        int firstWord = Element(firstLane, Element(added, 0)) >> 6;
        steps += 8 + (2 * (words - firstWord));
        if (!SwitchOn(level, place, firstWord))
        {
            return -1;
        }

        double value = Element(valueAt, level);
        if (matching is not null)
        {
            value = matching.Extend(added.AsSpan(0, level + 1), AliveAt(level + 1), value);
        }
        else
        {
            value += isLevel ? Element(weights, Element(firstLane, place)) : Reassign(level, place, firstWord);
        }

        Element(valueAt, level + 1) = value;
        return value;
    }

    public double Confirm(int level)
    {
        ReadOnlySpan<int> set = added.AsSpan(0, level);
        foreach (int place in set)
        {
            if (!DropFailingLanes(level, place))
            {
                return -1;
            }
        }

        for (int place = lanes.ItemCount; place < lanes.PlaceCount; place++)
        {
            if (!DropFailingLanes(level, place))
            {
                return -1;
            }
        }

        valueAt[level] = matching?.Solve(set, AliveAt(level)) ?? AssignAfresh(level);
        return valueAt[level];
    }

    public readonly void Record(int level, Span<int> options, Span<double> shares)
    {
        options[..problem.CarrierCount].Fill(-1);
        for (int i = 0; i < level; i++)
        {
            int lane = matching is null ? NextAlive(level, firstLane[added[i]]) : matching.LanesAt(level)[i];
            options[carrierAt[added[i]]] = lanes.Option[lane];
        }

        for (int place = lanes.ItemCount; place < lanes.PlaceCount; place++)
        {
            options[carrierAt[place]] = lanes.Option[NextAlive(level, firstLane[place])];
        }
    }

    // The inner loop indexes within the sizes that the constructor set, and bounds checks would cost a third of its time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T Element<T>(T[] array, int index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);

    private readonly Span<ulong> AliveAt(int level) => alive.AsSpan(level * words, words);

    /// <summary>The first living lane from a lane on, where there is known to be one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int NextAlive(int level, int lane)
    {
        int word = lane >> 6;
        ulong bits = Element(alive, (level * words) + word) & (ulong.MaxValue << lane);
        while (bits == 0)
        {
            word++;
            bits = Element(alive, (level * words) + word);
        }

        return (word << 6) + BitOperations.TrailingZeroCount(bits);
    }

    /// <summary>Writes the next level's slack and masks. False if a carrier of the set or a requirement is left without a lane.</summary>
    private readonly bool SwitchOn(int level, int place, int firstWord)
    {
        int last = Element(firstLane, place + 1) - 1;
        nuint stride = (uint)words;
        int at = (level * words) + firstWord;
        int column = (Element(carrierAt, place) * words) + firstWord;
        ref short before = ref Element(slack, at * Word);
        ref short load = ref Element(loads, column * Word);
        ref PlaceMasks masks = ref Element(placeMasks, at);
        ref CarrierMasks carrier = ref Element(carrierMasks, column);
        ref ulong living = ref Element(alive, at + words);
        ulong carry = 0;
        for (nuint i = 0, count = stride - (uint)firstWord; i < count; i++)
        {
            ulong lives = Kernels.SubtractLanes(
                ref Unsafe.Add(ref before, i * Word), ref Unsafe.Add(ref load, i * Word), ref Unsafe.Add(ref before, (i + stride) * Word));

            // Adding all ones to a place's other lanes carries into its last lane exactly if one of them lives.
            ulong ones = Unsafe.Add(ref carrier, i).Inner;
            ulong inner = lives & ones;
            ulong sum = inner + ones + carry;
            carry = (inner | (ones & ~sum)) >> 63;
            ulong holding = sum | lives;
            ulong needed = Unsafe.Add(ref masks, i).Needed;
            if ((needed & ~holding) != 0)
            {
                return false;
            }

            Unsafe.Add(ref living, i) = lives;
            Unsafe.Add(ref masks, i + stride).Needed = needed;
            Unsafe.Add(ref masks, i + stride).Open = Unsafe.Add(ref masks, i).Open & holding & Unsafe.Add(ref carrier, i).OtherItems;
        }

        // The new item was a candidate and puts no load on itself, so it holds.
        Element(placeMasks, ((level + 1) * words) + (last >> 6)).Needed |= 1UL << last;
        return true;
    }

    /// <summary>Gives the new carrier its heaviest living lane, and moves those whose lane has died. Returns what the value gains.</summary>
    private double Reassign(int level, int place, int firstWord)
    {
        int next = (level + 1) * words;
        int own = NextAlive(level + 1, Element(firstLane, place));
        double gain = Element(weights, own);
        for (int word = words - 1; word >= firstWord; word--)
        {
            ulong before = Element(used, next - words + word);
            ulong lives = Element(alive, next + word);
            Element(used, next + word) = before & lives;
            for (ulong dead = before & ~lives; dead != 0; dead &= dead - 1)
            {
                int lane = (word << 6) + BitOperations.TrailingZeroCount(dead);
                int lighter = NextAlive(level + 1, lane);
                gain -= Element(weights, lane) - Element(weights, lighter);
                Element(used, next + (lighter >> 6)) |= 1UL << lighter;
            }
        }

        Element(used, next + (own >> 6)) |= 1UL << own;
        steps += 10;

        // Rounding must not take a value below 0, which would say that the set fails.
        return double.MaxNative(gain, -Element(valueAt, level));
    }

    private double AssignAfresh(int level)
    {
        Span<ulong> chosen = used.AsSpan(level * words, words);
        chosen.Clear();
        double value = 0;
        foreach (int place in added.AsSpan(0, level))
        {
            int lane = NextAlive(level, firstLane[place]);
            Bits.Set(chosen, lane);
            value += weights[lane];
        }

        steps += 2 * level;
        return value;
    }

    private readonly void RoundLoads()
    {
        int stride = words * Word;
        Span<short> all = loads.AsSpan(0, problem.Stride * stride);
        all.Clear();
        for (int lane = 0; lane < problem.OptionCount; lane++)
        {
            Kernels.RoundDownInto(problem.Loads(problem[lanes.Option[lane]]), Scale, all[lane..], stride);
        }
    }

    private readonly void StartEmpty()
    {
        // One unit more than the scale absorbs the rounding of load * Scale.
        Span<short> start = slack.AsSpan(0, words * Word);
        start.Fill(Scale + 1);
        start[problem.OptionCount..].Fill(-1);
        AliveAt(0).Fill(ulong.MaxValue);
        used.AsSpan(0, words).Clear();
        valueAt[0] = 0;
        Span<PlaceMasks> masks = placeMasks.AsSpan(0, words);
        masks.Clear();
        for (int place = 0; place < lanes.PlaceCount; place++)
        {
            int last = lanes.Last(place);
            ref ulong mask = ref place < lanes.ItemCount ? ref masks[last >> 6].Open : ref masks[last >> 6].Needed;
            mask |= 1UL << last;
        }

        for (int carrier = 0; carrier < problem.CarrierCount; carrier++)
        {
            for (int word = 0; word < words; word++)
            {
                carrierMasks[(carrier * words) + word] = new CarrierMasks { Inner = ~(masks[word].Open | masks[word].Needed), OtherItems = masks[word].Open };
            }
        }

        for (int place = 0; place < lanes.ItemCount; place++)
        {
            int last = lanes.Last(place);
            carrierMasks[(carrierAt[place] * words) + (last >> 6)].OtherItems &= ~(1UL << last);
        }
    }

    /// <summary>Kills the lanes of a place that fail in doubles, and says whether one is left.</summary>
    private bool DropFailingLanes(int level, int place)
    {
        bool holds = false;
        for (int lane = firstLane[place]; lane < firstLane[place + 1]; lane++)
        {
            // Each load lost less than a unit to rounding.
            ref short left = ref slack[(level * words * Word) + lane];
            bool isDoubtful = left >= 0 && left <= level + 1;
            if (isDoubtful && ExactLoad(level, lane) > 1)
            {
                left = -1;
                alive[(level * words) + (lane / Word)] &= ~(1UL << lane);
            }

            holds |= left >= 0;
        }

        steps += 4 + firstLane[place + 1] - firstLane[place];
        return holds;
    }

    private readonly double ExactLoad(int level, int lane)
    {
        ReadOnlySpan<double> row = problem.Loads(problem[lanes.Option[lane]]);
        double load = 0;
        foreach (int place in added.AsSpan(0, level))
        {
            load += row[carrierAt[place]];
        }

        return load;
    }

    /// <summary>One word of a level's places: those that must keep a lane, and the items that may still be added.</summary>
    private struct PlaceMasks
    {
        public ulong Needed, Open;
    }

    /// <summary>One word of what switching a carrier on reads: the lanes that are not their place's last, and the other carriers' items.</summary>
    private struct CarrierMasks
    {
        public ulong Inner, OtherItems;
    }
}
