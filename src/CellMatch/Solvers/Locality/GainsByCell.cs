using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Locality;

/// <summary>The gains by cell: who hears each cell that has links.</summary>
internal sealed class GainsByCell
{
    private readonly int[] start, users;
    private readonly double[] gains;

    private GainsByCell(int[] start)
    {
        this.start = start;
        users = GC.AllocateUninitializedArray<int>(start[^1]);
        gains = GC.AllocateUninitializedArray<double>(start[^1]);
    }

    public ReadOnlySpan<int> Users(int cell) => users.AsSpan(start[cell]..start[cell + 1]);

    public ReadOnlySpan<double> Gains(int cell) => gains.AsSpan(start[cell]..start[cell + 1]);

    /// <summary>Null if the run was interrupted.</summary>
    public static GainsByCell? Of(LinkTable table, Pacer pacer)
    {
        GainMatrix matrix = table.Network.Gains;
        var start = new int[table.CellCount + 1];
        for (int user = 0; user < table.UserCount; user++)
        {
            foreach (int cell in matrix.HeardCells(user))
            {
                start[cell + 1]++;
            }
        }

        for (int cell = 0; cell < table.CellCount; cell++)
        {
            start[cell + 1] = start[cell] + (table.HasLinks(cell) ? start[cell + 1] : 0);
        }

        var gainsByCell = new GainsByCell(start);
        int[] next = start[..^1];
        for (int user = 0; user < table.UserCount; user++)
        {
            ReadOnlySpan<int> heard = matrix.HeardCells(user);
            ReadOnlySpan<double> row = matrix.HeardGains(user);
            for (int i = 0; i < heard.Length; i++)
            {
                if (table.HasLinks(heard[i]))
                {
                    int at = next[heard[i]]++;
                    gainsByCell.users[at] = user;
                    gainsByCell.gains[at] = row[i];
                }
            }

            if (pacer.Tick(5L * heard.Length))
            {
                return null;
            }
        }

        return gainsByCell;
    }
}
