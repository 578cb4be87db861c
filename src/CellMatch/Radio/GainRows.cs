using System.Runtime.CompilerServices;

namespace CellMatch.Radio;

/// <summary>The arrays of a <see cref="GainMatrix"/>, not yet checked. Drops and slots share the first two.</summary>
internal readonly record struct GainRows(int[] RowStart, int[] Cells, double[] Gains)
{
    private const double Faintest = 1e-200;

    public static GainRows Of(GainMatrix gains) => new(gains.RowStart, gains.EntryCells, gains.EntryGains);

    /// <summary>Keeps a drawn gain inside what a network accepts, also for a user who stands on a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double InRange(double gain) => gain > Decibels.LinearLimit ? Decibels.LinearLimit : gain > Faintest ? gain : Faintest;

    /// <summary>Multiplies each gain, in place, by a factor for its user and cell.</summary>
    public void Scale(Func<int, int, double> factor)
    {
        for (int user = 0; user + 1 < RowStart.Length; user++)
        {
            for (int at = RowStart[user]; at < RowStart[user + 1]; at++)
            {
                Gains[at] = InRange(Gains[at] * factor(user, Cells[at]));
            }
        }
    }

    public GainMatrix ToMatrix(int cellCount) => GainMatrix.Adopt(cellCount, RowStart, Cells, Gains);

    public Network Into(Network roles) => roles.WithGains(ToMatrix(roles.Cells.Length));
}
