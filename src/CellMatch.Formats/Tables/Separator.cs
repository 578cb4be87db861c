using System.Text.RegularExpressions;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Tables;

/// <summary>Finds what separates the fields of a text table.</summary>
internal static partial class Separator
{
    private const string Candidates = ",\t;| ";
    private const int SampleLength = 1 << 14;

    // Two numbers, or a name and a level, with only spaces between them.
    [GeneratedRegex(@"(?:^|\t)-?[\d.]{1,32} +-?[\d.]{1,32}\s|\S +-\d\d", RegexOptions.Multiline)]
    private static partial Regex SpacedNumbers { get; }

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

        string sample = head[..Math.Min(head.Length, SampleLength)];
        var best = new Split(sample, Candidates[0]);
        List<Split> splits = [best];
        foreach (char candidate in Candidates[1..].Where(sample.Contains))
        {
            splits.Add(new Split(sample, candidate));
            best = splits[^1].Beats(best) ? splits[^1] : best;
        }

        // Tables that are aligned by hand mix tabs and spaces. An empty field would be lost among them.
        if (best is { Separator: '\t' } and not { IsEven: true, HasGaps: true } && SpacedNumbers.IsMatch(sample) && new Split(sample.Replace('\t', ' '), ' ').IsEven)
        {
            return ' ';
        }

        // Numbers also stand inside fields, as in "10.1, 20.2" or "Room 3". What splits every line alike is then the separator.
        // Commas do so by chance where they are decimal marks, and spaces wherever names have two words.
        bool trustsCommas = best.Separator == ' ' || HasHeaderWithout(sample, best.Separator);
        Split? even = splits.Find(split => split.IsEven && split.Separator != ' ' && (split.Separator != ',' || trustsCommas));
        return best.IsEven || even is null ? best.Separator : even.Separator;
    }

    /// <summary>The separator that a first line such as <c>sep=;</c> announces to Excel.</summary>
    public static char? Declared(ReadOnlySpan<char> line) =>
        line.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', char separator, ..] && Candidates.Contains(separator, StringComparison.Ordinal)
            ? separator : null;

    // Below "id,allowed_cells", the semicolon of "1,2;3" is part of a list. A title would have spaces.
    private static bool HasHeaderWithout(string sample, char separator) =>
        sample.Split(['\r', '\n'], 2)[0] is [char first, ..] line && char.IsLetter(first) && line.AsSpan().IndexOfAny(separator, ' ') < 0;

    /// <summary>What one candidate makes of the sample.</summary>
    private sealed class Split
    {
        private readonly HashSet<int> widths = [];
        private int digits, separators, lines, looseMarks;

        public Split(string sample, char separator)
        {
            Separator = separator;
            char[] text = [.. sample, '\n'];
            using var quotes = new StrayQuoteReader(TextReader.Null, separator);
            quotes.Hide(text);
            Measure(text, isCut: sample.Length == SampleLength);

            // Spaces also stand inside names and around other separators, so they count only where they leave little but numbers.
            if (separator == ' ')
            {
                bool separates = 4 * digits > sample.Length - separators && looseMarks < lines;
                digits = separates ? digits : 0;
                separators = 0;
            }
        }

        public char Separator { get; }

        /// <summary>Whether there are several lines, all with the same number of fields, and more than one.</summary>
        public bool IsEven => lines > 1 && widths.Count == 1 && !widths.Contains(1);

        public bool HasGaps { get; private set; }

        public bool Beats(Split other) => digits != other.digits ? digits > other.digits : separators > other.separators;

        private void Measure(ReadOnlySpan<char> text, bool isCut)
        {
            bool isQuoted = false;
            int start = 0, width = 0;
            for (int i = 0; i < text.Length; i++)
            {
                isQuoted ^= text[i] == '"';
                bool endsLine = text[i] is '\n' or '\r';
                if (isQuoted || !(endsLine || text[i] == Separator))
                {
                    continue;
                }

                ReadOnlySpan<char> field = text[start..i].Trim().Trim('"');
                bool isLineSplit = width > 0 || !endsLine;
                start = i + 1;
                width += !field.IsEmpty || (isLineSplit && Separator != ' ') ? 1 : 0;
                HasGaps |= field.IsEmpty && isLineSplit;
                separators += endsLine ? 0 : 1;
                digits += isLineSplit && NumberText.TryParse(field, decimalComma: true, out _) ? field.Length : 0;
                looseMarks += field is [',' or ';' or '|', ..] or [.., ',' or ';' or '|'] ? 1 : 0;
                if (endsLine && width > 0 && !(isCut && start == text.Length))
                {
                    lines++;
                    widths.Add(width);
                    width = 0;
                }
            }
        }
    }
}
