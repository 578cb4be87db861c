using System.Globalization;

namespace CellMatch;

/// <summary>A ratio of two powers, such as an SINR or a threshold, made and read in a named unit. The default value is 0.</summary>
public readonly struct Ratio : IEquatable<Ratio>
{
    // A value given in dB is kept as given, so that files round-trip to the last digit.
    private readonly double givenDb;
    private readonly bool isGivenInDb;

    private Ratio(double linear, double db, bool inDb) => (Linear, givenDb, isGivenInDb) = (linear, db, inDb);

    /// <summary>The plain ratio: finite, and 0 or more.</summary>
    public double Linear { get; }

    /// <summary>The ratio in dB; negative infinity for 0.</summary>
    public double Db => isGivenInDb ? givenDb : Decibels.FromLinear(Linear);

    /// <summary>A ratio of <paramref name="db"/> dB, from -500 to 500.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is NaN or outside that range.</exception>
    public static Ratio FromDb(double db) => new(Decibels.ToLinear(Decibels.Checked(db)), db, true);

    /// <summary>The plain ratio <paramref name="linear"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is negative, infinite or NaN.</exception>
    public static Ratio FromLinear(double linear) => new(Decibels.CheckedLinear(linear), 0, false);

    /// <summary>Whether both are the same plain ratio.</summary>
    public static bool operator ==(Ratio left, Ratio right) => left.Equals(right);

    /// <summary>Whether the plain ratios differ.</summary>
    public static bool operator !=(Ratio left, Ratio right) => !left.Equals(right);

    /// <inheritdoc/>
    public bool Equals(Ratio other) => Linear == other.Linear;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Ratio other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Linear.GetHashCode();

    /// <summary>The ratio in dB, in the invariant culture.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Db:0.##} dB");
}
