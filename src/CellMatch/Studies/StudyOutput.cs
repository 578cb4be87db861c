namespace CellMatch.Studies;

/// <summary>What a study writes besides its summary. None of it changes a result.</summary>
internal sealed record StudyOutput
{
    public bool PerDrop { get; init; }

    /// <summary>The metrics to draw; null for the usual ones.</summary>
    public IReadOnlyList<Metric>? Figures { get; init; }

    /// <summary>The swept key along the figures' x axis; null for the numeric one with the most values.</summary>
    public string? XAxis { get; init; }

    /// <summary>Whether to draw the first drop of the first point, with the links of the first algorithm.</summary>
    public bool Map { get; init; }
}
