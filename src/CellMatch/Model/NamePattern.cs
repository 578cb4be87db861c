using System.Globalization;
using System.IO.Enumeration;

namespace CellMatch;

/// <summary>What a user types to pick names: a name, a pattern with * and ?, a range such as 2-9, a place such as #3, or several with commas.</summary>
internal static class NamePattern
{
    /// <summary>Splits lists at their commas, except where one is a name as it stands.</summary>
    public static IEnumerable<string> Parts(IReadOnlyList<string> names, IEnumerable<string> patterns) =>
        patterns.SelectMany(pattern => names.Contains(pattern) ? [pattern] : pattern.Split(',', StringSplitOptions.TrimEntries));

    /// <summary>The indices of the names that one part picks.</summary>
    public static List<int> Match(IReadOnlyList<string> names, string part)
    {
        if (Where(index => names[index] == part) is { Count: > 0 } exact)
        {
            return exact;
        }

        if (part is ['#', .. string digits] && Whole(digits) is int place && place >= 1 && place <= names.Count)
        {
            return [place - 1];
        }

        List<int> alike = Where(index => FileSystemName.MatchesSimpleExpression(part, names[index]));
        string[] ends = part.Split('-');
        if (alike.Count > 0 || ends.Length > 2 || Whole(ends[0]) is not int first || Whole(ends[^1]) is not int last)
        {
            return alike;
        }

        // Where names are numbers, a number means the name: a cell that is absent must not become the one at that place.
        bool numbered = names.Any(name => Whole(name) is not null);
        return Where(index => (numbered ? Whole(names[index]) : index + 1) is int number && number >= first && number <= last);

        List<int> Where(Func<int, bool> picks) => [.. Enumerable.Range(0, names.Count).Where(picks)];
    }

    private static int? Whole(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
