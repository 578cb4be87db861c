using CellMatch.Solvers;
using CellMatch.Solvers.Anytime;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;
using CellMatch.Tests.Rates;
using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Portfolio;

/// <summary>Networks that can be enumerated, under every rule, with sizes so small that each subsolver has work on them.</summary>
internal static class SlotCases
{
    private const int SeedsEachRule = 8;
    private const long Steps = 2_000_000;

    /// <summary>The share by which a grid of powers may miss the optimum.</summary>
    private const double GridError = 2e-3;

    private static readonly Sizes Shrunk = new(Neighbourhood: 3, ClusterSteps: 500, PricedCluster: 2, StepsBeforeEliminating: 0, DollSteps: 40);
    private static readonly Subsolver<SolveState>[] Preparation = [LinkPruner.Subsolver, SolveState.Neighbours];

    private static readonly Rules[] AllRules =
    [
        Rules.Default,
        new() { Reliability = 0.4 },
        new() { Channels = 2 },
        new() { PowerControl = true },
        new() { Rate = RateCases.Steps },
        new() { Rate = RateCases.Steps, PowerControl = true },
        new() { Rate = RateCases.Named("shannon") },
        new() { Rate = RateCases.Named("shannon"), Channels = 2 },
        new() { Rate = RateCases.Named("shannon"), PowerControl = true },
    ];

    private static readonly Problem[] Problems = [.. AllRules.SelectMany(Mixed), .. Shaped()];

    /// <summary>Whether a subsolver's only job is to prepare the state for others.</summary>
    public static bool OnlyPrepares(string name) => Array.Exists(Preparation, subsolver => name.EndsWith(subsolver.Name, StringComparison.Ordinal));

    public static IEnumerable<SubsolverRun> RunsOf(Subsolver<SolveState> subsolver)
    {
        Subsolver<SolveState>[] before = [.. SlotPortfolio.Subsolvers.TakeWhile(other => other != subsolver).Where(Preparation.Contains)];
        return Problems
            .Select(problem => new ContractCase<SolveState>(problem.Label, problem.Optimum, Steps, (threads, control) => Prepare(problem, before, threads, control), ValueOf)
            {
                Slack = problem.Rules.HasContinuousPowers ? GridError : 1e-9,
            })
            .Select(posed => posed.RunOf(subsolver));
    }

    private static double? ValueOf(SolveState state) => RateOracle.Value(state.Table.Network, state.Best.Pairs, state.Table.Rules);

    private static SolveState Prepare(Problem problem, Subsolver<SolveState>[] preparation, int threads, RunControl control)
    {
        var options = new SolveOptions { Rules = problem.Rules, TimeLimit = null, Threads = threads };
        var job = new Job(Presolve.Run(problem.Network, problem.Rules), options, control, new Scratch());
        var state = new SolveState(job, Tactics.Prove | Tactics.Improve, Shrunk);
        state.Best.Offer(problem.Start);
        _ = preparation.Where(step => step.Applies(state)).SelectMany(step => step.Run(state)).Count();
        return state;
    }

    private static IEnumerable<Problem> Mixed(Rules posed, int number)
    {
        bool isDear = posed.Channels > 1 || posed.PowerControl;
        return Enumerable.Range(100 * number, 10 * SeedsEachRule)
            .Select(seed => (Seed: seed, Made: RateCases.Make(seed, posed, mostUsers: isDear ? 4 : 6, mostCells: isDear ? 3 : 6)))
            .Where(drawn => !Verifier.IsOutage(drawn.Made.Network, drawn.Made.Rules) && Presolve.Run(drawn.Made.Network, drawn.Made.Rules).LinkCount > 2)
            .Take(SeedsEachRule)
            .Select(drawn => Enumerated($"seed {drawn.Seed}", drawn.Made.Network, drawn.Made.Rules));
    }

    /// <summary>Weighted fields that start near their optimum, so that links are ruled out; fields under power control and far below 0 dB; and stars.</summary>
    private static IEnumerable<Problem> Shaped()
    {
        const int Leaves = 10;
        for (int seed = 0; seed < 3; seed++)
        {
            Network needy = RandomNetworks.Needy(seed, 9);
            Assignment[] greedy = Contract.Solve(needy, Algorithm.Mrcg).Pairs;
            yield return new Problem($"needy {seed}", needy, Rules.Default, Oracle.OptimumOverCellSets(needy), greedy);
            yield return Enumerated($"field {seed}", RandomNetworks.Field(seed, 3), new Rules { PowerControl = true });

            Network small = RandomNetworks.Field(seed, 3).Weighted(user => 1 + user, cell => 1 + cell);
            yield return Enumerated($"faint {seed}", new Network(small.Cells, small.Users, small.Gains, small.Noise, Ratio.FromDb(-30)), Rules.Default);

            var random = new Random(seed);
            var gains = new double[Leaves + 1, Leaves + 1];
            for (int cell = 0; cell <= Leaves; cell++)
            {
                gains[0, cell] = 52 + (10 * random.NextDouble());
                gains[cell, cell] = 1000;
            }

            Network star = RandomNetworks.Plain(gains, thresholdDb: 3).Weighted(user => user == 0 ? 5 : 1, cell => cell == 0 ? 1 : 0.9);
            yield return new Problem($"star {seed}", star, Rules.Default, Oracle.OptimumOverCellSets(star), []);
        }
    }

    private static Problem Enumerated(string label, Network network, Rules rules) =>
        new(label, network, rules, (rules.HasContinuousPowers ? PowerOracle.OverGrid(network, rules) : RateOracle.Optimum(network, rules))!.Value, []);

    private sealed record Problem(string Label, Network Network, Rules Rules, double Optimum, Assignment[] Start);
}
