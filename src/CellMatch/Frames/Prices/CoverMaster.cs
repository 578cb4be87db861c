using CellMatch.Frames.Goals;
using CellMatch.Solvers.Seam;

namespace CellMatch.Frames.Prices;

/// <summary>The shortest fractional frame that meets given needs, from a linear solver whose answers it checks and mends.</summary>
internal sealed class CoverMaster : RestrictedMaster
{
    /// <summary>Prices and scaled lengths below this are a solver's noise.</summary>
    private const double Noise = 1e-12;

    /// <summary>Beyond this the first-order method is used: bases grow dense, and its steadier prices need far fewer rounds.</summary>
    private const int MostRowsForSolver = 300;

    private readonly ICoverProgram program;
    private readonly int[] rowOfUser;

    public CoverMaster(FrameProblem problem, double[] needs, LinearSolver solver)
        : base(problem)
    {
        Needs = needs;
        program = (problem.Users.Length <= MostRowsForSolver ? solver : LinearSolver.BuiltIn).Open(problem.Users.Length);
        rowOfUser = new int[problem.UserCount];
        for (int row = 0; row < problem.Users.Length; row++)
        {
            rowOfUser[problem.Users[row]] = row;
        }
    }

    /// <summary>By user. At least one is above 0.</summary>
    public double[] Needs { get; set; }

    /// <summary>The most length of each column, which must leave the needs within reach; null for no limits. Mending may exceed them.</summary>
    public double[]? Limits { get; set; }

    public override bool Solve(RunControl control)
    {
        // Solvers' tolerances are absolute, so each user's best rate becomes 1, and so does the largest need.
        double[] best = Problem.BestRates;
        double scale = Problem.Users.Max(user => Needs[user] / best[user]);
        var solve = new CoverSolve(
            Array.ConvertAll(Problem.Users, user => Needs[user] / best[user] / scale),
            [.. Enumerable.Range(0, Columns.Count).Select(at => Limits is null ? double.PositiveInfinity : Limits[at] / scale)],
            new double[Columns.Count],
            new double[Problem.Users.Length]);
        bool isSolved = program.Solve(solve, new OutsideRun(seed: 0, control));

        Prices = Problem.ByUser(user => Needs[user] > 0 ? Sane(solve.Prices[rowOfUser[user]]) / best[user] : 0);
        Lengths = Array.ConvertAll(solve.Lengths, length => scale * Sane(length));
        SlotLengths.TopUp(Needs, Columns, Lengths, [.. Lengths], whole: false);
        control.Spend((5 * Entries) + (300L * Columns.Count));
        return isSolved;
    }

    public override void Dispose()
    {
        program.Dispose();
        base.Dispose();
    }

    protected override void OnAdded(Column column) =>
        program.Add(Array.ConvertAll(column.Users, user => rowOfUser[user]), [.. column.Users.Zip(column.Rates, (user, rate) => rate / Problem.BestRates[user])]);

    protected override void OnRemoved(bool[] marked) => program.Remove(marked);

    private static double Sane(double value) => value > Noise && double.IsFinite(value) ? value : 0;
}
