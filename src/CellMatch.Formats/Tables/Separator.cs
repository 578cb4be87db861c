using CellMatch.Formats.Text;

namespace CellMatch.Formats.Tables;

/// <summary>Finds what separates the fields of a text table.</summary>
internal static class Separator
{
    private const string Candidates = ",\t;| ";
    private const int SampleLength = 1 << 14;

    /// <summary>
    /// The candidate that leaves the most text in whole numbers. Counting separators would not do: a file with semicolons
    /// and decimal commas has as many of each.
    /// </summary>
    public static char Detect(string head)
    {
        if (Declared(head.AsSpan(0, Math.Max(0, head.AsSpan().IndexOfAny('\r', '\n')))) is char declared)
        {
            return declared;
        }

        var (best, bestScore) = (Candidates[0], (0, 0));
        foreach (char candidate in Candidates)
        {
            (int, int) score = Score(head.AsSpan(0, Math.Min(head.Length, SampleLength)), candidate);
            if (score.CompareTo(bestScore) > 0)
            {
                (best, bestScore) = (candidate, score);
            }
        }

        return best;
    }

    /// <summary>The separator that a first line such as <c>sep=;</c> announces to Excel.</summary>
    public static char? Declared(ReadOnlySpan<char> line) =>
        line.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', char separator, ..] && Candidates.Contains(separator, StringComparison.Ordinal)
            ? separator : null;

    private static (int Digits, int Separators) Score(ReadOnlySpan<char> text, char separator)
    {
        var (digits, separators, start, quoted, lineIsSplit) = (0, 0, 0, false, false);
        for (int i = 0; i <= text.Length; i++)
        {
            char next = i < text.Length ? text[i] : '\n';
            quoted ^= next == '"';
            if (!quoted && (next == separator || next is '\n' or '\r'))
            {
                ReadOnlySpan<char> field = text[start..i].Trim().Trim('"');
                lineIsSplit |= next == separator;
                digits += lineIsSplit && NumberText.TryParse(field, decimalComma: true, out _) ? field.Length : 0;
                separators += next == separator ? 1 : 0;
                lineIsSplit &= next == separator;
                start = i + 1;
            }
        }

        // Spaces also stand inside names, so they separate only where no other candidate is at work on most lines.
        return separator != ' ' ? (digits, separators) : 4 * digits > text.Length - separators ? (digits, 0) : (0, 0);
    }
}
