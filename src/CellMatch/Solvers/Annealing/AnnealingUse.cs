namespace CellMatch.Solvers.Annealing;

/// <summary>What the links and loads of an annealer must allow for.</summary>
internal readonly record struct AnnealingUse
{
    /// <summary>Whether each link will always be worth its weight in the network, so that most can be left out.</summary>
    public bool HasFixedWorths { get; init; }

    /// <summary>Whether cells with few links get weaker ones too. A fair frame has small cells serve users who hear several macros better.</summary>
    public bool WantsWeakLinks { get; init; }

    /// <summary>If given, each cell's part of the network. Parts then neither disturb each other nor compete for users.</summary>
    public int[]? PartOf { get; init; }
}
