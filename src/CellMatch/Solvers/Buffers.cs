using System.Runtime.CompilerServices;

namespace CellMatch.Solvers;

/// <summary>Arrays that are kept between solves and only ever grow, so that a warm solver allocates nothing but its answer.</summary>
internal static class Buffers
{
    /// <summary>The first <paramref name="length"/> elements, with any contents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Fit<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new T[Grown(buffer.Length, length)];
        }

        return buffer.AsSpan(0, length);
    }

    /// <summary>The first <paramref name="length"/> elements, all set to <paramref name="value"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Filled<T>(ref T[] buffer, int length, T value)
    {
        Span<T> span = Fit(ref buffer, length);
        span.Fill(value);
        return span;
    }

    /// <summary>Makes room for <paramref name="length"/> elements and keeps the contents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            Array.Resize(ref buffer, Grown(buffer.Length, length));
        }
    }

    private static int Grown(int present, int needed) => (int)Math.Max(needed, Math.Min(Array.MaxLength, (2L * present) + 16));
}
