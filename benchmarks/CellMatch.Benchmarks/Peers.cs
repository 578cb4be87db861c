using System.Diagnostics;
using System.Globalization;
using CellMatch.Milp;
using CellMatch.Solvers;
using CellMatch.Solvers.Links;
using Google.OrTools.Sat;

namespace CellMatch.Benchmarks;

/// <summary>One timed solve. A run that hit its limit counts with the time that it had.</summary>
internal readonly record struct Timing(double Seconds, double Objective, bool IsProved)
{
    public static Timing Of(Solution solution) => new(solution.SolveSeconds, solution.Objective, solution.Status != SolveStatus.Feasible);
}

/// <summary>
/// The general solvers, one thread each, on the model that <c>milp</c> uses. Their clocks start once the model is loaded, so
/// they get our presolve and the building of the model for free.
/// </summary>
internal static class Peers
{
    public static Timing Scip(Network network, Rules rules, double limit)
    {
        if (Model(network, rules) is not { } model)
        {
            return new Timing(0, 0, true);
        }

        using var session = new ScipSession(model, new RunControl(new SolveOptions { TimeLimit = TimeSpan.FromSeconds(limit) }, default));
        long start = Stopwatch.GetTimestamp();
        ScipOutcome? outcome = session.Solve(0);
        return new Timing(Stopwatch.GetElapsedTime(start).TotalSeconds, outcome?.Chosen.Sum(x => model.Variables[x].Worth) ?? 0, outcome?.IsOptimal ?? false);
    }

    /// <summary>CP-SAT takes whole numbers, which the rows already are; weights are counted in millionths.</summary>
    public static Timing CpSat(Network network, double limit)
    {
        const double Scale = 1e6;
        if (Model(network, Rules.Default) is not { } model)
        {
            return new Timing(0, 0, true);
        }

        var program = new CpModel();
        BoolVar[] variables = [.. model.Variables.Select(variable => program.NewBoolVar(variable.Name))];
        foreach (Row row in model.Rows)
        {
            var sum = LinearExpr.WeightedSum(row.Terms.Select(term => variables[term.Variable]), row.Terms.Select(term => (long)term.Coefficient));
            _ = program.Add(row.IsEquality ? sum == (long)row.Limit : sum <= (long)row.Limit);
        }

        program.Maximize(LinearExpr.WeightedSum(variables, model.Variables.Select(variable => (long)Math.Round(variable.Worth * Scale))));
        using var solver = new CpSolver { StringParameters = string.Create(CultureInfo.InvariantCulture, $"num_workers:1 max_time_in_seconds:{limit}") };
        long start = Stopwatch.GetTimestamp();
        CpSolverStatus status = solver.Solve(program);
        return new Timing(Stopwatch.GetElapsedTime(start).TotalSeconds, solver.ObjectiveValue / Scale, status == CpSolverStatus.Optimal);
    }

    /// <summary>Null for a network in outage or without links, which costs a peer nothing.</summary>
    private static LinearModel? Model(Network network, Rules rules)
    {
        var table = new LinkTable();
        return Verifier.IsOutage(network, rules) || !table.Build(network, rules, null) || table.LinkCount == 0 ? null : Formulation.Of(table, wholeNumbers: true, null);
    }
}
