using System.Runtime.CompilerServices;
using CellMatch.Radio.Layouts;

namespace CellMatch.Radio;

/// <summary>Keeps each user's strongest cells by mean received power, without looking at every pair.</summary>
/// <param name="placement">The cells and users. There are more cells than are kept.</param>
/// <param name="power">The cells' transmit powers.</param>
/// <param name="wrapping">How distances are measured.</param>
/// <param name="kept">The number of cells that each user keeps.</param>
/// <param name="among">The number of nearest small cells, and of nearest macros, that they are chosen from.</param>
internal sealed class StrongestCells(Placement placement, double[] power, Wrapping wrapping, int kept, int among)
{
    private const int UsersPerBatch = 1024;
    private readonly NearestCells smallCells = new(placement.Cells, false, wrapping), macros = new(placement.Cells, true, wrapping);
    private readonly Dictionary<string, int> macroAt = placement.Cells.Index()
        .Where(cell => cell.Item is { IsMacro: true, Details.Id: not null }).ToDictionary(cell => cell.Item.Details!.Id!, cell => cell.Index);

    /// <summary>Whether each user stands beside the one before, as on a grid.</summary>
    public bool AreUsersInOrder { get; init; }

    /// <param name="newSearch">As <see cref="Links.NewSearch"/>.</param>
    /// <param name="threads">The most threads to use.</param>
    public GainRows Select(Func<Func<int, int, double, double>> newSearch, int threads)
    {
        int users = placement.Users.Length;
        var rows = new GainRows([.. Enumerable.Range(0, users + 1).Select(user => user * kept)], new int[users * kept], new double[users * kept]);
        Parallel.For(0, (users + UsersPerBatch - 1) / UsersPerBatch, new ParallelOptions { MaxDegreeOfParallelism = threads }, batch =>
            Fill(rows, batch * UsersPerBatch, Math.Min(users, (batch + 1) * UsersPerBatch), newSearch()));
        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(GainRows rows, int firstUser, int endUser, Func<int, int, double, double> gain)
    {
        Shortlist strongest = new(kept);
        (NearestCells Index, Shortlist Nearest)[] kinds = [(macros, new(among)), (smallCells, new(among))];
        for (int user = firstUser; user < endUser; user++)
        {
            Station station = placement.Users[user];
            strongest.Clear();
            double step = AreUsersInOrder && user > firstUser ? StepTo(user) : double.PositiveInfinity;
            foreach (var (index, nearest) in kinds)
            {
                // The cells nearest to the user before are at most one step farther from this one, so none beyond that makes the list.
                index.Find(station.Position, nearest, within: Math.Sqrt(nearest.Cutoff) + step);
                foreach (int cell in nearest.Items())
                {
                    strongest.Offer(cell, -power[cell] * gain(user, cell, -strongest.Cutoff / power[cell]));
                }

                if (index == macros && station.IsMacro)
                {
                    KeepServingCell(station, strongest);
                }
            }

            Span<int> row = rows.Cells.AsSpan(user * kept, kept);
            strongest.Items().CopyTo(row);
            row.Sort();
            for (int i = 0; i < kept; i++)
            {
                rows.Gains[(user * kept) + i] = gain(user, row[i], 0);
            }
        }
    }

    /// <summary>A little more than the distance from the user before, to cover rounding.</summary>
    private double StepTo(int user) => 1.001 * Math.Sqrt(Wrapping.PlainSquared(placement.Users[user - 1].Position, placement.Users[user].Position));

    // A protected user hears its own macro, however many cells are stronger.
    private void KeepServingCell(Station user, Shortlist strongest) =>
        strongest.Pin(user.Details?.ServedBy is string id ? macroAt[id] : strongest.Best());
}
