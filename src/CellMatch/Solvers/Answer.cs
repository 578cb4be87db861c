namespace CellMatch.Solvers;

/// <summary>An algorithm's result before verification: an association in any order, with a proof or else a bound.</summary>
internal readonly record struct Answer
{
    /// <summary>Null if the pairs are proved optimal.</summary>
    private readonly double? bound;

    /// <summary>An association, and a value that the optimum does not exceed.</summary>
    public Answer(Assignment[] pairs, double bound)
    {
        Pairs = pairs;
        this.bound = bound;
    }

    public Assignment[] Pairs { get; init; }

    public LearningTrace? Learning { get; init; }

    /// <summary>Whether the algorithm states that no association is better.</summary>
    public bool IsProved => bound is null;

    public static Answer Proved(Assignment[] pairs) => new() { Pairs = pairs };

    /// <summary>A value that the optimum does not exceed, given what the pairs are worth.</summary>
    /// <exception cref="InvalidOperationException">They are worth more than the algorithm's own bound.</exception>
    public double BoundGiven(double worth) => Criterion.LargestSum.CheckedBound(worth, bound ?? worth);
}
