using System.Runtime.CompilerServices;

namespace CellMatch.Portfolio;

/// <summary>Counts a loop's steps and looks at the clock only now and then: a look costs as much as a node of the search.</summary>
/// <param name="control">The run; null for work that always finishes.</param>
/// <param name="mostSteps">The steps after which the work stops as if interrupted.</param>
internal sealed class Pacer(RunControl? control, long mostSteps = long.MaxValue)
{
    private const long StepsBetweenLooks = 200_000;
    private long nextLook = Math.Min(StepsBetweenLooks, mostSteps);

    public long Steps { get; private set; }

    /// <summary>Counts steps at a place where the work cannot stop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(long steps) => Steps += steps;

    /// <summary>Counts a sort of this many elements.</summary>
    public void CountSort(int count) => Steps += 6L * count * (1 + int.Log2(count));

    /// <summary>Counts steps, and says whether the run is interrupted. Once it is, every call says so.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Tick(long steps)
    {
        Steps += steps;
        return Steps >= nextLook && Look();
    }

    private bool Look()
    {
        if (Steps >= mostSteps || control is { IsInterrupted: true })
        {
            return true;
        }

        nextLook = Math.Min(Steps + StepsBetweenLooks, mostSteps);
        return false;
    }
}
