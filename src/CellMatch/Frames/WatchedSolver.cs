using CellMatch.Frames.Prices;

namespace CellMatch.Frames;

/// <summary>The linear solver of one frame, which notes whether it ran. Large and proportional frames may do without it.</summary>
internal sealed class WatchedSolver(LinearSolver given) : LinearSolver(given.Name)
{
    private volatile bool hasRun;

    /// <summary>The given solver if it took any linear program, and otherwise the built-in one.</summary>
    public LinearSolver Used => hasRun ? given : BuiltIn;

    internal override ICoverProgram Open(int rows)
    {
        hasRun = true;
        return given.Open(rows);
    }
}
