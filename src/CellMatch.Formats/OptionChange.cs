using CellMatch.Formats.Text;

namespace CellMatch.Formats;

/// <summary>One change to a command line.</summary>
/// <param name="Option">The option, such as "--unit".</param>
/// <param name="Words">What is added to the command.</param>
internal sealed record OptionChange(string Option, IReadOnlyList<string> Words)
{
    /// <summary>Whether messages spell options as Python's keywords. The Python package's library sets it once, as it loads.</summary>
    public static bool AreKeywords { get; set; }

    public static OptionChange Literal { get; } = Flag("--literal");

    /// <summary>Whether the user's own uses of the option go.</summary>
    public bool Replaces { get; private init; } = true;

    /// <summary>Whether the command's first argument goes, which is its network file.</summary>
    public bool TakesFile { get; private init; }

    /// <summary>The values that the option is given.</summary>
    public IReadOnlyList<string> Values => [.. Words.Where((_, at) => at % 2 == 1)];

    /// <summary>Gives the option, once for each value, in place of what the user gave for it.</summary>
    public static OptionChange Set(string option, params IEnumerable<string> values) =>
        new(option, [.. values.SelectMany(value => new[] { option, value })]);

    /// <summary>Gives an option that may be repeated once more.</summary>
    public static OptionChange Add(string option, string value) => new(option, [option, value]) { Replaces = false };

    /// <summary>Gives an option that takes no value.</summary>
    public static OptionChange Flag(string option) => new(option, [option]);

    public static OptionChange Remove(string option) => new(option, []);

    /// <summary>Makes the network file the value of an option, such as --sites-file.</summary>
    public static OptionChange MoveFileTo(string option, string path) => new(option, [option, path]) { TakesFile = true };

    /// <summary>An option's name in a message.</summary>
    public static string Name(string option) => AreKeywords ? option[2..].Replace('-', '_') : option;

    /// <summary>As the user would write it.</summary>
    public override string ToString() => Words.Count == 0 ? $"(without {Name(Option)})" : !AreKeywords ? ShellText.Join(Words) : Name(Option) + Values switch
    {
        [] => "=True",
        [string value] => "=" + PythonLiteral(value),
        var values => $"=[{string.Join(", ", values.Select(PythonLiteral))}]",
    };

    private static string PythonLiteral(string value) => NumberText.TryParse(value, out _) ? value : $"\"{value}\"";
}
