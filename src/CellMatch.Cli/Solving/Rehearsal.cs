using CellMatch.Formats.Fields;
using CellMatch.Formats.Results;

namespace CellMatch.Cli.Solving;

/// <summary>Solves of made-up networks that between them reach the code of ordinary ones: guards, weights, shared users and ordering.</summary>
internal static class Rehearsal
{
    private const int WorkLimit = 300;

    /// <summary>Runs what a small network needs, and what prints its result.</summary>
    public static void OfSmall(SolveOptions options, Action<Solution>? print = null) => Solve(Brief(options), SmallNetworks(options), print);

    /// <summary>Runs what other networks need besides.</summary>
    public static void OfLarger(SolveOptions options) => Solve(Brief(options), LargerNetworks(options));

    /// <summary>Runs what one network needs within some work, and what ends its solve at a time limit.</summary>
    public static void Of(Network network, SolveOptions options, long work)
    {
        Network[] networks = IsSlow(options.Algorithm) ? [] : [network];
        Solve(Brief(options) with { WorkLimit = work }, networks);
        Solve(options with { Progress = null }, networks);
    }

    /// <summary>Runs what the frame of a small network needs.</summary>
    public static void OfFrame(FrameOptions options)
    {
        const int WorkOfFrame = 10_000;
        SolveOptions brief = Brief(options.Solve) with { WorkLimit = WorkOfFrame };
        try
        {
            _ = FramePlanner.Plan(Ring(cells: IsSlow(brief.Algorithm) ? 3 : 8, thresholdDb: 6), options with { Solve = brief });
        }
        catch (Exception error) when (IsMetAgain(error))
        {
        }
    }

    /// <summary>Runs what the plan of a small network needs.</summary>
    public static void OfPlan(PlanOptions options)
    {
        const int WorkOfPlan = 5_000;
        SolveOptions brief = options.Solve with { WorkLimit = WorkOfPlan, TimeLimit = TimeSpan.FromSeconds(1), Progress = null, Threads = 1 };
        try
        {
            var own = new PlanOptions { Goal = options.Goal, Solve = brief with { Rules = brief.Rules with { Channels = 3 } } };
            _ = CellPlanner.Plan(Ring(cells: IsSlow(brief.Algorithm) ? 2 : 12, thresholdDb: 10), own);
        }
        catch (Exception error) when (IsMetAgain(error))
        {
        }
    }

    public static void PrintJson(Solution solution)
    {
        using var writer = new ResultJsonWriter(Stream.Null, lines: true);
        writer.Add(ResultView.Of(solution));
    }

    public static void PrintSummary(Solution solution) => new Summary(TextWriter.Null, solution, listsAll: false).Write();

    private static SolveOptions Brief(SolveOptions options) => options with { WorkLimit = WorkLimit, TimeLimit = TimeSpan.FromSeconds(1), Progress = null, Threads = 1 };

    private static void Solve(SolveOptions options, Network[] networks, Action<Solution>? print = null)
    {
        try
        {
            foreach (Network network in networks)
            {
                Solution solution = Solver.Solve(network, options);
                print?.Invoke(solution);
            }
        }
        catch (Exception error) when (IsMetAgain(error))
        {
        }
    }

    /// <summary>Whether the real solve meets this error too, and reports it.</summary>
    private static bool IsMetAgain(Exception error) => error is UnsupportedProblemException or DllNotFoundException or OutOfMemoryException;

    private static bool IsSlow(Algorithm algorithm) =>
        algorithm == Algorithm.BruteForce || algorithm == Algorithm.Distributed || !Algorithm.BuiltIn.Contains(algorithm);

    private static Network[] SmallNetworks(SolveOptions options) =>
        IsSlow(options.Algorithm) ? [Ring(cells: 3, thresholdDb: 0)] : [Ring(cells: 8, thresholdDb: -3), Ring(cells: 3, thresholdDb: 1)];

    private static Network[] LargerNetworks(SolveOptions options) => IsSlow(options.Algorithm) ? [] : [Ring(cells: 24, thresholdDb: 6)];

    private static Network Ring(int cells, double thresholdDb)
    {
        var random = new RandomStream(0);
        var power = Power.FromDbm(30);
        List<Cell> sites = [new("macro", power) { AlwaysOn = true }];
        List<User> users = [new("protected") { ServedBy = "macro" }];
        var gains = new double[(2 * cells) + 1, cells + 1];
        gains[0, 0] = 1;
        for (int cell = 1; cell <= cells; cell++)
        {
            sites.Add(new Cell("c" + cell, power));
            users.AddRange(new User("a" + cell), new User("b" + cell) { Weight = 2 });
            gains[0, cell] = 0.1 * random.NextDouble();
            for (int user = 1; user <= 2 * cells; user++)
            {
                gains[user, cell] = random.NextExponential() / (1 + Math.Pow(cell - (user / 2.0), 2));
            }
        }

        return new Network(sites, users, GainMatrix.FromDense(gains), Power.FromDbm(0), Ratio.FromDb(thresholdDb));
    }
}
