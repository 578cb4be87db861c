namespace CellMatch.Solvers.Exact;

/// <summary>Orders and searches one subproblem, as often as asked, and counts the work.</summary>
/// <param name="problem">The subproblem.</param>
/// <param name="scratch">The calling thread's.</param>
/// <param name="control">The run.</param>
/// <param name="buildSteps">The work that making the subproblem took.</param>
/// <param name="division">How to make its items.</param>
internal sealed class SubproblemSolver(Subproblem problem, Scratch scratch, RunControl control, long buildSteps, Division division = Division.HeavyUsersApart)
{
    public SearchPlan Plan { get; } = new(problem, division, scratch);

    public long Steps { get; private set; } = buildSteps;

    /// <summary>A value in hand. A search need seek no set that is worth no more.</summary>
    public double ToBeat { get; init; }

    /// <summary>The steps after which a doll is cut, which leaves a bound in place of its optimum. Not for a search with prices.</summary>
    public long StepsEachDoll { get; init; } = SearchLimit.Unlimited;

    /// <summary>
    /// Ranks an order by a short try, the least first. The order that proves the least bound is nearly always among the quickest to
    /// prove the optimum. Bounds that differ only by rounding go by their steps.
    /// </summary>
    public static (float Bound, long Steps) RankOfOrder(double bound, long steps) => ((float)bound, steps);

    /// <summary>Plans the search, with an effort that is small beside a search of this many steps.</summary>
    public void Arrange(long searchSteps, ref RandomStream random) => Steps += Plan.Arrange(searchSteps, ref random);

    /// <summary>Plans the search by trying orders for about this many steps. Each try cuts its dolls early.</summary>
    public void SampleOrders(long steps, ref RandomStream random)
    {
        // The tries and their lengths both grow with the root of the steps.
        const double DollStepsEachRoot = 10;
        long stepsEachDoll = (long)(DollStepsEachRoot * Math.Sqrt(steps));
        long end = Steps + steps;
        List<(int[] Units, (float, long) Rank)> tries = [];
        for (bool isProved = false; tries.Count == 0 || (Steps < end && !isProved && !control.IsInterrupted);)
        {
            using Scratch.Loan loan = scratch.Lend();
            ChangeOrder(reverses: tries.Count % 2 == 1, ref random);
            long before = Steps;
            SearchResult result = Solve(new StepBudget(end), prices: null, stepsEachDoll, toBeat: 0);
            tries.Add(([.. Plan.Units], RankOfOrder(result.Bound ?? double.PositiveInfinity, Steps - before)));
            isProved = result.IsProved;
        }

        Plan.Adopt(tries.MinBy(tried => tried.Rank).Units);
    }

    /// <summary>Searches for at most this many more steps.</summary>
    public SearchResult Solve(long steps) => Solve(new StepBudget(Steps + steps));

    /// <summary>Searches until <see cref="Steps"/> reaches the budget.</summary>
    public SearchResult Solve(StepBudget budget, CarrierPrices? prices = null) => Solve(budget, prices, StepsEachDoll, ToBeat);

    private void ChangeOrder(bool reverses, ref RandomStream random)
    {
        if (reverses)
        {
            Plan.Reverse();
            return;
        }

        Arrange(2 * SearchPlan.LongSearch, ref random);
    }

    private SearchResult Solve(StepBudget budget, CarrierPrices? prices, long stepsEachDoll, double toBeat)
    {
        var limit = new SearchLimit(budget, Steps, control, stepsEachDoll);
        var result = new SearchResult(problem, Plan.Order.Length, scratch);
        using Scratch.Loan loan = scratch.Lend();
        if (problem.HasShannonRates)
        {
            // One that does not fit stays unproved.
            if (ShannonLanes.Fit(problem))
            {
                SearchWithoutDolls(new ShannonState(problem.Table, problem, result, ToBeat, scratch), limit, result);
            }
        }
        else if (prices is null && StepLanes.Suit(problem))
        {
            SearchWithoutDolls(new StepState(problem, result, ToBeat, scratch), limit, result);
        }
        else if (problem.HasPowerControl && PowerSetState.Suits(problem, Plan))
        {
            Search(new PowerSetState(problem, Plan.Order, scratch), limit, prices, result, toBeat);
        }
        else if (problem.HasPowerControl)
        {
            Search(new PowerControlState(problem, Plan.Order, scratch), limit, prices, result, toBeat);
        }
        else
        {
            Search(new FixedPowerState(problem, Plan.Order, scratch), limit, prices, result, toBeat);
        }

        return result;
    }

    private void SearchWithoutDolls<TState>(in TState state, SearchLimit limit, SearchResult result)
        where TState : struct, ISearchState
    {
        var search = new DollSearch<TState>(problem, Plan, state, null, limit, result, scratch);
        search.RunWithoutDolls(ToBeat);
        Steps += search.Steps;
    }

    private void Search<TState>(in TState state, SearchLimit limit, CarrierPrices? prices, SearchResult result, double toBeat)
        where TState : struct, ISearchState
    {
        var search = new DollSearch<TState>(problem, Plan, state, prices, limit, result, scratch);
        search.Run(toBeat);
        Steps += search.Steps;
    }
}
