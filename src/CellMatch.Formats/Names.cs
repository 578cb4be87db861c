namespace CellMatch.Formats;

/// <summary>Names in messages: quoting, listing, and guessing what a mistyped one meant.</summary>
internal static class Names
{
    private const int LongestShown = 60;

    /// <summary>The valid name closest to a mistyped one, ignoring case; null if there is none to choose from.</summary>
    public static string? Nearest(string given, IEnumerable<string> valid) => valid.MinBy(name => Score(given, name));

    /// <summary>The nearest valid name if it is only a slip or two away; otherwise null.</summary>
    public static string? Close(string given, IEnumerable<string> valid) =>
        Nearest(given, valid) is string nearest && given.Length > 1 && Score(given, nearest) <= Math.Max(1, given.Length / 4) ? nearest : null;

    /// <summary>"Did you mean 'x'?" where a valid name is close, and otherwise the valid names.</summary>
    public static string Suggest(string given, IEnumerable<string> valid)
    {
        IReadOnlyCollection<string> names = valid as IReadOnlyCollection<string> ?? [.. valid];
        return names.Count == 0 ? "There is none to choose from." : Close(given, names) is string close ? $"Did you mean {Quote(close)}?"
            : $"Use one of {List(names)}.";
    }

    /// <summary>A user's text in quotes, cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text) => text.Length <= LongestShown ? $"'{text}'" : $"'{text[..LongestShown]}...'";

    /// <summary>The first few names in quotes, and how many more there are.</summary>
    public static string List(IReadOnlyCollection<string> names, int most = 12) =>
        string.Join(", ", names.Take(most).Select(name => Quote(name))) + (names.Count > most ? $" and {names.Count - most} more" : "");

    /// <summary>A count with its noun, such as "1 user" or "1200 users".</summary>
    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    // A name that only lacks its ending, such as "noise" for "noise_dbm", is as close as one slip.
    private static int Score(string given, string name)
    {
        int distance = Distance(Folded(given), Folded(name));
        return given.Length >= 3 && name.StartsWith(given, StringComparison.OrdinalIgnoreCase) ? Math.Min(1, distance) : distance;
    }

    private static string Folded(string name) => name[..Math.Min(name.Length, LongestShown)].ToUpperInvariant();

    /// <summary>Insertions, deletions, replacements and swaps of neighbours.</summary>
    private static int Distance(string from, string to)
    {
        var cost = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[from.Length, to.Length];
    }
}
