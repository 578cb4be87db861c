namespace CellMatch.Formats.Results;

/// <summary>An answer that gives users and cells by their places in the network, so that only the network can name them.</summary>
/// <param name="numbering">Of its file.</param>
/// <param name="servingCell">Each user's cell from 0, or <see cref="CellNumbering.NoCell"/>; null if only links are listed.</param>
/// <param name="links">The links, with everything counted from 0; null if there is only <paramref name="servingCell"/>.</param>
internal sealed class NumberedAnswer(CellNumbering numbering, int[]? servingCell, IReadOnlyList<Assignment>? links = null)
{
    /// <summary>The links by name. One that the network has no user or cell for is left out, and noted.</summary>
    /// <exception cref="InputException">The array is not as long as the network has users.</exception>
    public List<StoredLink> LinksIn(Network network, List<string> violations)
    {
        List<Assignment>? served = servingCell is null ? null : Served(network, servingCell);
        if (served is not null && links is not null && !served.ToHashSet().SetEquals(links.Select(link => new Assignment(link.User, link.Cell))))
        {
            violations.Add($"{CellNumbering.Variable} does not agree with user_index and cell_index. To verify it alone, save it in a file of its own.");
        }

        List<StoredLink> named = [];
        foreach (Assignment link in links ?? served!)
        {
            if (link.User >= network.Users.Length)
            {
                violations.Add(NoSuch("user", link.User, network.Users.Length));
            }
            else if (link.Cell >= network.Cells.Length)
            {
                violations.Add(NoSuch("cell", link.Cell, network.Cells.Length));
            }
            else
            {
                named.Add(new StoredLink(network.Users[link.User].Id, network.Cells[link.Cell].Id, link.Power, link.Channel + 1));
            }
        }

        return named;
    }

    // A protected user may have its own cell there, as in our files, or none.
    private List<Assignment> Served(Network network, int[] cells)
    {
        if (cells.Length != network.Users.Length)
        {
            throw new InputException(
                numbering.Path, CellNumbering.Variable,
                $"It has {Names.Count(cells.Length, "value")} for a network of {Names.Count(network.Users.Length, "user")}.",
                "Give one for each user in the network's order, protected users included.");
        }

        return [.. cells.Index().Where(user => user.Item != CellNumbering.NoCell && user.Item != network.ServingCell[user.Index])
            .Select(user => new Assignment(user.Index, user.Item))];
    }

    private string NoSuch(string noun, int index, int count) =>
        $"There is no {noun} {index + (long)numbering.First}: the network has {Names.Count(count, noun)}, counted from {numbering.First}.";
}
