using CellMatch.Frames;
using CellMatch.Plans;
using CellMatch.Plans.Balance;
using CellMatch.Solvers.Anytime;

namespace CellMatch.Tests.Portfolio;

/// <summary>
/// The contract of <see cref="Subsolver{TState}"/>, held against every subsolver of every portfolio, each alone in a lane. A new one is
/// found in its list. If it never applies or never gains here, give <see cref="SlotCases"/> or <see cref="FrameContractCases"/> a problem that suits it.
/// </summary>
public class SubsolverContractTests
{
    private static readonly Dictionary<string, Func<IEnumerable<SubsolverRun>>> RunsByName = new(
    [
        .. SlotPortfolio.Subsolvers.Select(subsolver => Entry($"slot {subsolver.Name}", () => SlotCases.RunsOf(subsolver))),
        .. Enum.GetValues<FrameGoal>().SelectMany(goal => FramePortfolio.LanesOf(goal).SelectMany(lane => lane).GroupBy(subsolver => subsolver.Name)
            .Select(alike => Entry($"{GoalNames.Of(goal)} {alike.Key}", () => alike.SelectMany(subsolver => FrameContractCases.RunsOf(subsolver, goal))))),
        .. PlanPortfolio.Start.Concat(PlanPortfolio.Searches).Concat(PlanPortfolio.Bounds).GroupBy(subsolver => subsolver.Name)
            .Select(alike => Entry($"plan {alike.Key}", () => alike.SelectMany(PlanContractCases.RunsOf))),
        .. BalancePlanner.Start.Concat(BalancePlanner.Searches).Concat(BalancePlanner.Bounds)
            .Select(subsolver => Entry($"balance {subsolver.Name}", () => PlanContractCases.RunsOf(subsolver))),
    ]);

    public static TheoryData<string> Names => [.. RunsByName.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void After_every_task_its_answer_is_feasible_and_its_bound_is_valid(string name)
    {
        RunOutcome[] outcomes = [.. RunsByName[name]().Select(run => run(new RunLimits()))];
        Assert.Contains(outcomes, outcome => outcome.Tasks > 0);
        Assert.True(SlotCases.OnlyPrepares(name) || outcomes.Any(outcome => outcome.HasGained), "It never improved an answer or a bound.");
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Its_answer_bound_and_work_do_not_depend_on_threads(string name) => Assert.All(
        RunsByName[name]().Where((_, number) => number % 3 == 0),
        run => Assert.Equal(run(new RunLimits { Threads = 1 }), run(new RunLimits { Threads = 3 })));

    [Theory]
    [MemberData(nameof(Names))]
    public void A_work_limit_ends_it_and_leaves_both_valid(string name)
    {
        // What a task that cannot be cut takes on these problems, with room to spare.
        const long MostOverrun = 30_000_000;
        foreach (var (number, run) in RunsByName[name]().Index())
        {
            long steps = 1L << (8 + (number % 12));
            Assert.InRange(run(new RunLimits { Steps = steps }).Steps, 0, steps + MostOverrun);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_cancellation_during_a_task_ends_it_and_leaves_both_valid(string name)
    {
        foreach (var (number, run) in RunsByName[name]().Index())
        {
            int task = 1 + (number % 4);
            Assert.InRange(run(new RunLimits { CancelledTask = task }).Tasks, 0, task);
        }
    }

    private static KeyValuePair<string, Func<IEnumerable<SubsolverRun>>> Entry(string name, Func<IEnumerable<SubsolverRun>> runs) => new(name, runs);
}
