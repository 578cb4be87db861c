using System.Runtime.CompilerServices;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// Says when a search must stop: at its budget, of which some steps were spent before it began, or with the run. It also says when
/// one doll has had its share.
/// </summary>
internal struct SearchLimit(StepBudget budget, long stepsBefore, RunControl control, long stepsEachDoll)
{
    /// <summary>More steps than any search takes, and few enough to add to.</summary>
    public const long Unlimited = long.MaxValue / 2;
    private long nextLook = Math.Min(control.StepsBetweenLooks, budget.Limit - stepsBefore);
    private long endOfDoll = Unlimited;

    /// <summary>Whether the search has been told to stop.</summary>
    public bool IsReached { get; private set; }

    /// <summary>Whether the present doll has been told to stop.</summary>
    public bool HasCutDoll { get; private set; }

    public void BeginDoll(long steps)
    {
        endOfDoll = steps + stepsEachDoll;
        nextLook = Math.Min(nextLook, endOfDoll);
        HasCutDoll = false;
    }

    /// <summary>What follows is no doll, and cannot be cut without ending the search.</summary>
    public void LiftDollLimit() => endOfDoll = Unlimited;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MustStop(long steps) => steps >= nextLook && Look(steps);

    private bool Look(long steps)
    {
        control.Pulse();
        long allowed = budget.Limit - stepsBefore;
        nextLook = Math.Min(steps + control.StepsBetweenLooks, Math.Min(allowed, endOfDoll));
        IsReached = steps >= allowed || control.IsInterrupted;
        HasCutDoll = steps >= endOfDoll;
        return IsReached || HasCutDoll;
    }
}
