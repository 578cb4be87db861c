using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CellMatch;

/// <summary>
/// The vector loops. Each has a fixed width and a fixed order of additions, so that it gives the same bits with and
/// without vector hardware.
/// </summary>
internal static class Kernels
{
    /// <summary>Rows of doubles are padded with zeros to a multiple of this.</summary>
    public const int Width = 4;

    /// <summary>The 16-bit lanes that one call of <see cref="SubtractLanes"/> handles: one bit of a word each.</summary>
    public const int LanesPerWord = 64;

    public static int Padded(int length) => (length + Width - 1) & -Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> At(ReadOnlySpan<double> row, int index) => Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(row), (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> terms)
    {
        Vector128<double> halves = terms.GetLower() + terms.GetUpper();
        return halves[0] + halves[1];
    }

    /// <summary>Asks for a value to be brought into the cache, where the processor takes such hints.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ref readonly T value)
    {
        if (System.Runtime.Intrinsics.X86.Sse.IsSupported)
        {
            System.Runtime.Intrinsics.X86.Sse.Prefetch0(Unsafe.AsPointer(in value));
        }
    }

    /// <summary>The sum of a padded row.</summary>
    public static double Sum(ReadOnlySpan<double> row)
    {
        Vector256<double> sum = default;
        for (int i = 0; i < row.Length; i += Width)
        {
            sum += At(row, i);
        }

        return Sum(sum);
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        right = right[..left.Length];
        Vector256<double> even = default, odd = default;
        int i = 0;
        for (; i + (2 * Width) <= left.Length; i += 2 * Width)
        {
            even += At(left, i) * At(right, i);
            odd += At(left, i + Width) * At(right, i + Width);
        }

        double sum = Sum(even + odd);
        for (; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>The sum of min(left * right, limit).</summary>
    public static double ClippedDot(ReadOnlySpan<double> left, ReadOnlySpan<double> right, double limit)
    {
        right = right[..left.Length];
        Vector256<double> sums = default;
        int i = 0;
        for (; i + Width <= left.Length; i += Width)
        {
            sums += Vector256.MinNative(At(left, i) * At(right, i), Vector256.Create(limit));
        }

        double sum = Sum(sums);
        for (; i < left.Length; i++)
        {
            sum += double.MinNative(left[i] * right[i], limit);
        }

        return sum;
    }

    /// <summary>A value that at least three of the products left * right reach, and mostly few more; 0 for a short row. It is the third largest of eight running maxima.</summary>
    public static double BelowThirdLargestProduct(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        right = right[..left.Length];
        Vector256<double> even = default, odd = default;
        for (int i = 0; i + (2 * Width) <= left.Length; i += 2 * Width)
        {
            even = Vector256.MaxNative(even, At(left, i) * At(right, i));
            odd = Vector256.MaxNative(odd, At(left, i + Width) * At(right, i + Width));
        }

        double first = 0, second = 0, third = 0;
        for (int i = 0; i < 2 * Width; i++)
        {
            double value = i < Width ? even[i] : odd[i - Width];
            third = double.MaxNative(third, double.MinNative(second, value));
            second = double.MaxNative(second, double.MinNative(first, value));
            first = double.MaxNative(first, value);
        }

        return third;
    }

    /// <summary>target = min(source * factor, limit), on padded rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ScaleAndClip(ReadOnlySpan<double> source, double factor, double limit, Span<double> target)
    {
        source = source[..target.Length];
        for (int i = 0; i < target.Length; i += Width)
        {
            Vector256.MinNative(At(source, i) * factor, Vector256.Create(limit)).StoreUnsafe(ref MemoryMarshal.GetReference(target), (nuint)i);
        }
    }

    /// <summary>The sum of min(row, 1), on a padded row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ClippedSum(ReadOnlySpan<double> row)
    {
        Vector256<double> sum = default;
        for (int i = 0; i < row.Length; i += Width)
        {
            sum += Vector256.MinNative(At(row, i), Vector256<double>.One);
        }

        return Sum(sum);
    }

    /// <summary>target += row * factor, on padded rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(ReadOnlySpan<double> row, double factor, Span<double> target)
    {
        row = row[..target.Length];
        for (int i = 0; i < target.Length; i += Width)
        {
            (At(target, i) + (At(row, i) * factor)).StoreUnsafe(ref MemoryMarshal.GetReference(target), (nuint)i);
        }
    }

    /// <summary>target += min(row, 1) * factor, on padded rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddClipped(ReadOnlySpan<double> row, double factor, Span<double> target)
    {
        row = row[..target.Length];
        for (int i = 0; i < target.Length; i += Width)
        {
            (At(target, i) + (Vector256.MinNative(At(row, i), Vector256<double>.One) * factor)).StoreUnsafe(ref MemoryMarshal.GetReference(target), (nuint)i);
        }
    }

    /// <summary>result = slack - load, on padded rows of at most 32. Returns a bit for each element that is still 0 or more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Subtract(ReadOnlySpan<double> slack, ReadOnlySpan<double> load, Span<double> result)
    {
        uint negative = 0;
        for (int i = 0; i < result.Length; i += Width)
        {
            Vector256<double> left = At(slack[..result.Length], i) - At(load[..result.Length], i);
            left.StoreUnsafe(ref MemoryMarshal.GetReference(result), (nuint)i);
            negative |= left.ExtractMostSignificantBits() << i;
        }

        return ~negative;
    }

    /// <summary>A bit for each of at most 64 elements where left * right * factor reaches a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong ProductsReaching(ReadOnlySpan<double> left, ReadOnlySpan<double> right, double factor, double limit)
    {
        right = right[..left.Length];
        ulong bits = 0;
        int i = 0;
        for (; i + Width <= left.Length; i += Width)
        {
            bits |= (ulong)Vector256.GreaterThanOrEqual(At(left, i) * At(right, i) * factor, Vector256.Create(limit)).ExtractMostSignificantBits() << i;
        }

        for (; i < left.Length; i++)
        {
            bits |= (left[i] * right[i] * factor >= limit ? 1UL : 0) << i;
        }

        return bits;
    }

    /// <summary>result = slack - load, saturating, for 64 lanes. Returns a bit for each lane that is still 0 or more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong SubtractLanes(ref short slack, ref short load, ref short result)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            return ~(Subtract32(ref slack, ref load, ref result, 0) | Subtract32(ref slack, ref load, ref result, 32));
        }

        if (Vector128.IsHardwareAccelerated)
        {
            return ~(Subtract16(ref slack, ref load, ref result, 0) | Subtract16(ref slack, ref load, ref result, 16)
                | Subtract16(ref slack, ref load, ref result, 32) | Subtract16(ref slack, ref load, ref result, 48));
        }

        return SubtractLanesOneByOne(ref slack, ref load, ref result);
    }

    /// <summary>Writes a padded row times a scale into a column of 16-bit lanes, rounded down and saturating.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RoundDownInto(ReadOnlySpan<double> row, double scale, Span<short> column, int stride)
    {
        ref short target = ref column[..(((row.Length - 1) * stride) + 1)][0];
        for (int i = 0; i < row.Length; i += Width)
        {
            // Beside 2^52 a double has no fraction left, so the low bits of the sum are the whole number.
            Vector256<double> scaled = Vector256.Floor(Vector256.MinNative(At(row, i) * scale, Vector256.Create<double>(short.MaxValue)));
            Vector256<short> whole = (scaled + Vector256.Create((double)(1L << 52))).AsInt16();
            Unsafe.Add(ref target, i * stride) = whole[0];
            Unsafe.Add(ref target, (i + 1) * stride) = whole[4];
            Unsafe.Add(ref target, (i + 2) * stride) = whole[8];
            Unsafe.Add(ref target, (i + 3) * stride) = whole[12];
        }
    }

    /// <summary><see cref="SubtractLanes"/> for processors without vector instructions.</summary>
    public static ulong SubtractLanesOneByOne(ref short slack, ref short load, ref short result)
    {
        ulong alive = 0;
        for (int lane = 0; lane < LanesPerWord; lane++)
        {
            int left = Math.Max(short.MinValue, Unsafe.Add(ref slack, lane) - Unsafe.Add(ref load, lane));
            Unsafe.Add(ref result, lane) = (short)left;
            alive |= (left >= 0 ? 1UL : 0) << lane;
        }

        return alive;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Subtract32(ref short slack, ref short load, ref short result, int first)
    {
        Vector512<short> left = Vector512.SubtractSaturate(Vector512.LoadUnsafe(ref slack, (nuint)first), Vector512.LoadUnsafe(ref load, (nuint)first));
        left.StoreUnsafe(ref result, (nuint)first);
        return left.ExtractMostSignificantBits() << first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Subtract16(ref short slack, ref short load, ref short result, int first)
    {
        Vector256<short> left = Vector256.SubtractSaturate(Vector256.LoadUnsafe(ref slack, (nuint)first), Vector256.LoadUnsafe(ref load, (nuint)first));
        left.StoreUnsafe(ref result, (nuint)first);
        return (ulong)left.ExtractMostSignificantBits() << first;
    }
}
