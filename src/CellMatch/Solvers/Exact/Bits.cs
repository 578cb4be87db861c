using System.Numerics;
using System.Runtime.CompilerServices;

namespace CellMatch.Solvers.Exact;

/// <summary>Sets as words of bits.</summary>
internal static class Bits
{
    /// <summary>The first member from <paramref name="from"/> on; -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Next(ReadOnlySpan<ulong> set, int from)
    {
        int word = from >> 6;
        if ((uint)word >= (uint)set.Length)
        {
            return -1;
        }

        ulong bits = set[word] & (ulong.MaxValue << from);
        while (bits == 0)
        {
            word++;
            if (word >= set.Length)
            {
                return -1;
            }

            bits = set[word];
        }

        return (word << 6) + BitOperations.TrailingZeroCount(bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(Span<ulong> set, int member) => set[member >> 6] |= 1UL << member;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(Span<ulong> set, int member) => set[member >> 6] &= ~(1UL << member);

    public static bool Has(ReadOnlySpan<ulong> set, int member) => (set[member >> 6] & (1UL << member)) != 0;

    public static int CountCommon(ReadOnlySpan<ulong> one, ReadOnlySpan<ulong> other)
    {
        int count = 0;
        other = other[..one.Length];
        for (int word = 0; word < one.Length; word++)
        {
            count += BitOperations.PopCount(one[word] & other[word]);
        }

        return count;
    }
}
