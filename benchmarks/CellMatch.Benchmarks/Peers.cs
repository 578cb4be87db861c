using System.Diagnostics;
using System.Globalization;
using CellMatch.Milp;
using CellMatch.Solvers.Links;
using Google.OrTools.Sat;

namespace CellMatch.Benchmarks;

/// <summary>One timed solve. A run that hit its limit counts with the time that it had.</summary>
internal readonly record struct Timing(double Seconds, double Objective, bool IsProved)
{
    public static Timing Of(Solution solution) => new(solution.SolveSeconds, solution.Objective, solution.Status != SolveStatus.Feasible);
}

/// <summary>
/// The general solvers, one thread each, on the presolved and scaled model that <c>milp</c> uses. Like ours, their clocks run from
/// the network in memory to the answer.
/// </summary>
internal static class Peers
{
    public static Timing Scip(Network network, Rules rules, double limit) =>
        Timing.Of(Solver.Solve(network, new SolveOptions { Algorithm = IntegerProgram.Scip, Rules = rules, TimeLimit = TimeSpan.FromSeconds(limit) }));

    /// <summary>CP-SAT takes whole numbers, which the rows already are; weights are counted in millionths.</summary>
    public static Timing CpSat(Network network, double limit)
    {
        const double Scale = 1e6;
        long start = Stopwatch.GetTimestamp();
        var table = new LinkTable();
        if (Verifier.IsOutage(network) || !table.Build(network, Rules.Default, null) || table.LinkCount == 0)
        {
            return new Timing(Stopwatch.GetElapsedTime(start).TotalSeconds, 0, true);
        }

        LinearModel model = Formulation.Of(table, wholeNumbers: true, null)!;
        var program = new CpModel();
        BoolVar[] variables = [.. model.Variables.Select(variable => program.NewBoolVar(variable.Name))];
        foreach (Row row in model.Rows)
        {
            var sum = LinearExpr.WeightedSum(row.Terms.Select(term => variables[term.Variable]), row.Terms.Select(term => (long)term.Coefficient));
            _ = program.Add(row.IsEquality ? sum == (long)row.Limit : sum <= (long)row.Limit);
        }

        program.Maximize(LinearExpr.WeightedSum(variables, model.Variables.Select(variable => (long)Math.Round(variable.Worth * Scale))));
        using var solver = new CpSolver { StringParameters = string.Create(CultureInfo.InvariantCulture, $"num_workers:1 max_time_in_seconds:{limit}") };
        CpSolverStatus status = solver.Solve(program);
        return new Timing(Stopwatch.GetElapsedTime(start).TotalSeconds, solver.ObjectiveValue / Scale, status == CpSolverStatus.Optimal);
    }
}
