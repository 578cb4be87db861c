using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Networks;

/// <summary>How a value compares with those of real links, which have a gain far below 1 and receive far less than 1 mW.</summary>
internal enum Strength { Weak, Middling, Strong }

/// <summary>Turns a file's numbers into linear ones, and keeps their range for <see cref="Readings.ValueDoubts"/>.</summary>
internal sealed class ValueScale
{
    /// <summary>A gain, or milliwatts, that real links stay below; and the same in dB.</summary>
    public const double WeakLinear = 0.05, WeakDb = -13;

    /// <summary>Above this noise the levels are taken to be normalised, as the paper's are, and may be of any size.</summary>
    private const double HighestRealNoiseDbm = -30;

    private const double HighestRealLevel = 50, HighestNormalisedLevel = 200, UsualMarker = 100;

    private readonly double[] markers;
    private readonly double highestLevel;
    private readonly LinearLevels linearLevels = new();
    private long marked;

    public ValueScale(string path, ReadOptions options, bool isComplex)
    {
        Path = path;
        IsComplex = isComplex;
        Unit = options.Unit ?? ValueUnit.Linear;
        IsInDecibels = Unit is ValueUnit.Dbm or ValueUnit.Db or ValueUnit.LossDb;
        if (isComplex && Unit != ValueUnit.Linear)
        {
            throw new InputException(
                path, null, "Its values are complex: channel coefficients, not levels.",
                    $"Give {OptionText.Setting("--unit", "linear")}. The gain is the squared magnitude.");
        }

        if (!isComplex && options.Unit is null)
        {
            throw new InputException(
                path, null, "The unit of its values is not given, and is never guessed.",
                $"Give {OptionText.Setting("--unit", "dbm")}, watt or mw (received power), "
                + $"or linear, db, loss-db or loss-linear with {OptionText.Name("--power-dbm")}; "
                + $"also {OptionText.Name("--noise-dbm")} and {OptionText.Name("--threshold-db")}. For the paper's matrix G, give {OptionText.Flag("--paper")}.");
        }

        Negates = options.Negate;
        if (Negates && !IsInDecibels)
        {
            throw new InputException(path, null, $"A {Name} is never negative.", $"Leave out {OptionText.Name("--negate")}, or give a unit in dB.");
        }

        Sign = (Unit == ValueUnit.LossDb) == Negates ? 1 : -1;
        markers = [.. options.Missing.Select(text => NumberText.TryParse(text, out double marker) ? marker : double.NaN)];
        HasRealLevels = !(options.Noise?.Dbm > HighestRealNoiseDbm);
        highestLevel = HasRealLevels ? HighestRealLevel : HighestNormalisedLevel;
    }

    public string Path { get; }

    public ValueUnit Unit { get; }

    public string Name => NameOf(Unit);

    public bool IsInDecibels { get; }

    public bool IsReceivedPower => Unit is ValueUnit.Dbm or ValueUnit.Watt or ValueUnit.Milliwatt;

    /// <summary>Whether the file holds channel coefficients, whose squared magnitudes are the values.</summary>
    public bool IsComplex { get; }

    /// <summary>Whether the noise is that of a real receiver, so that gains above 1 and powers above 0 dBm are odd.</summary>
    public bool HasRealLevels { get; }

    /// <summary>Whether levels are large negative numbers, as few other quantities are.</summary>
    public bool LevelsStandOut => HasRealLevels && IsInDecibels && Sign > 0;

    /// <summary>Whether the values are read with the opposite sign.</summary>
    public bool Negates { get; }

    /// <summary>A value in dB times this is its level, which rises with the signal.</summary>
    public int Sign { get; }

    /// <summary>The least value so far, as the file has it.</summary>
    public double Min { get; private set; } = double.PositiveInfinity;

    public double Max { get; private set; } = double.NegativeInfinity;

    /// <summary>The greatest gain or milliwatts so far, of values that are not in dB.</summary>
    public double Strongest => Linear(IsLoss ? Min : Max);

    public LevelTally Levels { get; } = new();

    private bool IsLoss => Unit is ValueUnit.LossDb or ValueUnit.LossLinear;

    /// <summary>Whether it is what Android reports for a number that it does not have, also once that has passed through a float.</summary>
    public static bool IsUnavailable(double value) => value is int.MaxValue or long.MaxValue;

    public static string Describe(ValueUnit unit, double min, double max) =>
        NameOf(unit) + (min <= max ? $" from {NumberText.Brief(min)} to {NumberText.Brief(max)}" : "");

    public string Describe() => (Negates ? Describe(Unit, -Max, -Min) : Describe(Unit, Min, Max)) + (IsComplex ? " (squared magnitudes of complex values)" : "")
        + (marked > 0 ? $", {Names.Count(marked, "value")} marked missing" : "");

    /// <summary>Whether the user has marked values as missing that are weaker than this level in dB.</summary>
    public bool HasMarkedBelow(double level) => marked > 0 && Array.Exists(markers, marker => Sign * marker < level);

    /// <summary>Whether the unit is one for this kind of level in the vocabulary.</summary>
    public bool Suits(string kind) => kind switch
    {
        "level" => true,
        "loss" => IsLoss,
        "gain" => !IsLoss && !IsReceivedPower,
        _ => IsReceivedPower,
    };

    /// <summary>Normalised levels may be of any size, and are all middling. What no link can have counts as strong.</summary>
    public Strength StrengthOf(double value) => (IsInDecibels ? Sign * value : Linear(value)) switch
    {
        _ when !HasRealLevels => Strength.Middling,
        double.NegativeInfinity or (>= -Decibels.Limit and <= WeakDb) when IsInDecibels => Strength.Weak,
        > WeakDb and < 0 when IsInDecibels => Strength.Middling,
        >= 0 and <= WeakLinear when !IsInDecibels => Strength.Weak,
        > WeakLinear and < 1 when !IsInDecibels => Strength.Middling,
        _ => Strength.Strong,
    };

    /// <summary>Whether tools are known to write this value for "not heard": a round number, all nines, or the end of an integer's range.</summary>
    public bool IsUsualMarker(double value)
    {
        if (!IsInDecibels)
        {
            return value is -1 or -999 or -9999 || (value == 0 && IsLoss);
        }

        double size = Math.Abs(value);
        bool endsRange = size >= sbyte.MaxValue && (double.IsPow2(size) || double.IsPow2(size + 1));
        return endsRange
            || size is 100 or 110 or 200 or 1000 or 10_000 or 100_000 or 99 or 999 or 9999 or 99_999 or 999_999 or 99.9 or 999.9 or 9999.9 or 999.99 or > 1e18;
    }

    /// <summary>
    /// False if the value is impossible: see <see cref="Readings.ValueDoubts.Impossible"/>. <paramref name="linear"/> is NaN where there is no reading.
    /// </summary>
    public bool TryConvert(double value, out double linear)
    {
        linear = double.NaN;
        if (!Tally(value))
        {
            return true;
        }

        if (!IsInDecibels)
        {
            linear = Linear(value);
            return linear is >= 0 and <= Decibels.LinearLimit;
        }

        double level = Sign * value;
        linear = linearLevels.Of(level);
        return level >= -Decibels.Limit && level <= highestLevel && (level != UsualMarker || markers.Length > 0);
    }

    /// <summary>Counts a value towards the range and the levels. False if it is no reading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Tally(double value)
    {
        if (IsMarked(value))
        {
            marked++;
            return false;
        }

        if (double.IsNaN(value) || (IsInDecibels && Sign * value == double.NegativeInfinity))
        {
            return false;
        }

        Min = value < Min ? value : Min;
        Max = value > Max ? value : Max;
        if (IsInDecibels)
        {
            Levels.Add(Sign * value);
        }

        return true;
    }

    /// <summary>Whether all these values are heard and linear as they stand. They then count as converted, in a fraction of the time.</summary>
    public bool TakesAsTheyAre(ReadOnlySpan<double> values)
    {
        if (Unit is not (ValueUnit.Linear or ValueUnit.Milliwatt) || markers.Length > 0 || values.Length < Vector<double>.Count)
        {
            return false;
        }

        // The last vector overlaps the one before. A NaN spreads to both ends.
        var least = new Vector<double>(values[^Vector<double>.Count..]);
        Vector<double> most = least;
        foreach (Vector<double> some in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            least = Vector.Min(least, some);
            most = Vector.Max(most, some);
        }

        if (!Vector.GreaterThanAll(least, Vector<double>.Zero) || !Vector.LessThanOrEqualAll(most, new Vector<double>(Decibels.LinearLimit)))
        {
            return false;
        }

        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            Min = Math.Min(Min, least[lane]);
            Max = Math.Max(Max, most[lane]);
        }

        return true;
    }

    public static string NameOf(ValueUnit unit) => unit switch
    {
        ValueUnit.Dbm => "received power in dBm",
        ValueUnit.Watt => "received power in W",
        ValueUnit.Milliwatt => "received power in mW",
        ValueUnit.Linear => "linear gain",
        ValueUnit.Db => "gain in dB",
        ValueUnit.LossLinear => "linear path loss",
        _ => "path loss in dB",
    };

    private bool IsMarked(double value)
    {
        foreach (double marker in markers)
        {
            // An array of single precision holds the marker rounded.
            if (value == marker || value == (float)marker)
            {
                return true;
            }
        }

        return IsInDecibels && IsUnavailable(value);
    }

    /// <summary>A gain, or milliwatts, from a value that is not in dB.</summary>
    private double Linear(double value) => Unit switch
    {
        ValueUnit.Watt => 1000 * value,
        ValueUnit.LossLinear => 1 / value,
        _ => value,
    };
}
