namespace CellMatch;

/// <summary>Why a plan does not serve a free user.</summary>
public enum HoleReason
{
    /// <summary>No cell covers it, even alone beside the always-on cells.</summary>
    OutOfReach,

    /// <summary>It is in reach, but no cell that is on gives it enough signal, even without interference.</summary>
    TooWeak,

    /// <summary>A cell gives it enough signal, but others on that channel drown it.</summary>
    Interference,

    /// <summary>The cells that cover it have no room.</summary>
    CellFull,

    /// <summary>Its weight is 0.</summary>
    NoWeight,

    /// <summary>A cell covers it and has room. Only a plan from elsewhere leaves such a user out.</summary>
    LeftOut,
}

/// <summary>How a user fares under a plan.</summary>
public sealed record PlannedUser
{
    internal PlannedUser()
    {
    }

    /// <summary>The index in <see cref="Network.Users"/>.</summary>
    public int User { get; internal init; }

    /// <summary>Why it is not served; null for a served or a protected user.</summary>
    public HoleReason? Hole { get; internal init; }

    /// <summary>Its cell; for a hole, the cell that comes nearest to serving it. Null if it hears none that is on and may serve it.</summary>
    public int? Cell { get; internal init; }

    /// <summary>The number of that cell's channel; for a protected user, of the one where it fares worst.</summary>
    public int? Channel { get; internal init; }

    /// <summary>What it receives from that cell.</summary>
    public Power Signal { get; internal init; }

    /// <summary>What it receives from the other cells on that channel, without the noise.</summary>
    public Power Interference { get; internal init; }

    /// <summary>Its SINR on that cell.</summary>
    public Ratio Sinr { get; internal init; }

    /// <summary>The strongest other cell on that channel; null if it hears none.</summary>
    public int? Interferer { get; internal init; }

    /// <summary>The other cell with the best SINR among those that may serve it, whether or not that covers it; null if there is none.</summary>
    public int? SecondCell { get; internal init; }

    /// <summary>Its SINR on the second cell.</summary>
    public Ratio SecondSinr { get; internal init; }

    /// <summary>The rate of a served user's link, which is 1 without a rate model; otherwise 0.</summary>
    public double Rate { get; internal init; }

    /// <summary>Its rate times its share of the weight on its cell.</summary>
    public double Throughput { get; internal init; }
}

/// <summary>What a cell does under a plan.</summary>
/// <param name="Cell">The index in <see cref="Network.Cells"/>.</param>
/// <param name="Setting">Null if it is off, or always on.</param>
/// <param name="Users">The free users that it serves.</param>
/// <param name="Load">Their weight.</param>
/// <param name="LostIfDown">The weight of those of them that no other cell with room covers once it has failed.</param>
public readonly record struct PlannedCell(int Cell, CellSetting? Setting, int Users, double Load, double LostIfDown);

/// <summary>A cell whose setting differs from today's.</summary>
/// <param name="Cell">The index in <see cref="Network.Cells"/>.</param>
/// <param name="From">Today's setting; null for off.</param>
/// <param name="To">The plan's; null for off.</param>
/// <param name="Worth">
/// The weight that the plan would serve less without this one change, protected users aside. It is negative for a change that gives up users
/// to save cost. Null in a large network with capacities, where working it out would take long.
/// </param>
public readonly record struct SettingChange(int Cell, CellSetting? From, CellSetting? To, double? Worth);

/// <summary>The 5th, 50th and 95th percentile of some throughputs, each between its two nearest values. All 0 if there are none.</summary>
/// <param name="P5">The 5th.</param>
/// <param name="P50">The median.</param>
/// <param name="P95">The 95th.</param>
public readonly record struct Percentiles(double P5, double P50, double P95)
{
    internal static Percentiles Of(double[] values)
    {
        Array.Sort(values);
        return values.Length == 0 ? default : new Percentiles(At(0.05), At(0.5), At(0.95));

        double At(double share)
        {
            double place = share * (values.Length - 1);
            return double.Lerp(values[(int)place], values[(int)Math.Ceiling(place)], place % 1);
        }
    }
}
