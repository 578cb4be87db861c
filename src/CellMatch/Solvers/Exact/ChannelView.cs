using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>A subproblem's carriers on one channel, as users hear them. Each user's gains are read once, however many links it has.</summary>
internal sealed class ChannelView
{
    private readonly LinkTable table;
    private readonly Subproblem problem;
    private readonly ISurroundings? surroundings;
    private readonly Scratch scratch;
    private readonly Pacer pacer;
    private readonly Numbering cells, listeners, outsideListeners;

    // By the number of the listener: a row of powers from the carriers, and the load from outside them.
    private double[] received, outside;

    /// <summary>The view of the channel whose carriers begin at <paramref name="firstCarrier"/>.</summary>
    public ChannelView(LinkTable table, Subproblem problem, int firstCarrier, ISurroundings? surroundings, Scratch scratch, Pacer pacer)
    {
        this.table = table;
        this.problem = problem;
        this.surroundings = surroundings;
        this.scratch = scratch;
        this.pacer = pacer;
        cells = new Numbering(table.CellCount, scratch);
        listeners = new Numbering(table.UserCount, scratch);
        outsideListeners = new Numbering(surroundings is null ? 0 : table.UserCount, scratch);
        received = scratch.Take<double>(0);
        outside = scratch.Take<double>(0);
        FirstCarrier = firstCarrier;
        Channel = problem.Carriers[firstCarrier].Channel;
        for (int carrier = firstCarrier; carrier < problem.CarrierCount && problem.Carriers[carrier].Channel == Channel; carrier++)
        {
            _ = cells.Add(problem.Carriers[carrier].Cell);
        }
    }

    public int Channel { get; }

    public int FirstCarrier { get; }

    public int EndCarrier => FirstCarrier + cells.Count;

    /// <summary>Writes the load of each carrier on a link, as a share of this much room.</summary>
    public void WriteLoads(in Link link, double room, Span<double> row)
    {
        pacer.Count(4 + (table.Condition.IsFading ? 4 * row.Length : row.Length / 4));
        Subproblem.ToLoads(table, link.Ceiling, room, Received(link.User), row);
    }

    /// <summary>The load that a carrier's link bears from outside the subproblem; infinite if its user is not to be had.</summary>
    public double OutsideLoadOnOption(in Link link)
    {
        if (surroundings is null)
        {
            return 0;
        }

        if (!surroundings.IsAvailable(link, Channel))
        {
            return double.PositiveInfinity;
        }

        if (table.Condition.IsFading)
        {
            return OutsideLoad(link);
        }

        // With known gains all of a user's links into the subproblem bear the same load from outside.
        int listener = outsideListeners.Find(link.User);
        if (listener < 0)
        {
            listener = outsideListeners.Add(link.User);
            scratch.Reserve(ref outside, listener + 1);
            outside[listener] = OutsideLoad(link);
        }

        return outside[listener];
    }

    /// <summary>The load that any link bears from outside the subproblem.</summary>
    public double OutsideLoad(in Link link)
    {
        if (surroundings is null)
        {
            return 0;
        }

        pacer.Count(20 + SummingSteps(table.Network.Gains.HeardCells(link.User).Length));
        return table.LoadOn(link, surroundings.Transmit(Channel));
    }

    /// <summary>What a user receives from each carrier of the subproblem at full power; 0 from those on other channels.</summary>
    public ReadOnlySpan<double> Received(int user)
    {
        int listener = listeners.Find(user);
        if (listener < 0)
        {
            listener = listeners.Add(user);
            scratch.Reserve(ref received, (listener + 1) * problem.Stride);
            Listen(user, received.AsSpan(listener * problem.Stride, problem.Stride));
        }

        return received.AsSpan(listener * problem.Stride, problem.Stride);
    }

    private int SummingSteps(int heard)
    {
        if (table.Condition.IsFading)
        {
            return 4 * heard;
        }

        return heard == table.CellCount ? heard / 3 : 2 * heard;
    }

    private void Listen(int user, Span<double> row)
    {
        row.Clear();
        ReadOnlySpan<int> heard = table.Network.Gains.HeardCells(user);
        ReadOnlySpan<double> gains = table.Network.Gains.HeardGains(user);
        ReadOnlySpan<double> power = table.Network.CellPower;
        Span<double> own = row[FirstCarrier..];
        if (heard.Length == table.CellCount)
        {
            ReadOnlySpan<int> columns = cells.Keys;
            for (int column = 0; column < columns.Length; column++)
            {
                own[column] = power[columns[column]] * gains[columns[column]];
            }

            pacer.Count(10 + (2 * row.Length));
            return;
        }

        for (int i = 0; i < heard.Length; i++)
        {
            int column = cells.Find(heard[i]);
            if (column >= 0)
            {
                own[column] = power[heard[i]] * gains[i];
            }
        }

        pacer.Count(10 + (2 * heard.Length));
    }
}
