namespace CellMatch.Formats.Networks;

/// <summary>Counts the levels in dB at both ends of a file's range, where the values that stand for "not heard" lie.</summary>
internal sealed class LevelTally
{
    /// <summary>Values of -1, 0 and 1 are no readings where all others are weaker than this.</summary>
    private const double FarWeaker = -15;

    /// <summary>The weakest level is a floor if this share of all values have it.</summary>
    private const double FloorShare = 0.25;

    /// <summary>Or if a smaller share have it, and this many times more than have the next level. Real readings thin out at the weak end.</summary>
    private const double SpikeShare = 0.02, SpikeFactor = 5;

    /// <summary>A matrix typed by hand repeats a few levels. Its weakest is suspect only at this level or below, where hardly any receiver hears.</summary>
    private const double Inaudible = -100;

    /// <summary>
    /// A marker stands this many dB below the readings, or is an inaudible multiple of ten. Past the last level it may be any number, such as an epsilon in dB.
    /// </summary>
    private const double MarkerGap = 5, BeyondReceivers = -140;

    private const int FewestAtFloor = 3, FewestInSpike = 10, FewestMeasuredLevels = 5;

    private long minusOnes, zeros, ones, atWeakest, atSecondWeakest;
    private double weakest = double.PositiveInfinity, secondWeakest = double.PositiveInfinity, strongestOther = double.NegativeInfinity;

    /// <summary>A bit for each whole dB that occurs, modulo 64.</summary>
    private ulong met;

    public long Count { get; private set; }

    public double Weakest => weakest;

    /// <summary>The weakest level of the whole batch, if these are the levels of one of its networks. A floor lies below all others.</summary>
    public double WeakestElsewhere { get; set; } = double.PositiveInfinity;

    public void Add(double level)
    {
        Count++;
        met |= 1UL << (int)level;
        if (level <= secondWeakest)
        {
            AddWeak(level);
        }

        minusOnes += level == -1 ? 1 : 0;
        zeros += level == 0 ? 1 : 0;
        ones += level == 1 ? 1 : 0;
        strongestOther = level > strongestOther && level is not (-1 or 0 or 1) ? level : strongestOther;
    }

    /// <summary>The levels that look like markers, with how often they occur and what gives them away.</summary>
    public IEnumerable<(double Level, long Count, string Sign)> Suspects()
    {
        foreach (var (level, count) in new[] { (-1, minusOnes), (0, zeros), (1, ones) })
        {
            if (count > 0 && strongestOther is <= FarWeaker and > double.NegativeInfinity)
            {
                yield return (level, count, "far stronger than all others");
            }
        }

        bool isCommon = atWeakest >= Math.Max(FewestAtFloor, FloorShare * Count) && atWeakest > atSecondWeakest
            && (atWeakest >= FewestInSpike || LooksChosen());
        bool isSpike = atWeakest >= Math.Max(FewestInSpike, SpikeShare * Count) && atWeakest >= SpikeFactor * atSecondWeakest;
        bool isMeasured = ulong.PopCount(met) >= FewestMeasuredLevels;
        if ((isCommon || isSpike) && atWeakest < Count && weakest <= Math.Min(WeakestElsewhere, isMeasured ? FarWeaker : Inaudible))
        {
            yield return (weakest, atWeakest, "and none is weaker");
        }
    }

    // A few values also tie by chance, once they are rounded, and by the symmetry of a layout, at levels with many decimals.
    private bool LooksChosen()
    {
        bool isTyped = (float)Math.Round(weakest, 2) == (float)weakest;
        return (weakest % 10 == 0 && weakest <= Inaudible) || (secondWeakest - weakest >= MarkerGap && (isTyped || weakest < BeyondReceivers));
    }

    private void AddWeak(double level)
    {
        if (level < weakest)
        {
            secondWeakest = weakest;
            atSecondWeakest = atWeakest;
            weakest = level;
            atWeakest = 0;
        }
        else if (level > weakest && level < secondWeakest)
        {
            secondWeakest = level;
            atSecondWeakest = 0;
        }

        atWeakest += level == weakest ? 1 : 0;
        atSecondWeakest += level == secondWeakest ? 1 : 0;
    }
}
