using System.Runtime.CompilerServices;

namespace CellMatch.Portfolio;

/// <summary>Counts a loop's steps and looks at the clock only now and then: a look costs as much as a node of the search.</summary>
/// <param name="control">The run; null for work that always finishes.</param>
/// <param name="mostSteps">The steps after which the work stops as if interrupted.</param>
internal sealed class Pacer(RunControl? control, long mostSteps = long.MaxValue)
{
    /// <summary>A stand-in for a first answer that was cut short would take about this long itself.</summary>
    private const long StepsOfGrace = 10_000_000;

    private long nextLook = Math.Min(control?.StepsBetweenLooks ?? long.MaxValue, mostSteps);

    public long Steps { get; private set; }

    /// <summary>For work without which there is no answer. On all but large networks it ends before the first look.</summary>
    public static Pacer ForFirstAnswer(RunControl control) => new(control) { nextLook = StepsOfGrace };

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

        nextLook = control is null ? mostSteps : Math.Min(Steps + control.StepsBetweenLooks, mostSteps);
        return false;
    }
}
