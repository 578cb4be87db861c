using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace CellMatch.Solvers.Powers;

/// <summary>The vector steps of the search over boxes of powers. A <i>block</i> is four doubles, and a mask has all bits set where it holds.</summary>
internal static class PowerKernels
{
    public const int Width = Kernels.Width;

    /// <summary>Factors that move a limit past any rounding.</summary>
    public const double Up = 1 + 1e-12, Down = 1 - 1e-12;

    /// <summary>The share by which <see cref="Nats"/> may err.</summary>
    public const double NatsError = 1e-9;

    private const int MantissaBits = 52;

    /// <summary>The worth of what cannot be chosen. Unlike infinity, it can be subtracted from itself.</summary>
    public static Doubles Impossible => Vector256.Create(-1e300);

    public static Span<double> Numbers(Doubles[] blocks) => MemoryMarshal.Cast<Doubles, double>(blocks.AsSpan());

    public static Doubles[] Filled(int blocks, double value)
    {
        var filled = new Doubles[blocks];
        Array.Fill(filled, Vector256.Create(value));
        return filled;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Min(Doubles one, Doubles other) => Vector256.MinNative(one, other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Max(Doubles one, Doubles other) => Vector256.MaxNative(one, other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Positive(Doubles values) => Vector256.GreaterThan(values, Doubles.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles AtMost(Doubles one, Doubles other) => Vector256.LessThanOrEqual(one, other);

    /// <summary>The reciprocal, which is huge and finite for 0 and below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Inverse(Doubles values) => Doubles.One / Max(values, Vector256.Create(1e-200));

    /// <summary>
    /// ln(1 + share / offset), for a share of 0 or more. The offset is doubled until the quotient is within about √2 of 1, and the rest is
    /// 2 atanh(z) for a z of at most 0.21, of whose series six terms are taken.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Nats(Doubles share, Doubles offset)
    {
        Doubles above = offset + share;
        Vector256<long> doublings = (above.AsInt64() - offset.AsInt64() + Vector256.Create(1L << (MantissaBits - 1))) >>> MantissaBits;
        Doubles below = (offset.AsInt64() + (doublings << MantissaBits)).AsDouble();
        Doubles z = (offset - below + share) / (above + below);
        Doubles square = z * z;
        Doubles series = Vector256.Create(2.0 / 9) + (square * (2.0 / 11));
        series = Vector256.Create(2.0 / 7) + (square * series);
        series = Vector256.Create(2.0 / 5) + (square * series);
        series = Vector256.Create(2.0 / 3) + (square * series);
        series = Vector256.Create(2.0) + (square * series);

        // A small whole number becomes a double as the last digits of 2^52.
        Doubles power = Vector256.Create((double)(1L << MantissaBits));
        return (((doublings.AsDouble() | power) - power) * 0.6931471805599453) + (z * series);
    }

    /// <summary>At most e^-nats, and close to it: the eighth power of a series that ends with a negative term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles BelowExpOfMinus(Doubles nats)
    {
        Doubles z = Min(Max(nats, Doubles.Zero) * 0.125, Vector256.Create(2.0));
        Doubles root = Max(Doubles.Zero, Doubles.One - (z * (Doubles.One - (z * (Vector256.Create(0.5) - (z * (1.0 / 6)))))));
        root *= root;
        root *= root;
        return root * root;
    }

    public static double Dot(Doubles[] one, Doubles[] other) => Kernels.Dot(Numbers(one), Numbers(other));
}
