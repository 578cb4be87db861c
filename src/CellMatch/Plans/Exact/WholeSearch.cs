using CellMatch.Plans.Search;

namespace CellMatch.Plans.Exact;

/// <summary>The <see cref="SettingSearch"/> of a whole network, where that may end.</summary>
internal static class WholeSearch
{
    private const long StepsEachTask = 500_000;

    /// <summary>The decimal digits of the number of plans up to which it is tried first, and up to which it gets a full share later.</summary>
    private const double DirectDigits = 10.5, HopefulDigits = 13;

    private const long DirectSteps = 100_000_000, TrialSteps = 20_000_000;

    /// <summary>Beyond these digits, twice as many with capacities, or this many cells times points and steps, it is not tried.</summary>
    private const double MostDigits = 22, MostEntries = 2e6;

    /// <summary>A short try before the lanes start. It breaks ties too.</summary>
    public static Subsolver<PlanState> Direct { get; } =
        new("branch-and-bound", Role.Setup, state => Run(state, breaksTies: true).Take((int)(DirectSteps / StepsEachTask)))
        {
            Applies = state => Fits(state.Problem) && Digits(state) <= DirectDigits,
        };

    public static Subsolver<PlanState> Subsolver { get; } = new("branch-and-bound", Role.Bound, state => Run(state, state.BreaksTiesOnly))
    {
        Applies = state => Fits(state.Problem)
            && (state.BreaksTiesOnly || !state.Best.HasAnswer || Digits(state) <= (state.Problem.HasCapacities ? 2 : 1) * MostDigits),
        Trial = state => Digits(state) <= HopefulDigits ? long.MaxValue : TrialSteps,
    };

    /// <summary>The decimal digits of the number of plans, roughly.</summary>
    public static double Digits(PlanState state)
    {
        PlanProblem problem = state.Problem;
        double all = problem.Switchable.Sum(cell => Math.Log10(problem.Choices[cell].Length));
        double ofOneChange = Math.Log10(1 + problem.Switchable.Sum(cell => problem.Choices[cell].Length - 1.0));
        return state.Ranking.LimitsChanges ? Math.Min(all, (state.Ranking.MostChanges + 1.0) * ofOneChange) : all;
    }

    private static bool Fits(PlanProblem problem) => (double)problem.Switchable.Length * problem.Users.Length * problem.StepCount <= MostEntries;

    private static IEnumerable<Turn> Run(PlanState state, bool breaksTies)
    {
        var search = SettingSearch.OfWhole(state, breaksTies);
        while (!search.Advance(StepsEachTask))
        {
            yield return search.TakeSteps();
        }

        state.Best.Prove();
        state.Best.HasBrokenTies = breaksTies;
        yield return search.TakeSteps();
    }
}
