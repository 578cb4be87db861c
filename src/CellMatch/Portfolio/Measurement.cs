using System.Diagnostics;

namespace CellMatch.Portfolio;

/// <summary>One task of a named method, for the statistics. What is measured on the same control, or on a part of it, before it ends is a part of it.</summary>
internal readonly struct Measurement
{
    private readonly RunControl control;
    private readonly MethodCounters outer;
    private readonly BestKnown? best;
    private readonly double valueBefore, boundBefore;
    private readonly long start;

    public Measurement(RunControl control, string method, BestKnown? best)
    {
        this.control = control;
        this.best = best;
        outer = control.Counters;
        control.Counters = outer.Part(method);
        valueBefore = best?.Value ?? 0;
        boundBefore = best?.Bound ?? 0;
        start = Stopwatch.GetTimestamp();
    }

    /// <summary>Ends a task of this many steps, and notes whether the best answer and bound moved.</summary>
    public void End(long steps) => End(steps, HasMoved(valueBefore, best?.Value ?? 0), HasMoved(boundBefore, best?.Bound ?? 0));

    /// <summary>The same for a task that runs before there is a <see cref="BestKnown"/>.</summary>
    public void End(long steps, bool hasAnswered, bool hasBounded)
    {
        MethodCounters counters = control.Counters;
        counters.Steps += steps;
        counters.Ticks += Stopwatch.GetTimestamp() - start;
        counters.Answers += hasAnswered ? 1 : 0;
        counters.Bounds += hasBounded ? 1 : 0;
        control.Counters = outer;
    }

    private static bool HasMoved(double before, double after) => Criterion.Gap(before, after) > Criterion.SumRounding;
}
