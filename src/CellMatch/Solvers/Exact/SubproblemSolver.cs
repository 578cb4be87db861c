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

    /// <summary>A value in hand. A search without dolls seeks no set that is worth no more.</summary>
    public double ToBeat { get; init; }

    /// <summary>The steps after which a doll is cut, which leaves a bound in place of its optimum. Not for a search with prices.</summary>
    public long StepsEachDoll { get; init; } = SearchLimit.Unlimited;

    /// <summary>Plans the search, with an effort that is small beside a search of this many steps.</summary>
    public void Arrange(long searchSteps, ref RandomStream random) => Steps += Plan.Arrange(searchSteps, ref random);

    /// <summary>Searches for at most this many more steps.</summary>
    public SearchResult Solve(long steps) => Solve(new StepBudget(Steps + steps));

    /// <summary>Searches until <see cref="Steps"/> reaches the budget.</summary>
    public SearchResult Solve(StepBudget budget, SlotPrices? prices = null)
    {
        var result = new SearchResult(problem, Plan.Order.Length, scratch);
        using Scratch.Loan loan = scratch.Lend();
        if (problem.HasShannonRates)
        {
            // One that does not fit stays unproved.
            if (ShannonLanes.Fit(problem))
            {
                SearchWithoutDolls(new ShannonState(problem.Table, problem, result, ToBeat, scratch), budget, result);
            }
        }
        else if (prices is null && StepLanes.Suit(problem))
        {
            SearchWithoutDolls(new StepState(problem, result, ToBeat, scratch), budget, result);
        }
        else if (problem.HasPowerControl && PowerSetState.Suits(problem, Plan))
        {
            Search(new PowerSetState(problem, Plan.Order, scratch), budget, prices, result);
        }
        else if (problem.HasPowerControl)
        {
            Search(new PowerControlState(problem, Plan.Order, scratch), budget, prices, result);
        }
        else
        {
            Search(new FixedPowerState(problem, Plan.Order, scratch), budget, prices, result);
        }

        return result;
    }

    private void SearchWithoutDolls<TState>(in TState state, StepBudget budget, SearchResult result)
        where TState : struct, ISearchState
    {
        var search = new DollSearch<TState>(problem, Plan, state, null, new SearchLimit(budget, Steps, control), result, scratch);
        search.RunWithoutDolls(ToBeat);
        Steps += search.Steps;
    }

    private void Search<TState>(in TState state, StepBudget budget, SlotPrices? prices, SearchResult result)
        where TState : struct, ISearchState
    {
        var search = new DollSearch<TState>(problem, Plan, state, prices, new SearchLimit(budget, Steps, control, StepsEachDoll), result, scratch);
        search.Run();
        Steps += search.Steps;
    }
}
