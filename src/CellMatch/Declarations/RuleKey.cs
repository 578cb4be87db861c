using System.Globalization;
using CellMatch.Radio;

namespace CellMatch.Declarations;

/// <summary>One row of <see cref="RuleKeys"/>. A rule's value is a number: a flag is 0 or 1, a choice is its place, and NaN is none.</summary>
/// <param name="Key">Its name, kind, help and range.</param>
/// <param name="Get">Its value in some rules.</param>
/// <param name="Set">Those rules with another value.</param>
/// <param name="Phrase">Rules that set it, in words that follow "with".</param>
internal sealed record RuleKey(ScenarioKey Key, Func<Rules, double> Get, Func<Rules, double, Rules> Set, Func<Rules, string?> Phrase)
{
    private readonly double usual = Get(Rules.Default);

    public string Name => Key.Name;

    /// <summary>What stands for the value in the help of its option.</summary>
    public string ValueName { get => field ?? (Key.Kind == KeyKind.Choice ? string.Join('|', Key.Choices) : "N"); init; }

    /// <summary>Whether the value may be any above 0 and below 1. The key's own range then holds for studies alone.</summary>
    public bool IsProbability { get; init; }

    /// <summary>The least and the greatest value of a rule that is a number.</summary>
    public (double Min, double Max) Range => IsProbability ? (double.Epsilon, Math.BitDecrement(1.0)) : Key.Range;

    /// <summary>The number for a value of its key in a study; null for none.</summary>
    public double? NumberOf(object? value) => value switch
    {
        null or RuleKeys.None => null,
        string choice => Key.Choices.ToList().IndexOf(choice),
        _ => Convert.ToDouble(value, CultureInfo.InvariantCulture),
    };

    /// <summary>Whether these rules differ in it from the default.</summary>
    public bool IsSet(Rules rules) => !Get(rules).Equals(usual);
}
