using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace CellMatch;

/// <summary>Cells, users and the gains between them. Validated once, immutable, and safe to share between threads.</summary>
public sealed class Network
{
    /// <summary>The users as they were given. Only their weights may be out of date.</summary>
    private readonly ImmutableArray<User> givenUsers;

    /// <summary>The users with the weights of <see cref="WithUserWeights"/>, which few callers of that ever ask for.</summary>
    private readonly Lazy<ImmutableArray<User>>? reweighedUsers;

    /// <summary>Builds a network and checks it.</summary>
    /// <param name="cells">The cells, in the order of the gains' columns.</param>
    /// <param name="users">The users, in the order of the gains' rows.</param>
    /// <param name="gains">The linear power gains.</param>
    /// <param name="noise">The noise power of users that have none of their own.</param>
    /// <param name="threshold">The SINR threshold of users that have none of their own.</param>
    /// <exception cref="ArgumentException">
    /// The sizes differ, an id is empty or repeated, a value is out of range, a protected user names no always-on cell, or an allowed
    /// cell is not in the network.
    /// </exception>
    public Network(IEnumerable<Cell> cells, IEnumerable<User> users, GainMatrix gains, Power noise, Ratio threshold)
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentNullException.ThrowIfNull(users);
        (Cells, givenUsers, Noise, Threshold) = ([.. cells], [.. users], noise, threshold);
        Gains = Fitting(gains);
        Dictionary<string, int> cellAt = IndexIds(Cells.Select(cell => cell.Id), "cell");
        _ = IndexIds(Users.Select(user => user.Id), "user");

        CellPower = Each(Cells, cell => Level(cell.Power.Milliwatts, "cell", cell.Id, "power"));
        CellWeight = Each(Cells, cell => Weight(cell.Weight, "cell", cell.Id));
        IsAlwaysOn = Each(Cells, cell => cell.AlwaysOn);
        UserNoise = Each(Users, user => Level((user.Noise ?? noise).Milliwatts, "user", user.Id, "noise"));
        UserThreshold = Each(Users, user => Level((user.Threshold ?? threshold).Linear, "user", user.Id, "threshold"));
        UserWeight = Each(Users, user => Weight(user.Weight, "user", user.Id));
        ServingCell = Each(Users, user => ServingCellOf(user, cellAt));
        ProtectedUsers = UsersWithCell(ServingCell);
        AllowedCells = Users.Any(user => user.AllowedCells is not null) ? Each(Users, user => AllowedCellsOf(user, cellAt)) : null;
        CellMinPower = Cells.Any(cell => cell.MinPower is not null) ? Each(Cells, MinPowerOf) : null;
    }

    /// <summary>A copy that shares the source's arrays.</summary>
    internal Network(Network source, GainMatrix gains)
    {
        (Cells, givenUsers, Noise, Threshold) = (source.Cells, source.givenUsers, source.Noise, source.Threshold);
        reweighedUsers = source.reweighedUsers;
        Handover = source.Handover;
        Gains = Fitting(gains);
        (CellPower, CellWeight, IsAlwaysOn) = (source.CellPower, source.CellWeight, source.IsAlwaysOn);
        (UserNoise, UserThreshold, UserWeight) = (source.UserNoise, source.UserThreshold, source.UserWeight);
        (ServingCell, ProtectedUsers) = (source.ServingCell, source.ProtectedUsers);
        AllowedCells = source.AllowedCells;
        CellMinPower = source.CellMinPower;
        RateCaps = source.RateCaps;
        HasHiddenWeights = source.HasHiddenWeights;
        IsFaded = source.IsFaded;
        RateThreshold = source.RateThreshold;
        Ground = source.Ground;
    }

    private Network(Network source, double[] userWeights)
        : this(source, source.Gains)
    {
        // It must not hold on to the source, or a loop would keep every network that it has had.
        ImmutableArray<User> users = givenUsers;
        reweighedUsers = new(() => [.. users.Select((user, index) => user with { Weight = userWeights[index] })]);
        UserWeight = userWeights;
    }

    /// <summary>The cells. A cell's index is its place here.</summary>
    public ImmutableArray<Cell> Cells { get; private init; }

    /// <summary>The users, protected ones included. A user's index is its place here.</summary>
    public ImmutableArray<User> Users => reweighedUsers?.Value ?? givenUsers;

    /// <summary>The linear power gains, users by cells.</summary>
    public GainMatrix Gains { get; }

    /// <summary>The noise power of users that have none of their own.</summary>
    public Power Noise { get; }

    /// <summary>The SINR threshold of users that have none of their own.</summary>
    public Ratio Threshold { get; }

    /// <summary>
    /// Whether the gains hold a draw of small-scale fading, as those of a scenario with fading do. They are then no means, so a
    /// reliability and a schedule that draws fading refuse the network.
    /// </summary>
    public bool IsFaded { get; init; }

    /// <summary>What takes the place of <see cref="Threshold"/> when its file is read for rates; null for nothing.</summary>
    internal Ratio? RateThreshold { get; init; }

    internal Ground Ground { get; init; } = Ground.Unknown;

    /// <summary>The cells that were taken out to make it; null for none. Copies do not have it.</summary>
    internal CellRemoval? Removal { get; init; }

    // The records' numbers as plain arrays for the kernels: milliwatts and linear ratios, defaults resolved.
    internal double[] CellPower { get; }

    internal double[] CellWeight { get; init; }

    internal bool[] IsAlwaysOn { get; init; }

    internal double[] UserNoise { get; }

    internal double[] UserThreshold { get; init; }

    internal double[] UserWeight { get; init; }

    /// <summary>The always-on cell of each protected user; -1 for a free user.</summary>
    internal int[] ServingCell { get; init; }

    internal int[] ProtectedUsers { get; init; }

    /// <summary>Each user's allowed cells in rising order, or null for all. Null if no user limits them.</summary>
    internal int[]?[]? AllowedCells { get; init; }

    /// <summary>Each cell's least power, or 0. Null if no cell has one.</summary>
    internal double[]? CellMinPower { get; }

    /// <summary>The rate beyond which each user gains nothing; null for no such limit. See <see cref="NetworkVariants.WithRateCaps"/>.</summary>
    internal double[]? RateCaps { get; init; }

    /// <summary>Null unless new links cost something. See <see cref="NetworkVariants.WithHandover"/>.</summary>
    internal Handover? Handover { get; init; }

    /// <summary>Whether the weights that count came from <see cref="NetworkVariants.WithWeights"/>, and so are not those of the records.</summary>
    internal bool HasHiddenWeights { get; init; }

    /// <summary>The same cells and users with other gains, such as the next fading draw. Other gains are not marked <see cref="IsFaded"/>.</summary>
    /// <exception cref="ArgumentException">The gains have another size.</exception>
    public Network WithGains(GainMatrix gains) => WithGains(gains, IsFaded && ReferenceEquals(gains, Gains));

    /// <summary>The same network with other weights for its users. It copies nothing else.</summary>
    /// <param name="weights">One for each user.</param>
    /// <exception cref="ArgumentException">Their number is not that of the users, or one is not from 0 to 1e50.</exception>
    public Network WithUserWeights(ReadOnlySpan<double> weights) => new(this, Weights(weights, givenUsers.Length, "user", IdOfUser));

    /// <summary>The same for its cells.</summary>
    /// <param name="weights">One for each cell.</param>
    /// <exception cref="ArgumentException">Their number is not that of the cells, or one is not from 0 to 1e50.</exception>
    public Network WithCellWeights(ReadOnlySpan<double> weights)
    {
        double[] own = Weights(weights, Cells.Length, "cell", cell => Cells[cell].Id);
        return new(this, Gains) { CellWeight = own, Cells = [.. Cells.Select((cell, index) => cell with { Weight = own[index] })] };
    }

    /// <summary>The same as that of <see cref="Users"/>, which it does not make.</summary>
    internal string IdOfUser(int user) => givenUsers[user].Id;

    internal Network WithGains(GainMatrix gains, bool isFaded) => new(this, gains) { IsFaded = isFaded };

    /// <summary>The same gains and defaults with other users in the place of these.</summary>
    internal Network WithUsers(IEnumerable<User> users) =>
        new(Cells, users, Gains, Noise, Threshold) { IsFaded = IsFaded, RateThreshold = RateThreshold, Ground = Ground };

    /// <summary>The network that its file gives when it is read for rates.</summary>
    internal Network ForRates() =>
        RateThreshold is Ratio threshold && threshold != Threshold ? new(Cells, Users, Gains, Noise, threshold) { IsFaded = IsFaded, Ground = Ground } : this;

    /// <summary>Refuses faded gains under rules that take them for means.</summary>
    internal void RequireMeansFor(Rules rules)
    {
        if (rules.Reliability is not null)
        {
            RequireMeans("a reliability");
        }
    }

    /// <summary>Refuses faded gains.</summary>
    /// <param name="cause">What would apply fading, such as "a reliability".</param>
    internal void RequireMeans(string cause)
    {
        if (IsFaded)
        {
            throw new UnsupportedProblemException(
                $"The network's gains already hold a draw of fading, and {cause} would apply fading a second time. "
                + $"Generate it with {OptionText.Setting("--fading", "none")} and no K-factor: the same seed then gives the same network with its mean gains.");
        }
    }

    /// <summary>The objective without rates: the sum of user weight times cell weight, less any cost of handovers.</summary>
    internal double WorthOf(ReadOnlySpan<Assignment> pairs)
    {
        double sum = 0;
        foreach (ref readonly Assignment pair in pairs)
        {
            sum += WorthOf(pair.User, pair.Cell);
        }

        return sum;
    }

    /// <summary>User weight times cell weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double WeightOf(int user, int cell) => Product(UserWeight[user], CellWeight[cell]);

    /// <summary>What a link adds to the objective without rates: its weight, less any cost of a handover. It may be below 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double WorthOf(int user, int cell) => Handover is { AwaitsRates: false } ? WorthOf(user, cell, 1) : WeightOf(user, cell);

    /// <summary>The same at a rate.</summary>
    internal double WorthOf(int user, int cell, double rate) =>
        Product(WeightOf(user, cell), RateCaps is null ? rate : Math.Min(rate, RateCaps[user])) - HandoverCostOf(user, cell);

    internal double HandoverCostOf(int user, int cell) => Handover?.CostOf(user, cell) ?? 0;

    // A link whose factors are above 0 is worth serving, however small they are.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Product(double one, double other)
    {
        double product = one * other;
        return product > 0 || one == 0 || other == 0 ? product : double.Epsilon;
    }

    // LINQ over numbers is compiled during the run, which would be a tenth of the tool's start-up.
    private static TValue[] Each<TMember, TValue>(ImmutableArray<TMember> members, Func<TMember, TValue> value)
    {
        var values = new TValue[members.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = value(members[i]);
        }

        return values;
    }

    internal static int[] UsersWithCell(int[] servingCell)
    {
        List<int> users = [];
        for (int user = 0; user < servingCell.Length; user++)
        {
            if (servingCell[user] >= 0)
            {
                users.Add(user);
            }
        }

        return [.. users];
    }

    private static Dictionary<string, int> IndexIds(IEnumerable<string> ids, string kind)
    {
        var index = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (string id in ids)
        {
            if (string.IsNullOrEmpty(id) || !index.TryAdd(id, index.Count))
            {
                throw new ArgumentException(string.IsNullOrEmpty(id) ? $"The {kind} at index {index.Count} has no id." : $"The {kind} id '{id}' is used twice.");
            }
        }

        return index;
    }

    // The margin admits the rounding of 10^(±50).
    private static double Level(double linear, string kind, string id, string what) =>
        linear is >= 0.999 / Decibels.LinearLimit and <= 1.001 * Decibels.LinearLimit ? linear
        : throw new ArgumentException($"The {what} of {kind} '{id}' must be from -500 to 500 dB(m).");

    private static double Weight(double weight, string kind, string id) =>
        weight is >= 0 and <= Decibels.LinearLimit ? weight : throw new ArgumentException($"The weight of {kind} '{id}' must be from 0 to 1e50.");

    private static double[] Weights(ReadOnlySpan<double> weights, int count, string kind, Func<int, string> idOf)
    {
        if (weights.Length != count)
        {
            throw new ArgumentException($"There are {count} {kind}s, but {weights.Length} weights.", nameof(weights));
        }

        var own = new double[count];
        for (int index = 0; index < count; index++)
        {
            own[index] = Weight(weights[index], kind, idOf(index));
        }

        return own;
    }

    private static double MinPowerOf(Cell cell)
    {
        double least = cell.MinPower?.Milliwatts ?? 0;
        return least <= cell.Power.Milliwatts ? least
            : throw new ArgumentException($"The least power of cell '{cell.Id}', {cell.MinPower}, is above its power of {cell.Power}.");
    }

    private static int[]? AllowedCellsOf(User user, Dictionary<string, int> cellAt)
    {
        if (user.AllowedCells is null)
        {
            return null;
        }

        var cells = new int[user.AllowedCells.Count];
        for (int i = 0; i < cells.Length; i++)
        {
            if (user.AllowedCells[i] is not string id || !cellAt.TryGetValue(id, out cells[i]))
            {
                throw new ArgumentException($"User '{user.Id}' allows the cell '{user.AllowedCells[i]}', which is not in the network.");
            }
        }

        Array.Sort(cells);
        return cells;
    }

    private int ServingCellOf(User user, Dictionary<string, int> cellAt)
    {
        if (user.ServedBy is null)
        {
            return -1;
        }

        if (!cellAt.TryGetValue(user.ServedBy, out int cell) || !IsAlwaysOn[cell])
        {
            throw new ArgumentException($"User '{user.Id}' is served by '{user.ServedBy}', which is not an always-on cell.");
        }

        return cell;
    }

    private GainMatrix Fitting(GainMatrix gains)
    {
        ArgumentNullException.ThrowIfNull(gains);
        return gains.UserCount == givenUsers.Length && gains.CellCount == Cells.Length ? gains : throw new ArgumentException(
            $"The gains are {gains.UserCount} by {gains.CellCount}, but there are {Users.Length} users and {Cells.Length} cells.", nameof(gains));
    }
}
