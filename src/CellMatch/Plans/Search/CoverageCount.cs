using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CellMatch.Plans.Search;

/// <summary>Which points are covered while cells are switched on and off, at the cost of the <see cref="GainBlocks"/> of the cell that changes.</summary>
internal sealed class CoverageCount
{
    private const int Width = GainBlocks.Width;

    private readonly PlanProblem problem;
    private readonly GainBlocks gains;

    /// <summary>By channel and block.</summary>
    private readonly ChannelBlock[][] states;

    private readonly PointBlock[] points;

    /// <summary>By channel and cell, the step at which it transmits there, or -1.</summary>
    private readonly sbyte[][] stepOn;

    /// <summary>Starts with only the always-on cells.</summary>
    public CoverageCount(PlanProblem problem)
    {
        this.problem = problem;
        gains = problem.Blocks;
        var silent = new ChannelBlock { Limit = Vector256.Create(GainBlocks.NoLink) };
        states = Array.ConvertAll(problem.Channels, _ => Enumerable.Repeat(silent, gains.Count).ToArray());
        stepOn = Array.ConvertAll(problem.Channels, _ => Enumerable.Repeat((sbyte)-1, problem.Costs.Length).ToArray());
        points = Array.ConvertAll(GainBlocks.Packed(problem.Quanta), quanta => new PointBlock { Quanta = quanta });
        foreach (var (index, cell) in problem.Network.Cells.Index().Where(cell => cell.Item.AlwaysOn))
        {
            foreach (var (channel, _) in problem.Channels.Index().Where(channel => cell.Allows(channel.Item)))
            {
                Add(index, channel, step: 0);
            }
        }
    }

    /// <summary>The quanta of the covered points.</summary>
    public int Covered { get; private set; }

    /// <summary>The work so far.</summary>
    public long Steps { get; private set; }

    public bool IsCovered(int point) => points[point / Width].Channels[point % Width] > 0;

    /// <summary>Whether one of a point's links holds on this channel.</summary>
    public bool Holds(int point, int link, int channel) =>
        stepOn[channel][problem.CellsOf[point][link]] is >= 0 and var step
        && states[channel][point / Width].Total[point % Width] <= gains.LinkLimits[point][(link * problem.StepCount) + step];

    /// <summary>What <see cref="Add"/> would add to <see cref="Covered"/>.</summary>
    public int GainOf(int cell, int channel, int step)
    {
        GainBlocks.CellBlocks own = gains.OfCell[cell];
        Vector256<int>[] received = own.Received[step], limits = own.Limits[step];
        ChannelBlock[] onChannel = states[channel];
        PointBlock[] all = points;
        int[] blocks = own.Blocks;
        Vector256<int> gain = Vector256<int>.Zero;
        for (int at = 0; at < limits.Length; at++)
        {
            ref ChannelBlock state = ref onChannel[blocks[at]];
            ref PointBlock point = ref all[blocks[at]];
            Vector256<int> fails = Vector256.GreaterThan(state.Total + received[at], Vector256.Max(state.Limit, limits[at]));
            gain += point.GainAt(point.Channels - state.Fails + fails);
        }

        for (int at = limits.Length; at < blocks.Length; at++)
        {
            ref ChannelBlock state = ref onChannel[blocks[at]];
            ref PointBlock point = ref all[blocks[at]];
            Vector256<int> breaks = Vector256.AndNot(Vector256.GreaterThan(state.Total + received[at], state.Limit), state.Fails);
            gain -= point.Quanta & breaks & Vector256.Equals(point.Channels, Vector256<int>.One);
        }

        Steps += 15 + (3 * blocks.Length / 2);
        return Vector256.Sum(gain);
    }

    public void Add(int cell, int channel, int step)
    {
        stepOn[channel][cell] = (sbyte)step;
        GainBlocks.CellBlocks own = gains.OfCell[cell];
        Vector256<int>[] received = own.Received[step], limits = own.Limits[step];
        ChannelBlock[] onChannel = states[channel];
        PointBlock[] all = points;
        int[] blocks = own.Blocks;
        Vector256<int> gain = Vector256<int>.Zero;
        for (int at = 0; at < blocks.Length; at++)
        {
            ref ChannelBlock state = ref onChannel[blocks[at]];
            Vector256<int> failed = state.Fails;
            state.Total += received[at];
            if (at < limits.Length)
            {
                state.Limit = Vector256.Max(state.Limit, limits[at]);
                state.Links -= Vector256.GreaterThan(limits[at], Vector256<int>.Zero);
            }

            gain += all[blocks[at]].Change(state.Fails - failed);
        }

        Steps += 15 + (2 * blocks.Length);
        Covered += Vector256.Sum(gain);
    }

    public void Remove(int cell, int channel, int step)
    {
        stepOn[channel][cell] = -1;
        GainBlocks.CellBlocks own = gains.OfCell[cell];
        Vector256<int>[] received = own.Received[step], limits = own.Limits[step];
        ChannelBlock[] onChannel = states[channel];
        PointBlock[] all = points;
        int[] blocks = own.Blocks;
        int gainOfLinks = 0;
        for (int at = 0; at < limits.Length; at++)
        {
            gainOfLinks += RemoveLinks(blocks[at], channel, received[at], limits[at]);
        }

        Vector256<int> gain = Vector256<int>.Zero;
        for (int at = limits.Length; at < blocks.Length; at++)
        {
            ref ChannelBlock state = ref onChannel[blocks[at]];
            Vector256<int> failed = state.Fails;
            state.Total -= received[at];
            gain += all[blocks[at]].Change(state.Fails - failed);
        }

        Steps += 15 + (2 * blocks.Length) + (5 * limits.Length);
        Covered += gainOfLinks + Vector256.Sum(gain);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RemoveLinks(int block, int channel, Vector256<int> received, Vector256<int> limits)
    {
        ref ChannelBlock state = ref states[channel][block];
        Vector256<int> failed = state.Fails, isLink = Vector256.GreaterThan(limits, Vector256<int>.Zero);
        Vector256<int> wasBest = isLink & Vector256.Equals(limits, state.Limit);
        state.Total -= received;
        state.Links += isLink;
        state.Limit |= wasBest;
        for (uint lanes = (wasBest & Vector256.GreaterThan(state.Links, Vector256<int>.Zero)).ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            Unsafe.Add(ref Unsafe.As<Vector256<int>, int>(ref state.Limit), lane) = BestLimit((block * Width) + lane, channel);
        }

        return Vector256.Sum(points[block].Change(state.Fails - failed));
    }

    // The links come by falling limit at the strongest step.
    private int BestLimit(int point, int channel)
    {
        int[] cells = problem.CellsOf[point], limits = gains.LinkLimits[point];
        sbyte[] steps = stepOn[channel];
        int best = GainBlocks.NoLink, stride = problem.StepCount, link = 0;
        for (; link < cells.Length && limits[link * stride] > best; link++)
        {
            best = steps[cells[link]] < 0 ? best : Math.Max(best, limits[(link * stride) + steps[cells[link]]]);
        }

        Steps += 15 + (2 * link);
        return best;
    }

    /// <summary>Eight points on one channel: all that they receive, their highest limit, and how many of their links are on.</summary>
    private struct ChannelBlock
    {
        public Vector256<int> Total, Limit, Links;

        /// <summary>-1 for a point that the channel does not cover, and otherwise 0.</summary>
        public readonly Vector256<int> Fails => Vector256.GreaterThan(Total, Limit);
    }

    /// <summary>Eight points, with the number of channels that cover each.</summary>
    private struct PointBlock
    {
        public Vector256<int> Quanta, Channels;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector256<int> GainAt(Vector256<int> channels) =>
            (Quanta & Vector256.Equals(Channels, Vector256<int>.Zero)) - (Quanta & Vector256.Equals(channels, Vector256<int>.Zero));

        /// <summary>Adds to the channels, and returns the quanta gained.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<int> Change(Vector256<int> by)
        {
            Vector256<int> gain = GainAt(Channels + by);
            Channels += by;
            return gain;
        }
    }
}
