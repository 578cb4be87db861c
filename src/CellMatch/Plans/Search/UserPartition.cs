using System.Numerics;

namespace CellMatch.Plans.Search;

/// <summary>
/// Orders users along the network and cuts them into groups that share few cells, from the gains alone. Two users are neighbours if they have
/// one of their strongest cells in common. Hops from three far-apart users give three directions, and a cut takes the one that splits the
/// fewest cells.
/// </summary>
internal sealed class UserPartition
{
    private const int Strongest = 4, SmoothingRounds = 6;

    /// <summary>The strongest switchable cells of each user, padded with -1.</summary>
    private readonly int[] strongest;

    /// <summary>Each cell's number among those of the users at hand, and otherwise -1.</summary>
    private readonly int[] local;

    private int[] cellsOf = [], firstUser = [], usersOf = [];

    public UserPartition(Network network)
    {
        strongest = new int[Strongest * network.Users.Length];
        local = new int[network.Cells.Length];
        Array.Fill(strongest, -1);
        Array.Fill(local, -1);
        for (int user = 0; user < network.Users.Length; user++)
        {
            FindStrongest(network, user, strongest.AsSpan(Strongest * user, Strongest));
        }
    }

    /// <summary>The work so far.</summary>
    public long Steps { get; private set; }

    /// <summary>Reorders the users, and returns the sizes of about this many groups that then follow each other.</summary>
    public List<int> Split(Span<int> users, int parts)
    {
        if (parts <= 1 || users.Length <= 1)
        {
            return [users.Length];
        }

        int cut = Sweep(users, (int)((long)users.Length * (parts / 2) / parts));
        int partsBefore = Math.Clamp((int)Math.Round((double)parts * cut / users.Length), 0, parts);
        List<int> sizes = Split(users[..cut], partsBefore);
        sizes.AddRange(Split(users[cut..], parts - partsBefore));
        return sizes;
    }

    /// <summary>Sorts two or more users from one end to the other, and returns where to cut them: at the wanted place, or between unconnected parts.</summary>
    public int Sweep(Span<int> users, int wanted)
    {
        wanted = Math.Clamp(wanted, 1, users.Length - 1);
        Steps += 900L * users.Length;
        Connect(users);
        var hops = new int[users.Length];
        List<int> order = [];
        List<int> ends = [];
        var isCellSeen = new bool[firstUser.Length];
        for (int user = 0; user < users.Length; user++)
        {
            if (hops[user] == 0)
            {
                Visit(user, hops, isCellSeen, order);
                ends.Add(order.Count);
            }
        }

        int[] sorted = ends.Count > 1 ? [.. order] : BestDirection(order[^1], wanted);
        int[] before = users.ToArray();
        for (int place = 0; place < sorted.Length; place++)
        {
            users[place] = before[sorted[place]];
        }

        return ends.Count > 1 ? ends.SkipLast(1).MinBy(end => Math.Abs(end - wanted)) : wanted;
    }

    private static void FindStrongest(Network network, int user, Span<int> found)
    {
        Span<double> levels = stackalloc double[Strongest];
        ReadOnlySpan<int> cells = network.Gains.HeardCells(user);
        ReadOnlySpan<double> gains = network.Gains.HeardGains(user);
        for (int i = 0; i < cells.Length; i++)
        {
            int cell = cells[i];
            double level = network.IsAlwaysOn[cell] ? 0 : network.CellPower[cell] * gains[i];
            for (int place = 0; place < Strongest && level > levels[^1]; place++)
            {
                if (level > levels[place])
                {
                    (level, levels[place]) = (levels[place], level);
                    (cell, found[place]) = (found[place], cell);
                }
            }
        }
    }

    /// <summary>Lists the cells of each of these users, and the users of each of those cells.</summary>
    private void Connect(ReadOnlySpan<int> users)
    {
        List<int> cells = [];
        cellsOf = new int[Strongest * users.Length];
        for (int at = 0; at < cellsOf.Length; at++)
        {
            int cell = strongest[(Strongest * users[at / Strongest]) + (at % Strongest)];
            if (cell >= 0 && local[cell] < 0)
            {
                local[cell] = cells.Count;
                cells.Add(cell);
            }

            cellsOf[at] = cell < 0 ? -1 : local[cell];
        }

        cells.ForEach(cell => local[cell] = -1);
        firstUser = new int[cells.Count + 1];
        foreach (int cell in cellsOf)
        {
            firstUser[Math.Max(0, cell)] += cell < 0 ? 0 : 1;
        }

        for (int cell = 0; cell < cells.Count; cell++)
        {
            firstUser[cell + 1] += firstUser[cell];
        }

        usersOf = new int[firstUser[^1]];
        for (int at = 0; at < cellsOf.Length; at++)
        {
            if (cellsOf[at] >= 0)
            {
                usersOf[--firstUser[cellsOf[at]]] = at / Strongest;
            }
        }
    }

    private ReadOnlySpan<int> UsersOf(int cell) => usersOf.AsSpan(firstUser[cell]..firstUser[cell + 1]);

    /// <summary>A breadth-first search, which counts hops from 1.</summary>
    private void Visit(int start, int[] hops, bool[] isCellSeen, List<int> order)
    {
        hops[start] = 1;
        order.Add(start);
        for (int next = order.Count - 1; next < order.Count; next++)
        {
            foreach (int cell in cellsOf.AsSpan(Strongest * order[next], Strongest))
            {
                if (cell < 0 || isCellSeen[cell])
                {
                    continue;
                }

                isCellSeen[cell] = true;
                foreach (int user in UsersOf(cell))
                {
                    if (hops[user] == 0)
                    {
                        hops[user] = hops[order[next]] + 1;
                        order.Add(user);
                    }
                }
            }
        }
    }

    private int[] HopsFrom(int start)
    {
        var hops = new int[cellsOf.Length / Strongest];
        Visit(start, hops, new bool[firstUser.Length], new List<int>(hops.Length));
        return hops;
    }

    /// <summary>The connected users in the order that splits the fewest cells at the cut.</summary>
    private int[] BestDirection(int farthest, int cut)
    {
        int[] first = HopsFrom(farthest);
        int[] second = HopsFrom(Array.IndexOf(first, first.Max()));
        int[] third = HopsFrom(Enumerable.Range(0, first.Length).MaxBy(user => first[user] + second[user] - (Math.Abs(first[user] - second[user]) / 2.0)));
        Vector3[] places = [.. first.Select((hops, user) => new Vector3(hops - second[user], hops - third[user], second[user] - third[user]))];
        for (int round = 0; round < SmoothingRounds; round++)
        {
            Smooth(places);
        }

        return Enumerable.Range(0, 3).Select(direction => Sorted(places, direction)).MinBy(order => CellsSplit(order, cut))!;
    }

    private static int[] Sorted(Vector3[] places, int direction)
    {
        var keys = new long[places.Length];
        for (int user = 0; user < keys.Length; user++)
        {
            keys[user] = ((long)(places[user][direction] * 1024) << 32) + user;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => (int)key);
    }

    /// <summary>Moves each cell to the mean of its users, and each user to that of its cells, in which the stronger count more.</summary>
    private void Smooth(Vector3[] places)
    {
        var centres = new Vector3[firstUser.Length - 1];
        for (int cell = 0; cell < centres.Length; cell++)
        {
            foreach (int user in UsersOf(cell))
            {
                centres[cell] += places[user];
            }

            centres[cell] /= UsersOf(cell).Length;
        }

        for (int user = 0; user < places.Length; user++)
        {
            Vector3 sum = Vector3.Zero;
            int shares = 0;
            for (int rank = 0; rank < Strongest && cellsOf[(Strongest * user) + rank] is >= 0 and int cell; rank++)
            {
                sum += centres[cell] * (Strongest - rank);
                shares += Strongest - rank;
            }

            places[user] = sum / shares;
        }
    }

    private int CellsSplit(int[] order, int cut)
    {
        var sides = new byte[firstUser.Length];
        for (int place = 0; place < order.Length; place++)
        {
            foreach (int cell in cellsOf.AsSpan(Strongest * order[place], Strongest))
            {
                sides[cell + 1] |= (byte)(place < cut ? 1 : 2);
            }
        }

        return sides.AsSpan(1).Count((byte)3);
    }
}
