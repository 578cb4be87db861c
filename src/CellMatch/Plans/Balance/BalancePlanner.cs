namespace CellMatch.Plans.Balance;

/// <summary>Balance: the flow, which settles equal weights, and then a search and bounds in two lanes side by side.</summary>
internal static class BalancePlanner
{
    private const string NoRoom = "Every user that has a rate must be served, and the cells' max_users leave too little room for that.";

    public static readonly Subsolver<BalanceState>[] Start = [SeatFlow.Subsolver], Bounds = [CellKnapsacks.Subsolver];

    public static readonly Subsolver<BalanceState>[] Searches = [UserMoves.Subsolver, AssociationSearch.Subsolver];

    /// <summary>Today's, or else every cell on at its own power on one channel.</summary>
    public static CellSetting[] SettingsOf(Network network, PlanOptions options) =>
        options.Today is { } today ? [.. today.OrderBy(setting => setting.Cell)] : UsualPractice.OnOneChannel(network, options.ChannelNumbers());

    public static PlanAnswer Run(Network network, PlanOptions options, RunControl control)
    {
        CellSetting[] settings = SettingsOf(network, options);
        var reception = Reception.Of(network, options, settings);
        if (Obstacle(network, settings, reception) is string obstacle)
        {
            return PlanAnswer.Infeasible(obstacle);
        }

        var problem = new BalanceProblem(network, reception, options.Solve.Rules.Rate);
        var whole = new BalanceState(problem, control, options.Solve.Seed);
        Begin(whole);
        Offer(whole, UsualPractice.StrongestCells(network, reception, options.Solve.Rules.Rate, bias: 1));
        Offer(whole, UsualPractice.StrongestCells(network, reception, options.Solve.Rules.Rate, options.BiasFactor));
        Search(whole, options.Solve);
        if (whole.Best.Links is not { } links)
        {
            return whole.Best.IsSettled ? PlanAnswer.Infeasible(NoRoom) : new PlanAnswer([], null, whole.Best.Bound) { Obstacle = SettingPlanner.OutOfTime };
        }

        int[] cellOfUser = [.. network.Users.Select(_ => -1)];
        for (int user = 0; user < links.Length; user++)
        {
            cellOfUser[problem.Users[user]] = problem.CellsOf[user][links[user]];
        }

        return new PlanAnswer(settings, cellOfUser, whole.Best.Bound);
    }

    /// <summary>Why these settings give no plan, capacities aside; otherwise null.</summary>
    private static string? Obstacle(Network network, CellSetting[] settings, Reception reception)
    {
        CellSetting?[] byCell = CellSetting.ByCell(network, settings);
        string? fault = network.Cells.Select((cell, index) => byCell[index] switch
        {
            null when cell is { Required: true, AlwaysOn: false } => $"cell '{cell.Id}' is required, but off",
            { Channel: int channel } when !cell.Allows(channel) => $"cell '{cell.Id}' is on channel {channel}, which it may not use",
            _ => null,
        }).FirstOrDefault(fault => fault is not null);
        fault ??= reception.KeepsProtected() ? null : "a protected user is below its threshold";
        return fault is null ? null : $"Balance keeps the settings, and under them {fault}.";
    }

    /// <summary>Each user on its fastest link, where the cells have room for that. Nobody gets more than that link to itself.</summary>
    private static void Begin(BalanceState state)
    {
        BalanceProblem problem = state.Problem;
        state.Best.BoundUtility(problem.Weights.Select((weight, user) => (weight * problem.LogRates[user][0]) - BalanceProblem.Crowding(weight)).Sum());
        if (problem.CellsOf.CountBy(cells => cells[0]).All(load => load.Value <= problem.Capacities[load.Key]))
        {
            state.Best.Offer(new int[problem.Users.Length]);
        }
    }

    /// <summary>Offers a baseline if it serves everybody, so that no limit leaves the answer below it.</summary>
    private static void Offer(BalanceState state, int[] cellOfUser)
    {
        int[] links = [.. state.Problem.Users.Select((user, place) => Array.IndexOf(state.Problem.CellsOf[place], cellOfUser[user]))];
        if (!links.Contains(-1))
        {
            state.Best.Offer(links);
        }
    }

    private static void Search(BalanceState whole, SolveOptions options)
    {
        using (var start = new Lane<BalanceState>(whole, Start))
        {
            start.Run();
        }

        using var searches = new Lane<BalanceState>(Copy(), Searches);
        using var bounds = new Lane<BalanceState>(Copy(), Bounds);
        ParallelLanes.Run([searches, bounds], whole, options.Threads, (state, other) => state.Best.Absorb(other.Best));

        BalanceState Copy()
        {
            var copy = new BalanceState(whole.Problem, whole.Control.ForLane(), whole.Seed);
            copy.Best.Absorb(whole.Best);
            return copy;
        }
    }
}
