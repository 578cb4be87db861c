namespace CellMatch;

/// <summary>
/// What a solve, or one method within it, took and gained. Immutable. Under a work limit all but <see cref="Seconds"/> is the same on
/// every run. The names of the methods may change from one version to the next.
/// </summary>
public sealed class MethodStatistics
{
    internal MethodStatistics(string name, long steps, double seconds, int answers, int bounds, MethodStatistics[] parts)
    {
        Name = name;
        Steps = steps;
        Seconds = seconds;
        Answers = answers;
        Bounds = bounds;
        Parts = parts.AsReadOnly();
    }

    /// <summary>The name of the method; for a whole solve, that of its algorithm.</summary>
    public string Name { get; }

    /// <summary>Its counted work, that of its <see cref="Parts"/> included, in the units of a work limit: roughly microseconds of one core.</summary>
    public double Work => (double)Steps / RunControl.StepsPerWorkUnit;

    /// <summary>Its wall-clock time. The methods of a frame run side by side, so theirs may sum to more than the whole.</summary>
    public double Seconds { get; }

    /// <summary>How many of its tasks improved the answer.</summary>
    public int Answers { get; }

    /// <summary>How many of its tasks improved the bound.</summary>
    public int Bounds { get; }

    /// <summary>
    /// The methods that it ran, in the order of their first tasks; none for a solve that needed no portfolio. Where a method solves
    /// other problems, the answers and bounds of its parts are those of these problems.
    /// </summary>
    public IReadOnlyList<MethodStatistics> Parts { get; }

    internal long Steps { get; }
}
