using CellMatch.Radio;
using CellMatch.Scheduling;

namespace CellMatch.Tests.Scheduling;

public class SchedulerTests
{
    private static readonly SolveOptions Exact = new() { Algorithm = Algorithm.Exact };

    [Fact]
    public void Equal_users_of_one_cell_take_turns()
    {
        Schedule schedule = Scheduler.Run(OneCell(1, 1, 1), new() { Slots = 9, Solve = Exact }, TestContext.Current.CancellationToken);
        Assert.All(schedule.Slots.Chunk(3), round => Assert.Equal([0, 1, 2], round.Select(slot => slot.Assignments.Single().User).Order()));
        Assert.Equal((1, 1, 1), (schedule.JainUsers, schedule.JainCells, schedule.MeanServed));
    }

    [Fact]
    public void Without_fairness_one_user_has_every_slot()
    {
        Schedule schedule =
            Scheduler.Run(OneCell(1, 2, 1, 1), new() { Slots = 8, Fairness = Fairness.None, Solve = Exact }, TestContext.Current.CancellationToken);
        Assert.Equal([new(0, 0, 0, 8), new(1, 8, 1, 0), new(2, 0, 0, 8), new ServiceShare(3, 0, 0, 8)], schedule.Users);
        Assert.Equal((0.25, 8), (schedule.JainUsers, schedule.LongestWait));
    }

    // The heavy user's weight falls 2.6, 1.3, 0.87 as its links fill the window, so a window of 1 never lets the other in.
    [Theory]
    [InlineData(1, "000000")]
    [InlineData(2, "001001")]
    [InlineData(50, "001000")]
    public void The_window_holds_the_slots_before_the_current_one(int window, string served)
    {
        Schedule schedule = Scheduler.Run(OneCell(2.6, 1), new() { Slots = 6, Window = window, Solve = Exact }, TestContext.Current.CancellationToken);
        Assert.Equal(served, string.Concat(schedule.Slots.Select(slot => slot.Assignments.Single().User)));
    }

    [Theory]
    [InlineData(Fairness.Users, 1, false)]
    [InlineData(Fairness.Cells, 1, false)]
    [InlineData(Fairness.None, 1, false)]
    [InlineData(Fairness.Users, 2, true)]
    [InlineData(Fairness.Cells, 2, false)]
    public void Every_slot_and_figure_matches_a_recomputation_from_the_definition(Fairness fairness, int channels, bool powerControl)
    {
        const int Slots = 40, Window = 7;
        Network drawn = Scenario.Paper.With("users", 4).With("cells", 3).With("power_dbm", 30)
            .With("macro_power_dbm", 26).With("fading", "none").Drop(2);
        Network network = Reweighted(drawn, user => 1 + (user / 3.0), cell => 1 + (cell / 5.0));
        SolveOptions solve = Exact with { Rules = new() { Channels = channels, PowerControl = powerControl }, Seed = 11 };
        var options = new ScheduleOptions { Slots = Slots, Window = Window, Fairness = fairness, Fading = Fading.Rayleigh, Solve = solve };
        Schedule schedule = Scheduler.Run(network, options, TestContext.Current.CancellationToken);

        var faded = new Drop(network, Fading.Rayleigh, 11);
        for (int slot = 0; slot < Slots; slot++)
        {
            Assignment[] recent = [.. schedule.Slots.Take(slot).TakeLast(Window).SelectMany(past => past.Assignments)];
            Network weighted = Reweighted(
                faded.Slot(slot),
                user => network.Users[user].Weight / (1 + recent.Count(pair => fairness == Fairness.Users && pair.User == user)),
                cell => network.Cells[cell].Weight / (1 + recent.Count(pair => fairness == Fairness.Cells && pair.Cell == cell)));
            Solution best = Solver.Solve(weighted, solve, TestContext.Current.CancellationToken);
            Verification check = Verifier.Verify(weighted, [.. schedule.Slots[slot].Assignments], solve.Rules);
            Assert.Equal((best.Status, best.Status != SolveStatus.Infeasible), (schedule.Slots[slot].Status, check.IsFeasible));
            Assert.Equal(best.Objective, check.Objective, 1e-9);
            Assert.Equal(best.Objective, schedule.Slots[slot].Objective, 1e-9);
        }

        Assert.InRange(schedule.OutageSlots, 1, Slots / 2);
        Assert.Equal(schedule.Slots.Count(slot => slot.Status == SolveStatus.Infeasible), schedule.OutageSlots);
        Assert.Equal(schedule.Slots.Average(slot => slot.Assignments.Count), schedule.MeanServed, 1e-12);
        AssertShares(schedule.Users, schedule.JainUsers, 4, pair => pair.User, 1);
        AssertShares(schedule.Cells, schedule.JainCells, 3, pair => pair.Cell, channels);

        void AssertShares(IReadOnlyList<ServiceShare> shares, double jain, int count, Func<Assignment, int> index, int perSlot)
        {
            ServiceShare[] expected =
            [
                .. from at in Enumerable.Range(1, count)
                   let links = schedule.Slots.Select(slot => slot.Assignments.Count(pair => index(pair) == at)).ToList()
                   let waits = string.Concat(links.Select(served => served > 0 ? '|' : '.')).Split('|')
                   select new ServiceShare(at, links.Sum(), links.Sum() / (double)(Slots * perSlot), waits.Max(wait => wait.Length)),
            ];
            Assert.Equal(expected, shares);
            Assert.Equal(Math.Pow(expected.Average(share => share.Share), 2) / expected.Average(share => share.Share * share.Share), jain, 1e-12);
        }
    }

    [Fact]
    public void A_lone_link_is_served_as_often_as_Rayleigh_fading_allows()
    {
        Schedule schedule =
            Scheduler.Run(OneCell(1), new() { Slots = 20_000, Fading = Fading.Rayleigh, Solve = Exact }, TestContext.Current.CancellationToken);
        Radio.Statistics.AssertShare(Math.Exp(-0.5), schedule.Slots.Select(slot => slot.Assignments.Count == 1));
    }

    [Fact]
    public void A_schedule_that_serves_nobody_has_finite_figures()
    {
        Network deaf = OneCell(1, 1).WithGains(GainMatrix.FromEntries(2, 1, []));
        Schedule schedule = Scheduler.Run(deaf, new() { Slots = 3, Fading = Fading.Rayleigh }, TestContext.Current.CancellationToken);
        Assert.Equal((0, 0, 0, 3), (schedule.JainUsers, schedule.JainCells, schedule.MeanServed, schedule.LongestWait));
    }

    [Fact]
    public void Cancellation_returns_the_finished_slots()
    {
        using var source = new CancellationTokenSource();
        int seen = 0;
        Schedule schedule = Scheduler.Run(OneCell(1, 1), new() { Solve = Exact, OnSlot = CancelAfterFour }, source.Token);
        Assert.Equal((true, 4, 0.5), (schedule.Interrupted, schedule.Slots.Count, schedule.Users[0].Share));

        void CancelAfterFour(ScheduledSlot slot)
        {
            if (++seen == 4)
            {
                source.Cancel();
            }
        }
    }

    [Fact]
    public void Under_a_reliability_slots_are_planned_on_the_mean_gains()
    {
        var options = new ScheduleOptions { Slots = 50, KeepsSlots = false, Solve = Exact with { Rules = new() { Reliability = 0.6 } } };
        Schedule schedule = new ScheduleRun(new Drop(OneCell(1), Fading.Rayleigh, 1), options, null).Run(TestContext.Current.CancellationToken);
        Assert.Equal((1, 50, 0), (schedule.MeanServed, schedule.SlotCount, schedule.Slots.Count));
        Assert.Throws<UnsupportedProblemException>(() =>
            Scheduler.Run(OneCell(1), options with { Fading = Fading.Rayleigh }, TestContext.Current.CancellationToken));
    }

    /// <summary>Users of these weights, each with a mean SNR of twice its threshold.</summary>
    internal static Network OneCell(params double[] weights) => new(
        [new Cell("c", Power.FromDbm(0))],
        weights.Select((weight, user) => new User($"u{user}") { Weight = weight }),
        GainMatrix.FromRowMajor(weights.Length, 1, [.. weights.Select(_ => 2.0)]),
        Power.FromDbm(0),
        Ratio.FromDb(0));

    private static Network Reweighted(Network network, Func<int, double> userWeight, Func<int, double> cellWeight) => new(
        network.Cells.Select((cell, at) => cell with { Weight = cellWeight(at) }),
        network.Users.Select((user, at) => user with { Weight = userWeight(at) }),
        network.Gains,
        network.Noise,
        network.Threshold);
}
