using System.Globalization;

namespace CellMatch.Formats.Networks;

/// <summary>Picks columns, users or cells by a <see cref="NamePattern"/>.</summary>
internal static class Selection
{
    /// <summary>The indices picked, in the order asked for. Each part must pick something.</summary>
    /// <param name="names">The names to pick from.</param>
    /// <param name="patterns">What was typed.</param>
    /// <param name="path">The file, for the error.</param>
    /// <param name="noun">What the names are of, such as "column".</param>
    public static List<int> Pick(IReadOnlyList<string> names, IEnumerable<string> patterns, string path, string noun)
    {
        List<int> picked = [];
        foreach (string part in NamePattern.Parts(names, patterns))
        {
            List<int> found = NamePattern.Match(names, part);
            if (found.Count == 0)
            {
                throw new InputException(path, null, $"It has no {noun} {Names.Quote(part)}.", Names.Suggest(part, names));
            }

            picked.AddRange(found);
        }

        return picked.Count > 1 ? [.. picked.Distinct()] : picked;
    }

    /// <summary>The names of things that have none: their numbers from 1.</summary>
    public static string[] Numbers(int count) => [.. Enumerable.Range(1, count).Select(number => Number(number))];

    public static string Number(long number) => number.ToString(CultureInfo.InvariantCulture);
}
