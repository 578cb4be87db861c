namespace CellMatch;

/// <summary>One user's gains above 0, by rising cell.</summary>
internal sealed record GainRow(int[] Cells, double[] Gains)
{
    /// <summary>The cells of the last row that had all, which the next such row shares.</summary>
    private static int[] allCells = [];

    /// <summary>From a gain for each cell.</summary>
    public static GainRow Of(ReadOnlySpan<double> gains)
    {
        int count = gains.Length - gains.Count(0);
        if (count == gains.Length)
        {
            int[] last = allCells;
            return new GainRow(last.Length == count ? last : allCells = [.. Enumerable.Range(0, count)], [.. gains]);
        }

        var row = new GainRow(new int[count], new double[count]);
        for (int cell = 0, at = 0; cell < gains.Length; cell++)
        {
            if (gains[cell] != 0)
            {
                row.Cells[at] = cell;
                row.Gains[at++] = gains[cell];
            }
        }

        return row;
    }
}

/// <summary>The rows that a <see cref="GainMatrix"/> has in the place of its first ones. Immutable. They lie in pages, so a change copies only one page.</summary>
internal readonly struct ReplacedRows
{
    private const int UsersEachPage = 32;

    private readonly GainRow?[]?[]? pages;

    private ReplacedRows(GainRow?[]?[] pages) => this.pages = pages;

    public bool IsEmpty => pages is null;

    /// <summary>Null if the user has its first row.</summary>
    public GainRow? this[int user] => pages?[(uint)user / UsersEachPage]?[(uint)user % UsersEachPage];

    public ReplacedRows With(int user, GainRow row, int userCount)
    {
        var (number, place) = Math.DivRem(user, UsersEachPage);
        GainRow?[]?[] copy = pages is null ? new GainRow?[]?[(userCount / UsersEachPage) + 1] : [.. pages];
        GainRow?[] page = copy[number] is { } old ? [.. old] : new GainRow?[UsersEachPage];
        page[place] = row;
        copy[number] = page;
        return new ReplacedRows(copy);
    }
}
