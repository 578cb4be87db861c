namespace CellMatch.Frames.Baseline;

/// <summary>Each user on one cell for the whole frame, with all cells on.</summary>
internal sealed class FixedAssociation
{
    private readonly FrameProblem problem;
    private readonly int[] cellOf;

    /// <param name="problem">The problem.</param>
    /// <param name="cells">The cells' channels.</param>
    /// <param name="cellOf">By user, its cell.</param>
    public FixedAssociation(FrameProblem problem, AllCellsOn cells, int[] cellOf)
    {
        this.problem = problem;
        this.cellOf = cellOf;
        Cells = cells;
        Rates = problem.ByUser(user => cells.RateOf(user, cellOf[user]));
        UsersOfCell = problem.Users.Where(user => Rates[user] > 0).ToLookup(user => cellOf[user]);
    }

    public AllCellsOn Cells { get; }

    /// <summary>By user, its rate while it is served; 0 if it misses its threshold.</summary>
    public double[] Rates { get; }

    /// <summary>The users with a rate above 0.</summary>
    public ILookup<int, int> UsersOfCell { get; }

    /// <summary>By user, how many users take a turn on a channel before it has its next; 1 at least, since it has one channel at a time.</summary>
    public double TurnsOf(int user) => Math.Max(1, (double)UsersOfCell[cellOf[user]].Count() / Cells.ChannelsEachCell);

    /// <summary>Lets each user in turn move to a less crowded cell, where that raises Σ log throughput under equal times. Nobody may be starved.</summary>
    public FixedAssociation Balanced()
    {
        // A cell this much weaker than the user's own is not worth working out.
        const double LeastSignalShare = 0.1;
        Network network = problem.Network;
        int[] moved = [.. cellOf], counts = [.. Enumerable.Range(0, network.Cells.Length).Select(cell => UsersOfCell[cell].Count())];
        foreach (int user in problem.Users)
        {
            var permit = new Permit(network, problem.Rules.Pairing, user);
            int own = cellOf[user];
            counts[own]--;
            double best = Math.Log(Rates[user]) - CostOfJoining(counts[own]);
            double least = LeastSignalShare * network.CellPower[own] * network.Gains.Between(user, own);
            ReadOnlySpan<int> heard = network.Gains.HeardCells(user);
            ReadOnlySpan<double> gains = network.Gains.HeardGains(user);
            for (int i = 0; i < heard.Length; i++)
            {
                int cell = heard[i];
                bool isWorthTrying = counts[cell] < counts[own] && network.CellPower[cell] * gains[i] >= least && !network.IsAlwaysOn[cell] && permit.Allows(cell);
                double worth = isWorthTrying ? Math.Log(Cells.RateOf(user, cell)) - CostOfJoining(counts[cell]) : double.NegativeInfinity;
                moved[user] = worth > best ? cell : moved[user];
                best = Math.Max(best, worth);
            }

            counts[moved[user]]++;
        }

        return new FixedAssociation(problem, Cells, moved);
    }

    /// <summary>What one more user takes from Σ log share of time, on a cell with this many.</summary>
    private double CostOfJoining(int count)
    {
        double Cost(double users) => users * Math.Log(Math.Max(1, users / Cells.ChannelsEachCell));
        return Cost(count + 1) - Cost(count);
    }
}
