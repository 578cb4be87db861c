namespace CellMatch.Frames.Prices;

/// <summary>
/// The shares that maximise Σ weight · log throughput, which is no linear program. It maximises that sum less Σ share over all shares of 0
/// or more: with weights that sum to 1 the best shares then do too. Steps on one share at a time find the columns in use, and Newton steps
/// on all of those together give the last digits.
/// </summary>
internal sealed class ProportionalMaster(FrameProblem problem, double[] weights) : RestrictedMaster(problem)
{
    private const double Tolerance = 2e-8;

    /// <summary>No step takes more than this share of a user's throughput, so the logarithms stay finite and near their models.</summary>
    private const double MostTaken = 0.5;

    /// <summary>A Newton step is cubic in the columns in use.</summary>
    private const int MostForNewton = 200;

    /// <summary>Added to the Hessian's diagonal, as a share of it, since columns in use may depend on each other.</summary>
    private const double Ridge = 1e-10;

    private const int SweepsEachNewtonStep = 3;

    private double[] got = [];

    public override bool Solve(RunControl control)
    {
        // A user's throughput is at least its weight at the optimum, and must be above 0 from the start.
        Lengths = [.. Lengths, .. new double[Columns.Count - Lengths.Length]];
        Goals.SlotLengths.TopUp(Array.ConvertAll(weights, weight => weight / 2), Columns, Lengths, [.. Lengths], whole: false);
        double steepest;
        do
        {
            got = Draft.Throughputs(Columns, Lengths, Problem.UserCount);
            steepest = Sweep();
            for (int sweep = 1; sweep < SweepsEachNewtonStep && steepest >= Tolerance; sweep++)
            {
                steepest = Sweep();
            }

            control.Spend(4 * SweepsEachNewtonStep * Entries);

            // A step that ends a column's share has hardly moved the others, so the next follows at once.
            bool wasBlocked = steepest >= Tolerance;
            while (wasBlocked && !control.ShouldStop)
            {
                wasBlocked = NewtonStep(control);
            }
        }
        while (steepest >= Tolerance && !control.ShouldStop);

        got = Draft.Throughputs(Columns, Lengths, Problem.UserCount);
        Prices = Problem.ByUser(user => weights[user] / got[user]);
        return steepest < Tolerance;
    }

    /// <summary>Solves matrix · x = vector in place, by Cholesky's method on the lower triangle. False if the matrix is not positive definite.</summary>
    private static bool SolveInPlace(double[][] matrix, double[] vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            double[] row = matrix[i];
            for (int j = 0; j < i; j++)
            {
                row[j] = (row[j] - Kernels.Dot(row.AsSpan(0, j), matrix[j])) / matrix[j][j];
            }

            row[i] = Math.Sqrt(row[i] - Kernels.Dot(row.AsSpan(0, i), row));
            if (!(row[i] > 0))
            {
                return false;
            }

            vector[i] = (vector[i] - Kernels.Dot(row.AsSpan(0, i), vector)) / row[i];
        }

        for (int i = vector.Length - 1; i >= 0; i--)
        {
            vector[i] /= matrix[i][i];
            for (int j = 0; j < i; j++)
            {
                vector[j] -= matrix[i][j] * vector[i];
            }
        }

        return true;
    }

    /// <summary>Steps on each share in turn, and returns the steepest slope that it could follow.</summary>
    private double Sweep()
    {
        double steepest = 0;
        for (int at = 0; at < Columns.Count; at++)
        {
            Column column = Columns[at];
            double worth = 0, curvature = 0, mostReliance = 0;
            for (int i = 0; i < column.Users.Length; i++)
            {
                double reliance = column.Rates[i] / got[column.Users[i]], term = weights[column.Users[i]] * reliance;
                worth += term;
                curvature += term * reliance;
                mostReliance = double.MaxNative(mostReliance, reliance);
            }

            if (worth > 1 || Lengths[at] > 0)
            {
                // Newton's step on 1 / worth, which is exact for a single user.
                double step = Math.Max(worth * (worth - 1) / curvature, -Math.Min(Lengths[at], MostTaken / mostReliance));
                Lengths[at] += step;
                column.AddTo(got, step);
                steepest = Math.Max(steepest, Math.Abs(worth - 1));
            }
        }

        return steepest;
    }

    /// <summary>True if a share that reached 0 cut the step short.</summary>
    private bool NewtonStep(RunControl control)
    {
        int[] used = [.. Enumerable.Range(0, Columns.Count).Where(at => Lengths[at] > 0)];
        if (used.Length > MostForNewton)
        {
            return false;
        }

        control.Spend(used.Length * (used.Sum(at => (long)Columns[at].Users.Length) + (used.Length * used.Length / 10) + (2L * Problem.UserCount)));
        got = Draft.Throughputs(Columns, Lengths, Problem.UserCount);
        double[] prices = Problem.ByUser(user => weights[user] / got[user]);
        double[] direction = Array.ConvertAll(used, at => Columns[at].WorthAt(prices) - 1);
        if (SolveInPlace(Hessian(used, prices), direction))
        {
            Follow(used, direction);
        }

        return Array.Exists(used, at => Lengths[at] == 0);
    }

    private double[][] Hessian(int[] used, double[] prices)
    {
        var hessian = new double[used.Length][];
        var scaled = new double[Problem.UserCount];
        for (int i = 0; i < used.Length; i++)
        {
            Column column = Columns[used[i]];
            Array.Clear(scaled);
            for (int activeLink = 0; activeLink < column.Users.Length; activeLink++)
            {
                int user = column.Users[activeLink];
                scaled[user] = column.Rates[activeLink] * prices[user] / got[user];
            }

            hessian[i] = Array.ConvertAll(used[..(i + 1)], at => Columns[at].WorthAt(scaled));
            hessian[i][i] *= 1 + Ridge;
        }

        return hessian;
    }

    /// <summary>Goes as far along a direction as keeps the shares at 0 or more and the throughputs near their model.</summary>
    private void Follow(int[] used, double[] direction)
    {
        var change = new double[Problem.UserCount];
        double step = 1;
        for (int i = 0; i < used.Length; i++)
        {
            Columns[used[i]].AddTo(change, direction[i]);
            step = direction[i] < 0 ? Math.Min(step, Lengths[used[i]] / -direction[i]) : step;
        }

        foreach (int user in Problem.Users)
        {
            step = change[user] < 0 ? Math.Min(step, MostTaken * got[user] / -change[user]) : step;
        }

        for (int i = 0; i < used.Length; i++)
        {
            bool blocks = direction[i] < 0 && Lengths[used[i]] / -direction[i] <= step;
            Lengths[used[i]] = blocks ? 0 : Math.Max(0, Lengths[used[i]] + (step * direction[i]));
        }
    }
}
