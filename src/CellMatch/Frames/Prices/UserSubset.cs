namespace CellMatch.Frames.Prices;

/// <summary>
/// Some of a problem's users, with all of its cells and protected users, as a problem of its own. Prices on these users alone meet
/// the same heaviest slot here as in the whole, since a slot stays feasible without its other users.
/// </summary>
internal sealed class UserSubset
{
    private readonly FrameProblem whole;

    /// <summary>The index in the whole of each user here. A subset that grows keeps its indices, and so its columns.</summary>
    private readonly int[] origins;

    public UserSubset(FrameProblem whole, IEnumerable<int> users)
    {
        this.whole = whole;

        // A pairing may go by the users' indices, which differ here.
        Network network = Permit.Fix(whole.Network, whole.Rules.Pairing);
        origins = [.. network.ProtectedUsers, .. users];
        var rowStart = new int[origins.Length + 1];
        List<int> cells = [];
        List<double> gains = [];
        for (int user = 0; user < origins.Length; user++)
        {
            cells.AddRange(network.Gains.HeardCells(origins[user]));
            gains.AddRange(network.Gains.HeardGains(origins[user]));
            rowStart[user + 1] = cells.Count;
        }

        var matrix = GainMatrix.Adopt(network.Cells.Length, rowStart, [.. cells], [.. gains]);
        var part = new Network(network.Cells, origins.Select(user => network.Users[user]), matrix, network.Noise, network.Threshold);
        Problem = new FrameProblem(part, whole.Rules with { Pairing = Pairing.Free }, whole.HasWholeSlots);
        Steps = (100L * cells.Count) + (300L * network.Cells.Length);
    }

    public FrameProblem Problem { get; }

    /// <summary>The work of setting it up.</summary>
    public long Steps { get; }

    public double[] FromWhole(double[] byUser) => Problem.ByUser(user => byUser[origins[user]]);

    /// <summary>Slots of the whole, with only the users of the subset.</summary>
    public Column[] FromWhole(Column[] columns)
    {
        var here = new int[whole.UserCount];
        Array.Fill(here, -1);
        foreach (int user in Problem.Users)
        {
            here[origins[user]] = user;
        }

        return Array.ConvertAll(
            columns, column => Problem.ColumnOf([.. column.Pairs.Where(pair => here[pair.User] >= 0).Select(pair => pair with { User = here[pair.User] })]));
    }

    public Column ToWhole(Column column) => whole.ColumnOf(Array.ConvertAll(column.Pairs, pair => pair with { User = origins[pair.User] }));

    public DualBound ToWhole(DualBound bound)
    {
        var prices = new double[whole.UserCount];
        foreach (int user in Problem.Users)
        {
            prices[origins[user]] = bound.Prices[user];
        }

        return bound with { Prices = prices };
    }
}
