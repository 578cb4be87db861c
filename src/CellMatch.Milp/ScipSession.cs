using CellMatch.Solvers.Seam;
using Google.OrTools.LinearSolver;
using OrSolver = Google.OrTools.LinearSolver.Solver;
using OrVariable = Google.OrTools.LinearSolver.Variable;

namespace CellMatch.Milp;

/// <summary>What one run of SCIP found: the pair variables at 1, and a bound in the network's weights.</summary>
internal sealed record ScipOutcome(int[] Chosen, double Bound, bool IsOptimal);

/// <summary>A model loaded into SCIP through OR-Tools, on one thread.</summary>
internal sealed class ScipSession : IDisposable
{
    /// <summary>SCIP's node count is the only work that it reports the same on every run.</summary>
    private const long StepsEachNode = 1_000_000;

    private readonly OrSolver solver = CreateSolver();
    private readonly List<OrVariable> variables = [];
    private readonly LinearModel model;
    private readonly OutsideRun run;
    private readonly double unit;
    private readonly bool isLoaded, isLarge;
    private Task running = Task.CompletedTask;

    public ScipSession(LinearModel model, OutsideRun run)
    {
        this.model = model;
        this.run = run;

        // SCIP's tolerances are absolute, so the lightest weight becomes 1, unless that would make the heaviest enormous.
        double[] weights = [.. model.Variables.Select(variable => Math.Abs(variable.Worth)).Where(worth => worth > 0).DefaultIfEmpty(1)];
        unit = Math.Max(weights.Min(), weights.Max() / 1e6);
        isLarge = model.Rows.Count > 1000;
        isLoaded = Load();
    }

    /// <summary>Whether the last run proved that the model has no solution.</summary>
    public bool IsInfeasible { get; private set; }

    /// <summary>Null if a limit has been reached.</summary>
    public ScipOutcome? Solve(string settings)
    {
        if (!isLoaded || run.StepsLeft <= 0 || run.IsInterrupted)
        {
            return null;
        }

        if (run.SecondsLeft < int.MaxValue)
        {
            solver.SetTimeLimit(Math.Max(1, (long)(1000 * run.SecondsLeft)));
        }

        // SCIP would otherwise take Ctrl-C for itself.
        _ = solver.SetSolverSpecificParametersAsString(FormattableString.Invariant(
            $"misc/catchctrlc = FALSE\nlimits/totalnodes = {1 + (run.StepsLeft / StepsEachNode)}\nrandomization/randomseedshift = {run.Seed & 0xFFFFF}\n{settings}"));
        OrSolver.ResultStatus status = isLarge ? RunAndWatch() : Run();
        IsInfeasible = status == OrSolver.ResultStatus.INFEASIBLE;
        if (status is not (OrSolver.ResultStatus.OPTIMAL or OrSolver.ResultStatus.FEASIBLE))
        {
            return null;
        }

        run.Spend(StepsEachNode * Math.Max(1, solver.Nodes()));
        int[] chosen = [.. Enumerable.Range(0, model.Decisions).Where(x => variables[x].SolutionValue() > 0.5)];
        double bound = solver.Objective().BestBound() * unit;
        return new ScipOutcome(chosen, bound * (bound < 0 ? 1 - 1e-6 : 1 + 1e-6), status == OrSolver.ResultStatus.OPTIMAL);
    }

    /// <summary>Cuts off every association that has all of these pairs.</summary>
    public void Forbid(List<int> pairs) => Add(new Row("", [.. pairs.Select(x => new Term(x, 1))], pairs.Count - 1));

    /// <summary>Cuts off the one answer that has these variables at 1, and no others.</summary>
    public void ForbidExactly(int[] chosen) =>
        Add(new Row("", [.. Enumerable.Range(0, model.Decisions).Select(x => new Term(x, Array.BinarySearch(chosen, x) >= 0 ? 1 : -1))], chosen.Length - 1));

    public void Dispose()
    {
        if (isLarge)
        {
            _ = running.ContinueWith(_ => solver.Dispose(), TaskScheduler.Default);
        }
        else
        {
            solver.Dispose();
        }
    }

    private static OrSolver CreateSolver()
    {
        NativeSolvers.Require("google-ortools-native", typeof(OrSolver).Assembly, "The algorithm 'milp'", "The algorithm 'exact' proves the same optimum without it.");
        return OrSolver.CreateSolver("SCIP") ?? throw new InvalidOperationException("This build of OR-Tools has no SCIP.");
    }

    private OrSolver.ResultStatus Run()
    {
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        using CancellationTokenRegistration interrupt = run.Cancellation.Register(() => solver.InterruptSolve());
        return solver.Solve(parameters);
    }

    /// <summary>On a large model SCIP can go seconds without a look at its clock. If it does, it is left to end by itself.</summary>
    private OrSolver.ResultStatus RunAndWatch()
    {
        Task<OrSolver.ResultStatus> task = Task.Factory.StartNew(Run, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        running = task;
        for (double deadline = double.PositiveInfinity; !task.Wait(10);)
        {
            deadline = run.IsInterrupted ? Math.Min(deadline, run.Seconds + Math.Min(1, 0.05 + (0.06 * run.Seconds))) : deadline;
            if (run.Seconds > deadline)
            {
                return OrSolver.ResultStatus.NOT_SOLVED;
            }
        }

        return task.Result;
    }

    private bool Load()
    {
        Objective objective = solver.Objective();
        objective.SetMaximization();
        foreach (Variable variable in model.Variables)
        {
            variables.Add(solver.MakeVar(0, 1, variable.IsBinary, variable.Name));
            objective.SetCoefficient(variables[^1], variable.Worth / unit);
            if (run.Tick(1000))
            {
                return false;
            }
        }

        foreach (Row row in model.Rows)
        {
            Add(row);
            if (run.Tick(200L * row.Terms.Length))
            {
                return false;
            }
        }

        return true;
    }

    private void Add(Row row)
    {
        Constraint constraint = solver.MakeConstraint(row.IsEquality ? row.Limit : double.NegativeInfinity, row.Limit);
        foreach (Term term in row.Terms)
        {
            constraint.SetCoefficient(variables[term.Variable], term.Coefficient);
        }
    }
}
