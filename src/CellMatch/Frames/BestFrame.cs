using CellMatch.Frames.Goals;

namespace CellMatch.Frames;

/// <summary>The best frame so far, the best bound, and the prices behind that.</summary>
internal sealed class BestFrame : BestKnown
{
    private int hardnessVersion, suggestionVersion;

    public BestFrame(Goal goal, Draft draft, DualBound prices)
        : base(goal.Criterion)
    {
        Goal = goal;
        Draft = goal.Fit(draft);
        Prices = prices;
        Hardness = new double[goal.Problem.UserCount];
        _ = Improve(goal.ValueOf(Draft));
        _ = Tighten(goal.BoundOf(prices));
    }

    public Goal Goal { get; }

    public Draft Draft { get; private set; }

    /// <summary>The prices of the best bound. Only arguments about whole slots take the bound beyond them.</summary>
    public DualBound Prices { get; private set; }

    /// <summary>How hard each user has been to fit in, which points to the crowded places. The array is replaced, never changed.</summary>
    public double[] Hardness { get; private set; }

    /// <summary>Slots that a master may find a use for, whether or not they are of the best frame. The array is replaced, never changed.</summary>
    public Column[] Suggested { get; private set; } = [];

    public BestFrame Copy() => (BestFrame)MemberwiseClone();

    /// <summary>Keeps a draft that serves everybody, once fitted to the goal, if it is the best so far.</summary>
    public void Offer(Draft draft)
    {
        Draft fitted = Goal.Fit(draft);
        Keep(fitted, Goal.ValueOf(fitted));
    }

    public void Offer(DualBound prices)
    {
        if (Criterion.Beats(Goal.RawBoundOf(Prices), Goal.RawBoundOf(prices)))
        {
            Prices = prices;
            _ = Tighten(Goal.BoundOf(prices));
        }
    }

    public void NoteHardness(double[] hardness)
    {
        Hardness = hardness;
        hardnessVersion++;
    }

    public void Suggest(Column[] columns)
    {
        Suggested = columns;
        suggestionVersion++;
    }

    /// <summary>Takes whatever another lane has that is better or newer.</summary>
    public void Absorb(BestFrame other)
    {
        Keep(other.Draft, other.Value);
        Offer(other.Prices);
        _ = Tighten(other.Bound);
        if (other.suggestionVersion > suggestionVersion)
        {
            Suggested = other.Suggested;
            suggestionVersion = other.suggestionVersion;
        }

        if (other.hardnessVersion > hardnessVersion)
        {
            Hardness = other.Hardness;
            hardnessVersion = other.hardnessVersion;
        }
    }

    private void Keep(Draft draft, double value)
    {
        if (Improve(value))
        {
            Draft = draft;
        }
    }
}
