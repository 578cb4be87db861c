using System.Buffers;
using System.Globalization;
using System.Text;

namespace CellMatch.Formats.Text;

/// <summary>Words as they must be typed for a shell to pass them on unchanged.</summary>
internal static class ShellText
{
    private static readonly SearchValues<char> Plain = SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:");

    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    /// <summary>Whether a character would break a line, start an escape sequence or reverse the writing direction on a terminal.</summary>
    public static bool IsControl(char letter) =>
        char.IsControl(letter) || letter is '\u061C' or '\u200E' or '\u200F' or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    /// <summary>The character as JSON and C# escape it, such as \u202e.</summary>
    public static string Spelled(char letter) => string.Create(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}");

    private static string Quote(string word)
    {
        // PowerShell makes a list of a word with commas.
        bool splits = OperatingSystem.IsWindows() && word.Contains(',');
        if (word.Length > 0 && word[0] != '=' && !word.AsSpan().ContainsAnyExcept(Plain) && !splits)
        {
            return word;
        }

        if (OperatingSystem.IsWindows())
        {
            return $"\"{word.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        }

        return word.Any(IsControl) ? $"$'{string.Concat(word.Select(Escaped))}'" : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    private static string Escaped(char letter) => IsControl(letter) || letter is '\'' or '\\'
        ? string.Concat(Encoding.UTF8.GetBytes([letter]).Select(part => @"\x" + part.ToString("x2", CultureInfo.InvariantCulture)))
        : letter.ToString();
}
