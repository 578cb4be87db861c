using System.Runtime.InteropServices;

namespace CellMatch.Plans;

/// <summary>What a user receives from a cell that is on.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Channel">The place of its channel in <see cref="Reception.Channels"/>.</param>
/// <param name="Levels">The signal, and what stands against it.</param>
internal readonly record struct HeardCell(int Cell, int Channel, LinkLevels Levels);

/// <summary>The exact levels at any user under some settings, which can be changed cell by cell. One thread uses an instance at a time.</summary>
internal sealed class Reception
{
    private const int Off = -1, AlwaysOn = -2;

    private readonly Network network;
    private readonly double leastSignal;
    private readonly int[] channelOf;
    private readonly double[] powerOf;

    /// <summary>The places of each cell's allowed channels.</summary>
    private readonly int[][] allowed;

    /// <summary>By channel. The strongest is kept apart, since subtracting it from a sum would lose the weak ones.</summary>
    private readonly double[] strongest, rest;

    private readonly List<(int Cell, int Channel, double Signal)> signals = [];
    private readonly List<HeardCell> heard = [];

    /// <summary>Starts with only the always-on cells.</summary>
    public Reception(Network network, int[] channels, Power? minSignal)
    {
        this.network = network;
        Channels = channels;
        leastSignal = (minSignal?.Milliwatts ?? 0) * (1 - LinkCondition.Tolerance);
        channelOf = Array.ConvertAll(network.IsAlwaysOn, isOn => isOn ? AlwaysOn : Off);
        powerOf = [.. network.CellPower];
        int[] all = [.. Enumerable.Range(0, channels.Length)];
        allowed = [.. network.Cells.Select(cell => !cell.LimitsChannels ? all : Array.FindAll(all, place => cell.Allows(channels[place])))];
        strongest = new double[channels.Length];
        rest = new double[channels.Length];
    }

    /// <summary>The numbers of the channels.</summary>
    public int[] Channels { get; }

    /// <summary>Under these settings, and on their channels too where the plan does not have those.</summary>
    public static Reception Of(Network network, PlanOptions options, IReadOnlyList<CellSetting> settings)
    {
        var reception = new Reception(network, [.. options.ChannelNumbers().Union(settings.Select(setting => setting.Channel))], options.MinSignal);
        foreach (CellSetting setting in settings)
        {
            reception.Set(setting.Cell, setting);
        }

        return reception;
    }

    public int[] AllowedChannels(int cell) => allowed[cell];

    /// <summary>Changes a switchable cell. A channel of -1 is off.</summary>
    public void Set(int cell, int channel, double power)
    {
        channelOf[cell] = channel;
        powerOf[cell] = power;
    }

    /// <summary>The same with a channel's number. Null is off.</summary>
    public void Set(int cell, CellSetting? setting) => Set(cell, setting is { } on ? Array.IndexOf(Channels, on.Channel) : Off, setting?.Power.Milliwatts ?? 0);

    /// <summary>Every cell that is on and that the user hears, once for each of its channels; but for one that has failed. Good until the next call.</summary>
    public ReadOnlySpan<HeardCell> At(int user, int without = -1)
    {
        Sum(user, without);
        heard.Clear();
        foreach (var (cell, channel, signal) in signals)
        {
            double others = signal == strongest[channel] ? rest[channel] : strongest[channel] + Math.Max(0, rest[channel] - signal);
            heard.Add(new HeardCell(cell, channel, new LinkLevels(signal, others, network.UserNoise[user])));
        }

        return CollectionsMarshal.AsSpan(heard);
    }

    /// <summary>All that the user of the last <see cref="At"/> receives on a channel, without the noise.</summary>
    public double Total(int channel) => strongest[channel] + rest[channel];

    /// <summary>The cells that cover a free user, each once on its best channel. Good until the next call.</summary>
    public Span<HeardCell> Covering(int user)
    {
        int count = 0;
        _ = At(user);
        Span<HeardCell> links = CollectionsMarshal.AsSpan(heard);
        foreach (HeardCell link in links)
        {
            if (!Covers(user, link.Cell, link.Levels))
            {
                continue;
            }

            if (count == 0 || links[count - 1].Cell != link.Cell)
            {
                links[count++] = link;
            }
            else if (link.Levels.Interference < links[count - 1].Levels.Interference)
            {
                links[count - 1] = link;
            }
        }

        return links[..count];
    }

    public bool Covers(int user, int cell, in LinkLevels levels) => Holds(user, levels) && IsStrongEnough(levels.Signal) && MayServe(user, cell);

    public bool MayServe(int user, int cell) => network.CellWeight[cell] > 0 && (network.AllowedCells is null || new Permit(network, Pairing.Free, user).Allows(cell));

    public bool IsStrongEnough(double signal) => signal >= leastSignal;

    public bool Holds(int user, in LinkLevels levels) => levels.Interference <= BudgetOf(user, levels.Signal);

    /// <summary>The most interference that a signal stands; negative if it fails on noise alone.</summary>
    public double BudgetOf(int user, double signal) => LinkCondition.Ceiling(signal, network.UserThreshold[user]) - network.UserNoise[user];

    /// <summary>What a protected user receives from its cell, on the channel where it fares worst.</summary>
    public HeardCell OfProtected(int user)
    {
        var worst = new HeardCell(network.ServingCell[user], 0, new LinkLevels(0, 0, network.UserNoise[user]));
        foreach (HeardCell link in At(user))
        {
            worst = link.Cell == worst.Cell && (worst.Levels.Signal == 0 || link.Levels.Sinr < worst.Levels.Sinr) ? link : worst;
        }

        return worst;
    }

    public bool KeepsProtected() => Array.TrueForAll(network.ProtectedUsers, user => Holds(user, OfProtected(user).Levels));

    private void Sum(int user, int without)
    {
        Array.Clear(strongest);
        Array.Clear(rest);
        signals.Clear();
        ReadOnlySpan<int> cells = network.Gains.HeardCells(user);
        ReadOnlySpan<double> gains = network.Gains.HeardGains(user);
        for (int i = 0; i < cells.Length; i++)
        {
            int cell = cells[i];
            foreach (int channel in channelOf[cell] switch { _ when cell == without => [], Off => [], AlwaysOn => allowed[cell], _ => channelOf.AsSpan(cell, 1) })
            {
                double signal = powerOf[cell] * gains[i];
                rest[channel] += double.MinNative(signal, strongest[channel]);
                strongest[channel] = double.MaxNative(signal, strongest[channel]);
                signals.Add((cell, channel, signal));
            }
        }
    }
}
