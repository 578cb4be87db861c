namespace CellMatch.Reports.Html;

/// <summary>
/// The power that some users receive from some cells at full power, on a grid of bounded size. Where users or cells outnumber the
/// grid's rows or columns, neighbours share a tile and it shows their strongest, so that no link drops out of the picture.
/// </summary>
internal sealed class HeatMap
{
    private const int MostRows = 400, MostColumns = 600;

    public HeatMap(Network network, int[] users, int[] cells)
    {
        (Users, Cells, Rows, Columns) = (users, cells, Math.Min(users.Length, MostRows), Math.Min(cells.Length, MostColumns));
        var columnOf = new int[network.Cells.Length];
        Array.Fill(columnOf, -1);
        foreach (var (place, cell) in cells.Index())
        {
            columnOf[cell] = (int)((long)place * Columns / cells.Length);
        }

        Tiles = new double[Rows * Columns];
        foreach (var (place, user) in users.Index())
        {
            Span<double> row = Tiles.AsSpan((int)((long)place * Rows / users.Length) * Columns, Columns);
            ReadOnlySpan<int> heard = network.Gains.HeardCells(user);
            for (int i = 0; i < heard.Length; i++)
            {
                if (columnOf[heard[i]] is >= 0 and int column)
                {
                    row[column] = Math.Max(row[column], network.CellPower[heard[i]] * network.Gains.HeardGains(user)[i]);
                }
            }
        }
    }

    /// <summary>The users from top to bottom.</summary>
    public int[] Users { get; }

    /// <summary>The cells from left to right.</summary>
    public int[] Cells { get; }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>Milliwatts, row after row; 0 where nothing is heard.</summary>
    public double[] Tiles { get; }

    /// <summary>Every user, and the cells that anyone hears. Surveys often list hundreds of cells that would be blank columns.</summary>
    public static HeatMap OfNetwork(Network network) =>
        new(network, [.. Enumerable.Range(0, network.Users.Length)], [.. network.Gains.EntryCells.Take(network.Gains.EntryCount).Distinct().Order()]);

    /// <summary>Only the users with a link and the cells that are on, ordered so that signals form the diagonal and the rest interferes.</summary>
    public static HeatMap OfLinks(Solution solution)
    {
        LinkReport[] links = [.. solution.ProtectedLinks.Concat(solution.Links).OrderBy(link => link.Cell)];
        IEnumerable<int> alwaysOn = Enumerable.Range(0, solution.Network.Cells.Length).Where(cell => solution.Network.IsAlwaysOn[cell]);
        return new HeatMap(solution.Network, [.. links.Select(link => link.User)], [.. links.Select(link => link.Cell).Union(alwaysOn).Order()]);
    }
}
