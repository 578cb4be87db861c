using System.Globalization;

namespace CellMatch;

/// <summary>An absolute power, made and read in a named unit. The default value is 0 mW.</summary>
public readonly struct Power : IEquatable<Power>
{
    // A value given in dBm is kept as given, so that files round-trip to the last digit.
    private readonly double givenDbm;
    private readonly bool isGivenInDbm;

    private Power(double milliwatts, double dbm, bool inDbm) => (Milliwatts, givenDbm, isGivenInDbm) = (milliwatts, dbm, inDbm);

    /// <summary>The power in milliwatts: finite, and 0 or more.</summary>
    public double Milliwatts { get; }

    /// <summary>The power in dBm; negative infinity for 0 mW.</summary>
    public double Dbm => isGivenInDbm ? givenDbm : Decibels.FromLinear(Milliwatts);

    /// <summary>A power of <paramref name="dbm"/> dBm, from -500 to 500.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is NaN or outside that range.</exception>
    public static Power FromDbm(double dbm) => new(Decibels.ToLinear(Decibels.Checked(dbm)), dbm, true);

    /// <summary>A power of <paramref name="milliwatts"/> mW.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is negative, infinite or NaN.</exception>
    public static Power FromMilliwatts(double milliwatts) => new(Decibels.CheckedLinear(milliwatts), 0, false);

    /// <summary>Whether both are the same number of milliwatts.</summary>
    public static bool operator ==(Power left, Power right) => left.Equals(right);

    /// <summary>Whether they differ in milliwatts.</summary>
    public static bool operator !=(Power left, Power right) => !left.Equals(right);

    /// <inheritdoc/>
    public bool Equals(Power other) => Milliwatts == other.Milliwatts;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Power other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Milliwatts.GetHashCode();

    /// <summary>The power in dBm, in the invariant culture.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Dbm:0.##} dBm");
}
