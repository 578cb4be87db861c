namespace CellMatch.Formats.Readings;

/// <summary>
/// Tries what a refusal offers before the user sees it. An offer that runs into another refusal takes on the first of that one's offers that
/// works, and one that leads nowhere is dropped. So each offer that is left settles every doubt, and says what it reads.
/// </summary>
/// <typeparam name="T">The settings under which the input is read.</typeparam>
/// <param name="change">Applies an option; null for one that the settings do not hold, whose offer then stays untried.</param>
/// <param name="read">Reads again, and gives the size of what it read; null if that is not known.</param>
internal sealed class OfferTrial<T>(Func<T, OptionChange, T?> change, Func<T, string?> read)
    where T : class
{
    /// <summary>Each trial reads the input again.</summary>
    private const int MostTrials = 10;

    private int trialsLeft;
    private InputException? obstacle;

    public InputException Tried(InputException refusal, T given)
    {
        List<Offer> working = [];
        List<Doubt> met = [];
        foreach (Offer offer in refusal.Offers)
        {
            trialsLeft = MostTrials;
            if (Completed(offer, offer, given, working.Count == 0 ? met : []) is Offer completed)
            {
                working.Add(completed);
            }
        }

        string remedy = refusal.Remedy;
        if (working.Count == 0 && obstacle is not null && !refusal.Cause.Contains(obstacle.Cause, StringComparison.Ordinal))
        {
            remedy += $" Beyond that{(obstacle.Place is null ? "" : ", at " + obstacle.Place)}: {obstacle.Cause} {obstacle.Remedy}";
        }

        // A doubt that is still open comes up again in each trial.
        string causes = string.Join(' ', refusal.Doubts.UnionBy(met, doubt => doubt.Kind).Select(doubt => doubt.Cause));
        return new InputException(refusal.File, refusal.Place, causes, remedy, refusal.InnerException)
        {
            Offers = [.. working.DistinctBy(offer => string.Join(' ', offer.Changes))],
        };
    }

    /// <param name="whole">The offer so far.</param>
    /// <param name="step">Its last part, which the settings still lack.</param>
    /// <param name="settings">The settings.</param>
    /// <param name="met">Receives the further doubts that the offer settles.</param>
    private Offer? Completed(Offer whole, Offer step, T settings, List<Doubt> met)
    {
        T? changed = step.Changes.Aggregate((T?)settings, (before, next) => before is null ? null : change(before, next));
        try
        {
            return changed is not null && read(changed) is string size ? whole with { Reading = $"{whole.Reading} ({size})" } : whole;
        }
        catch (InputException further)
        {
            obstacle ??= further.Offers.Count == 0 ? further : null;

            // Taking the file as it stands would pass off a reading that other options could not make sense of.
            IEnumerable<Offer> steps = whole.IsLiteral ? [] : further.Offers.Where(offer => further.Offers.Count == 1 || !offer.IsLiteral);
            foreach (Offer next in steps.Where(next => !next.Undoes(whole)))
            {
                if (--trialsLeft > 0 && Completed(whole.Then(next), next, changed!, met) is Offer completed)
                {
                    met.InsertRange(0, further.Doubts);
                    return completed;
                }
            }

            return null;
        }
    }
}
