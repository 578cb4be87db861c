using CellMatch.Formats.Text;

namespace CellMatch.Formats.Claims;

/// <summary>Holds the figures that a result states against the facts, and has a sentence for each that is false.</summary>
/// <param name="facts">Of the result.</param>
/// <param name="members">The places of the network's users and cells.</param>
/// <param name="slotOfLink">For a frame, the slot of each link.</param>
internal sealed class ClaimCheck(Facts facts, MemberIndex members, IReadOnlyList<int>? slotOfLink)
{
    private readonly Network network = facts.Network;

    public IEnumerable<string> FalseAmong(IReadOnlyList<Claim> claims)
    {
        // The first release's arrays hold no demands. A shortest frame is valid for lower ones too, but its baseline's length is then not known.
        bool lacksDemands = facts is { IsOfFirstRelease: true, Frame.Goal: FrameGoal.Shortest } && !claims.Any(claim => ReferenceEquals(claim.Figure, Figures.Demand));
        IEnumerable<Claim> known = claims.Where(claim => !(lacksDemands && claim.Figure is { Subject: Subject.Baseline, Key: "objective" }));

        // A table repeats a user's figures on each of its rows.
        return known.Select(FaultOf).OfType<string>().Concat(PriceFaults(claims)).Distinct();
    }

    private static string Shown(Figure figure, double value) => double.IsNaN(value) ? "none" : figure.Measure switch
    {
        Measure.Flag => value == 0 ? "false" : "true",
        Measure.Reason => $"'{Figures.Reasons[(int)value]}'",
        _ => NumberText.Exact(value),
    };

    private string? FaultOf(Claim claim)
    {
        Figure figure = claim.Figure;

        // In the result of one slot such keys are another program's own.
        if (facts.Frame is null && figure.Subject is Subject.ServedUser or Subject.Cell)
        {
            return null;
        }

        if (IndexOf(claim) is not int index)
        {
            string member = claim.Id is null ? $"index {claim.Index} (counted from 0)" : Names.Quote(claim.Id);
            return $"It has figures of {(figure.Subject == Subject.Cell ? "cell" : "user")} {member}, which is not in the network.";
        }

        if (figure.ValueOf(facts, index) is not double actual)
        {
            return null;
        }

        if (figure.Measure == Measure.Reason)
        {
            return double.IsNaN(actual) ? $"It lists {Owner(figure, index)} as unserved, but it is served."
                : claim.Value < 0 || claim.Value == actual ? null : Sentence(claim, index, actual);
        }

        bool lacksRule = figure.Needs is not null && (figure.Measure == Measure.Share ? facts.Rules.Reliability is null : facts.Rules.Rate is null);
        return Rounding.Matches(claim.Value, actual, figure.Measure, figure.Slack?.Invoke(facts, index) ?? 0) ? null
            : lacksRule ? $"It states a {figure.Key}, but not the rule that gives it. Give {figure.Needs}, or take the figure out."
            : Sentence(claim, index, actual);
    }

    private string Sentence(Claim claim, int index, double actual)
    {
        string owner = Owner(claim.Figure, index) is string subject ? $" for {subject}" : "";
        return $"It claims the {claim.Figure.Key} {Shown(claim.Figure, claim.Value)}{owner}, but that is {Shown(claim.Figure, actual)}.";
    }

    private string? Owner(Figure figure, int index) => figure.Subject switch
    {
        Subject.Result => null,
        Subject.Baseline => "the baseline",
        Subject.Link => $"user {Names.Quote(network.Users[facts.Links[index].User].Id)}{(slotOfLink is null ? "" : $" in slot {slotOfLink[index] + 1}")}",
        Subject.ProtectedUser => $"protected user {Names.Quote(network.Users[index].Id)}",
        Subject.Cell => $"cell {Names.Quote(network.Cells[index].Id)}",
        _ => $"user {Names.Quote(network.Users[index].Id)}",
    };

    private int? IndexOf(Claim claim) => claim.Figure.Subject switch
    {
        Subject.Result or Subject.Baseline or Subject.Link => claim.Index,
        Subject.Cell => members.CellOf(claim),
        _ => members.UserOf(claim),
    };

    /// <summary>Only a search could confirm prices. But none is negative, and at them no slot is worth more than 1, the frame's own included.</summary>
    private IEnumerable<string> PriceFaults(IReadOnlyList<Claim> claims)
    {
        if (facts.Frame is not { } frame)
        {
            yield break;
        }

        Dictionary<int, double> prices = [];
        foreach (Claim claim in claims.Where(claim => ReferenceEquals(claim.Figure, Figures.Price)))
        {
            if (members.UserOf(claim) is int user && (claim.Value < 0 || prices.GetValueOrDefault(user, claim.Value) != claim.Value))
            {
                yield return $"It gives {Owner(claim.Figure, user)} {(claim.Value < 0 ? "a negative price" : "two prices")}.";
            }

            prices[members.UserOf(claim) ?? -1] = claim.Value;
        }

        // The least that a rounded price can stand for. With whole slots, a rate beyond the demand is worth nothing.
        Dictionary<int, double> least = prices.ToDictionary(price => price.Key, price => price.Value - Rounding.ErrorOf(price.Value));
        var worths = new double[frame.Slots.Count];
        foreach (var (link, slot) in prices.Count == 0 ? [] : facts.Links.Zip(slotOfLink!))
        {
            double most = frame.Goal == FrameGoal.Shortest ? network.Users[link.User].Demand : double.PositiveInfinity;
            worths[slot] += least.GetValueOrDefault(link.User) * Math.Min(link.Rate ?? 1, most);
        }

        if (Array.FindIndex(worths, worth => worth > 1 + Rounding.SixDigits) is >= 0 and int dear)
        {
            yield return $"At its prices slot {dear + 1} is worth {NumberText.Brief(worths[dear])}, but no slot may be worth more than 1.";
        }
    }
}
