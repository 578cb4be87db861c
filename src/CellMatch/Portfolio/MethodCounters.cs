using System.Diagnostics;

namespace CellMatch.Portfolio;

/// <summary>The running sums behind a <see cref="MethodStatistics"/>. One thread uses an instance at a time.</summary>
internal sealed class MethodCounters(string name)
{
    private readonly string name = name;
    private readonly List<MethodCounters> parts = [];

    public long Steps { get; set; }

    /// <summary>In the unit of <see cref="Stopwatch"/>.</summary>
    public long Ticks { get; set; }

    public int Answers { get; set; }

    public int Bounds { get; set; }

    /// <summary>The statistics of a whole solve, whose answers and bounds are those of its methods.</summary>
    public static MethodStatistics OfSolve(string algorithm, long steps, double seconds, MethodCounters? counters)
    {
        MethodStatistics[] methods = counters?.FreezeParts() ?? [];
        return new MethodStatistics(algorithm, steps, seconds, methods.Sum(method => method.Answers), methods.Sum(method => method.Bounds), methods);
    }

    public MethodCounters Part(string method)
    {
        foreach (MethodCounters part in parts)
        {
            if (part.name == method)
            {
                return part;
            }
        }

        parts.Add(new MethodCounters(method));
        return parts[^1];
    }

    public void AddPartsOf(MethodCounters other)
    {
        foreach (MethodCounters theirs in other.parts)
        {
            MethodCounters ours = Part(theirs.name);
            ours.Steps += theirs.Steps;
            ours.Ticks += theirs.Ticks;
            ours.Answers += theirs.Answers;
            ours.Bounds += theirs.Bounds;
            ours.AddPartsOf(theirs);
        }
    }

    private MethodStatistics Freeze() => new(name, Steps, (double)Ticks / Stopwatch.Frequency, Answers, Bounds, FreezeParts());

    private MethodStatistics[] FreezeParts() => [.. parts.Select(part => part.Freeze())];
}
