namespace CellMatch.Tests.Plans;

/// <summary>Plans by enumeration, from the definitions and the public model alone.</summary>
internal sealed class PlanOracle(Network network, PlanOptions options)
{
    private const double Ease = 1 - 1e-9;

    private readonly int[] channels = [.. options.Channels!];
    private readonly int[] free = [.. Enumerable.Range(0, network.Users.Length).Where(user => network.Users[user] is { ServedBy: null, Weight: > 0 })];

    /// <summary>Every choice of settings that keeps the cells' rules and the protected users.</summary>
    public List<(double Covered, double Cost, int Changes)> Outcomes => field ??=
    [
        .. from settings in Choices(0)
           where KeepsProtected(settings)
           select (Heaviest(Array.ConvertAll(free, user => Offers(settings, user).Keys.ToArray())),
               settings.Sum(own => network.Cells[own.Cell].Cost), ChangesOf(settings)),
    ];

    public double InReach => free.Where(user => Alone().Any(settings => Offers(settings, user).Count > 0)).Sum(user => network.Users[user].Weight);

    /// <summary>The best outcome, ties broken; null if there is no plan.</summary>
    public (double Covered, double Cost, int Changes)? Best()
    {
        double needed = options.Goal == PlanGoal.Cheapest ? (options.Cover ?? 1) * InReach * Ease : 0;
        var allowed = Outcomes.FindAll(one => one.Covered >= needed && !(one.Cost * Ease > options.Budget) && !(one.Changes > options.MaxChanges));
        return allowed.Count == 0 ? null
            : options.Goal == PlanGoal.Coverage ? allowed.MinBy(one => (-Math.Round(one.Covered, 9), one.Changes, one.Cost))
            : allowed.MinBy(one => (Math.Round(one.Cost, 9), one.Changes, -one.Covered));
    }

    /// <summary>The optimum of balance; null if there is no plan.</summary>
    public double? BestBalance(CellSetting[] settings)
    {
        var rates = free.Select(
            user => (User: user, Rates: Offers(settings, user).Select(offer => (Cell: offer.Key, Rate: RateOf(offer.Value))).Where(link => link.Rate > 0).ToArray()))
            .Where(user => user.Rates.Length > 0).ToArray();
        return KeepsProtected(settings) ? Assign([]) : null;

        double? Assign((int Cell, double Rate, double Weight)[] links)
        {
            if (links.CountBy(link => link.Cell).Any(load => load.Value > network.Cells[load.Key].MaxUsers))
            {
                return null;
            }

            return links.Length < rates.Length
                ? rates[links.Length].Rates.Max(link => Assign([.. links, (link.Cell, link.Rate, network.Users[rates[links.Length].User].Weight)]))
                : links.Length == 0 ? 0
                : Math.Exp(links.Sum(link => link.Weight * Math.Log(link.Rate * link.Weight / links.Where(other => other.Cell == link.Cell).Sum(other => other.Weight)))
                    / links.Sum(link => link.Weight));
        }
    }

    public double Covered(CellSetting[] settings) => Heaviest(Array.ConvertAll(free, user => Offers(settings, user).Keys.ToArray()));

    private double RateOf(double sinr) => options.Solve.Rules.Rate is not { } rate ? 1
        : rate.Steps.Count == 0 ? Math.Log2(1 + sinr)
        : rate.Steps.Where(step => sinr >= step.Sinr.Linear * Ease).Select(step => step.Rate).DefaultIfEmpty().Max();

    private int[] ChannelsOf(int cell) => Array.FindAll(channels, channel => network.Cells[cell].AllowedChannels?.Contains(channel) != false);

    private IEnumerable<CellSetting[]> Alone() => Enumerable.Range(0, network.Cells.Length).Where(cell => !network.Cells[cell].AlwaysOn)
        .SelectMany(cell => ChannelsOf(cell).Select(channel => new[] { new CellSetting(cell, channel, network.Cells[cell].Power) })).Append([]);

    private IEnumerable<CellSetting[]> Choices(int cell) => cell == network.Cells.Length ? [[]]
        : network.Cells[cell].AlwaysOn ? Choices(cell + 1)
        : Choices(cell + 1).SelectMany(rest =>
            (from channel in ChannelsOf(cell)
             from step in options.PowerStepsDb
             select rest.Prepend(new CellSetting(cell, channel, Power.FromDbm(network.Cells[cell].Power.Dbm + step))).ToArray())
            .Concat(network.Cells[cell].Required ? [] : [rest]));

    private int ChangesOf(CellSetting[] settings) => options.Today is not { } today
        ? 0 : settings.Except(today).Concat(today.Except(settings)).DistinctBy(own => own.Cell).Count();

    private List<(int Cell, double Signal, double Sinr)> Links(CellSetting[] settings, int user)
    {
        List<(int Cell, int Channel, double Signal)> heard = [.. settings.Select(own => (own.Cell, own.Channel, own.Power.Milliwatts * network.Gains[user, own.Cell]))];
        for (int cell = 0; cell < network.Cells.Length; cell++)
        {
            foreach (int channel in network.Cells[cell].AlwaysOn ? ChannelsOf(cell) : [])
            {
                heard.Add((cell, channel, network.Cells[cell].Power.Milliwatts * network.Gains[user, cell]));
            }
        }

        double noise = (network.Users[user].Noise ?? network.Noise).Milliwatts;
        return heard.ConvertAll(
            own => (own.Cell, own.Signal, own.Signal / (noise + heard.Sum(other => other.Channel == own.Channel && other.Cell != own.Cell ? other.Signal : 0))));
    }

    private double ThresholdOf(int user) => (network.Users[user].Threshold ?? network.Threshold).Linear * Ease;

    private bool KeepsProtected(CellSetting[] settings) => network.Users.Index().All(user => user.Item.ServedBy is not string id
        || Links(settings, user.Index).Where(link => network.Cells[link.Cell].Id == id).Select(link => link.Sinr).DefaultIfEmpty().Min() >= ThresholdOf(user.Index));

    /// <summary>The SINR of each cell that covers a user.</summary>
    private Dictionary<int, double> Offers(CellSetting[] settings, int user) => Links(settings, user)
        .Where(link => link.Sinr >= ThresholdOf(user) && !(link.Signal < options.MinSignal?.Milliwatts * Ease) && network.Cells[link.Cell].Weight > 0
            && network.Users[user].AllowedCells?.Contains(network.Cells[link.Cell].Id) != false)
        .GroupBy(link => link.Cell).ToDictionary(links => links.Key, links => links.Max(link => link.Sinr));

    /// <summary>Tries every cell, and none, for each user that no unlimited cell covers.</summary>
    private double Heaviest(int[][] cellsOf)
    {
        int?[] room = [.. network.Cells.Select(cell => cell.MaxUsers)];
        return From(0);

        double From(int place)
        {
            if (place == free.Length)
            {
                return 0;
            }

            double weight = network.Users[free[place]].Weight, best = From(place + 1);
            if (Array.Exists(cellsOf[place], cell => room[cell] is null))
            {
                return best + weight;
            }

            foreach (int cell in cellsOf[place].Where(cell => room[cell] > 0))
            {
                room[cell]--;
                best = Math.Max(best, weight + From(place + 1));
                room[cell]++;
            }

            return best;
        }
    }
}
