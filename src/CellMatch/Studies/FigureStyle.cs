namespace CellMatch;

/// <summary>How a figure shows the 95% intervals.</summary>
public enum IntervalStyle
{
    /// <summary>Bands for up to three curves, and bars for more, whose bands would merge.</summary>
    Auto,

    /// <summary>A shaded band around each curve. Points without a line between them still get bars.</summary>
    Bands,

    /// <summary>An error bar at each point.</summary>
    Bars,

    /// <summary>Not at all.</summary>
    None,
}

/// <summary>How a figure of a study looks. It has the keys of a study file's <c>[output]</c>, and is checked against the study when it is drawn.</summary>
public sealed record FigureStyle
{
    /// <summary>From 2 to 20; 7 by default. At a column's 3.5 inches the text has 8 points.</summary>
    public double WidthInches { get; init; } = 7;

    /// <summary>Bands or error bars; <see cref="IntervalStyle.Auto"/> by default.</summary>
    public IntervalStyle Intervals { get; init; }

    /// <summary>The swept key along the x axis; null for the numeric one with the most values.</summary>
    public string? XAxis { get; init; }

    /// <summary>Null for the key's own label.</summary>
    public string? XLabel { get; init; }

    /// <summary>Null for the metric's own label.</summary>
    public string? YLabel { get; init; }

    /// <summary>Null to show every point.</summary>
    public (double Min, double Max)? XRange { get; init; }

    /// <summary>As drawn, so for a share in percent. Null to show every point.</summary>
    public (double Min, double Max)? YRange { get; init; }

    /// <summary>
    /// What the legend calls an algorithm (<c>mrcg</c>), a swept value (<c>fairness=users</c>), or several of these together
    /// (<c>mrcg, fairness=users</c>). None by default.
    /// </summary>
    public IReadOnlyDictionary<string, string> Names
    {
        get;
        init => field = new Dictionary<string, string>(value ?? throw new ArgumentNullException(nameof(Names))).AsReadOnly();
    } = new Dictionary<string, string>().AsReadOnly();
}
