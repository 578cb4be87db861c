namespace CellMatch.Solvers.Seam;

/// <summary>The seed, limits and progress of one solve, for a solver outside this library.</summary>
internal sealed class OutsideRun(long seed, RunControl control)
{
    private readonly Pacer pacer = new(control);

    public long Seed => seed;

    public double Seconds => control.Seconds;

    public double SecondsLeft => control.SecondsLeft;

    /// <inheritdoc cref="RunControl.StepsLeft"/>
    public long StepsLeft => control.StepsLeft;

    public CancellationToken Cancellation => control.Cancellation;

    /// <inheritdoc cref="RunControl.IsInterrupted"/>
    public bool IsInterrupted => control.IsInterrupted;

    /// <inheritdoc cref="RunControl.ShouldStop"/>
    public bool ShouldStop => control.ShouldStop;

    /// <summary>For work outside any solve, such as an export.</summary>
    public static OutsideRun Unlimited() => new(0, new RunControl(timeLimit: null, workLimit: null, progress: null, cancellation: default));

    /// <inheritdoc cref="Pacer.Tick"/>
    public bool Tick(long steps) => pacer.Tick(steps);

    /// <inheritdoc cref="RunControl.Spend"/>
    public void Spend(long steps) => control.Spend(steps);

    /// <inheritdoc cref="RunControl.Report(double, double)"/>
    public void Report(double objective, double bound) => control.Report(objective, bound);
}
