using CellMatch.Plans;
using CellMatch.Plans.Bounds;
using CellMatch.Plans.Exact;
using CellMatch.Plans.Search;

namespace CellMatch.Tests.Plans;

public class CellPlannerTests
{
    /// <summary>Received dBm over a noise of -95, at 10 dB. Cell a takes two users, and the neighbour n serves nobody.</summary>
    private static readonly Network Rooms = new(
        [new("a", Dbm(0)) { MaxUsers = 2 }, new("b", Dbm(0)), new("c", Dbm(0)) { Cost = 5 }, new("n", Dbm(0)) { AlwaysOn = true, Weight = 0 }],
        [new("a1") { Weight = 3 }, new("a2") { Weight = 2 }, new("a3"), new("b1") { Weight = 2 }, new("between"), new("c1"), new("far"), new("idle") { Weight = 0 }],
        Levels([[-50, -70, 0, 0], [-50, 0, 0, 0], [-50, 0, 0, 0], [0, -50, 0, -90], [-60, -62, 0, 0], [0, 0, -50, 0], [-90, 0, 0, 0], [-50, 0, 0, 0]]),
        Dbm(-95),
        Ratio.FromDb(10));

    [Fact]
    public void A_plan_explains_its_cells_and_holes()
    {
        CellPlan plan = PlanCases.Plan(Rooms, new PlanOptions { Budget = 2 });

        Assert.Equal((SolveStatus.Optimal, 7.0, 10.0, 2.0), (plan.Status, plan.Objective, plan.InReach, plan.Cost));
        Assert.Equal(
            [null, null, HoleReason.CellFull, null, HoleReason.Interference, HoleReason.TooWeak, HoleReason.OutOfReach, HoleReason.NoWeight],
            plan.Users.Select(user => user.Hole));
        Assert.Equal((0, 1), (plan.Users[4].Cell, plan.Users[4].Interferer));
        Assert.Equal((1, 19.99), (plan.Users[0].SecondCell, Math.Round(plan.Users[0].Sinr.Db, 2)));

        // Without a, cell b covers a1 at 25 dB.
        Assert.Equal([(2, 5.0, 2.0), (1, 2.0, 2.0), (0, 0, 0), (0, 0, 0)], plan.Cells.Select(cell => (cell.Users, cell.Load, cell.LostIfDown)));
        Assert.Equal(("all-on", 8.0, 7.0), (plan.Baselines[0].Method, plan.Baselines[0].Covered, plan.Baselines[0].Cost));
    }

    [Fact]
    public void Range_expansion_moves_a_user_off_the_macro()
    {
        var network = new Network(
            [new("macro", Dbm(0)) { AlwaysOn = true }, new("pico", Dbm(0))], [new("u1"), new("u2"), new("u3")],
                Levels([[-60, 0], [-60, 0], [-60, -64]]), Dbm(-95), Ratio.FromDb(-10));
        CellPlan plan = PlanCases.Plan(network, new PlanOptions { Goal = PlanGoal.Balance, Bias = Ratio.FromDb(5) });

        Assert.Equal(Math.Cbrt(0.25), plan.Objective, 12);
        Assert.Equal(new Percentiles(1.0 / 3, 1.0 / 3, 1.0 / 3), plan.Baselines[0].Throughputs);
        Assert.Equal((0.5, 0.5, 0.95), plan.Baselines[1].Throughputs is var (low, median, high) ? (low, median, Math.Round(high, 12)) : default);
    }

    [Fact]
    public void With_one_user_a_cell_coverage_is_solve()
    {
        for (int seed = 0; seed < 24; seed += 3)
        {
            var (plain, options) = PlanCases.Make("weights", PlanGoal.Coverage, seed, cellCount: 14, userCount: 25);
            var single = new Network(plain.Cells.Select(cell => cell with { MaxUsers = 1 }), plain.Users, plain.Gains, plain.Noise, plain.Threshold);
            CellPlan plan = PlanCases.Plan(single, options);

            Assert.Equal((SolveStatus.Optimal, Solver.Solve(plain, null, TestContext.Current.CancellationToken).Objective), (plan.Status, plan.Objective));
        }
    }

    /// <summary>Too large to enumerate, so two exact methods that share no bound are held against each other.</summary>
    [Theory]
    [MemberData(nameof(PlanEnumerationTests.Rules), MemberType = typeof(PlanEnumerationTests))]
    public void Combining_sets_proves_what_branch_and_bound_does(string rule)
    {
        for (int seed = 1; seed < 3; seed++)
        {
            var (network, options) = PlanCases.Make(rule, PlanGoal.Coverage, seed, cellCount: 8, userCount: 70);
            var problem = new PlanProblem(network, options);
            if (SettingPlanner.PlainObstacle(problem) is null)
            {
                Assert.Equal(Proved(problem, [WholeSearch.Subsolver]), Proved(problem, [GreedyPlans.Subsolver, GroupBound.Subsolver]), 9);
            }
        }
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("odd weights")]
    [InlineData("protected")]
    [InlineData("low threshold")]
    [InlineData("allowed cells")]
    [InlineData("steps")]
    public void A_sweep_of_one_channel_proves_what_branch_and_bound_does(string rule)
    {
        for (int seed = 0; seed < 36; seed += 6)
        {
            var (network, options) = PlanCases.Make(rule, PlanGoal.Coverage, seed, cellCount: rule == "steps" ? 11 : 16, userCount: 130);
            var problem = new PlanProblem(network, options);
            if (SettingPlanner.PlainObstacle(problem) is null)
            {
                Assert.Equal(Proved(problem, [WholeSearch.Subsolver]), Proved(problem, [GreedyPlans.Subsolver, GroupBound.Subsolver]), 9);
            }
        }
    }

    [Fact]
    public void Sweeps_in_both_directions_prove_the_same()
    {
        var (network, options) = PlanCases.Make("plain", PlanGoal.Coverage, seed: 0, cellCount: 34, userCount: 90);
        var problem = new PlanProblem(network, options);

        Assert.Equal(Proved(problem, [LocalSearches.FirstAnnealing, GroupBound.Subsolver]), Proved(problem, [LocalSearches.FirstAnnealing, GroupBound.Backward]));
    }

    [Theory]
    [InlineData("plain", PlanGoal.Coverage)]
    [InlineData("budget", PlanGoal.Coverage)]
    [InlineData("changes", PlanGoal.Coverage)]
    [InlineData("max users", PlanGoal.Coverage)]
    [InlineData("costs", PlanGoal.Cheapest)]
    [InlineData("odd weights", PlanGoal.Balance)]
    public void A_work_limit_gives_the_same_plan_on_any_threads(string rule, PlanGoal goal)
    {
        var (network, options) = PlanCases.Make(rule, goal, seed: 2, cellCount: 70, userCount: 500);
        options = options with { Cover = goal == PlanGoal.Cheapest ? 0.3 : null };
        CellPlan[] plans =
            Array.ConvertAll([1, 3], threads => PlanCases.Plan(network, options with { Solve = options.Solve with { WorkLimit = 100_000, Threads = threads } }));

        Assert.NotEmpty(plans[0].Assignments);
        Assert.Equal(plans[0].Settings, plans[1].Settings);
        Assert.Equal(plans[0].Assignments, plans[1].Assignments);
        Assert.Equal(plans[0].Bound, plans[1].Bound);
    }

    [Fact]
    public void A_cancelled_run_still_has_a_plan_and_a_bound()
    {
        var (network, options) = PlanCases.Make("plain", PlanGoal.Coverage, seed: 2, cellCount: 70, userCount: 500);
        CellPlan plan = CellPlanner.Plan(network, options, new CancellationToken(canceled: true));

        Assert.Equal((SolveStatus.Feasible, StopReason.Cancellation, plan.InReach), (plan.Status, plan.StoppedBy, plan.Bound));
        Assert.InRange(plan.Baselines[0].Objective, 1, plan.Objective);
    }

    [Fact]
    public void A_cancelled_balance_is_no_worse_than_its_baselines()
    {
        var (network, options) = PlanCases.Make("odd weights", PlanGoal.Balance, seed: 2, cellCount: 70, userCount: 500);
        var tiered = new Network(network.Cells.Select((cell, index) => cell with { AlwaysOn = index % 10 == 0 }), network.Users, network.Gains, network.Noise, Ratio.FromDb(-30));
        CellPlan plan = CellPlanner.Plan(tiered, options with { Today = null, Solve = options.Solve with { Rules = new Rules() } }, new CancellationToken(canceled: true));

        Assert.All(plan.Baselines, baseline => Assert.InRange(baseline.Objective, 0, plan.Objective * (1 + 1e-12)));
    }

    [Theory]
    [InlineData(0, 1, 0, "u", null)]
    [InlineData(0, 2, 0, "u", "on channel 2, which it may not use")]
    [InlineData(0, 1, -3, "u", "none of the steps")]
    [InlineData(0, 1, 3, "u", "above its 0 dBm")]
    [InlineData(3, 1, 0, "u", "always on, and takes no setting")]
    [InlineData(1, 1, 0, "u", "receives nothing from it")]
    [InlineData(0, 1, 0, "uu", "served twice")]
    [InlineData(0, 1, 0, "all", "serves 3 users, above its 2")]
    [InlineData(0, 1, 0, "far", "has an SINR of 5 dB, below its threshold of 10 dB")]
    [InlineData(2, 1, 0, "", "cost 5, above the budget of 2")]
    public void The_verifier_names_what_is_broken(int cell, int channel, double dbm, string served, string? violation)
    {
        int[] users = served switch { "u" => [0], "uu" => [0, 0], "all" => [0, 1, 2], "far" => [6], _ => [] };
        PlanVerification check =
            PlanVerifier.Verify(Rooms, [new(cell, channel, Dbm(dbm))], users.Select(user => new Assignment(user, 0)), new PlanOptions { Budget = 2 });

        Assert.Equal(violation is null, check.IsFeasible);
        Assert.Contains(violation ?? "", string.Join(' ', check.Violations), StringComparison.Ordinal);
    }

    private static double Proved(PlanProblem problem, Subsolver<PlanState>[] subsolvers)
    {
        PlanState state = SettingPlanner.Begin(problem, SettingPlanner.RankingOf(problem), problem.Options.Solve.Start(default));
        using var lane = new Lane<PlanState>(state, subsolvers);
        lane.Run();
        Assert.True(state.Best.IsSettled);
        return Math.Max(-1, state.Best.Value);
    }

    private static Power Dbm(double dbm) => Power.FromDbm(dbm);

    /// <summary>A level of 0 is not heard.</summary>
    private static GainMatrix Levels(double[][] dbm) => GainMatrix.FromEntries(
        dbm.Length, dbm[0].Length, dbm.SelectMany((row, user) => row.Select((level, cell) => (user, cell, level == 0 ? 0 : Math.Pow(10, level / 10)))));
}
