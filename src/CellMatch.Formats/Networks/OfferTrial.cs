using System.Globalization;

namespace CellMatch.Formats.Networks;

/// <summary>
/// Tries what a refusal offers before the user sees it. An offer that runs into another refusal takes on that one's first offer, and one that
/// leads nowhere is dropped. The rest say what they read. One that makes the file a list of sites has been tried as that.
/// </summary>
/// <param name="options">The user's options.</param>
/// <param name="read">Reads the file again with other options.</param>
internal sealed class OfferTrial(ReadOptions options, Func<ReadOptions, NetworkDraft> read)
{
    /// <summary>A large table is tried on its beginning, so that a refusal stays quick.</summary>
    private const long MostFields = 5_000_000;

    private const int MostSteps = 5;

    private InputException? obstacle;

    /// <summary>The refusal with only the offers that work. A pipe cannot be read twice, so its offers stay untried.</summary>
    public InputException Tried(InputException refusal)
    {
        if (!InputFile.CanBeReadAgain(refusal.File))
        {
            return refusal;
        }

        Offer[] working = [.. refusal.Offers.Select(offer => offer.Changes.Any(change => change.TakesFile) ? offer : Tried(offer)).OfType<Offer>()];
        string remedy = refusal.Remedy;
        if (working.Length == 0 && obstacle is not null && obstacle.Cause != refusal.Cause)
        {
            remedy += $" Beyond that{(obstacle.Place is null ? "" : ", at " + obstacle.Place)}: {obstacle.Cause} {obstacle.Remedy}";
        }

        return new InputException(refusal.File, refusal.Place, refusal.Cause, remedy, refusal.InnerException) { Offers = working };
    }

    private static ReadOptions With(ReadOptions given, OptionChange change) => change.Option switch
    {
        "--user-column" => given with { UserColumns = change.Values },
        "--cell-column" => given with { CellColumns = change.Values },
        "--value-column" => given with { ValueColumn = change.Values.Single() },
        "--columns" => given with { Columns = change.Values },
        "--skip-columns" => given with { SkipColumns = [.. given.SkipColumns, .. change.Values] },
        "--missing" => given with { Missing = [.. given.Missing, .. change.Values] },
        "--unit" when change.Values is ["db"] => given with { Unit = ValueUnit.Db },
        "--variable" => given with { Variable = change.Values.Single() },
        "--cell-axis" => given with { CellAxis = int.Parse(change.Values.Single(), CultureInfo.InvariantCulture) - 1 },
        "--batch-axis" when change.Words.Count == 0 => given with { BatchAxis = null },
        "--encoding" => given with { Encoding = Text.TextFile.FindEncoding(change.Values.Single()) },
        "--sheet" => given with { Sheet = change.Values.Single() },
        "--transpose" => given with { Transpose = change.Words.Count > 0 },
        "--skip-bad-rows" => given with { SkipBadRows = true },
        _ => throw new ArgumentException($"No trial knows {change.Option}.", nameof(change)),
    };

    private Offer? Tried(Offer offer)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            try
            {
                ReadOptions changed = offer.Changes.Aggregate(options with { MostFields = MostFields }, With);
                NetworkDraft draft = read(changed);
                if (draft.IsPartial)
                {
                    return offer;
                }

                return draft.Finish(changed).Gains.EntryCount == 0 ? null : offer with { Reading = $"{offer.Reading} ({draft.Size})" };
            }
            catch (InputException further) when (further.Offers is [Offer next, ..])
            {
                offer = offer.Then(next);
            }
            catch (InputException further)
            {
                obstacle ??= further;
                break;
            }
        }

        return null;
    }
}
