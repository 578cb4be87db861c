using System.Runtime.CompilerServices;

namespace CellMatch.Radio;

/// <summary>The arrays of a <see cref="GainMatrix"/>, not yet checked. Drops and slots share the first two.</summary>
internal readonly record struct GainRows(int[] RowStart, int[] Cells, double[] Gains)
{
    private const double Faintest = 1e-200;

    /// <summary>Keeps a drawn gain inside what a network accepts, also for a user who stands on a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double InRange(double gain) => gain > Decibels.LinearLimit ? Decibels.LinearLimit : gain > Faintest ? gain : Faintest;

    public GainMatrix ToMatrix(int cellCount) => GainMatrix.Adopt(cellCount, RowStart, Cells, Gains);

    public Network Into(Network roles) => roles.WithGains(ToMatrix(roles.Cells.Length));
}
