namespace CellMatch;

/// <summary>An earlier answer for a solve to start from. It names users and cells by id, so the network may have changed since. Immutable.</summary>
public sealed class Start
{
    private readonly (string User, string Cell)[] ids;

    /// <summary>Each link's channel and power, and the indices at which its ids are looked for first.</summary>
    private readonly Assignment[] pairs;

    /// <summary>Shares the array of an answer that will not change.</summary>
    internal Start(Network network, Assignment[] answer)
    {
        pairs = answer;
        ids = Array.ConvertAll(pairs, pair => (network.IdOfUser(pair.User), network.Cells[pair.Cell].Id));
    }

    /// <summary>Links on the first channel and at full power.</summary>
    /// <param name="links">The id of each served user, and that of its cell.</param>
    /// <exception cref="ArgumentException">An id is null, or a user or a cell has two links.</exception>
    public Start(IEnumerable<(string User, string Cell)> links)
        : this([.. links ?? throw new ArgumentNullException(nameof(links))], settings: null)
    {
    }

    /// <param name="links">The ids.</param>
    /// <param name="settings">Each link's channel and power; null for the first channel and full power.</param>
    internal Start((string User, string Cell)[] links, Assignment[]? settings)
    {
        ids = links;
        pairs = settings ?? new Assignment[links.Length];
        if (FaultOf(ids, pairs) is string fault)
        {
            throw new ArgumentException(fault, nameof(links));
        }
    }

    /// <summary>The number of its links.</summary>
    internal int Count => ids.Length;

    /// <summary>Why some links are the answer of no network; null if they may be.</summary>
    internal static string? FaultOf((string User, string Cell)[] links, Assignment[] settings)
    {
        HashSet<string> users = [];
        HashSet<(string, int)> carriers = [];
        return links.Select((link, at) => link switch
        {
            (null, _) or (_, null) => "A link of the start lacks an id.",
            _ when !users.Add(link.User) => $"The start serves user '{link.User}' twice.",
            _ when !carriers.Add((link.Cell, settings[at].Channel)) => $"In the start, cell '{link.Cell}' serves two users on one channel.",
            _ => null,
        }).FirstOrDefault(fault => fault is not null);
    }

    /// <summary>The links whose user and cell are both in a network, by their indices there. The array must not be changed.</summary>
    internal Assignment[] LinksIn(Network network)
    {
        if (AreInPlace(network))
        {
            return pairs;
        }

        Dictionary<string, int> users = Enumerable.Range(0, network.Gains.UserCount).ToDictionary(network.IdOfUser, StringComparer.Ordinal);
        Dictionary<string, int> cells = Enumerable.Range(0, network.Cells.Length).ToDictionary(cell => network.Cells[cell].Id, StringComparer.Ordinal);
        List<Assignment> found = [];
        foreach (var (pair, (userId, cellId)) in pairs.Zip(ids))
        {
            if (users.TryGetValue(userId, out int user) && cells.TryGetValue(cellId, out int cell))
            {
                found.Add(pair with { User = user, Cell = cell });
            }
        }

        return [.. found];
    }

    private bool AreInPlace(Network network)
    {
        for (int at = 0; at < pairs.Length; at++)
        {
            var (user, cell) = pairs[at];
            if (user >= network.Gains.UserCount || cell >= network.Cells.Length || ids[at] != (network.IdOfUser(user), network.Cells[cell].Id))
            {
                return false;
            }
        }

        return true;
    }
}
