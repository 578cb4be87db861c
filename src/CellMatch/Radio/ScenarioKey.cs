using System.Globalization;

namespace CellMatch.Radio;

/// <summary>What a key holds: a long, a double, a bool, or (choices, files and text) a string.</summary>
internal enum KeyKind
{
    Integer,
    Number,
    Flag,
    Choice,
    File,
    Text,
}

/// <summary>One row of <see cref="ScenarioKeys"/>.</summary>
internal sealed class ScenarioKey(string name, KeyKind kind, string label, string help)
{
    public string Name => name;

    /// <summary>The key on the command line: <c>radius_m</c> is <c>--radius-m</c>.</summary>
    public string Option => "--" + name.Replace('_', '-');

    /// <summary>The key as a message names it.</summary>
    public string Spelled => OptionText.Name(Option);

    public KeyKind Kind => kind;

    public string Label => label;

    public string Help => help;

    public string Unit { get; init; } = "";

    public string AxisLabel => Unit.Length == 0 ? Label : $"{Label} ({Unit})";

    /// <summary>Whether it names a file, or says how one is read.</summary>
    public bool ReadsFiles { get; init; }

    /// <summary>Whether a study's fingerprint leaves it out, because it changes a drop only through the lists that are read, and those are hashed.</summary>
    public bool IsUnhashed { get; init; }

    /// <summary>Whether its text is a list with semicolons, whose items the command line may give one by one.</summary>
    public bool IsList { get; init; }

    public (double Min, double Max) Range { get; init; }

    /// <summary>Asked late, because the registered layouts and models themselves refer to keys.</summary>
    public Func<IEnumerable<string>> ListChoices { private get; init; } = () => [];

    public IReadOnlyList<string> Choices => [.. ListChoices()];

    /// <summary>The value where neither the user, the preset, the layout nor the path-loss model sets one; null for none.</summary>
    public Func<Scenario, object?>? Default { get; init; }

    /// <summary>Why the key has no effect in a scenario, as a clause; null where it has one.</summary>
    public Func<Scenario, string?>? Idle { get; init; }

    /// <summary>The values that the key takes, as a phrase.</summary>
    public string Accepts => Kind switch
    {
        KeyKind.Integer => $"a whole number from {Format(Range.Min)} to {Format(Range.Max)}",
        KeyKind.Number => $"a number from {Format(Range.Min)} to {Format(Range.Max)}",
        KeyKind.Flag => "true or false",
        KeyKind.Choice => "one of " + string.Join(", ", Choices),
        KeyKind.Text => "text",
        _ => "the path of a file",
    };

    public static string Format(object value) => value switch
    {
        bool flag => flag ? "true" : "false",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>The key with a value, as a message shows it.</summary>
    public string Setting(string value) => OptionText.Setting(Option, value);

    /// <summary>The value in the key's own type. Text is parsed in the invariant culture.</summary>
    /// <exception cref="ScenarioException">It has another type or is out of range.</exception>
    public object Coerce(object value) => TryCoerce(value)
        ?? throw new ScenarioException(Name, $"'{Name}' must be {Accepts}, not '{Format(value)}'.");

    public override string ToString() => Name;

    private static double AsNumber(object value) => value switch
    {
        int or long or double => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        string text when double.TryParse(text.Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number) => number,
        _ => double.NaN,
    };

    private object? TryCoerce(object value) => (Kind, value) switch
    {
        (KeyKind.Integer, _) when AsNumber(value) is var number && double.IsInteger(number) && Holds(number) => (long)number,
        (KeyKind.Number, _) when AsNumber(value) is var number && Holds(number) => number,
        (KeyKind.Flag, bool) => value,
        (KeyKind.Flag, string text) when bool.TryParse(text, out bool flag) => flag,
        (KeyKind.Choice, string text) =>
            Choices.FirstOrDefault(choice => choice.Equals(text.Trim().Replace('_', '-'), StringComparison.OrdinalIgnoreCase)),
        (KeyKind.File or KeyKind.Text, string text) when !string.IsNullOrWhiteSpace(text) => text,
        (KeyKind.Text, long) => Format(value),
        _ => null,
    };

    private bool Holds(double number) => number >= Range.Min && number <= Range.Max;
}
