using System.Buffers;
using CellMatch.Formats.Readings;

namespace CellMatch.Formats.Networks;

/// <summary>
/// Finds one id spelt in two ways. "11" and "11.0" are surely one, and so is an address in two letter cases; "lab" and "Lab" may be.
/// "007" and "7" are two, and so are "1.1" and "1.10".
/// </summary>
internal sealed class Spellings
{
    private const int AddressLength = 17;

    private static readonly SearchValues<char> AddressLetters = SearchValues.Create("0123456789abcdefABCDEF:-");

    private readonly List<string> distinct = [];

    /// <param name="ids">Ids that all differ as text.</param>
    public Spellings(IReadOnlyList<string> ids)
    {
        Ids = ids;
        if (ids.All(id => Usual(id) == id))
        {
            return;
        }

        Dictionary<string, int> numbers = [];
        var merged = new int[ids.Count];
        foreach (var (at, id) in ids.Index())
        {
            string usual = Usual(id);
            if (numbers.TryAdd(usual, distinct.Count))
            {
                distinct.Add(id);
            }

            merged[at] = numbers[usual];
            Example ??= distinct[merged[at]] == id ? null : $"{Names.Quote(distinct[merged[at]])} and {Names.Quote(id)}";
        }

        Ids = distinct;
        Numbers = Example is null ? null : merged;
    }

    /// <summary>The ids that are surely different, each in its first spelling.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>Each given id's place in <see cref="Ids"/>; null if all keep theirs.</summary>
    public int[]? Numbers { get; }

    /// <summary>Two spellings of one id; null if there are none.</summary>
    public string? Example { get; }

    /// <summary>Whether a text is a MAC address.</summary>
    public static bool IsAddress(string text) =>
        text is { Length: AddressLength } and [_, _, ':' or '-', ..] && !text.AsSpan().ContainsAnyExcept(AddressLetters);

    /// <summary>Finds an id that is spelt in another letter case or with stray spaces, unless two are that alike. It gives null for any other.</summary>
    public static Func<string, string?> Finder(IEnumerable<string> ids)
    {
        ILookup<string, string> alike = ids.ToLookup(id => id.Trim(), StringComparer.OrdinalIgnoreCase);
        return id => alike[id.Trim()].Count() == 1 ? alike[id.Trim()].First() : alike[id.Trim()].FirstOrDefault(other => other == id);
    }

    /// <summary>The doubt about ids that must all differ, as those of a wide table.</summary>
    public Doubt? OfTwo(string noun) => Example is null ? OfCase(noun) : Apart(Example, noun);

    /// <summary>The doubt about ids that differ only in their letter case. Of a million, which a program made, it would cost more than it finds.</summary>
    public Doubt? OfCase(string noun)
    {
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        return Ids.Count <= Limits.Cells && Ids.Any(id => id.AsSpan().ContainsAnyExceptInRange('0', '9'))
            && Ids.FirstOrDefault(id => !seen.Add(id)) is string second && seen.TryGetValue(second, out string? first)
            ? Apart($"{Names.Quote(first)} and {Names.Quote(second)}", noun) : null;
    }

    private static Doubt Apart(string example, string noun) =>
        new($"{example} may be one {noun}.", "If so, spell them alike.") { Literal = $"with them as two {noun}s" };

    private static string Usual(string id)
    {
        if (id.Contains('|', StringComparison.Ordinal))
        {
            return id.Contains(".0", StringComparison.Ordinal) || id.Length > AddressLength ? string.Join('|', id.Split('|').Select(Usual)) : id;
        }

        if (IsAddress(id))
        {
            return id.ToLowerInvariant().Replace('-', ':');
        }

        // A data frame writes a column of whole numbers with ".0" as soon as it has a gap.
        bool isWhole = id.AsSpan().TrimEnd('0') is [_, .., '.'] head && id[^1] == '0' && !head[..^1].TrimStart('-').ContainsAnyExceptInRange('0', '9');
        return isWhole ? id[..id.IndexOf('.', StringComparison.Ordinal)] : id;
    }
}
