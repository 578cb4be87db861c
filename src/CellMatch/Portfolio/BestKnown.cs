namespace CellMatch.Portfolio;

/// <summary>
/// The value of the best answer so far and the tightest bound, between which the optimum lies. A derived class keeps the answer itself.
/// Only the thread of its lane changes it, and a change that puts the answer beyond the bound throws.
/// </summary>
internal abstract class BestKnown(Criterion criterion)
{
    public Criterion Criterion { get; } = criterion;

    /// <summary><see cref="Criterion.NoAnswer"/> until there is an answer.</summary>
    public double Value { get; private set; } = criterion.NoAnswer;

    public double Bound { get; private set; } = criterion.NoBound;

    /// <summary>Answers that do not beat this are of no interest, so the solve may end once its bound has come to it.</summary>
    public double Cutoff { get; init; } = criterion.NoAnswer;

    public bool HasAnswer => Value != Criterion.NoAnswer;

    public double ToBeat => Criterion.Better(Value, Cutoff);

    /// <summary>Whether the search may end. It goes on to half the tolerance, so that tidying the answer does not lose the proof.</summary>
    public bool IsSettled => !Criterion.Beats(Bound, ToBeat) || Criterion.Gap(ToBeat, Bound) <= Criterion.Tolerance / 2;

    /// <summary>The bound last given to <see cref="Tighten"/>, even if it was not the tightest. From it a lane learns how each subsolver fares.</summary>
    public double? LastStatedBound { get; set; }

    public bool WouldTighten(double bound) => Criterion.Beats(Bound, bound);

    /// <summary>States that no answer of the whole problem beats this. Says whether that is news.</summary>
    public bool Tighten(double bound)
    {
        LastStatedBound = bound;
        double attainable = Attainable(bound);
        if (!WouldTighten(attainable))
        {
            return false;
        }

        Bound = Criterion.CheckedBound(Value, attainable);
        return true;
    }

    /// <summary>Called after every task, to take in an answer that subsolvers improve in place.</summary>
    public virtual void Collect()
    {
    }

    /// <summary>The best value that an answer can have under a bound, where answers take only some values.</summary>
    protected virtual double Attainable(double bound) => bound;

    /// <summary>Notes the value of an answer. If it is the best so far, which this says, the caller must keep the answer.</summary>
    protected bool Improve(double value)
    {
        if (!Criterion.Beats(value, Value))
        {
            return false;
        }

        Bound = Criterion.CheckedBound(value, Bound);
        Value = value;
        return true;
    }
}
