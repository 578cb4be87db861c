using CellMatch.Milp;

namespace CellMatch.Tests.Studies;

public class StudyTests
{
    [Fact]
    public void At_the_papers_size_the_optimum_is_3_64_and_the_greedy_rule_is_0_95_percent_below()
    {
        StudyResult result = Run(new Study { Drops = 20_000, Seed = 11 }.With("users", 10).With("cells", 16));
        StudyRow optimum = Row(result, "exact", "served"), gap = Row(result, "mrcg", "gap");

        Assert.Equal(3.64, optimum.Mean, 0.005 + (2 * optimum.Ci95));
        Assert.Equal(0.0095, gap.Mean, 2 * gap.Ci95);
        Assert.InRange(optimum.Ci95, 0.01, 0.03);
        Assert.InRange(gap.Ci95, 0.0003, 0.001);
    }

    // Gaps are never negative, so a mean of 0 says that no drop has one.
    [Fact]
    public void Brute_force_and_both_exact_methods_agree_on_every_drop_up_to_six_cells()
    {
        var study = new Study { Drops = 3000, Algorithms = [Algorithm.BruteForce, Algorithm.Exact, IntegerProgram.Scip] };
        StudyResult result = Run(study.Sweep("cells", 1, 2, 3, 4, 5, 6) with { FewerDrops = study.FewerDrops.Add(IntegerProgram.Scip, 50) });

        Assert.Equal(Enumerable.Repeat(0.0, 18), result.Rows.Where(row => row.Metric == "gap").Select(row => row.Mean));
        Assert.Equal(Enumerable.Repeat(1.0, 18), result.Rows.Where(row => row.Metric == "proved").Select(row => row.Mean));
        Assert.All(result.Rows, row => Assert.Equal(row.Algorithm == "milp" ? 50 : 3000, row.Drops));
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 1)]
    [InlineData(false, 3)]
    public void Metrics_are_those_of_solving_each_drop_by_hand(bool powerControl, int channels)
    {
        const int Drops = 200;
        Scenario scenario = Scenario.Paper.With("cells", 8).With("macro_threshold_db", 12);
        StudyResult result = Run(new Study { Scenario = scenario, Drops = Drops, Seed = 5 }.With("power_control", powerControl).With("channels", channels));
        Solution[] greedy = Solve(Algorithm.Mrcg), best = Solve(Algorithm.Exact);
        double[][] rates = [.. greedy.Select(solution => solution.Links.Select(link => Math.Log2(1 + link.Sinr.Linear)).ToArray())];

        Assert.Equal(greedy.Average(solution => solution.Served), Row(result, "mrcg", "served").Mean, 1e-12);
        Assert.Equal(1 - (greedy.Sum(solution => solution.Objective) / best.Sum(solution => solution.Objective)), Row(result, "mrcg", "gap").Mean, 1e-12);
        Assert.Equal(greedy.Count(solution => solution.Status == SolveStatus.Infeasible) / (double)Drops, Row(result, "mrcg", "outage").Mean, 1e-12);
        Assert.Equal(rates.Average(drop => drop.Sum()), Row(result, "mrcg", "sum_rate").Mean, 1e-9);
        Assert.Equal(rates.Average(drop => drop.Length == 0 ? 0 : drop.Sum() * drop.Sum() / (10 * drop.Sum(rate => rate * rate))),
            Row(result, "mrcg", "jain_rates").Mean, 1e-9);
        Assert.Equal(
            1 - greedy.SelectMany(solution => solution.Links).Average(link => link.TransmitPower.Milliwatts / 100),
            powerControl ? Row(result, "mrcg", "power_saved").Mean : 0, 1e-9);

        Solution[] Solve(Algorithm algorithm) => [.. Enumerable.Range(0, Drops).Select(drop => Solver.Solve(
            scenario.Drop(5, drop), new SolveOptions { Algorithm = algorithm, Rules = new Rules { PowerControl = powerControl, Channels = channels } }))];
    }

    [Fact]
    public void A_reliability_is_planned_on_the_mean_gains()
    {
        StudyResult result = Run(new Study { Drops = 300, Algorithms = [Algorithm.Exact] }.With("reliability", 0.8));
        double byHand = Enumerable.Range(0, 300).Average(drop =>
            Solver.Solve(Scenario.Paper.With("fading", "none").Drop(0, drop), new SolveOptions { Rules = new Rules { Reliability = 0.8 } }).Served);

        Assert.Equal(byHand, Row(result, "exact", "served").Mean, 1e-12);
        Assert.InRange(Row(result, "exact", "expected_served").Mean, 0.8 * byHand, 0.999 * byHand);
    }

    [Fact]
    public void A_schedule_without_fading_is_that_of_the_scheduler()
    {
        Scenario scenario = Scenario.Paper.With("fading", "none");
        StudyResult result = Run(
            new Study { Scenario = scenario, Drops = 20, Algorithms = [Algorithm.Mrcg] }.With("slots", 30).With("window", 5).With("fairness", "cells"));
        var options = new ScheduleOptions { Slots = 30, Window = 5, Fairness = Fairness.Cells, Solve = new SolveOptions { Algorithm = Algorithm.Mrcg } };
        Schedule[] schedules = [.. Enumerable.Range(0, 20).Select(drop => Scheduler.Run(scenario.Drop(0, drop), options))];

        Assert.Equal(schedules.Average(schedule => schedule.MeanServed), Row(result, "mrcg", "served").Mean, 1e-12);
        Assert.Equal(schedules.Average(schedule => schedule.JainUsers), Row(result, "mrcg", "jain_users").Mean, 1e-12);
        Assert.Equal(schedules.Average(schedule => schedule.JainCells), Row(result, "mrcg", "jain_cells").Mean, 1e-12);
        Assert.Equal(schedules.Average(schedule => schedule.LongestWait), Row(result, "mrcg", "longest_wait").Mean, 1e-12);
    }

    [Fact]
    public void The_gap_is_to_the_optimum_only_where_that_is_proved()
    {
        var alone = new Study { Drops = 300, Algorithms = [Algorithm.Mrcg] };
        double gap = Row(Run(new Study { Drops = 300 }), "mrcg", "gap").Mean;
        StudyResult unproved = Run(alone.With("reference_work", 0));

        Assert.Equal(gap, Row(Run(alone), "mrcg", "gap").Mean);
        Assert.DoesNotContain(unproved.Rows, row => row.Metric == "gap");
        Assert.True(Row(unproved, "mrcg", "gap_to_bound").Mean > gap);
    }

    [Fact]
    public void Randomised_algorithms_cut_by_a_work_limit_give_the_same_rows_on_any_number_of_threads()
    {
        Study study = new Study { Drops = 12, Algorithms = [Algorithm.Search, Algorithm.Distributed] }
            .With("users", 150).With("radius_m", 70).With("work_limit", 3000).With("reference_work", 0).Sweep("cells", 20, 150);
        StudyResult one = Run(study, 1), several = Run(study, 3);

        Assert.Equal(one.Rows.Select(row => (row.Metric, row.Mean, row.Ci95)), several.Rows.Select(row => (row.Metric, row.Mean, row.Ci95)));
        Assert.Contains(one.Rows, row => row is { Algorithm: "search", Metric: "proved", Mean: < 1 });
        Assert.Equal(["distributed"], one.Rows.Where(row => row.Metric is "rounds" or "messages").Select(row => row.Algorithm).Distinct());
    }

    [Fact]
    public void A_sweep_covers_every_combination_with_the_last_key_changing_fastest()
    {
        StudyResult result = Run(new Study { Drops = 2, Algorithms = [Algorithm.Mrcg] }.Sweep("fading", "none", "rayleigh").Sweep("channels", 1, 2));

        Assert.Equal(["none 1", "none 2", "rayleigh 1", "rayleigh 2"],
            result.Rows.Where(row => row.Metric == "served").Select(row => $"{row.Point["fading"]} {row.Point["channels"]}"));
    }

    [Fact]
    public void What_cannot_run_is_refused_before_the_work()
    {
        var endless = new Study { Drops = Study.MostDrops };

        Assert.Throws<UnsupportedProblemException>(() => Run(endless.With("power_control", true).Sweep("reliability", "none", 0.9)));
        Assert.Throws<UnsupportedProblemException>(() => Run(endless.Sweep("cells", 2, 30) with { Algorithms = [Algorithm.BruteForce] }));
        Assert.Equal("cells", Assert.Throws<ScenarioException>(() => endless.Sweep("cells", 4, 4.0)).Key);
    }

    [Fact]
    public void Cancellation_stops_a_study()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));

        Assert.Throws<OperationCanceledException>(() => new Study { Drops = Study.MostDrops }.Run(2, null, stop.Token));
    }

    private static StudyResult Run(Study study, int? threads = null) => study.Run(threads, null, TestContext.Current.CancellationToken);

    private static StudyRow Row(StudyResult result, string algorithm, string metric) =>
        Assert.Single(result.Rows, row => row.Algorithm == algorithm && row.Metric == metric);
}
