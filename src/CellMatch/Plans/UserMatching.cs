namespace CellMatch.Plans;

/// <summary>
/// Serves the most weight from the cells that cover each user, within their <see cref="Cell.MaxUsers"/>. The sets of users that can be served
/// together form a matroid, so admitting users by falling weight, each along an augmenting path, is optimal. A user gets the cell with the
/// best SINR that has room, unless it must move for another.
/// </summary>
internal sealed class UserMatching
{
    private readonly Network network;
    private readonly int[] users, capacity, load, firstLink;
    private readonly List<int> linkCells = [];
    private readonly List<int>?[] members;

    /// <summary>For each cell that a search has reached, the place of the user that would move to it.</summary>
    private readonly int[] entering;

    /// <summary>The last search that reached each cell. A cell that a failed search reached can never lead to room, and stays marked.</summary>
    private readonly int[] marks;

    private readonly List<int> reached = [];
    private readonly int[] cellAt;

    /// <param name="network">The network.</param>
    /// <param name="users">The free users to serve, each with a weight above 0.</param>
    public UserMatching(Network network, IEnumerable<int> users)
    {
        this.network = network;
        this.users = [.. users.OrderByDescending(user => network.UserWeight[user]).ThenBy(user => user)];
        capacity = [.. network.Cells.Select(cell => cell.MaxUsers ?? int.MaxValue)];
        load = new int[capacity.Length];
        members = new List<int>?[capacity.Length];
        entering = new int[capacity.Length];
        marks = new int[capacity.Length];
        firstLink = new int[this.users.Length + 1];
        cellAt = new int[this.users.Length];
    }

    /// <summary>The work so far.</summary>
    public long Steps { get; private set; }

    public static IEnumerable<int> FreeUsers(Network network) =>
        Enumerable.Range(0, network.Users.Length).Where(user => network.ServingCell[user] < 0 && network.UserWeight[user] > 0);

    /// <summary>The weight served under some settings.</summary>
    public double Match(Reception reception) => Match((user, cells) =>
    {
        Span<HeardCell> covering = reception.Covering(user);
        covering.Sort(static (one, other) => one.Levels.Sinr != other.Levels.Sinr ? other.Levels.Sinr.CompareTo(one.Levels.Sinr) : one.Cell - other.Cell);
        foreach (HeardCell link in covering)
        {
            cells.Add(link.Cell);
        }

        Steps += 40 + (6 * network.Gains.HeardCells(user).Length);
    });

    /// <summary>The weight served, where the action adds a user's cells to a list, the preferred one first.</summary>
    public double Match(Action<int, List<int>> addCells)
    {
        linkCells.Clear();
        Array.Clear(load);
        Array.Clear(marks);
        Array.Fill(cellAt, -1);
        Array.ForEach(members, list => list?.Clear());
        double served = 0;
        for (int place = 0; place < users.Length; place++)
        {
            addCells(users[place], linkCells);
            firstLink[place + 1] = linkCells.Count;
            served += Admit(place) ? network.UserWeight[users[place]] : 0;
        }

        return served;
    }

    /// <summary>Each user's cell in the last matching, or -1.</summary>
    public int[] CellOfUser()
    {
        var cellOf = new int[network.Users.Length];
        Array.Fill(cellOf, -1);
        for (int place = 0; place < users.Length; place++)
        {
            cellOf[users[place]] = cellAt[place];
        }

        return cellOf;
    }

    private bool Admit(int place)
    {
        reached.Clear();
        int open = Reach(place, search: place + 1);
        for (int next = 0; open < 0 && next < reached.Count; next++)
        {
            List<int>? moving = members[reached[next]];
            for (int at = 0; open < 0 && at < moving?.Count; at++)
            {
                open = Reach(moving[at], search: place + 1);
            }
        }

        if (open < 0)
        {
            reached.ForEach(cell => marks[cell] = int.MaxValue);
            return false;
        }

        load[open]++;
        for (int cell = open; cell >= 0;)
        {
            cell = Move(entering[cell], cell);
        }

        return true;
    }

    /// <summary>Marks a user's cells as reached, and returns the first with room; -1 if none has any.</summary>
    private int Reach(int place, int search)
    {
        Steps += 5 + (3 * (firstLink[place + 1] - firstLink[place]));
        for (int link = firstLink[place]; link < firstLink[place + 1]; link++)
        {
            int cell = linkCells[link];
            if (marks[cell] >= search)
            {
                continue;
            }

            marks[cell] = search;
            entering[cell] = place;
            if (load[cell] < capacity[cell])
            {
                return cell;
            }

            reached.Add(cell);
        }

        return -1;
    }

    /// <summary>Returns the cell that the user leaves, or -1.</summary>
    private int Move(int place, int cell)
    {
        int left = cellAt[place];
        cellAt[place] = cell;
        if (left >= 0)
        {
            _ = members[left]!.Remove(place);
        }

        if (capacity[cell] != int.MaxValue)
        {
            (members[cell] ??= []).Add(place);
        }

        return left;
    }
}
