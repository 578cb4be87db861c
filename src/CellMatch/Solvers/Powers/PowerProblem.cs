using System.Runtime.Intrinsics;
using CellMatch.Solvers.Links;
using static CellMatch.Solvers.Powers.PowerKernels;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace CellMatch.Solvers.Powers;

/// <summary>Some cells under Shannon rates and power control, with all others silent, laid out for the search over boxes. Immutable.</summary>
/// <remarks>
/// Each carrier uses a <i>share</i> of its cell's power, and has an <i>option</i> for each user that it may serve. Options lie in <i>layers</i>:
/// the first of every carrier, then the second, and so on. So fixed pairs have one layer. Received powers count in multiples of the user's noise and
/// always-on cells, and worths in multiples of <see cref="Unit"/>. A value that is clipped to keep sums finite is clipped toward a higher rate.
/// </remarks>
internal sealed class PowerProblem
{
    private const double Least = 1e-100, MostReceived = 1e60;

    /// <summary>Thresholds are left to <see cref="BoxAnswers"/> if all that lies below them is worth at most this share of the tolerance.</summary>
    private const double ShareOfSlightThresholds = 0.01;

    /// <summary>Where no signal is above this, the noise fixes the scale of the powers, and <see cref="Anchors"/> would only repeat work.</summary>
    private const double LeastSignalToAnchor = 10;

    private readonly LinkTable table;
    private readonly int[] cells;

    public PowerProblem(LinkTable table, CellOptions options)
    {
        this.table = table;
        cells = options.Cells;
        Channels = options.Channels;
        Blocks = (CarrierCount + Width - 1) / Width;
        OptionBlocks = Blocks * options.Layers;
        Users = Scratch.None.Filled(OptionBlocks * Width, -1);
        InverseSignals = Filled(OptionBlocks, 1);
        Weights = Filled(OptionBlocks, 1);
        Costs = new Doubles[OptionBlocks];
        Thresholds = new Doubles[OptionBlocks];
        StatedThresholds = new Doubles[OptionBlocks];
        IsPlain = new Doubles[OptionBlocks];
        LeastShares = new Doubles[Blocks];
        ByCarrier = new Doubles[Blocks * Width * OptionBlocks];
        ByOption = new Doubles[ByCarrier.Length];
        Unit = cells.Max(cell => CountingBound.HeaviestLink(table, cell)) + (table.Network.Handover?.Cost ?? 0);
        for (int carrier = 0; carrier < CarrierCount; carrier++)
        {
            AddCarrier(carrier, options.Links[carrier % cells.Length]);
        }

        Rivals = options.ServesUsersOnce ? FindRivals() : [.. Users.Select(_ => Array.Empty<int>())];
        InverseWeights = Array.ConvertAll(Weights, Inverse);
        Guards = GuardsThatCanBreak();
        HasThresholds = Numbers(Thresholds).ContainsAnyExcept(0);
        HasSharedUsers = Array.Exists(Rivals, rivals => rivals.Length > 0);
        bool isAnchored = Channels > 1 || Array.Exists(InverseSignals, inverse => Vector256.LessThanAny(inverse * LeastSignalToAnchor, Doubles.One));
        Anchors = isAnchored ? [.. cells.Select((_, place) => AnchorOf(place))] : null;
    }

    public int Channels { get; }

    public int CellCount => cells.Length;

    /// <summary>Channel after channel.</summary>
    public int CarrierCount => cells.Length * Channels;

    /// <summary>Those of the carriers, and so of a layer.</summary>
    public int Blocks { get; }

    public int OptionBlocks { get; }

    /// <summary>No option's rate is worth more.</summary>
    public double Unit { get; }

    /// <summary>The share of its bound by which an answer may fall short, and count as proved.</summary>
    public double Tolerance => table.Rules.ProofTolerance!.Value;

    /// <summary>By option; -1 where a carrier has no further one.</summary>
    public int[] Users { get; }

    /// <summary>By option, the other carriers' options for the same user.</summary>
    public int[][] Rivals { get; }

    public bool HasSharedUsers { get; }

    /// <summary>By option, the SNR gap over the signal at full power. Times all else that it hears, this is its <i>offset</i>: the rate is ln(1 + share / offset).</summary>
    public Doubles[] InverseSignals { get; }

    /// <summary>By option, what a nat is worth.</summary>
    public Doubles[] Weights { get; }

    public Doubles[] InverseWeights { get; }

    public double HeaviestWeight { get; private set; }

    /// <summary>By option, the cost of its handover.</summary>
    public Doubles[] Costs { get; }

    /// <summary>By option, the least share over its offset.</summary>
    public Doubles[] StatedThresholds { get; }

    /// <summary>The same, but 0 for those that hardly matter.</summary>
    public Doubles[] Thresholds { get; }

    public bool HasThresholds { get; }

    /// <summary>By option, whether its carrier can go on for it at any share, however small, whatever the other carriers do.</summary>
    public Doubles[] IsPlain { get; }

    /// <summary>By carrier, while it is on.</summary>
    public Doubles[] LeastShares { get; }

    /// <summary>A row for each carrier: what every other carrier's options receive from it at full power.</summary>
    public Doubles[] ByCarrier { get; }

    /// <summary>The same with a row for each option.</summary>
    public Doubles[] ByOption { get; }

    /// <summary>For a protected user on a channel, the part of its budget that each carrier takes at full power.</summary>
    public Doubles[][] Guards { get; }

    /// <summary>
    /// By cell, a share such that on each channel in use some cell reaches its own; null if that is not worth knowing. Raising all of a channel's
    /// powers together raises every SINR, so at an optimum some power is full, or a guard's budget is spent.
    /// </summary>
    public double[]? Anchors { get; }

    /// <summary>About the work of making it.</summary>
    public long Steps => 2000 + (12L * Width * ByCarrier.Length) + (20L * table.Guards.Length * CarrierCount);

    public ReadOnlySpan<Doubles> HeardBy(int option) => ByOption.AsSpan(option * Blocks, Blocks);

    public int CarrierOf(int option) => option % (Blocks * Width);

    public int OptionOf(int carrier, int layer) => (layer * Blocks * Width) + carrier;

    public Assignment PairOf(int option, double share)
    {
        var (channel, place) = Math.DivRem(CarrierOf(option), cells.Length);
        Power full = table.Network.Cells[cells[place]].Power;
        return new Assignment(Users[option], cells[place]) { Channel = channel, Power = share == 1 ? full : Power.FromMilliwatts(share * full.Milliwatts) };
    }

    private void AddCarrier(int carrier, ReadOnlySpan<Link> links)
    {
        Network network = table.Network;
        int cell = cells[carrier % cells.Length];
        double gap = table.Rules.Rate!.Gap!.Value.Linear;
        Numbers(LeastShares)[carrier] = table.LeastShare(cell);
        for (int layer = 0; layer < links.Length; layer++)
        {
            ref readonly Link link = ref links[layer];
            int option = OptionOf(carrier, layer);
            double weight = Math.Max(Least, network.WeightOf(link.User, cell) / Unit * Logarithm.BitsPerNat);
            double threshold = link.Signal / link.Ceiling / gap;
            bool isSlight = weight * threshold * CarrierCount <= ShareOfSlightThresholds * Tolerance;
            double cost = network.HandoverCostOf(link.User, cell) / Unit;
            Users[option] = link.User;
            HeaviestWeight = Math.Max(HeaviestWeight, weight);
            Numbers(InverseSignals)[option] = Math.Min(1 / Least, gap * table.Floor(link.User) / link.Signal);
            Numbers(Weights)[option] = weight;
            Numbers(Costs)[option] = cost;
            Numbers(StatedThresholds)[option] = threshold;
            Numbers(Thresholds)[option] = isSlight ? 0 : threshold;
            Numbers(IsPlain)[option] = isSlight && cost == 0 && table.LeastShare(cell) == 0 ? Doubles.AllBitsSet[0] : 0;
            AddInterference(option, link);
        }
    }

    private void AddInterference(int option, in Link link)
    {
        int first = CarrierOf(option) / cells.Length * cells.Length;
        for (int place = 0; place < cells.Length; place++)
        {
            double received = cells[place] == link.Cell ? 0 : Math.Min(MostReceived, Received(link.User, place) / table.Floor(link.User));
            Numbers(ByCarrier)[((first + place) * OptionBlocks * Width) + option] = received;
            Numbers(ByOption)[(option * Blocks * Width) + first + place] = received;
        }
    }

    private double Received(int user, int place) => table.Network.CellPower[cells[place]] * table.Network.Gains.Between(user, cells[place]);

    /// <summary>An option whose user another carrier may serve is not plain.</summary>
    private int[][] FindRivals()
    {
        var rivals = new int[Users.Length][];
        for (int option = 0; option < Users.Length; option++)
        {
            int user = Users[option];
            bool isShared = user >= 0 && Users.AsSpan().Count(user) > 1;
            rivals[option] = isShared ? RivalsOf(option) : [];
            Numbers(IsPlain)[option] = isShared ? 0 : Numbers(IsPlain)[option];
        }

        return rivals;
    }

    private int[] RivalsOf(int option)
    {
        List<int> rivals = [];
        for (int other = Array.IndexOf(Users, Users[option]); other >= 0; other = Array.IndexOf(Users, Users[option], other + 1))
        {
            rivals.Add(other);
        }

        _ = rivals.Remove(option);
        return [.. rivals];
    }

    private Doubles[][] GuardsThatCanBreak()
    {
        List<Doubles[]> rows = [];
        foreach (Link guard in table.Guards)
        {
            double[] loads = [.. cells.Select((_, place) => Math.Min(1 / Least, Received(guard.User, place) / guard.Budget))];
            for (int channel = 0; channel < Channels && loads.Sum() > 1; channel++)
            {
                rows.Add(new Doubles[Blocks]);
                loads.CopyTo(Numbers(rows[^1])[(channel * cells.Length)..]);
            }
        }

        return [.. rows];
    }

    // Of the cells that spend a budget, one takes at least an equal part.
    private double AnchorOf(int place) => 1 / Guards.Select(row => cells.Length * Numbers(row)[place]).Append(1).Max();
}
