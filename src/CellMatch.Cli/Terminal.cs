using static CellMatch.Formats.Text.ShellText;

namespace CellMatch.Cli;

/// <summary>Users' text on a terminal: it stays text, whatever it holds.</summary>
internal static class Terminal
{
    /// <summary>Spells out line breaks, escape sequences' control characters and the marks that reverse the writing direction.</summary>
    public static string Safe(string text) => text.Any(IsControl) ? string.Concat(text.Select(letter => IsControl(letter) ? Spelled(letter) : letter.ToString())) : text;

    /// <summary>Writes one <see cref="Safe"/> line on standard error.</summary>
    public static void Note(string message) => Console.Error.WriteLine(Safe(message));
}
