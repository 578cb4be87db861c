using System.Globalization;
using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Results;

namespace CellMatch.Native.Input;

/// <summary>The users and cells that stored results name, as networks without gains.</summary>
internal static class StoredMembers
{
    /// <summary>A text file does not record their order, so it is that of their ids.</summary>
    public static Network[] Of(StoredResult[] results)
    {
        string[] users = InOrder(results.SelectMany(result => result.Links.Select(link => link.User).Concat(Ids(result, isCell: false))));
        string[] cells = InOrder(results.SelectMany(result => result.Links.Select(link => link.Cell).Concat(Ids(result, isCell: true))));
        bool areNumbers = Numbers(users) is [0 or 1, ..] && Numbers(cells) is not null;
        int first = users is ["0", ..] || cells is ["0", ..] ? 0 : 1;
        (users, cells) = areNumbers ? (Counted(users, first), Counted(cells, first)) : (users, cells);
        return Array.ConvertAll(results, result => Bare(users, cells, result.ProtectedCells));
    }

    /// <summary>A file of arrays has an index beside each id. A cell that it does not mention gets its place as an id, such as "#3".</summary>
    public static Network[] OfArrays(string path, StoredResult[] results)
    {
        var file = new ResultVariables(path);
        int first = (int)file.Numbers("index_base", 1)[0];
        var users = Array.ConvertAll(results, _ => new SortedDictionary<int, string>());
        var cells = Array.ConvertAll(results, _ => new SortedDictionary<int, string>());
        var guarded = Array.ConvertAll(results, _ => new Dictionary<string, string>());
        string ending = CommonFields.NetworkIndex.Key;

        // A bottleneck's members are in other lists too, and its cells have an index of networks of their own.
        foreach (string name in file.All.Select(array => array.Name)
            .Where(name => name.EndsWith(ending, StringComparison.Ordinal) && !name.StartsWith("bottleneck", StringComparison.Ordinal)))
        {
            string prefix = name[..^ending.Length];
            int[] networks = Array.ConvertAll(file.Integers(name, null, first, first + results.Length - 1), number => number - first);
            string[] ofUsers = Collect(users, networks, prefix + "user", Limits.Users), ofCells = Collect(cells, networks, prefix + "cell", Limits.Cells);
            foreach (var (network, user, cell) in prefix == "protected_" ? networks.Zip(ofUsers, ofCells) : [])
            {
                guarded[network][user] = cell;
            }
        }

        return [.. results.Select((_, index) => Bare(Filled(users[index]), Filled(cells[index]), guarded[index]))];

        string[] Collect(SortedDictionary<int, string>[] known, int[] networks, string member, int limit)
        {
            string[] ids = file.Has(member + "_index") ? file.Words(member + "_id", networks.Length) ?? [] : [];
            foreach (var (network, index, id) in networks.Zip(ids is [] ? [] : file.Integers(member + "_index", ids.Length, first, Limits.Written(limit)), ids))
            {
                known[network][index - first] = id;
            }

            return ids;
        }
    }

    public static Network Bare(string[] users, string[] cells, IReadOnlyDictionary<string, string> guarded)
    {
        HashSet<string> alwaysOn = [.. guarded.Values];
        return new Network(
            cells.Select(id => new Cell(id, Power.FromDbm(0)) { AlwaysOn = alwaysOn.Contains(id) }),
            users.Select(id => new User(id) { ServedBy = guarded.GetValueOrDefault(id) }),
            GainMatrix.FromEntries(users.Length, cells.Length, []), Power.FromDbm(0), Ratio.FromDb(0));
    }

    /// <summary>With closing digits compared as numbers, so that c2 comes before c10.</summary>
    private static string[] InOrder(IEnumerable<string> ids) =>
    [
        .. ids.Where(id => id.Length > 0).Distinct().OrderBy(id => id.TrimEnd([.. "0123456789"]), StringComparer.Ordinal)
            .ThenBy(id => id.Length).ThenBy(id => id, StringComparer.Ordinal),
    ];

    private static IEnumerable<string> Ids(StoredResult result, bool isCell) => result.Claims.Where(claim => claim.Field.Subject == Subject.Cell == isCell)
        .Select(claim => claim.Id).OfType<string>().Concat(isCell ? result.ProtectedCells.Values.Concat(result.Plan.Listed) : result.ProtectedCells.Keys);

    private static int[]? Numbers(string[] ids)
    {
        int[] numbers = Array.ConvertAll(ids, id => int.TryParse(id, CultureInfo.InvariantCulture, out int number) && Selection.Number(number) == id ? number : -1);
        return Array.TrueForAll(numbers, number => number is >= 0 and <= Limits.Users) ? numbers : null;
    }

    // Ids that only count rows and columns tell each member's place, also where the file does not mention all.
    private static string[] Counted(string[] ids, int first) =>
        [.. Enumerable.Range(first, Numbers(ids)!.DefaultIfEmpty(first - 1).Max() + 1 - first).Select(number => Selection.Number(number))];

    private static string[] Filled(SortedDictionary<int, string> known)
    {
        bool areCounted = known.All(member => member.Value == Selection.Number(member.Key + 1));
        int count = known.Keys.DefaultIfEmpty(-1).Max() + 1;
        return [.. Enumerable.Range(0, count).Select(at => known.GetValueOrDefault(at) ?? (areCounted ? "" : "#") + Selection.Number(at + 1))];
    }
}
