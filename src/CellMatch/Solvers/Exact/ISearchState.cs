namespace CellMatch.Solvers.Exact;

/// <summary>
/// The physics under <see cref="DollSearch{TState}"/>: which carriers can be on together, and what they are worth. Level n is the state
/// with n carriers on, and each level has its own storage, so backtracking undoes nothing and no sum drifts. Items are named by their
/// place in the order. States are structs, so that the search is compiled for each with these calls inlined.
/// </summary>
internal interface ISearchState
{
    /// <summary>The work done since it was made.</summary>
    long Steps { get; }

    /// <summary>The first place from <paramref name="from"/> on whose item might be added; the number of places if there is none.</summary>
    int NextCandidate(int level, int from);

    /// <summary>A bound on what the candidates from this place on can add.</summary>
    double CandidatesWorth(int level, int from);

    /// <summary>A bound on what one candidate can add.</summary>
    double CandidateWorth(int level, int place);

    /// <summary>The next way to add an item after <paramref name="previous"/>, which is -1 at first; -1 if there is none.</summary>
    int NextChoice(int level, int place, int previous);

    /// <summary>
    /// Builds level + 1. It may accept a set that just fails and overrate a set, but never the reverse.
    /// Returns the set's value, or a negative number if it fails.
    /// </summary>
    double TryAdd(int level, int place, int choice);

    /// <summary>The exact value of a level, or a negative number if it fails after all.</summary>
    double Confirm(int level);

    /// <summary>Writes the level just confirmed: each group's option or -1, and each carrier's share of its full power.</summary>
    void Record(int level, Span<int> options, Span<double> shares);
}
