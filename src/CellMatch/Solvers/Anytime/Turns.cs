namespace CellMatch.Solvers.Anytime;

/// <summary>
/// Deals turns between the search and the bounds, by counted work. Each step of search earns the bounds some steps: the more, the
/// longer the answer has stood still, and the most if a proof is near. Far from a proof, a bound that stands still too earns the least.
/// </summary>
internal sealed class Turns
{
    /// <summary>What a step of search earns the bounds: at least, at most, and at most when a proof is near.</summary>
    private const double LeastRate = 0.5, MostRate = 3, MostRateNearProof = 10;

    /// <summary>A proof is near when the bound is below this multiple of the answer.</summary>
    private const double NearProof = 1.08;

    /// <summary>A bound stands still once it has had this multiple of the steps that its last fall took, and this many more.</summary>
    private const long StuckMultiple = 3, StepsBeforeStuck = 1_000_000_000;

    private long searched;
    private long searchedAtGain = 1;
    private long bounded;
    private long boundedAtFall;
    private double owedToBounds;

    public bool IsSearchDue => owedToBounds <= 0;

    public void NoteSearch(long steps, bool hasGained, double answer, double bound)
    {
        searched += steps;
        if (hasGained)
        {
            searchedAtGain = searched;
        }

        double stillness = (double)searched / searchedAtGain;
        double mostRateFarFromProof = bounded > (StuckMultiple * boundedAtFall) + StepsBeforeStuck ? LeastRate : MostRate;
        double mostRate = bound < NearProof * answer ? MostRateNearProof : mostRateFarFromProof;
        owedToBounds += steps * Math.Clamp(stillness - LeastRate, LeastRate, mostRate);
    }

    public void NoteBound(long steps, bool hasFallen)
    {
        owedToBounds -= steps;
        bounded += steps;
        boundedAtFall = hasFallen ? bounded : boundedAtFall;
    }
}
