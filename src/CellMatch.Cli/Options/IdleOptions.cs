using System.CommandLine;
using System.CommandLine.Parsing;
using CellMatch.Formats;
using CellMatch.Formats.Text;

namespace CellMatch.Cli.Options;

/// <summary>Refuses options that would change nothing in a command's output.</summary>
internal static class IdleOptions
{
    private const string SharedPower = "--power-dbm", OwnPower = "--cell-power-dbm", Offset = "--cell-offset-db";

    /// <summary>Half the power, for an offer where the change that was meant cannot be told.</summary>
    private const double ExampleOffsetDb = -3;

    public static bool IsGiven(this ParseResult parsed, string option) => Given(parsed, option) is not null;

    /// <summary>What was typed for an option that the command may not have.</summary>
    public static IEnumerable<string> WordsOf(this ParseResult parsed, string option) => Given(parsed, option)?.Tokens.Select(token => token.Value) ?? [];

    /// <summary>Throws if the option is given.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="option">The option.</param>
    /// <param name="reason">Why it has no effect, in lower case, and then the remedy.</param>
    public static void Refuse(this ParseResult parsed, string option, string reason)
    {
        if (parsed.IsGiven(option))
        {
            throw NetworkUse.Refusal(option, reason);
        }
    }

    public static UsageException AllWithJson() => NetworkUse.Refusal("--all", "it is for the summary, and --json lists everything. Leave it out.");

    /// <summary>Throws at an option that sets a property of cells or users which the run does not use.</summary>
    public static void RefuseUnused(this ParseResult parsed, NetworkUse use)
    {
        use.RefuseIdleOptions(parsed.IsGiven);
        if (use.IdlePower(parsed.IsGiven, parsed.GetValue<ValueUnit?>("--unit")) is { } refusal)
        {
            throw new UsageException(refusal.Message) { Offers = PowerOffers(parsed) };
        }
    }

    private static OptionResult? Given(ParseResult parsed, string option) =>
        parsed.CommandResult.Children.OfType<OptionResult>().FirstOrDefault(result => result.Option.Name == option && !result.Implicit);

    private static Offer[] PowerOffers(ParseResult parsed)
    {
        OptionChange[] without = [OptionChange.Remove(SharedPower), OptionChange.Remove(OwnPower)];
        Offer asMeasured = new("The levels as they were measured", without);
        if (Given(parsed, OwnPower) is not { } own)
        {
            return [asMeasured, Turned([("*", ExampleOffsetDb)], isExample: true)];
        }

        // The change is known only if the power during the measurement is. A negative number was probably meant as the change itself.
        double? before = parsed.IsGiven("--cell-table") ? null : parsed.GetValue<double?>(SharedPower);
        (string Ids, double Db)[] changes =
        [
            .. own.Tokens.Select(token => RoleOptions.Split(token.Value, OptionValues.Level))
                .Select(power => (power.Ids, (power.Value - before) ?? (power.Value < 0 ? power.Value : ExampleOffsetDb))),
        ];
        return [Turned(changes, isExample: before is null), asMeasured];

        Offer Turned((string Ids, double Db)[] changes, bool isExample) => new(
            string.Join(", ", changes.Select(change => $"{Names.Quote(change.Ids)} turned {(change.Db > 0 ? "up" : "down")} by {NumberText.Brief(Math.Abs(change.Db))} dB"))
                + (isExample ? " (an example: give the new power less that of the measurement)" : ""),
            [.. without, .. changes.Select(change => OptionChange.Add(Offset, $"{change.Ids}={NumberText.Exact(Math.Round(change.Db, 10))}"))]);
    }
}
