using System.Runtime.Intrinsics;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// The load on each lane of an <see cref="OpenMatching"/> while carriers are switched on and off in any order, at full power. Loads are
/// whole units, so their sums do not drift.
/// </summary>
internal sealed class OpenLanes
{
    private const int Scale = 1 << 20;

    private readonly Subproblem problem;
    private readonly int laneCount;

    /// <summary>By carrier, then lane.</summary>
    private readonly int[] loads;
    private readonly int[] borne;
    private readonly ulong[] alive;

    /// <param name="problem">The subproblem, with every carrier off.</param>
    /// <param name="rounding">Upwards, a living lane truly holds; downwards, a dead lane truly fails.</param>
    /// <param name="scratch">The calling thread's.</param>
    public OpenLanes(Subproblem problem, MidpointRounding rounding, Scratch scratch)
    {
        this.problem = problem;
        Words = ((problem.OptionCount + problem.CarrierCount) / Lanes.PerWord) + 1;
        laneCount = Words * Lanes.PerWord;
        loads = scratch.Filled(problem.CarrierCount * laneCount, 0);
        borne = scratch.Filled(laneCount, 0);
        alive = scratch.Filled(Words, ulong.MaxValue);
        for (int group = 0; group < problem.GroupCount; group++)
        {
            for (int option = problem.FirstOption(group); option < problem.FirstOption(group + 1); option++)
            {
                RoundLoads(option, LaneOf(group, option), rounding);
            }
        }

        Steps = 3L * problem.CarrierCount * laneCount;
    }

    public int Words { get; }

    public ReadOnlySpan<ulong> Alive => alive.AsSpan(0, Words);

    public long Steps { get; private set; }

    /// <summary>A group's first option whose lane lives; -1 if there is none.</summary>
    public int HoldingOption(int group)
    {
        for (int option = problem.FirstOption(group); option < problem.FirstOption(group + 1); option++)
        {
            if (Bits.Has(alive, LaneOf(group, option)))
            {
                return option;
            }
        }

        return -1;
    }

    public void Switch(int carrier, bool isOn)
    {
        ReadOnlySpan<int> row = loads.AsSpan(carrier * laneCount, laneCount);
        for (int word = 0; word < Words; word++)
        {
            ulong lives = 0;
            for (int bit = 0; bit < Lanes.PerWord; bit += Vector256<int>.Count)
            {
                int lane = (word * Lanes.PerWord) + bit;
                Vector256<int> load = Vector256.Create(row[lane..]);
                Vector256<int> sum = Vector256.Create(borne, lane) + (isOn ? load : -load);
                sum.CopyTo(borne, lane);
                lives |= (ulong)Vector256.LessThanOrEqual(sum, Vector256.Create(Scale)).ExtractMostSignificantBits() << bit;
            }

            alive[word] = lives;
        }

        Steps += 60 + (laneCount / 5);
    }

    private int LaneOf(int group, int option) => OpenMatching.LaneOf(Math.Min(group, problem.CarrierCount), option);

    private void RoundLoads(int option, int lane, MidpointRounding rounding)
    {
        ReadOnlySpan<double> row = problem.Loads(problem[option]);
        for (int carrier = 0; carrier < problem.CarrierCount; carrier++)
        {
            loads[(carrier * laneCount) + lane] = (int)Math.Round(row[carrier] * Scale, rounding);
        }
    }
}
