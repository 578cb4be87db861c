using System.Collections.Immutable;

namespace CellMatch.Studies;

/// <summary>What a study writes besides its summary. None of it changes a result.</summary>
internal sealed record StudyOutput
{
    public bool PerDrop { get; init; }

    /// <summary>The metrics to draw; null for the usual ones.</summary>
    public IReadOnlyList<Metric>? Figures { get; init; }

    /// <summary>What all figures share, which is all but the y axis.</summary>
    public FigureStyle Style { get; init; } = new();

    public ImmutableDictionary<Metric, string> YLabels { get; init; } = [];

    public ImmutableDictionary<Metric, (double Min, double Max)> YRanges { get; init; } = [];

    /// <summary>Whether to draw the first drop of the first point, with the links of the first algorithm.</summary>
    public bool Map { get; init; }

    public FigureStyle StyleOf(Metric metric) =>
        Style with { YLabel = YLabels.GetValueOrDefault(metric), YRange = YRanges.TryGetValue(metric, out var range) ? range : null };
}
