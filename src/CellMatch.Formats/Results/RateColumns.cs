using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Results;

/// <summary>The last columns of a table of links, which it has only under rates or a pairing.</summary>
/// <param name="first">The rules of the table's first result.</param>
internal sealed class RateColumns(Rules first)
{
    private readonly bool areNeeded = AreNeededBy(first);

    public string[] Header => areNeeded ? ["rate", RuleWords.RateKey, RuleWords.PairingKey, RuleWords.StepsKey] : [];

    /// <summary>Makes the fields of one result's rows from their links. A row without a link has no rate.</summary>
    /// <exception cref="ArgumentException">The table has no columns to state these rules in.</exception>
    public Func<LinkReport?, string[]> FieldsUnder(Rules rules)
    {
        if (!areNeeded && AreNeededBy(rules))
        {
            throw new ArgumentException("A table that starts without rates or a pairing cannot take results with them. Put one of those first, or write two files.");
        }

        string model = rules.Rate is null ? "" : RuleWords.Of(rules.Rate);
        string steps = RuleWords.StepsOf(rules.Rate) is string text ? Csv.Field(text) : "";
        return link => areNeeded ? [Csv.Field(link?.Rate), model, RuleWords.Of(rules.Pairing), steps] : [];
    }

    private static bool AreNeededBy(Rules rules) => rules.Rate is not null || rules.Pairing != Pairing.Free;
}
