using System.CommandLine;
using CellMatch.Declarations;
using CellMatch.Formats;
using CellMatch.Radio;

namespace CellMatch.Cli.Options;

/// <summary>An option for each of the <see cref="RuleKeys"/>.</summary>
internal sealed class RuleOptions
{
    /// <summary>A batch asks for the rules again for each result, and its table is read once.</summary>
    private RateModel? given;

    public RuleOptions(Command command) => command.AddAll([.. RuleKeys.All.Select(OptionOf)]);

    /// <summary>The value of <c>--rate</c>, which may be the path of a file; null if it is not given.</summary>
    public static string? RateOf(ParseResult parsed) => parsed.GetResult(RuleKeys.Rate.Key.Option) is { Tokens: [.., var token] } ? token.Value : null;

    /// <summary>The rules that were given, and for the rest those of <paramref name="basis"/>.</summary>
    public Rules Read(ParseResult parsed, Rules? basis = null)
    {
        basis ??= Rules.Default;
        if (RateOf(parsed) is string text)
        {
            given ??= OptionValues.Rate(text);

            // Naming Shannon's formula again keeps the gap that it had.
            basis = given.IsShannon && basis.Rate is { IsShannon: true } ? basis : basis with { Rate = given };
        }

        return RuleValues.Read(
            basis, rule => rule.Key.Kind != KeyKind.Flag ? parsed.GetValue<double?>(rule.Key.Option) : parsed.GetValue<bool>(rule.Key.Option) ? 1 : null);
    }

    private static Option OptionOf(RuleKey rule) => rule.Key.Kind switch
    {
        KeyKind.Flag => new Option<bool>(rule.Key.Option) { Description = rule.Key.Help },
        KeyKind.Text => CommonOptions.Parsed(rule.Key.Option, rule.ValueName, rule.Key.Help, text => text),
        _ => CommonOptions.Parsed<double?>(rule.Key.Option, rule.ValueName, rule.Key.Help, text => RuleValues.Parse(rule, text)),
    };
}
