namespace CellMatch.Tests.Portfolio;

/// <summary>The loop by itself, on subsolvers that only state numbers. They minimise, start without an answer, and prove to 1%.</summary>
public class LaneTests
{
    [Fact]
    public void Setup_runs_to_its_end_before_the_others_are_asked()
    {
        var state = new Toy();
        Subsolver<Toy> late = Worker("late", Role.Search, tasks: 1) with { Applies = toy => toy.Log.Count == 2 };
        Run(state, Worker("setup", Role.Setup, tasks: 2), Worker("never", Role.Search) with { Applies = _ => false }, late);
        Assert.Equal(["setup", "setup", "late"], state.Log);
        Assert.False(state.Best.HasAnswer);
    }

    [Fact]
    public void Subsolvers_of_one_role_get_equal_work_whatever_the_length_of_their_tasks()
    {
        var state = new Toy(workLimit: 200);
        Run(state, Worker("short", Role.Bound, steps: 100), Worker("long", Role.Bound, steps: 1000));
        Assert.InRange(state.Count("short"), 990, 1010);
        Assert.InRange(state.Count("long"), 99, 101);
    }

    [Fact]
    public void A_bound_that_lags_keeps_a_small_share()
    {
        var state = new Toy(workLimit: 1700);
        state.Best.Offer(100);
        Run(state, Stating("ahead", 90), Stating("behind", 10));
        Assert.InRange(state.Count("behind"), 99, 102);

        static Subsolver<Toy> Stating(string name, double bound) => Worker(name, Role.Bound, act: toy => toy.Best.Tighten(bound)) with { Trial = _ => 0 };
    }

    [Fact]
    public void A_stalled_search_goes_on_only_while_a_bound_does()
    {
        var state = new Toy();
        Run(state, new Subsolver<Toy>("stalled", Role.Search, _ => Enumerable.Repeat(new Turn(1000) { IsStalled = true }, 1000)), Worker("bound", Role.Bound, tasks: 30));
        Assert.Equal(30, state.Count("bound"));
        Assert.InRange(state.Control.StepsSpent, 35_000, 95_000);
    }

    [Fact]
    public void A_subsolver_starts_afresh_each_time_that_its_count_changes()
    {
        var state = new Toy(workLimit: 100);
        List<int> startedAt = [];
        var follower = new Subsolver<Toy>("follower", Role.Bound, toy =>
        {
            startedAt.Add(toy.Count("leader"));
            return Enumerable.Repeat<Turn>(1000, 1000);
        });
        Run(state, Worker("leader", Role.Bound, tasks: 25), follower with { RestartCount = toy => toy.Count("leader") / 10 });
        Assert.Equal([10, 20], startedAt);
    }

    [Theory]
    [InlineData(99.0, false)]
    [InlineData(99.6, true)]
    public void The_loop_ends_within_half_the_tolerance(double bound, bool ends)
    {
        var state = new Toy(workLimit: 50);
        Run(state, Worker("answer", Role.Search, act: toy => toy.Best.Offer(100)), Worker("bound", Role.Bound, act: toy => toy.Best.Tighten(bound)));
        Assert.Equal(ends, state.Log.Count == 2);
    }

    [Fact]
    public void The_loop_ends_without_an_answer_once_the_bound_reaches_the_cutoff()
    {
        var state = new Toy { Best = new ToyBest { Cutoff = 3 } };
        Run(state, Worker("bound", Role.Bound, act: toy => toy.Best.Tighten(toy.Log.Count)));
        Assert.Equal((3, false), (state.Best.Bound, state.Best.HasAnswer));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_answer_that_beats_a_bound_throws_whichever_comes_first(bool isBoundFirst)
    {
        Subsolver<Toy> answer = Worker("answer", Role.Setup, tasks: 1, act: toy => toy.Best.Offer(9));
        Subsolver<Toy> bound = Worker("bound", Role.Setup, tasks: 1, act: toy => toy.Best.Tighten(9.001));
        var error = Assert.Throws<InvalidOperationException>(() => Run(new Toy(), isBoundFirst ? [bound, answer] : [answer, bound]));
        Assert.Contains("An answer of 9 beats the bound 9.001", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Statistics_count_work_and_gains_and_a_nested_solve_is_a_part_of_its_caller()
    {
        var state = new Toy();
        Subsolver<Toy> nesting = Worker("outer", Role.Setup, tasks: 2, steps: 500, act: toy =>
            Run(new Toy { Control = toy.Control.Part(3000) }, Worker("inner", Role.Search, act: inner => inner.Best.Offer(5))));
        Run(state, nesting, Worker("search", Role.Search, tasks: 5, act: toy => toy.Best.Offer(Math.Max(7, 10 - toy.Count("search")))));
        MethodStatistics[] methods = [.. MethodCounters.OfSolve("", 0, 0, state.Control.Counters).Parts];
        Assert.Equal([("outer", 7, 0), ("search", 5, 3)], methods.Select(Figures));
        Assert.Equal([("inner", 6, 2)], methods[0].Parts.Select(Figures));

        static (string, int, int) Figures(MethodStatistics method) => (method.Name, (int)method.Work, method.Answers);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Lanes_see_each_other_s_results_only_between_rounds(int threads)
    {
        var shared = new Toy();
        Toy searching = new() { Control = shared.Control.ForLane() }, bounding = new() { Control = shared.Control.ForLane() };
        using Lane<Toy> first = new(searching, [Worker("search", Role.Search, steps: 1_000_000, act: toy => toy.Best.Offer(50))]);
        using Lane<Toy> second = new(bounding, [Worker("bound", Role.Bound, steps: 1_000_000, act: toy => toy.Best.Tighten(toy.Best.HasAnswer ? 50 : 1))]);
        ParallelLanes.Run([first, second], shared, threads, (state, other) =>
        {
            state.Best.Offer(other.Best.Value);
            _ = state.Best.Tighten(other.Best.Bound);
        });

        // Each round has two tasks of a lane, and the bound learns of the answer in the second.
        Assert.Equal((50, 50), (shared.Best.Value, shared.Best.Bound));
        Assert.Equal((4, 3), (searching.Log.Count, bounding.Log.Count));
        Assert.Equal(7_000_000, shared.Control.StepsSpent);
    }

    private static Subsolver<Toy> Worker(string name, Role role, int tasks = int.MaxValue, long steps = 1000, Action<Toy>? act = null) =>
        new(name, role, toy => Enumerable.Range(0, tasks).Select(_ =>
        {
            toy.Log.Add(name);
            act?.Invoke(toy);
            return new Turn(steps);
        }));

    private static void Run(Toy state, params Subsolver<Toy>[] subsolvers)
    {
        using var lane = new Lane<Toy>(state, subsolvers);
        lane.Run();
    }

    private sealed class ToyBest() : BestKnown(new Criterion(Minimises: true, Tolerance: 0.01))
    {
        public void Offer(double value) => Improve(value);
    }

    private sealed class Toy(long? workLimit = null) : ILaneState
    {
        public ToyBest Best { get; init; } = new();

        BestKnown ILaneState.Best => Best;

        public RunControl Control { get; init; } = new(timeLimit: null, workLimit, progress: null, TestContext.Current.CancellationToken);

        public List<string> Log { get; } = [];

        public int Count(string name) => Log.Count(entry => entry == name);
    }
}
