using CellMatch.Solvers.Links;

namespace CellMatch.Plans.Search;

/// <summary>
/// A network as the searches for coverage and cheapest see it. Cells keep the network's indices. A <i>setting</i> is <see cref="Off"/>, or
/// stands for a channel and a power step. A <i>point</i> is a free user that some setting covers, and a <i>link</i> a cell that can cover a
/// point. Points that hear the same cells are numbered close together. Immutable.
/// </summary>
internal sealed class PlanProblem
{
    public const int Off = 0;

    /// <summary>Today's setting of a cell that cannot keep it.</summary>
    public const int Unavailable = -1;

    /// <summary>The points' <see cref="Quanta"/> sum to about this at most.</summary>
    private const double MostQuanta = 1 << 30;

    private readonly double[] factors;
    private readonly int[] todays;
    private readonly Lazy<GainBlocks> blocks;

    public PlanProblem(Network network, PlanOptions options)
    {
        Network = network;
        Options = options;
        Channels = options.ChannelNumbers();
        factors = [.. options.PowerStepsDb.Select(Decibels.ToLinear)];
        Costs = [.. network.Cells.Select(cell => cell.AlwaysOn ? 0 : cell.Cost)];
        Reception alone = NewReception();
        IsOutage = !alone.KeepsProtected();

        var reach = new Reach(network, alone, factors[0]);
        WeightInReach = reach.Weight;
        Users = [.. UserMatching.FreeUsers(network).Where(user => reach.CellsOf[user].Length > 0)];
        _ = new UserPartition(network).Split(Users, parts: Users.Length / GainBlocks.Width);
        CellsOf = Array.ConvertAll(Users, user => reach.CellsOf[user]);
        PointsOf = Transposed(CellsOf, network.Cells.Length);
        Capacities = [.. network.Cells.Select((cell, index) => cell.MaxUsers < PointsOf[index].Length ? cell.MaxUsers.Value : int.MaxValue)];
        HasCapacities = Array.Exists(Capacities, capacity => capacity < int.MaxValue);

        todays = options.Today is null ? [] : Array.ConvertAll(CellSetting.ByCell(network, options.Today), SettingOf);
        Choices = ChoicesOfCells(alone);
        Switchable = [.. Enumerable.Range(0, Choices.Length).Where(cell => Choices[cell] is not [Off])];

        Weights = Array.ConvertAll(Users, user => network.UserWeight[user]);
        TotalWeight = Weights.Sum();
        WeightGrid = WeightGrid.Of(Weights);
        CostGrid = WeightGrid.Of([.. Switchable.Select(cell => Costs[cell]).Where(cost => cost > 0)]);
        HasExactQuanta = TotalWeight <= MostQuanta * WeightGrid.Unit;
        Quantum = HasExactQuanta ? WeightGrid.Unit : Math.Max(TotalWeight / MostQuanta, double.Epsilon);
        Quanta = Array.ConvertAll(Weights, weight => (int)(HasExactQuanta ? Math.Round(weight / Quantum) : Math.Floor(weight / Quantum) + 1));
        blocks = new Lazy<GainBlocks>(() => new GainBlocks(this));
    }

    public Network Network { get; }

    public PlanOptions Options { get; }

    /// <summary>The numbers of the channels. Elsewhere in the searches a channel is a place in this list.</summary>
    public int[] Channels { get; }

    /// <summary>The number of power steps. Step 0 is the strongest.</summary>
    public int StepCount => factors.Length;

    public bool IsOutage { get; }

    public double WeightInReach { get; }

    /// <summary>By point, its index in the network.</summary>
    public int[] Users { get; }

    public double[] Weights { get; }

    public double TotalWeight { get; }

    public double MeanWeight => TotalWeight / Math.Max(1, Users.Length);

    /// <summary>By point, its weight in whole multiples of <see cref="Quantum"/>, rounded up. Sums of these are the same in any order.</summary>
    public int[] Quanta { get; }

    public double Quantum { get; }

    public bool HasExactQuanta { get; }

    public WeightGrid WeightGrid { get; }

    public WeightGrid CostGrid { get; }

    /// <summary>By point, the cells of its links, the strongest first.</summary>
    public int[][] CellsOf { get; }

    /// <summary>By cell, the points of its links, in rising order.</summary>
    public int[][] PointsOf { get; }

    public double[] Costs { get; }

    /// <summary>By cell, its most users, or <see cref="int.MaxValue"/> if that can never bind.</summary>
    public int[] Capacities { get; }

    public bool HasCapacities { get; }

    /// <summary>By cell, the settings worth trying, with off last. An always-on cell has only off, which leaves it as it is.</summary>
    public int[][] Choices { get; }

    /// <summary>The cells that have a choice other than off.</summary>
    public int[] Switchable { get; }

    public bool KnowsToday => todays.Length > 0;

    public GainBlocks Blocks => blocks.Value;

    public Reception NewReception() => new(Network, Channels, Options.MinSignal);

    public int Setting(int channel, int step) => 1 + (channel * factors.Length) + step;

    public int ChannelOf(int setting) => factors.Length == 1 ? setting - 1 : (setting - 1) / factors.Length;

    public int StepOf(int setting) => factors.Length == 1 ? 0 : (setting - 1) % factors.Length;

    /// <summary>In milliwatts. An always-on cell has its own power at every step.</summary>
    public double PowerOf(int cell, int step) => Network.CellPower[cell] * (Network.IsAlwaysOn[cell] ? 1 : factors[step]);

    public int TodayOf(int cell) => KnowsToday ? todays[cell] : Off;

    /// <summary>1 if the setting is a change, and otherwise 0.</summary>
    public int ChangeOf(int cell, int setting) => KnowsToday && todays[cell] != setting ? 1 : 0;

    public double CostOf(int cell, int setting) => setting == Off ? 0 : Costs[cell];

    public bool Allows(int cell, int setting) => Choices[cell].Length > Channels.Length * factors.Length ? setting >= 0 : Choices[cell].AsSpan().Contains(setting);

    /// <summary>Every cell at today's setting if it may keep that, and otherwise off if it may be.</summary>
    public int[] NearestToToday() => [.. Choices.Select((choices, cell) => Allows(cell, TodayOf(cell)) ? TodayOf(cell) : choices[^1])];

    /// <summary>Only the required cells on.</summary>
    public int[] LeastOn() => [.. Choices.Select((choices, cell) => choices[^1] == Off || !Allows(cell, TodayOf(cell)) ? choices[^1] : TodayOf(cell))];

    public Score ScoreOf(int[] settings, double covered)
    {
        double cost = 0;
        int changes = 0;
        for (int cell = 0; cell < settings.Length; cell++)
        {
            cost += CostOf(cell, settings[cell]);
            changes += ChangeOf(cell, settings[cell]);
        }

        return new Score(covered, cost, changes);
    }

    public void Apply(Reception reception, int cell, int setting) =>
        reception.Set(cell, setting == Off ? -1 : ChannelOf(setting), setting == Off ? 0 : PowerOf(cell, StepOf(setting)));

    public CellSetting[] Spelled(int[] settings) =>
    [
        .. Switchable.Where(cell => settings[cell] != Off).Select(cell =>
            new CellSetting(cell, Channels[ChannelOf(settings[cell])], Stepped(Network.Cells[cell].Power, Options.PowerStepsDb[StepOf(settings[cell])]))),
    ];

    /// <summary>For each channel, the first one that can trade places with it in every plan.</summary>
    /// <param name="mindsToday">Whether the trade must also keep the changes from today.</param>
    public int[] ChannelClasses(bool mindsToday)
    {
        Cell[] limited = [.. Network.Cells.Where(cell => cell.LimitsChannels)];
        HashSet<int> usedToday = mindsToday ? [.. Options.Today?.Select(setting => setting.Channel) ?? []] : [];
        return Array.ConvertAll(Channels, channel => Array.FindIndex(Channels, other => other == channel
            || (!usedToday.Contains(channel) && !usedToday.Contains(other) && Array.TrueForAll(limited, cell => cell.Allows(channel) == cell.Allows(other)))));
    }

    /// <summary>For each of some columns, the rows that list it, in rising order.</summary>
    public static int[][] Transposed(int[][] rows, int columnCount)
    {
        var counts = new int[columnCount];
        Array.ForEach(rows, row => Array.ForEach(row, column => counts[column]++));
        int[][] columns = Array.ConvertAll(counts, count => new int[count]);
        for (int row = rows.Length - 1; row >= 0; row--)
        {
            foreach (int column in rows[row])
            {
                columns[column][--counts[column]] = row;
            }
        }

        return columns;
    }

    private static Power Stepped(Power own, double stepDb) =>
        stepDb == 0 ? own
        : own.Dbm + stepDb >= -Decibels.Limit ? Power.FromDbm(own.Dbm + stepDb)
        : Power.FromMilliwatts(own.Milliwatts * Decibels.ToLinear(stepDb));

    private int SettingOf(CellSetting? given)
    {
        if (given is not var (cell, number, power))
        {
            return Off;
        }

        int channel = Array.IndexOf(Channels, number);
        int step = Options.PowerStepsDb.ToList().FindIndex(db => Math.Abs(Network.Cells[cell].Power.Dbm + db - power.Dbm) <= CellSetting.SameDb);
        return channel < 0 || step < 0 ? Unavailable : Setting(channel, step);
    }

    // A cell without a link only disturbs, so it is on only because it is required or to stay as it is today.
    private int[][] ChoicesOfCells(Reception alone)
    {
        Dictionary<int[], int[]> shared = [];
        return [.. Network.Cells.Select((cell, index) =>
        {
            int[] channels = alone.AllowedChannels(index);
            int[] all = shared.TryGetValue(channels, out int[]? known) ? known
                : shared[channels] = [.. channels.SelectMany(channel => Enumerable.Range(Setting(channel, 0), factors.Length)), Off];
            return cell.AlwaysOn ? [Off]
                : cell.Required && all.Length > 1 ? all[..^1]
                : PointsOf[index].Length > 0 ? all
                : Array.FindAll(all, setting => setting == Off || setting == TodayOf(index));
        })];
    }
}
