namespace CellMatch.Solvers;

/// <summary>The sizes at which an anytime algorithm changes method. Tests shrink them to reach every method on networks that can be enumerated.</summary>
/// <param name="FewLinks">The most links for which the links are searched directly.</param>
/// <param name="Direct">The most carriers for which the whole network is searched at once before anything else.</param>
/// <param name="Neighbourhood">The most carriers in a neighbourhood.</param>
/// <param name="Cluster">The most carriers in a cluster.</param>
/// <param name="ClusterSteps">The steps that a search of two clusters may take at first.</param>
/// <param name="StepsBeforeCliques">The head start of the cluster bound, which proves most provable networks in that time.</param>
/// <param name="DirectLinks">The most links, on all channels, for which the search of the whole network comes even before a greedy answer.</param>
/// <param name="PricedCluster">The most cells in a priced cluster at first.</param>
/// <param name="StepsBeforeEliminating">The steps for each cell that the cluster bound gets before links are ruled out by it.</param>
/// <param name="DollSteps">The steps after which a doll is cut in the first such pass.</param>
internal sealed record Sizes(
    int FewLinks = 24,
    int Direct = 96,
    int Neighbourhood = 128,
    int Cluster = 1024,
    long ClusterSteps = 200_000,
    long StepsBeforeCliques = 200_000_000,
    int DirectLinks = 4000,
    int PricedCluster = 18,
    long StepsBeforeEliminating = 500_000,
    long DollSteps = 20_000);
