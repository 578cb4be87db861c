using CellMatch.Formats.Text;

namespace CellMatch.Formats;

/// <summary>One change to the user's options.</summary>
/// <param name="Option">The option, such as "--unit".</param>
/// <param name="Words">What is added to the command.</param>
internal sealed record OptionChange(string Option, IReadOnlyList<string> Words)
{
    public static OptionChange Literal { get; } = Flag("--literal");

    /// <summary>Only Python has it. The tool knows from its command.</summary>
    public static OptionChange ForPlan { get; } = Flag("--for-plan");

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

    /// <summary>Whether this leaves nothing of an earlier change: it replaces the option, or gives the same NAME=VALUE another value.</summary>
    public bool Overrides(OptionChange earlier) => Option == earlier.Option
        && (Replaces || (Words[^1].Split('=') is [string name, _, ..] && earlier.Words is [.., string value]
            && value.StartsWith(name + "=", StringComparison.Ordinal)));

    public static OptionChange Remove(string option) => new(option, []);

    /// <summary>Makes the network file the value of an option, such as --sites-file.</summary>
    public static OptionChange MoveFileTo(string option, string path) => new(option, [option, path]) { TakesFile = true };

    public override string ToString() => Words.Count == 0 ? $"(without {Option})" : ShellText.Join(Words);
}
