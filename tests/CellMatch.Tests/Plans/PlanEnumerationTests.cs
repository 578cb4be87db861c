using CellMatch.Milp;

namespace CellMatch.Tests.Plans;

public class PlanEnumerationTests
{
    public static TheoryData<string> Rules => [.. PlanCases.Rules];

    [Theory]
    [MemberData(nameof(Rules))]
    public void Coverage_and_cheapest_are_optimal_and_break_ties(string rule)
    {
        foreach (var (network, options) in Cases(rule, rule == "mixed" ? 60 : 9))
        {
            var oracle = new PlanOracle(network, options);
            CellPlan plan = PlanCases.Plan(network, options);

            Assert.Equal(oracle.InReach, plan.InReach, 9);
            if (oracle.Best() is not var (covered, cost, changes))
            {
                Assert.Equal((SolveStatus.Infeasible, 0), (plan.Status, plan.Assignments.Count));
                continue;
            }

            Assert.Equal((SolveStatus.Optimal, Math.Round(covered, 8), Math.Round(cost, 8), changes),
                (plan.Status, Math.Round(plan.Covered, 8), Math.Round(plan.Cost, 8), plan.Changes.Count));
            Assert.Equal(covered, oracle.Covered([.. plan.Settings]), 9);
            foreach (var (cell, from, _, worth) in plan.Changes)
            {
                Assert.Equal(covered - oracle.Covered([.. plan.Settings.Where(own => own.Cell != cell), .. from is { } old ? [old] : Array.Empty<CellSetting>()]),
                    worth!.Value, 9);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Rules))]
    public void The_integer_program_finds_the_same_objective(string rule)
    {
        foreach (var (network, options) in Cases(rule, rule == "mixed" ? 20 : 3))
        {
            var best = new PlanOracle(network, options).Best();
            CellPlan plan = PlanCases.Plan(network, options with { Solve = new SolveOptions { Algorithm = IntegerProgram.Scip, TimeLimit = null } });

            Assert.Equal(best is null ? SolveStatus.Infeasible : SolveStatus.Optimal, plan.Status);
            Assert.Equal((options.Goal == PlanGoal.Coverage ? best?.Covered : best?.Cost) ?? 0, plan.Objective, 6);
        }
    }

    [Theory]
    [MemberData(nameof(Rules))]
    public void Balance_is_optimal(string rule)
    {
        RateModel?[] rates = [RateModel.Shannon(Ratio.FromDb(0)), RateModel.LteCqi, null];
        for (int seed = 0; seed < (rule == "mixed" ? 60 : 9); seed++)
        {
            var (strict, options) = PlanCases.Make(rule, PlanGoal.Balance, seed, cellCount: 4, userCount: 6);
            var network = new Network(strict.Cells, strict.Users, strict.Gains, strict.Noise, Ratio.FromDb(-12));
            options = options with { Solve = options.Solve with { Rules = new Rules { Rate = rates[seed / 3 % 3] } } };
            double? best = new PlanOracle(network, options).BestBalance([.. options.Today!]);
            CellPlan plan = PlanCases.Plan(network, options);

            Assert.Equal(best is null ? SolveStatus.Infeasible : SolveStatus.Optimal, plan.Status);
            Assert.Equal(best ?? 0, plan.Objective, 1e-8 * (best ?? 0));
        }
    }

    [Fact]
    public void A_share_that_cannot_be_met_says_how_much_can()
    {
        int unmet = 0;
        for (int seed = 0; seed < 30; seed += 3)
        {
            var (network, options) = PlanCases.Make("plain", PlanGoal.Cheapest, seed, userCount: 20);
            var oracle = new PlanOracle(network, options);
            if (PlanCases.Plan(network, options with { Cover = 1 }) is { Status: SolveStatus.Infeasible } plan)
            {
                unmet++;
                Assert.Equal(oracle.Outcomes.Max(outcome => outcome.Covered) / oracle.InReach, plan.MostShare!.Value, 9);
                Assert.Equal(plan.MostShare.Value, plan.MostShareBound!.Value, 9);
            }
        }

        Assert.InRange(unmet, 3, 10);
    }

    private static IEnumerable<(Network, PlanOptions)> Cases(string rule, int seeds) =>
        from seed in Enumerable.Range(0, seeds)
        from goal in new[] { PlanGoal.Coverage, PlanGoal.Cheapest }
        select PlanCases.Make(rule, goal, seed, userCount: rule is "max users" or "mixed" ? 7 : 12);
}
