using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Rates;

/// <summary>
/// Shen and Yu's closed-form power control for fixed pairs, from full power. Each round raises the weighted sum of Shannon rates, toward a local
/// optimum. With one antenna a round of WMMSE gives the same shares: its receiver times the root of its weight is the y here.
/// </summary>
internal sealed class FractionalProgramming
{
    /// <summary>A share that has died away is set to 0, well before it would lose digits.</summary>
    private const double LeastShare = 1e-100;

    private readonly LinkTable table;
    private readonly double gap;

    /// <summary>By cell: its power, and in the authors' letters Σ y² · gain.</summary>
    private readonly double[] transmit, harm;

    /// <summary>By link, y · √(w (1 + z) g).</summary>
    private readonly double[] pull;

    /// <param name="table">It has one link for each pair.</param>
    /// <param name="gap">What each link's own gain is divided by.</param>
    public FractionalProgramming(LinkTable table, double gap)
    {
        this.table = table;
        this.gap = gap;
        transmit = new double[table.CellCount];
        harm = new double[table.CellCount];
        pull = new double[table.LinkCount];
        Shares = Scratch.None.Filled(table.LinkCount, 1.0);
        foreach (ref readonly Link link in table.Links)
        {
            transmit[link.Cell] = table.Network.CellPower[link.Cell];
        }
    }

    /// <summary>By link, its share of its cell's power.</summary>
    public double[] Shares { get; }

    /// <summary>The weighted sum of the rates before the last round, in nats.</summary>
    public double SumBefore { get; private set; }

    public long StepsOfRound => table.Network.Gains.EntryCount + (40L * table.LinkCount);

    public void Round()
    {
        Array.Clear(harm);
        SumBefore = 0;
        for (int i = 0; i < Shares.Length; i++)
        {
            pull[i] = Shares[i] > 0 ? Weigh(table[i], Shares[i]) : 0;
        }

        for (int i = 0; i < Shares.Length; i++)
        {
            int cell = table[i].Cell;
            double power = table.Network.CellPower[cell];
            double root = harm[cell] > 0 ? pull[i] / (power * harm[cell]) : 0;
            Shares[i] = root * root < LeastShare ? 0 : Math.Min(1, root * root);
            transmit[cell] = Shares[i] * power;
        }
    }

    /// <summary>Adds a link's part to the harms and to the sum, and returns its pull.</summary>
    private double Weigh(in Link link, double share)
    {
        Network network = table.Network;
        double weight = network.WeightOf(link.User, link.Cell);
        double signal = link.Signal / gap;
        double others = table.Floor(link.User) + table.LoadOn(link, transmit);
        double sinr = signal * share / others;
        double reach = Math.Sqrt(weight * (1 + sinr) * signal);
        double y = reach * Math.Sqrt(share) / (others + (signal * share));
        SumBefore += weight * Logarithm.OfOnePlus(sinr);

        double ownHarm = harm[link.Cell] + (y * y * signal / network.CellPower[link.Cell]);
        network.Gains.AddScaled(link.User, y * y, harm);
        harm[link.Cell] = ownHarm;
        return y * reach;
    }
}
