using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Annealing;

/// <summary>Which cells of a <see cref="LoadMatrix"/> are on, at full power on one channel. Each serves the best of its links that hold, if it has any.</summary>
internal sealed class ActiveCells
{
    private const int Width = LoadMatrix.Width;

    private readonly LoadMatrix matrix;
    private readonly LaneRates? rates;
    private readonly bool[] isOn;

    // By lane.
    private readonly ArraySegment<int> borne;
    private readonly ArraySegment<float> weights;

    /// <summary>By lane, under rates: the cost of its handover. Without rates that comes off its weight.</summary>
    private readonly ArraySegment<float> costs;

    /// <summary>By place: what the cell's link is worth at present.</summary>
    private readonly ArraySegment<float> worth;

    /// <summary>Starts with all cells off. It has no weights yet.</summary>
    public ActiveCells(LoadMatrix matrix, RateModel? rate, Scratch scratch)
    {
        this.matrix = matrix;
        rates = rate is null ? null : new LaneRates(matrix, rate, scratch);
        isOn = scratch.Filled(matrix.CellCount, false);
        borne = scratch.Aligned<int>(matrix.LaneCount);
        weights = scratch.Aligned<float>(matrix.LaneCount);
        costs = scratch.Aligned<float>(rates is null ? 0 : matrix.LaneCount);
        worth = scratch.Aligned<float>(matrix.BlockCount * Width);
        borne.AsSpan().Fill(matrix.Fatal);
        weights.AsSpan().Clear();
        costs.AsSpan().Clear();
        worth.AsSpan().Clear();
        StepsEachCell = 15 + (matrix.VectorCount * (rates?.StepsEachVector ?? 1) / Math.Max(1, matrix.CellCount));
    }

    /// <summary>The mean work of <see cref="GainOfSwitch"/>, and of <see cref="Switch"/>.</summary>
    public long StepsEachCell { get; }

    /// <summary>By place.</summary>
    public ReadOnlySpan<bool> IsOn => isOn.AsSpan(0, matrix.CellCount);

    /// <summary>The sum of the cells' worths, in the unit of the heaviest weight.</summary>
    public double Value
    {
        get
        {
            double value = 0;
            for (int block = 0; block < matrix.BlockCount; block++)
            {
                value += RateKernels.Sum(RateKernels.At(worth, block * Width));
            }

            return value;
        }
    }

    /// <summary>Weighs each link by its user's weight here and its cell's in the network.</summary>
    public void SetWeights(ReadOnlySpan<double> userWeights)
    {
        // A lighter link would be lost in any sum, and slow the arithmetic down.
        const double LeastWeight = 1e-20;
        double heaviest = double.Epsilon;
        for (int lane = 0; lane < matrix.LaneCount; lane++)
        {
            heaviest = double.MaxNative(heaviest, WeightOf(lane, userWeights));
        }

        for (int lane = 0; lane < matrix.LaneCount; lane++)
        {
            double weight = WeightOf(lane, userWeights);
            weights[lane] = weight > 0 ? (float)double.MaxNative(weight / heaviest, LeastWeight) : 0;
        }

        for (int lane = 0; matrix.Candidates.Network.Handover is not null && lane < costs.Count; lane++)
        {
            costs[lane] = (float)Math.Min(CostOf(lane) / heaviest, float.MaxValue);
        }

        for (int block = 0; block < matrix.BlockCount; block++)
        {
            Vector512<float> best = default;
            for (int lane = matrix.FirstLane(block); lane < matrix.FirstLane(block + 1); lane += Width)
            {
                best = Vector512.MaxNative(best, WorthAt(lane, Vector512.Create<int>(borne.AsSpan(lane))));
            }

            RateKernels.Put(worth, block * Width, best);
        }
    }

    /// <summary>What <see cref="Value"/> would gain if a cell went on, or off. Guards are not considered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float GainOfSwitch(int place) => Visit<Trying>(place);

    public void Switch(int place)
    {
        _ = Visit<Making>(place);
        isOn[place] = !isOn[place];
    }

    /// <summary>The link that a cell serves; null if it serves none.</summary>
    public ServedLink? LinkOf(int place)
    {
        var (block, column) = Math.DivRem(place, Width);
        for (int lane = matrix.FirstLane(block); worth[place] > 0 && lane < matrix.FirstLane(block + 1); lane += Width)
        {
            if (borne[lane + column] <= matrix.Limit && WorthAt(lane, Vector512.Create<int>(borne.AsSpan(lane)))[column] == worth[place])
            {
                ref readonly Link link = ref matrix.Candidates[matrix.CandidateOfLane[lane + column]].Link;
                return new ServedLink(link.User, link.Cell, (worth[place] + (rates is null ? 0 : costs[lane + column])) / weights[lane + column]);
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T First<T>(ArraySegment<T> numbers) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(numbers.Array!), numbers.Offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double WeightOf(int lane, ReadOnlySpan<double> userWeights)
    {
        int index = matrix.CandidateOfLane[lane];
        if (index < 0)
        {
            return 0;
        }

        ref readonly Link link = ref matrix.Candidates[index].Link;
        Network network = matrix.Candidates.Network;
        return (userWeights[link.User] * network.CellWeight[link.Cell]) - (rates is null ? network.HandoverCostOf(link.User, link.Cell) : 0);
    }

    private double CostOf(int lane) => matrix.CandidateOfLane[lane] is >= 0 and int index
        ? matrix.Candidates.Network.HandoverCostOf(matrix.Candidates[index].Link.User, matrix.Candidates[index].Link.Cell)
        : 0;

    private Vector512<float> WorthAt(int lane, Vector512<int> loads)
    {
        Vector512<float> held = RateKernels.At(weights, lane) & Vector512.LessThanOrEqual(loads, Vector512.Create(matrix.Limit)).AsSingle();
        return rates is null ? held : (held * rates.At(lane, loads)) - RateKernels.At(costs, lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Visit<TAction>(int place)
        where TAction : struct => rates switch
        {
            null => Visit<Plain, TAction>(place),
            { IsShannon: true } => Visit<Shannon, TAction>(place),
            _ => Visit<Table, TAction>(place),
        };

    /// <summary>The inner loop. The type arguments are flags, for which the compiler makes a copy of it each. It indexes within the matrix's sizes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Visit<TWorth, TAction>(int place)
        where TWorth : struct
        where TAction : struct
    {
        ref int loads = ref First(matrix.Loads);
        ref int sums = ref First(borne);
        ref float weight = ref First(weights);
        ref float present = ref First(worth);
        ref float start = ref typeof(TWorth) == typeof(Plain) ? ref weight : ref First(rates!.Start);
        ref float slope = ref typeof(TWorth) == typeof(Plain) ? ref weight : ref First(rates!.Slope);
        ref float cost = ref typeof(TWorth) == typeof(Plain) ? ref weight : ref First(costs);
        var limit = Vector512.Create(matrix.Limit);
        var sign = Vector512.Create(isOn[place] ? -1 : 1);
        Vector512<float> gain = default;
        foreach (LoadMatrix.Entry entry in matrix.EntriesOf(place))
        {
            Vector512<float> best = default;
            nuint load = (uint)entry.FirstLoad;
            for (nuint lane = (uint)entry.FirstLane, end = lane + (uint)entry.Lanes; lane < end; lane += Width, load += Width)
            {
                Vector512<int> sum = Vector512.LoadUnsafe(ref sums, lane) + (sign * Vector512.LoadUnsafe(ref loads, load));
                Vector512<float> value = Vector512.LoadUnsafe(ref weight, lane);
                if (typeof(TWorth) != typeof(Plain))
                {
                    Vector512<float> ratio = Vector512.LoadUnsafe(ref start, lane) + (Vector512.ConvertToSingle(sum) * Vector512.LoadUnsafe(ref slope, lane));
                    value *= typeof(TWorth) == typeof(Shannon) ? RateKernels.Rate(ratio) : rates!.ByTable(ratio);
                    value -= Vector512.LoadUnsafe(ref cost, lane);
                }

                best = Vector512.MaxNative(best, Vector512.AndNot(value, Vector512.GreaterThan(sum, limit).AsSingle()));
                if (typeof(TAction) == typeof(Making))
                {
                    sum.StoreUnsafe(ref sums, lane);
                }
            }

            nuint first = (uint)entry.Block * (nuint)Width;
            gain += best - Vector512.LoadUnsafe(ref present, first);
            if (typeof(TAction) == typeof(Making))
            {
                best.StoreUnsafe(ref present, first);
            }
        }

        return RateKernels.Sum(gain);
    }

    private struct Plain;

    private struct Shannon;

    private struct Table;

    private struct Trying;

    private struct Making;
}

/// <summary>A user, the cell that serves it, and about the rate that it gets: 1 without rates.</summary>
internal readonly record struct ServedLink(int User, int Cell, float Rate)
{
    public int Channel { get; init; }
}
