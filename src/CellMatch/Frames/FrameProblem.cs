using CellMatch.Frames.Slots;
using CellMatch.Solvers.Links;

namespace CellMatch.Frames;

/// <summary>Whom a frame must serve, and over which links. Immutable, and shared by all threads of a run.</summary>
internal sealed class FrameProblem
{
    /// <summary>Under Shannon rates local search has about this many steps for each pair. Each link takes about this much work to find and index.</summary>
    private const int StepsEachShannonPair = 10, SetUpStepsEachLink = 100;

    private readonly Lazy<LinkTable> table;
    private readonly Lazy<Coupling> coupling;
    private readonly Network capped;

    /// <summary>Surveys a network that is not in outage.</summary>
    /// <param name="network">The network.</param>
    /// <param name="rules">The rules.</param>
    /// <param name="hasWholeSlots">Whether lengths are whole. A rate beyond a user's demand is then of no use, and counting it would only weaken the bounds.</param>
    public FrameProblem(Network network, Rules rules, bool hasWholeSlots = false)
    {
        HasWholeSlots = hasWholeSlots;
        Network = network;
        Rules = rules;

        // With weights of 1 a link's weight is what it gives its user, and with a weight of 0 a user has no links.
        double[] wanted = [.. network.Users.Select(user => user.Demand > 0 && user.Weight > 0 ? 1.0 : 0)];
        double[] ones = [.. network.Cells.Select(_ => 1.0)];
        Network weighted = network.WithWeights(wanted, ones);
        capped = hasWholeSlots && rules.Rate is not null ? weighted.WithRateCaps([.. network.Users.Select(user => user.Demand)]) : weighted;

        Survey = new LinkSurvey(capped, rules);
        Users = [.. Enumerable.Range(0, UserCount).Where(user => BestRates[user] > 0)];

        // The search for Shannon rates knows no caps. Without them its bounds still hold.
        table = new(() => Presolve.Run(rules.Rate is { IsShannon: true } ? weighted : capped, rules));
        coupling = new(() => new Coupling(Table.HasShannonRates ? Presolve.Run(capped, rules with { Rate = rules.Rate!.AsTable() }) : Table, rules.Rate));
    }

    public Network Network { get; }

    public Rules Rules { get; }

    public bool HasWholeSlots { get; }

    public LinkSurvey Survey { get; }

    /// <summary>Made when it is first needed, as <see cref="Coupling"/> is.</summary>
    public LinkTable Table => table.Value;

    /// <summary>About how many links <see cref="Coupling"/> has.</summary>
    public long SearchLinks => Survey.LinkCount * (Rules.Rate is { IsShannon: true } ? StepsEachShannonPair : 1);

    /// <summary>About the work of making <see cref="Table"/> and <see cref="Coupling"/>.</summary>
    public long SetUpSteps => SetUpStepsEachLink * SearchLinks;

    public bool IsSetUp => coupling.IsValueCreated;

    /// <summary>The users that a frame must serve, in rising order.</summary>
    public int[] Users { get; }

    /// <summary>The most that any slot gives each user; 0 for one that is left out.</summary>
    public double[] BestRates => Survey.BestRates;

    /// <summary>The length of every array by user: all of the network's users, those left out included.</summary>
    public int UserCount => Network.Users.Length;

    /// <summary>The links for local search, where each has a fixed rate. Shannon rates are rounded down to steps.</summary>
    public Coupling Coupling => coupling.Value;

    /// <summary>The network with a weight of 1 for every cell and for each user that is wanted, and of 0 for the other users.</summary>
    public Network Unweighted => capped;

    /// <summary>Takes over feasible pairs.</summary>
    public Column ColumnOf(Assignment[] pairs) => new(pairs, capped, Rules.Rate);

    /// <summary>The network whose heaviest slot is the best column at these prices.</summary>
    public Network Priced(double[] prices) => Table.Network.WithWeights(prices, Table.Network.CellWeight);

    /// <summary>An array by user, with 0 for those that are left out.</summary>
    public double[] ByUser(Func<int, double> valueOf)
    {
        var values = new double[UserCount];
        foreach (int user in Users)
        {
            values[user] = valueOf(user);
        }

        return values;
    }

    /// <summary>The users by a falling key. Equals are shuffled: users are often listed by place, and neighbours cannot share a slot.</summary>
    public IEnumerable<int> UsersByFalling(double[] keys)
    {
        int[] users = [.. Users];
        var random = new RandomStream(0);
        random.Shuffle(users.AsSpan());
        return users.OrderByDescending(user => keys[user]);
    }

    public IEnumerable<LeftOutUser> LeftOut() => Enumerable.Range(0, UserCount)
        .Where(user => Network.ServingCell[user] < 0 && BestRates[user] == 0)
        .Select(user => new LeftOutUser(user, WhyLeftOut(user)));

    private LeftOutReason WhyLeftOut(int user) => Network.Users[user] switch
    {
        { Demand: 0 } => LeftOutReason.NoDemand,
        { Weight: 0 } => LeftOutReason.NoWeight,
        _ when Survey.Reasons[user] == UnservedReason.BlockedByProtection => LeftOutReason.BlockedByProtection,
        _ when Survey.Reasons[user] == UnservedReason.NotAllowed => LeftOutReason.NotAllowed,
        _ => LeftOutReason.OutOfReach,
    };
}
