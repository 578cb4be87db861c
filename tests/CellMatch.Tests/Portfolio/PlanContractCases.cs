using CellMatch.Plans;
using CellMatch.Plans.Balance;
using CellMatch.Plans.Search;
using CellMatch.Tests.Plans;

namespace CellMatch.Tests.Portfolio;

/// <summary>
/// Small plans under every rule, whose optimum is enumerated; and copies of some that do not hear each other, which are split into groups. Under
/// coverage without limits their optimum is that of one copy times their number.
/// </summary>
internal static class PlanContractCases
{
    private const long Steps = 15_000_000;

    private static readonly Lazy<Problem[]> Problems = new(() =>
    [
        .. from rule in PlanCases.Rules.Index()
           from seed in rule.Item == "mixed" ? Enumerable.Range(0, 12) : [rule.Index]
           from goal in new[] { PlanGoal.Coverage, PlanGoal.Cheapest }
           let made = PlanCases.Make(rule.Item, goal, seed, userCount: rule.Item is "max users" or "mixed" ? 7 : 14)
           let best = new PlanOracle(made.Network, made.Options).Best()
           where best is not null
           select new Problem($"{rule.Item} {goal} {seed}", made.Network, made.Options, goal == PlanGoal.Coverage ? best.Value.Covered : best.Value.Cost),
        .. Enumerable.Range(0, 3).Select(seed => Copies(seed, count: 14)),
    ]);

    public static IEnumerable<SubsolverRun> RunsOf(Subsolver<PlanState> subsolver) => Problems.Value.Select(problem =>
        new ContractCase<PlanState>(problem.Label, problem.Optimum, Steps, (_, control) => Prepare(problem, control), ValueOf).RunOf(subsolver));

    public static IEnumerable<SubsolverRun> RunsOf(Subsolver<BalanceState> subsolver) => Enumerable.Range(0, 12).Select(seed =>
    {
        var (strict, options) = PlanCases.Make(seed % 2 == 0 ? "odd weights" : "plain", PlanGoal.Balance, seed, cellCount: 4, userCount: 6);
        var network = new Network(strict.Cells, strict.Users, strict.Gains, strict.Noise, Ratio.FromDb(-12));
        var problem = new BalanceProblem(network, Reception.Of(network, options, options.Today!), rate: null);
        double optimum = new PlanOracle(network, options).BestBalance([.. options.Today!])!.Value;
        return new ContractCase<BalanceState>($"balance {seed}", optimum, Steps, (_, control) => Started(problem, control), state => ValueOf(state, options))
            .RunOf(subsolver);
    });

    private static Problem Copies(int seed, int count)
    {
        var (one, options) = PlanCases.Make("weights", PlanGoal.Coverage, seed, userCount: 30);
        var network = new Network(
            Enumerable.Range(0, count).SelectMany(copy => one.Cells.Select(cell => cell with { Id = $"{cell.Id}-{copy}" })),
            Enumerable.Range(0, count).SelectMany(copy => one.Users.Select(user => user with { Id = $"{user.Id}-{copy}" })),
            GainMatrix.FromEntries(count * one.Users.Length, count * one.Cells.Length,
                from copy in Enumerable.Range(0, count)
                from user in Enumerable.Range(0, one.Users.Length)
                from cell in Enumerable.Range(0, one.Cells.Length)
                select ((copy * one.Users.Length) + user, (copy * one.Cells.Length) + cell, one.Gains[user, cell])),
            one.Noise,
            one.Threshold);
        return new Problem($"copies {seed}", network, options, count * new PlanOracle(one, options).Best()!.Value.Covered);
    }

    /// <summary>The cheapest plan is sought only from one that serves the share, so that goal starts from the fullest plan.</summary>
    private static PlanState Prepare(Problem problem, RunControl control)
    {
        PlanState state = SettingPlanner.Begin(problem.Planned, SettingPlanner.RankingOf(problem.Planned), control);
        _ = state.Best.Keep(problem.Fullest);
        return state;
    }

    private static double? ValueOf(PlanState state) =>
        Checked(state.Problem.Network, state.Problem.Spelled(state.Best.Plan!.Settings), state.Best.Plan.CellOfUser.Index(), state.Problem.Options);

    private static BalanceState Started(BalanceProblem problem, RunControl control)
    {
        var state = new BalanceState(problem, control, seed: 0);
        state.Best.Offer(new int[problem.Users.Length]);
        return state;
    }

    private static double? ValueOf(BalanceState state, PlanOptions options) => Checked(
        state.Problem.Network, options.Today!, state.Best.Links!.Select((link, user) => (state.Problem.Users[user], state.Problem.CellsOf[user][link])), options);

    private static double? Checked(Network network, IEnumerable<CellSetting> settings, IEnumerable<(int User, int Cell)> pairs, PlanOptions options) =>
        PlanVerifier.Verify(network, settings, pairs.Where(pair => pair.Cell >= 0).Select(pair => new Assignment(pair.User, pair.Cell)),
            options) is { IsFeasible: true } check
            ? check.Objective
            : null;

    private sealed record Problem(string Label, Network Network, PlanOptions Options, double Optimum)
    {
        public PlanProblem Planned { get; } = new(Network, Options);

        public ScoredPlan? Fullest => Options.Goal == PlanGoal.Cheapest ? field ??= FindFullest() : null;

        private ScoredPlan? FindFullest()
        {
            Ranking coverage = SettingPlanner.RankingOf(Planned) with { SeeksCheapest = false, Target = double.PositiveInfinity };
            PlanState state = SettingPlanner.Begin(Planned, coverage, Options.Solve.Start(default));
            PlanPortfolio.Run(state);
            return state.Best.Plan;
        }
    }
}
