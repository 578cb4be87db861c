namespace CellMatch.Solvers;

/// <summary>An algorithm's result before verification.</summary>
/// <param name="Pairs">The association, in any order.</param>
/// <param name="Bound">A value that the optimum does not exceed; 0 says that the pairs are proved optimal.</param>
internal readonly record struct Answer(Assignment[] Pairs, double Bound)
{
    public LearningTrace? Learning { get; init; }

    public static Answer Proved(Assignment[] pairs) => new(pairs, 0);
}
