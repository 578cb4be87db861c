namespace CellMatch;

/// <summary>What one algorithm achieved on one drop at one point of a sweep: a line of <c>drops.csv</c>.</summary>
public sealed class StudyDrop
{
    internal StudyDrop(IReadOnlyDictionary<string, object> point, long drop, string algorithm, IReadOnlyDictionary<string, double> metrics)
    {
        Point = point;
        Drop = drop;
        Algorithm = algorithm;
        Metrics = metrics;
    }

    /// <inheritdoc cref="StudyRow.Point"/>
    public IReadOnlyDictionary<string, object> Point { get; }

    /// <summary>The drop's number, from 0, as <see cref="Scenario.Drop"/> takes it.</summary>
    public long Drop { get; }

    /// <summary>The algorithm's name.</summary>
    public string Algorithm { get; }

    /// <summary>The value of each of the algorithm's metrics, by name. A delay is NaN if no packet left.</summary>
    public IReadOnlyDictionary<string, double> Metrics { get; }
}
