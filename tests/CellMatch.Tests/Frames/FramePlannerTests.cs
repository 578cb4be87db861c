using CellMatch.Tests.Solvers;
using static CellMatch.Tests.Frames.FrameCases;

namespace CellMatch.Tests.Frames;

public class FramePlannerTests
{
    public static TheoryData<FrameGoal> Goals => [.. Enum.GetValues<FrameGoal>()];

    [Theory]
    [InlineData(FrameGoal.Shortest, 3)]
    [InlineData(FrameGoal.MaxMin, 3.0 / 7)]
    [InlineData(FrameGoal.Proportional, 3.0 / 7)]
    public void An_odd_ring_has_its_known_value(FrameGoal goal, double expected)
    {
        Frame frame = Plan(Ring(7), Options(goal));
        Assert.Equal(SolveStatus.Optimal, frame.Status);
        Assert.Equal(expected, frame.Objective, 1e-6);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Whole_slots_are_proved_above_the_fractional_bound(bool builtIn)
    {
        FrameOptions options = Options(FrameGoal.Shortest);
        options = builtIn ? options with { LinearSolver = LinearSolver.BuiltIn } : options;
        Assert.Equal(1 / 2.9, Plan(Groetzsch(), options with { Goal = FrameGoal.MaxMin }).Objective, 1e-6);
        Frame frame = Plan(Groetzsch(), options);
        Assert.Equal((SolveStatus.Optimal, 4, 4), (frame.Status, frame.Objective, frame.Bound));
    }

    [Fact]
    public void Large_demands_repeat_a_few_slots()
    {
        // A ring of five serves two users at a time.
        Frame frame = Plan(Ring(5).With((user, _) => user with { Demand = 1_000_001 }), Options(FrameGoal.Shortest));
        Assert.Equal((SolveStatus.Optimal, 2_500_003), (frame.Status, frame.Objective));
        Assert.InRange(frame.Slots.Count, 5, 7);
    }

    [Theory]
    [MemberData(nameof(Goals))]
    public void Demands_and_weights_far_apart_leave_nobody_out(FrameGoal goal)
    {
        Network network = RandomNetworks.Field(3, cells: 5).With((user, k) => user with { Demand = Math.Pow(10, (2 * k) - 10), Weight = Math.Pow(10, (10 * k) - 45) });
        Frame frame = Plan(network, Options(goal));
        Assert.Equal(SolveStatus.Optimal, frame.Status);
        Assert.Equal(10, frame.Users.Count);
    }

    [Fact]
    public void Demands_that_cannot_be_counted_are_refused()
    {
        _ = Assert.Throws<ArgumentOutOfRangeException>(() => new User("a") { Demand = -1 });
        _ = Assert.Throws<ArgumentOutOfRangeException>(() => new User("a") { Demand = double.NaN });
        Network network = RandomNetworks.Plain(new double[1001, 1], 0).With((user, _) => user with { Demand = 1e12 });
        Assert.Contains("larger unit", Assert.Throws<UnsupportedProblemException>(() => Plan(network, Options(FrameGoal.Shortest))).Message);
    }

    [Fact]
    public void A_frame_explains_itself()
    {
        // Three users share the first cell, one has the second to itself, and nobody hears the third.
        double[,] gains = { { 10, 0, 0 }, { 10, 0, 0 }, { 10, 0, 0 }, { 0, 10, 0 }, { 0.5, 0, 0 }, { 10, 0, 0 }, { 10, 0, 0 } };
        Network network = RandomNetworks.Plain(gains, thresholdDb: 0).With((user, k) => user with { Demand = k switch { 0 => 2, 5 => 0, _ => 1 }, Weight = k == 6 ? 0 : 1 });
        Frame frame = Plan(network, Options(FrameGoal.MaxMin));
        Assert.Equal(0.25, frame.Objective, 1e-9);
        Assert.Equal([0.5, 0.25, 0.25, 1], frame.Users.Select(user => Math.Round(user.Throughput, 9)));
        Assert.Equal([0.5, 0.75, 0.75, 0], frame.Users.Select(user => Math.Round(user.LongestWait, 9)));
        Assert.Equal([1, 1, 1, 0], frame.Users.Select(user => Math.Round(user.Price, 9)));
        Assert.Equal([(1.0, 3), (1, 1), (0, 0)], frame.Cells.Select(cell => (Math.Round(cell.Load, 9), cell.UsersServed)));
        Assert.Equal([2], frame.UnusedCells);
        Assert.Equal([0, 1, 2], frame.BottleneckUsers.Order());
        Assert.Equal([0], frame.BottleneckCells);
        Assert.Equal(4 / (4 * 1.375), frame.Jain, 1e-9);
        Assert.Equal([new(4, LeftOutReason.OutOfReach), new(5, LeftOutReason.NoDemand), new(6, LeftOutReason.NoWeight)], frame.LeftOut);

        Frame shortest = Plan(network, Options(FrameGoal.Shortest));
        Assert.Equal([2, 1, 1], shortest.Users.Take(3).Select(user => user.Throughput));
        Assert.Equal([2, 3, 3], shortest.Users.Take(3).Select(user => user.LongestWait));
    }

    [Theory]
    [InlineData(FrameGoal.MaxMin)]
    [InlineData(FrameGoal.Proportional)]
    public void Equal_prices_name_no_bottleneck(FrameGoal goal)
    {
        Frame frame = Plan(Ring(7), Options(goal));
        Assert.Equal((SolveStatus.Optimal, 0, 0), (frame.Status, frame.BottleneckUsers.Count, frame.BottleneckCells.Count));
    }

    [Theory]
    [MemberData(nameof(Goals))]
    public void Nor_does_a_loose_bound(FrameGoal goal)
    {
        Frame frame = FramePlanner.Plan(RandomNetworks.Field(2, cells: 100), Options(goal, rules: new Rules { Rate = RateModel.LteCqi }), new CancellationToken(canceled: true));
        Assert.InRange(frame.Gap, 0.3, 1);
        Assert.Empty(frame.BottleneckUsers);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_slot_of_a_max_min_frame_has_room_for_another_user(bool powerControl)
    {
        var rules = new Rules { PowerControl = powerControl };
        Network network = RandomNetworks.Field(5, cells: 8).With((user, k) => user with { Demand = k == 0 ? 20 : 1 });
        Frame frame = Plan(network, Options(FrameGoal.MaxMin, rules: rules));
        foreach (FrameSlot slot in frame.Slots)
        {
            IEnumerable<int> users = frame.Users.Select(user => user.User).Except(slot.Assignments.Select(pair => pair.User));
            IEnumerable<int> cells = Enumerable.Range(0, 8).Except(slot.Assignments.Select(pair => pair.Cell));
            Assert.DoesNotContain(users.SelectMany(user => cells.Select(cell => new Assignment(user, cell))), pair => FrameOracle.Holds(network, [.. slot.Assignments, pair], rules));
        }
    }

    [Theory]
    [MemberData(nameof(Goals))]
    public void A_work_limit_gives_the_same_frame_at_any_thread_count(FrameGoal goal)
    {
        Network network = RandomNetworks.Field(1, cells: 52);
        FrameOptions options = Options(goal, work: 40_000);
        Frame one = Plan(network, options), three = Plan(network, options with { Solve = options.Solve with { Threads = 3 } });
        Assert.Equal((one.Objective, one.Bound), (three.Objective, three.Bound));
        Assert.Equal(one.Slots.SelectMany(slot => slot.Assignments), three.Slots.SelectMany(slot => slot.Assignments));
    }

    [Theory]
    [MemberData(nameof(Goals))]
    public void A_cancelled_run_still_serves_everybody(FrameGoal goal)
    {
        Network network = RandomNetworks.Field(2, cells: 100);
        Frame frame = FramePlanner.Plan(network, new FrameOptions { Goal = goal }, new CancellationToken(canceled: true));
        Assert.Equal(SolveStatus.Feasible, frame.Status);
        Assert.Equal(200, frame.Users.Count);
        Assert.All(frame.Slots, slot => Assert.True(Oracle.IsFeasible(network, slot.Assignments, Rules.Default)));
    }

    [Theory]
    [InlineData(FrameGoal.Shortest, 3)]
    [InlineData(FrameGoal.MaxMin, 0.4)]
    public void A_crowded_spot_bounds_a_network_too_large_for_a_master(FrameGoal goal, double expected)
    {
        // One ring of five among 800 pairs. No clique has over two users, so only prices on the ring give the bound.
        IEnumerable<(int, int)> pairs = Enumerable.Range(0, 800).Select(pair => (2 * pair, (2 * pair) + 1));
        Frame frame = Plan(Graph(1605, pairs.Concat(RingEdges(5, first: 1600))), Options(goal, work: 400_000));
        Assert.Equal(expected, frame.Bound, 1e-6);
        Assert.Equal(expected, frame.Objective, 1e-6);
        Assert.Equal([1600, 1601, 1602, 1603, 1604], frame.BottleneckUsers.Order());
    }

    [Fact]
    public void Thousands_of_users_on_one_cell_take_a_slot_each()
    {
        var gains = new double[3000, 1];
        Enumerable.Range(0, 3000).ToList().ForEach(user => gains[user, 0] = 10);
        Frame frame = Plan(RandomNetworks.Plain(gains, thresholdDb: 0), Options(FrameGoal.Shortest));
        Assert.Equal((SolveStatus.Optimal, 3000), (frame.Status, frame.Objective));
    }

    [Fact]
    public void The_verifier_names_each_kind_of_fault()
    {
        Network network = Ring(4).With((user, k) => user with { Demand = k == 3 ? 2 : 1 });
        string Fault(FrameGoal goal, params (double Length, int[] Users)[] slots) => string.Join(' ', FrameVerifier.Verify(
            network, goal, slots.Select(slot => new FrameSlot(slot.Length, slot.Users.Select(user => new Assignment(user, user))))).Violations);

        Assert.Empty(Fault(FrameGoal.Shortest, (1, [0, 2]), (2, [1, 3])));
        Assert.Equal("User 'u3' gets 1, below its demand of 2.", Fault(FrameGoal.Shortest, (1, [0, 2]), (1, [1, 3])));
        Assert.StartsWith("Slot 2: It is repeated 2.5 times", Fault(FrameGoal.Shortest, (1, [0, 2]), (2.5, [1, 3])));
        Assert.StartsWith("Slot 1: User 'u0' on cell 'c0' has an SINR", Fault(FrameGoal.MaxMin, (0.5, [0, 1, 2]), (0.5, [1, 3])));
        Assert.StartsWith("The shares sum to 1.1", Fault(FrameGoal.MaxMin, (0.6, [0, 2]), (0.5, [1, 3])));
        Assert.StartsWith("Slot 1: Its share is NaN", Fault(FrameGoal.Proportional, (double.NaN, [0, 2]), (0.5, [1, 3])));
        Assert.Equal("User 'u3' is in reach, but no slot serves it.", Fault(FrameGoal.Proportional, (0.5, [0, 2]), (0.5, [1])));
    }
}
