namespace CellMatch;

/// <summary>The mean of a metric less the same metric of another, drop by drop: a line of <c>differences.csv</c>.</summary>
public sealed class StudyDifference
{
    internal StudyDifference(StudyRow figures, string against)
    {
        Figures = figures;
        Against = against;
    }

    /// <summary>The value of each swept key, for the first of the two.</summary>
    public IReadOnlyDictionary<string, object> Point => Figures.Point;

    /// <summary>The name of the first algorithm.</summary>
    public string Algorithm => Figures.Algorithm;

    /// <summary>What is subtracted: another algorithm at the same point, or the same algorithm at another value of one key, such as <c>fairness=none</c>.</summary>
    public string Against { get; }

    /// <inheritdoc cref="StudyRow.Metric"/>
    public string Metric => Figures.Metric;

    /// <summary>The mean of the differences; NaN if no drop has both values.</summary>
    public double Mean => Figures.Mean;

    /// <inheritdoc cref="StudyRow.Ci95"/>
    public double Ci95 => Figures.Ci95;

    /// <summary>The number of drops that have both values.</summary>
    public long Drops => Figures.Drops;

    internal StudyRow Figures { get; }
}
