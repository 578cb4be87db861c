using System.Globalization;

namespace CellMatch;

/// <summary>
/// Spells an option in a message as its reader must type it: <c>--unit dbm</c> for the tool, and <c>unit="dbm"</c> for Python.
/// Every message that Python can reach names its options through here.
/// </summary>
internal static class OptionText
{
    /// <summary>Only the entry point of the Python package's library sets it, and that library has a runtime of its own.</summary>
    public static bool IsPython { get; set; }

    /// <summary>The number of the first axis of an array, and of the first network of a batch.</summary>
    public static int First => IsPython ? 0 : 1;

    /// <summary>Python's name for an option: <c>noise_dbm</c> for <c>--noise-dbm</c>. It reserves the word <c>from</c>.</summary>
    public static string Keyword(string option) => option == "--from" ? "from_" : option[2..].Replace('-', '_');

    /// <summary>Spells each option that stands between backticks, such as `noise-dbm`. The text must be all ours, and quote no file or id.</summary>
    public static string In(string text) => string.Concat(text.Split('`').Select((part, at) => at % 2 == 0 ? part : Name("--" + part)));

    public static string Name(string option) => IsPython ? Keyword(option) : option;

    /// <summary>An option that takes no value, switched on.</summary>
    public static string Flag(string option) => IsPython ? Keyword(option) + "=True" : option;

    /// <summary>An option with a value that no shell would split.</summary>
    public static string Setting(string option, string value) => Name(option) + (IsPython ? "=" : " ") + Value(value);

    public static string Value(string value) =>
        !IsPython || (double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)) ? value : $"\"{value}\"";
}
