namespace CellMatch.Formats.Networks;

/// <summary>A network, and whether it is known to be one of several. Of a pipe's first network that may not be known yet.</summary>
internal sealed record LoadedNetwork(Network Network, bool IsInBatch);
