namespace CellMatch;

/// <summary>One metric of one algorithm at one point of a sweep: a line of <c>summary.csv</c>.</summary>
public sealed class StudyRow
{
    internal StudyRow(IReadOnlyDictionary<string, object> point, string algorithm, string metric, Studies.Estimate estimate) =>
        (Point, Algorithm, Metric, Mean, Ci95, Drops) = (point, algorithm, metric, estimate.Mean, estimate.Ci95, estimate.Drops);

    /// <summary>The value of each swept key: a long, a double, a bool or a string.</summary>
    public IReadOnlyDictionary<string, object> Point { get; }

    /// <summary>The algorithm's name.</summary>
    public string Algorithm { get; }

    /// <summary>The metric's name, such as <c>served</c>, <c>gap</c> or <c>sum_rate</c>.</summary>
    public string Metric { get; }

    /// <summary>The estimate over the drops.</summary>
    public double Mean { get; }

    /// <summary>Half the width of its 95% confidence interval; NaN after a single drop.</summary>
    public double Ci95 { get; }

    /// <summary>The number of drops behind it.</summary>
    public long Drops { get; }
}
