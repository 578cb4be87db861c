using CellMatch.Solvers;
using CellMatch.Solvers.Links;

namespace CellMatch.Tests.Solvers;

/// <summary>What a run returns, and how much work it does, when a limit ends it early.</summary>
public class LimitTests
{
    [Theory]
    [InlineData("auto")]
    [InlineData("search")]
    [InlineData("exact")]
    public void A_crowd_on_several_channels_is_never_served_worse_than_by_the_greedy_rule(string name)
    {
        Network crowd = RandomNetworks.Crowd(1, cells: 8, users: 5000);
        var rules = new Rules { Channels = 4 };
        double greedy = Contract.Solve(crowd, Algorithm.Mrcg, rules).Objective;
        foreach (long work in (long[])[1, 100_000])
        {
            Assert.True(Contract.Solve(crowd, new SolveOptions { Algorithm = Contract.Named(name), Rules = rules, WorkLimit = work }).Objective >= greedy - 1e-9);
        }
    }

    [Theory]
    [InlineData("auto", 1, false)]
    [InlineData("search", 3, false)]
    [InlineData("exact", 1, true)]
    [InlineData("mrcg", 1, false)]
    [InlineData("milp", 1, false)]
    public void A_run_that_ends_within_the_presolve_serves_somebody(string name, int channels, bool powerControl)
    {
        var options = new SolveOptions { Algorithm = Contract.Named(name), Rules = new Rules { Channels = channels, PowerControl = powerControl } };
        Network network = RandomNetworks.Field(0, 300);
        Solution solution = Solver.Solve(network, options, new CancellationToken(canceled: true));
        Assert.InRange(solution.Served, 50, solution.Bound);
        Assert.Equal(SolveStatus.Feasible, solution.Status);
        Assert.True(Oracle.IsFeasible(network, solution.Assignments, options.Rules));
    }

    [Fact]
    public void A_result_says_why_its_solve_stopped()
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        Network large = RandomNetworks.Field(0, 300);
        Assert.Equal(StopReason.Proof, Contract.Solve(RandomNetworks.Field(0, 8), Algorithm.Auto).StoppedBy);
        Assert.Equal(StopReason.Algorithm, Contract.Solve(large, new SolveOptions { Algorithm = Algorithm.Mrcg, WorkLimit = 1 }).StoppedBy);
        Assert.Equal(StopReason.WorkLimit, Contract.Solve(large, new SolveOptions { WorkLimit = 5000 }).StoppedBy);
        Assert.Equal(StopReason.TimeLimit, Solver.Solve(large, new SolveOptions { TimeLimit = TimeSpan.Zero }, token).StoppedBy);
        Assert.Equal(StopReason.Cancellation, Solver.Solve(large, null, new CancellationToken(canceled: true)).StoppedBy);
    }

    [Fact]
    public void So_does_a_frame()
    {
        Assert.Equal(StopReason.Proof, ReasonOf(cells: 4, new SolveOptions { TimeLimit = null }));
        Assert.Equal(StopReason.WorkLimit, ReasonOf(cells: 60, new SolveOptions { TimeLimit = null, WorkLimit = 5000 }));
        Assert.Equal(StopReason.TimeLimit, ReasonOf(cells: 60, new SolveOptions { TimeLimit = TimeSpan.Zero }));

        static StopReason ReasonOf(int cells, SolveOptions solve) =>
            FramePlanner.Plan(RandomNetworks.Field(0, cells), new FrameOptions { Goal = FrameGoal.MaxMin, Solve = solve }, TestContext.Current.CancellationToken).StoppedBy;
    }

    [Fact]
    public void A_time_limit_changes_nothing_in_the_greedy_answer_of_a_crowd()
    {
        Network crowd = RandomNetworks.Crowd(0, cells: 100, users: 500);
        Solution limited = Solver.Solve(crowd, new SolveOptions { Algorithm = Algorithm.Mrcg, TimeLimit = TimeSpan.Zero }, TestContext.Current.CancellationToken);
        Assert.Equal(Contract.Solve(crowd, Algorithm.Mrcg).Assignments, limited.Assignments);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void The_work_charged_stays_near_the_limit_on_cells_with_thousands_of_users(int channels)
    {
        const long Limit = 40_000;
        Network crowd = RandomNetworks.Crowd(2, cells: 8, users: 5000);
        var options = new SolveOptions { Rules = new Rules { Channels = channels }, WorkLimit = Limit, TimeLimit = null };
        var control = options.Start(TestContext.Current.CancellationToken);
        _ = Algorithm.Auto.Run(new Job(Presolve.Run(crowd, options.Rules), options, control, Scratch.None));
        Assert.InRange(control.StepsLeft, -250 * Limit, 900 * Limit);
    }

    [Fact]
    public void An_answer_that_a_limit_cut_short_has_every_link_that_fits()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            Network network = RandomNetworks.Make(seed, 90, 60, exactSize: true);
            Solution solution = Contract.Solve(network, new SolveOptions { WorkLimit = 200 << (seed % 6) });
            IEnumerable<Assignment> others =
                from user in network.Users.Index()
                from cell in network.Cells.Index()
                where user.Item is { ServedBy: null, Weight: > 0 } && cell.Item is { AlwaysOn: false, Weight: > 0 }
                select new Assignment(user.Index, cell.Index);
            Assert.DoesNotContain(others, pair => Verifier.Passes(network, [.. solution.Assignments, pair], Rules.Default, out _));
        }
    }
}
