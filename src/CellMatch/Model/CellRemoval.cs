namespace CellMatch;

/// <summary>Cells that are taken out of a network, while every other gain stays as it was.</summary>
internal sealed class CellRemoval
{
    /// <summary>Each cell's index among those that stay; -1 for one that goes.</summary>
    private readonly int[] newIndex;

    private readonly int keptCount;

    private CellRemoval(Network whole, IEnumerable<int> cells)
    {
        Whole = whole;
        newIndex = new int[whole.Cells.Length];
        foreach (int cell in cells)
        {
            newIndex[cell] = -1;
        }

        for (int cell = 0; cell < newIndex.Length; cell++)
        {
            newIndex[cell] = newIndex[cell] < 0 ? -1 : keptCount++;
        }

        Ids = whole.Cells.Where((_, cell) => newIndex[cell] < 0).Select(cell => cell.Id).ToHashSet();
    }

    /// <summary>The network with those cells.</summary>
    public Network Whole { get; }

    /// <summary>The ids of the cells that go.</summary>
    public IReadOnlySet<string> Ids { get; }

    /// <summary>A network without some of its cells. A protected user that loses its cell becomes free.</summary>
    public static Network Without(Network whole, IEnumerable<int> cells)
    {
        var removal = new CellRemoval(whole, cells);
        IEnumerable<Cell> kept = whole.Cells.Where(cell => !removal.Ids.Contains(cell.Id));
        return new Network(kept, whole.Users.Select(removal.Kept), removal.Kept(whole.Gains), whole.Noise, whole.Threshold)
        {
            IsFaded = whole.IsFaded,
            RateThreshold = whole.RateThreshold,
            Ground = whole.Ground,
            Removal = removal,
        };
    }

    /// <summary>The index that a cell of the whole network has among those that stay; -1 if it goes.</summary>
    public int NewIndex(int cell) => newIndex[cell];

    /// <summary>The gains of the cells that stay, from any gains of the whole network.</summary>
    public GainMatrix Kept(GainMatrix whole)
    {
        var rowStart = new int[whole.UserCount + 1];
        var cells = new int[whole.EntryCount];
        var gains = new double[whole.EntryCount];
        for (int user = 0, count = 0; user < whole.UserCount; user++)
        {
            for (int at = whole.RowStart[user]; at < whole.RowStart[user + 1]; at++)
            {
                if (newIndex[whole.EntryCells[at]] is >= 0 and int cell)
                {
                    cells[count] = cell;
                    gains[count++] = whole.EntryGains[at];
                }
            }

            rowStart[user + 1] = count;
        }

        return GainMatrix.Adopt(keptCount, rowStart, cells, gains);
    }

    private User Kept(User user) => user is { ServedBy: null, AllowedCells: null } ? user : user with
    {
        ServedBy = user.ServedBy is string id && !Ids.Contains(id) ? id : null,
        AllowedCells = user.AllowedCells?.Where(allowed => !Ids.Contains(allowed)).ToArray(),
    };
}
