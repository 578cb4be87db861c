using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>The frozen rest of an association around a neighbourhood.</summary>
internal interface ISurroundings
{
    /// <summary>What each switchable cell outside the neighbourhood transmits on a channel; 0 for the neighbourhood's own.</summary>
    ReadOnlySpan<double> Transmit(int channel);

    /// <summary>Whether a carrier of the neighbourhood on this channel may take the link's user.</summary>
    bool IsAvailable(in Link link, int channel);

    /// <summary>Adds the guards and frozen links on the writer's channel that the neighbourhood could break.</summary>
    void AddRequirements(RequirementWriter writer);
}
