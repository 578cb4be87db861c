using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace CellMatch.Solvers.Powers;

/// <summary>Multiplies vectors by one matrix, four rows at a time. Most factors are 0, and cost nothing. One thread uses an instance at a time.</summary>
/// <param name="matrix">Row after row.</param>
/// <param name="width">The blocks of a row.</param>
internal sealed class RowSums(Doubles[] matrix, int width)
{
    private const int RowsAtOnce = 4;

    private readonly (double Factor, int Start)[] terms = new (double, int)[(matrix.Length / width) + RowsAtOnce];

    /// <summary>Writes a constant plus the sum of the rows, each times its factor.</summary>
    public void Write(double constant, Doubles[] factors, Doubles[] sums)
    {
        Span<(double Factor, int Start)> used = terms;
        ReadOnlySpan<double> numbers = PowerKernels.Numbers(factors);
        int count = 0;
        for (int row = 0; row < numbers.Length; row++)
        {
            used[count] = (numbers[row], row * width);
            count += numbers[row] > 0 ? 1 : 0;
        }

        used.Slice(count, RowsAtOnce).Clear();
        Span<Doubles> totals = sums.AsSpan(0, width);
        for (int block = 0; block < totals.Length; block++)
        {
            totals[block] = Vector256.Create(constant);
        }

        for (int next = 0; next < count; next += RowsAtOnce)
        {
            Add(used.Slice(next, RowsAtOnce), totals);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ReadOnlySpan<(double Factor, int Start)> four, Span<Doubles> totals)
    {
        ReadOnlySpan<Doubles> first = RowAt(four[0].Start), second = RowAt(four[1].Start), third = RowAt(four[2].Start), fourth = RowAt(four[3].Start);
        Doubles a = Vector256.Create(four[0].Factor), b = Vector256.Create(four[1].Factor), c = Vector256.Create(four[2].Factor), d = Vector256.Create(four[3].Factor);
        for (int block = 0; block < totals.Length; block++)
        {
            totals[block] += (a * first[block]) + (b * second[block]) + ((c * third[block]) + (d * fourth[block]));
        }
    }

    private ReadOnlySpan<Doubles> RowAt(int start) => matrix.AsSpan(start, width);
}
