namespace CellMatch.Formats.Networks;

/// <summary>Keeps the <c>allowed_cells</c> of one network's users within their limits as they are read. Equal ids share one string.</summary>
internal sealed class AllowedCellLists(string path)
{
    private static readonly int MostOfUser = Limits.Written(Limits.Cells), MostInAll = Limits.Written(Limits.Entries);

    private readonly IdIndex ids = new(path, Member.Cells, MostOfUser);
    private int total;

    /// <summary>Adds an id to one user's list.</summary>
    public void Add(List<string> list, string id)
    {
        if (list.Count == MostOfUser)
        {
            throw Limits.Exceeded(path, null, MostOfUser, "ids in one user's allowed_cells");
        }

        if (++total > MostInAll)
        {
            throw Limits.Exceeded(path, null, MostInAll, "ids in all users' allowed_cells");
        }

        list.Add(ids.Ids[ids.FindOrAdd(id)]);
    }

    /// <summary>One user's list.</summary>
    public List<string> Of(IEnumerable<string> allowed)
    {
        List<string> list = [];
        foreach (string id in allowed)
        {
            Add(list, id);
        }

        return list;
    }

    /// <summary>Begins the next network.</summary>
    public void Clear()
    {
        ids.Clear();
        total = 0;
    }
}
