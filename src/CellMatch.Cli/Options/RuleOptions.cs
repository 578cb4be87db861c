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

    /// <param name="command">The command.</param>
    /// <param name="listsChannels">Whether <c>--channels</c> may also list their numbers, as for a plan.</param>
    public RuleOptions(Command command, bool listsChannels = false) =>
        command.AddAll([.. RuleKeys.All.Select(rule => listsChannels && ReferenceEquals(rule, RuleKeys.Channels) ? ListOption(rule) : OptionOf(rule))]);

    /// <summary>The numbers that <c>--channels</c> lists; null if it is not given, or is their count.</summary>
    public static int[]? ChannelList(ParseResult parsed) =>
        parsed.GetResult(RuleKeys.Channels.Key.Option) is { Tokens: [.., var token] } && PlanValues.IsList(token.Value) ? PlanValues.ChannelList(token.Value) : null;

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

    private static Option<double?> ListOption(RuleKey rule) => CommonOptions.Parsed<double?>(
        rule.Key.Option,
        "N|A,B",
        "The number of channels; or for a plan their numbers, such as 1,6,11 or 36, with its comma. Default: 1, or those in use today.",
        text => PlanValues.IsList(text) ? PlanValues.ChannelList(text).Length : RuleValues.Parse(rule, text));

    private static Option OptionOf(RuleKey rule) => rule.Key.Kind switch
    {
        KeyKind.Flag => new Option<bool>(rule.Key.Option) { Description = rule.Key.Help },
        KeyKind.Text => CommonOptions.Parsed(rule.Key.Option, rule.ValueName, rule.Key.Help, text => text),
        _ => CommonOptions.Parsed<double?>(rule.Key.Option, rule.ValueName, rule.Key.Help, text => RuleValues.Parse(rule, text)),
    };
}
