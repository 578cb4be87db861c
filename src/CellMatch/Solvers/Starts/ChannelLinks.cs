using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Starts;

/// <summary>The links of one channel, which need not hold, and the means to make them: other powers, and fewer links.</summary>
internal sealed class ChannelLinks
{
    /// <summary>Powers are set for this share above each target, in at most this many rounds, until none moves by a tenth of that share.</summary>
    private const double PowerMargin = 1e-4;
    private const int MostRounds = 60;

    /// <summary>The powers are set anew after each link that is dropped, up to this many times.</summary>
    private const int MostPowerSettings = 8;

    private readonly Network network;
    private readonly Rules rules;
    private readonly LinkCondition condition;
    private readonly ArraySegment<Assignment> pairs;

    /// <summary>By cell. A link whose cell is silent has been dropped.</summary>
    private readonly ArraySegment<double> transmit;

    /// <param name="network">The network.</param>
    /// <param name="rules">The rules.</param>
    /// <param name="pairs">Of one channel, with different cells.</param>
    /// <param name="scratch">The calling thread's.</param>
    public ChannelLinks(Network network, Rules rules, ArraySegment<Assignment> pairs, Scratch scratch)
    {
        this.network = network;
        this.rules = rules;
        this.pairs = pairs;
        condition = new LinkCondition(rules.Reliability);
        transmit = new(scratch.Take<double>(network.CellPower.Length), 0, network.CellPower.Length);
        Rating.SwitchOn(network, pairs, pairs[0].Channel, transmit);
    }

    /// <summary>Whether a user holds its threshold on a cell that is on.</summary>
    public bool Holds(int user, int cell)
    {
        var (signal, interference, noise) = LinkLevels.Of(network, user, cell, transmit);
        double ceiling = LinkCondition.Ceiling(signal, LeastSinrOf(user));
        double load = condition.IsFading && signal > 0 ? new Link(user, cell, signal, ceiling, 0, 0).LoadFrom(transmit, network.Gains, condition) : interference;
        return signal > 0 && condition.Holds(ceiling, noise, load);
    }

    /// <summary>What a user is worth on a cell that is on, if it holds there.</summary>
    public double WorthOf(int user, int cell) => network.WorthOf(user, cell, rules.Rate?.Of(LinkLevels.Of(network, user, cell, transmit)) ?? 1);

    /// <summary>Drops links until the rest and the protected users hold, and writes the rest. Returns their number.</summary>
    public int Repair(Span<Assignment> kept)
    {
        if (rules.PowerControl)
        {
            RepairPowers();
        }

        RelieveProtectedUsers();

        // Dropping a link harms none, so each needs one look, the worst first.
        foreach (Assignment pair in Failing().Where(pair => !Holds(pair.User, pair.Cell)))
        {
            transmit[pair.Cell] = 0;
        }

        int count = 0;
        foreach (Assignment pair in pairs.Where(pair => transmit[pair.Cell] > 0))
        {
            bool hasNewPower = rules.PowerControl && transmit[pair.Cell] != pair.Power?.Milliwatts;
            kept[count++] = hasNewPower ? pair with { Power = Power.FromMilliwatts(transmit[pair.Cell]) } : pair;
        }

        return count;
    }

    private double LeastSinrOf(int user) => network.ServingCell[user] < 0 ? rules.LeastSinr(network.UserThreshold[user]) : network.UserThreshold[user];

    private double SinrOf(Assignment pair) => LinkLevels.Of(network, pair.User, pair.Cell, transmit).Sinr;

    /// <summary>The links that are on and fail, by rising margin.</summary>
    private Assignment[] Failing() =>
        [.. pairs.Where(pair => transmit[pair.Cell] > 0 && !Holds(pair.User, pair.Cell)).OrderBy(pair => SinrOf(pair) / LeastSinrOf(pair.User))];

    /// <summary>Each protected user that fails loses its loudest switchable cells.</summary>
    private void RelieveProtectedUsers()
    {
        foreach (int user in network.ProtectedUsers)
        {
            IEnumerable<int> loudestFirst = Holds(user, network.ServingCell[user]) ? [] : network.Gains.HeardCells(user).ToArray()
                .Where(cell => !network.IsAlwaysOn[cell]).OrderByDescending(cell => transmit[cell] * network.Gains.Between(user, cell));
            foreach (int cell in loudestFirst.TakeWhile(_ => !Holds(user, network.ServingCell[user])))
            {
                transmit[cell] = 0;
            }
        }
    }

    /// <summary>At their least powers links have no slack, so the smallest change of the gains would cost half of them, or a step of their rates.</summary>
    private void RepairPowers()
    {
        double[] targets = [.. pairs.Select(TargetOf)];
        bool isSound = pairs.Zip(targets).All(link => SinrOf(link.First) >= link.Second * (1 - LinkCondition.Tolerance))
            && network.ProtectedUsers.All(user => Holds(user, network.ServingCell[user]));
        for (int setting = 0; !isSound && setting < MostPowerSettings; setting++)
        {
            for (int round = 0; round < MostRounds && AdjustPowers(targets); round++)
            {
            }

            Assignment[] failing = Failing();
            isSound = failing.Length == 0;
            foreach (Assignment worst in failing.Take(1))
            {
                transmit[worst.Cell] = 0;
            }
        }
    }

    /// <summary>What its power was set for: its threshold, the step of a table that is nearest to its present SINR, or under Shannon rates that SINR.</summary>
    private double TargetOf(Assignment pair)
    {
        double sinr = SinrOf(pair);
        double step = rules.Rate switch
        {
            null => 0,
            { IsShannon: true } => sinr,
            var table => table.StepSinrs.ToArray().MinBy(step => Math.Abs(Math.Log(step / sinr))),
        };
        return Math.Max(step, LeastSinrOf(pair.User));
    }

    /// <summary>Gives each cell the power that its link needs beside the others. Says whether any moved.</summary>
    private bool AdjustPowers(double[] targets)
    {
        bool hasMoved = false;
        foreach (var (pair, target) in pairs.Zip(targets).Where(link => transmit[link.First.Cell] > 0))
        {
            double before = transmit[pair.Cell];
            double needed = before * target * (1 + PowerMargin) / SinrOf(pair);
            transmit[pair.Cell] = Math.Clamp(needed, network.CellMinPower?[pair.Cell] ?? 0, network.CellPower[pair.Cell]);
            hasMoved |= Math.Abs(transmit[pair.Cell] - before) > before * PowerMargin / 10;
        }

        return hasMoved;
    }
}
