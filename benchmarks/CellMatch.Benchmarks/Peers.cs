using System.Diagnostics;
using System.Globalization;
using CellMatch.Milp;
using CellMatch.Portfolio;
using CellMatch.Solvers.Seam;
using Google.OrTools.Sat;

namespace CellMatch.Benchmarks;

/// <summary>One timed solve. A run that hit its limit counts with the time that it had.</summary>
internal readonly record struct Timing(double Seconds, double Objective, bool IsProved)
{
    public double Bound { get; init; }

    public double Gap => IsProved ? 0 : Criterion.Gap(Objective, Bound);

    public static Timing Of(Solution solution) => new(solution.SolveSeconds, solution.Objective, solution.Status != SolveStatus.Feasible) { Bound = solution.Bound };
}

/// <summary>
/// The general solvers, one thread each, on the presolved and scaled big-M model; or, tuned, with the conflict rows and settings
/// of <c>milp</c>. Like ours, their clocks run from the network in memory to the answer.
/// </summary>
internal static class Peers
{
    public static (string Name, Func<Network, double, Timing> Solve)[] All { get; } =
    [
        ("SCIP", (network, limit) => Scip(network, Rules.Default, limit, tuned: false)),
        ("CP-SAT", (network, limit) => CpSat(network, Rules.Default, limit, tuned: false)),
        ("SCIP, tuned", (network, limit) => Scip(network, Rules.Default, limit, tuned: true)),
        ("CP-SAT, tuned", (network, limit) => CpSat(network, Rules.Default, limit, tuned: true)),
    ];

    /// <summary>Has each load its native code.</summary>
    public static void WarmUp() => Array.ForEach(All, peer => peer.Solve(Families.Make("field8", 0), 1));

    public static Timing Scip(Network network, Rules rules, double limit, bool tuned) =>
        Timing.Of(Solver.Solve(network, new SolveOptions { Algorithm = new ScipAlgorithm(tuned), Rules = rules, TimeLimit = TimeSpan.FromSeconds(limit) }));

    /// <summary>CP-SAT takes whole numbers, so rows are counted in parts of their grid and weights in millionths.</summary>
    public static Timing CpSat(Network network, Rules rules, double limit, bool tuned)
    {
        const double Scale = 1e6;
        long start = Stopwatch.GetTimestamp();
        if (Verifier.IsOutage(network, rules) || PresolvedProblem.Of(network, rules) is not { LinkCount: > 0 } problem)
        {
            return new Timing(Stopwatch.GetElapsedTime(start).TotalSeconds, 0, true);
        }

        LinearModel model = Formulation.Of(problem, new ModelStyle(IsRounded: true, HasConflictRows: tuned), OutsideRun.Unlimited())!;
        var program = new CpModel();
        BoolVar[] variables = [.. model.Variables.Select(variable => program.NewBoolVar(variable.Name))];
        foreach (Row row in model.Rows)
        {
            double scale = Array.TrueForAll(row.Terms, term => double.IsInteger(term.Coefficient)) ? 1 : Formulation.Grid;
            var sum = LinearExpr.WeightedSum(row.Terms.Select(term => variables[term.Variable]), row.Terms.Select(term => (long)(term.Coefficient * scale)));
            _ = program.Add(row.IsEquality ? sum == (long)(row.Limit * scale) : sum <= (long)(row.Limit * scale));
        }

        program.Maximize(LinearExpr.WeightedSum(variables, model.Variables.Select(variable => (long)Math.Round(variable.Worth * Scale))));
        using var solver = new CpSolver { StringParameters = string.Create(CultureInfo.InvariantCulture, $"num_workers:1 max_time_in_seconds:{limit}") };
        CpSolverStatus status = solver.Solve(program);
        return new Timing(Stopwatch.GetElapsedTime(start).TotalSeconds, solver.ObjectiveValue / Scale, status == CpSolverStatus.Optimal)
        {
            Bound = solver.BestObjectiveBound / Scale,
        };
    }
}
