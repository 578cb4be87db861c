using CellMatch.Declarations;
using CellMatch.Formats.Text;
using CellMatch.Radio;

namespace CellMatch.Formats;

/// <summary>The rules from the text of options, for the command line and for Python's keywords alike.</summary>
internal static class RuleValues
{
    public static string[] Keywords => field ??= [.. RuleKeys.All.Select(rule => rule.Name)];

    /// <summary>The value of a rule that is a number or a choice.</summary>
    /// <exception cref="UsageException">It is none. The caller adds the option's name.</exception>
    public static double Parse(RuleKey rule, string text) => rule switch
    {
        { IsProbability: true } => NumberText.TryParse(text, out double value) && value is > 0 and < 1 ? value
            : throw new UsageException($"{Names.Quote(text)} is not a probability above 0 and below 1, such as 0.9."),
        { Key.Kind: KeyKind.Choice } => OptionValues.IndexOf(text, [.. rule.Key.Choices]),
        { Key.Kind: KeyKind.Integer } => OptionValues.Integer(text, (long)rule.Range.Min, (long)rule.Range.Max),
        _ => OptionValues.Number(text, rule.Range.Min, rule.Range.Max),
    };

    /// <summary>The rules from keywords. The function gets each one's name, whether it is a flag, and else how to parse it.</summary>
    public static Rules Read(Rules basis, Func<string, bool, Func<string, double>, double?> valueOf) =>
        Read(basis, rule => valueOf(rule.Name, rule.Key.Kind == KeyKind.Flag, text => Parse(rule, text)));

    /// <inheritdoc cref="RuleKeys.Read"/>
    /// <exception cref="UsageException">The rules are at odds.</exception>
    public static Rules Read(Rules basis, Func<RuleKey, double?> valueOf)
    {
        Rules rules = RuleKeys.Read(basis, rule => valueOf(rule) switch
        {
            not null when ReferenceEquals(rule, RuleKeys.SnrGap) && basis.Rate is not { IsShannon: true } =>
                throw new UsageException(
                    $"{OptionText.Name(rule.Key.Option)} is a part of Shannon's formula. Give {OptionText.Setting("--rate", "shannon")}, or leave it out."),
            var value => value,
        });
        if (valueOf(RuleKeys.Tolerance) is not null && !rules.HasContinuousPowers)
        {
            throw new UsageException(
                $"{OptionText.Name(RuleKeys.Tolerance.Key.Option)} is for {OptionText.Setting("--rate", "shannon")} with {OptionText.Name("--power-control")}. "
                + "Other problems are proved exactly, so leave it out.");
        }

        return rules.Contradiction is string contradiction ? throw new UsageException(contradiction) : rules;
    }
}
