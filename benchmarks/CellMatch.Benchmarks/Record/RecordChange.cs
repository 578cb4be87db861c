namespace CellMatch.Benchmarks.Record;

/// <summary>One case as it is stored, beside the same networks as they fare now.</summary>
internal sealed class RecordChange(RecordCase posed, RecordEntry[] stored, RecordEntry[] present)
{
    /// <summary>Gaps, and the work to a proof, may grow by this factor.</summary>
    private const double MostGrowth = 1.1;

    /// <summary>Answers may lose this share, and gaps may widen by it, since any change sends a random search another way.</summary>
    private const double Noise = 0.002;

    public bool IsSame => stored.SequenceEqual(present);

    public int StoredProofs => stored.Count(entry => entry.IsProved);

    public int Proofs => present.Count(entry => entry.IsProved);

    public double StoredGap => stored.Average(entry => entry.Gap);

    public double Gap => present.Average(entry => entry.Gap);

    /// <summary>The share by which the answers are better than the stored ones.</summary>
    public double Gain
    {
        get
        {
            double ratio = present.Sum(entry => entry.Objective) / stored.Sum(entry => entry.Objective);
            return posed.Goal == FrameGoal.Shortest ? 1 - ratio : ratio - 1;
        }
    }

    /// <summary>The work on the networks that were proved both times, as a multiple of the stored work; null if there are none.</summary>
    public double? WorkToProofs
    {
        get
        {
            (RecordEntry Stored, RecordEntry Present)[] proved = [.. stored.Zip(present).Where(pair => pair.First.IsProved && pair.Second.IsProved)];
            return proved.Length == 0 ? null : (double)proved.Sum(pair => pair.Present.Steps) / proved.Sum(pair => pair.Stored.Steps);
        }
    }

    /// <summary>How quality fell; null if it did not.</summary>
    public string? Fall => this switch
    {
        _ when Proofs < StoredProofs => "fewer proofs",
        { Gain: < -Noise } => "worse answers",
        _ when Gap > (MostGrowth * StoredGap) + Noise => "wider gaps",
        { WorkToProofs: > MostGrowth } => "more work to a proof",
        _ => null,
    };
}
