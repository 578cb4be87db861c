using CellMatch.Formats.Fields;
using CellMatch.Formats.Text;
using CellMatch.Frames;

namespace CellMatch.Formats.Claims;

/// <summary>Holds each figure that a result states against the one that we would write for its links, and has a sentence for each that is false.</summary>
internal sealed class ClaimCheck
{
    /// <summary>Rounded shares excuse no larger an error than this.</summary>
    private const double MostError = 0.01;

    private readonly Row whole;
    private readonly Network network;
    private readonly MemberIndex members;
    private readonly IReadOnlyList<int>? slotOfLink;
    private readonly bool isOfFirstRelease;

    /// <param name="rebuilt">The result that the stored links make. They are feasible.</param>
    /// <param name="members">The places of the network's users and cells.</param>
    /// <param name="slotOfLink">For a frame, the slot of each link.</param>
    /// <param name="isOfFirstRelease">Whether the baseline and the reasons are those that the first release wrote.</param>
    public ClaimCheck(ResultView rebuilt, MemberIndex members, IReadOnlyList<int>? slotOfLink, bool isOfFirstRelease)
    {
        (whole, network, this.members, this.slotOfLink, this.isOfFirstRelease) = (new Row(rebuilt), rebuilt.Network, members, slotOfLink, isOfFirstRelease);
        double[] errors = rebuilt.Frame is { Goal: not FrameGoal.Shortest } frame ? [.. frame.Slots.Select(slot => Rounding.ErrorOfShare(slot.Length))] : [];
        double lengthError = Math.Min(MostError, errors.Sum());
        ThroughputError = lengthError == 0 ? 0 : Math.Min(MostError, Links!.Zip(slotOfLink!).GroupBy(link => link.First.User)
            .Select(own => own.Sum(link => errors[link.Second] * (link.First.Rate ?? 1)) / rebuilt.Users[own.Key].Throughput).DefaultIfEmpty().Max());
        whole = new Row(rebuilt with { LengthError = lengthError, ThroughputError = ThroughputError, BaselineOf = BaselineOf });
    }

    /// <inheritdoc cref="ResultView.ThroughputError"/>
    public double ThroughputError { get; }

    private static HashSet<(Subject, string)> PlanKeys => field ??= [.. PlanFields.All.SelectMany(known => known.Tree).Select(known => (known.Subject, known.Key))];

    /// <summary>In the file's order.</summary>
    private IReadOnlyList<LinkReport> Links => field ??= whole.Result.Links ?? LinksOf(whole.Frame!);

    private Dictionary<int, LinkReport> Protected => field ??= whole.Result.ProtectedLinks.ToDictionary(link => link.User);

    private HashSet<int> Served => field ??= [.. whole.Frame?.Users.Select(user => user.User) ?? Links.Select(link => link.User), .. network.ProtectedUsers];

    private Dictionary<int, string> Reasons => field ??=
        whole.Plan is { } plan ? plan.Users.Where(user => user.Hole is not null).ToDictionary(user => user.User, user => ResultWords.Of(user.Hole!.Value))
        : whole.Frame is not { } frame ? UnservedReasons()
        : (frame.Status == SolveStatus.Infeasible ? frame.LeftOut : new FrameProblem(network, frame.Rules).LeftOut())
        .ToDictionary(user => user.User, user => ResultWords.Of(user.Reason));

    public IEnumerable<string> FalseAmong(IReadOnlyList<Claim> claims)
    {
        // The first release's arrays hold no demands. A shortest frame is valid for lower ones too, but its baseline's length is then not known.
        bool lacksDemands = isOfFirstRelease && whole.Frame?.Goal == FrameGoal.Shortest && !claims.Any(claim => claim.Field.Key == "demand");
        IEnumerable<Claim> known = claims.Where(claim => !(lacksDemands && claim.Field is { Subject: Subject.Baseline, Key: "objective" }));

        // A table repeats a user's figures on each of its rows.
        return known.Select(FaultOf).OfType<string>().Concat(PriceFaults(claims)).Distinct();
    }

    private static string Shown(Field field, double value) => double.IsNaN(value) ? "none"
        : field.Measure == Measure.Flag ? (value == 0 ? "false" : "true")
        : field.IsText ? $"'{field.Choices![(int)value]}'" : NumberText.Exact(value);

    private string? FaultOf(Claim claim)
    {
        Field field = claim.Field;

        // In the result of one slot such keys are another program's own.
        if (whole is { Frame: null, Plan: null } && field.Subject is Subject.ServedUser or Subject.Cell)
        {
            return null;
        }

        // JSON is read before it is known to hold a plan, and a plan has only its own fields.
        if (whole.Plan is not null && !PlanKeys.Contains((field.Subject, field.Key)))
        {
            return null;
        }

        if (RowOf(claim) is not { } row)
        {
            string member = claim.Id is null ? $"index {claim.Index} (counted from 0)" : Names.Quote(claim.Id);
            return $"It has figures of {(field.Subject == Subject.Cell ? "cell" : "user")} {member}, which is not in the network.";
        }

        if (field.Measure == Measure.Reason && Served.Contains(row.User))
        {
            return $"It lists {Owner(claim, row)} as unserved, but it is served.";
        }

        if (field.Truth(row) is not double actual
            || (field.IsText ? claim.Value < 0 || claim.Value == actual : Rounding.Matches(claim.Value, actual, field.Measure, field.Slack?.Invoke(row) ?? 0)))
        {
            return null;
        }

        string owner = Owner(claim, row) is string subject ? $" for {subject}" : "";
        return field.Needs?.IsSet(row.Result.Rules) == false
            ? $"It states a {field.Key}, but not the rule that gives it. Give {field.Needs.Key.Option}, or take the figure out."
            : $"It claims the {field.Key} {Shown(field, claim.Value)}{owner}, but that is {Shown(field, actual)}.";
    }

    /// <summary>Null if the network has no such user or cell.</summary>
    private Row? RowOf(Claim claim) => claim.Field.Subject switch
    {
        Subject.Result or Subject.Baseline => whole,
        Subject.Link => whole.With(Links[claim.Index]),
        Subject.Cell => members.CellOf(claim) is int cell ? whole with { Cell = cell } : null,
        var subject => members.UserOf(claim) is not int user ? null
            : subject == Subject.UnservedUser && Reasons.TryGetValue(user, out string? reason) ? whole.Unserved(user, reason)
            : whole with { User = user, Link = subject == Subject.ProtectedUser ? Protected.GetValueOrDefault(user) : null },
    };

    private string? Owner(Claim claim, Row row) => claim.Field.Subject switch
    {
        Subject.Result => null,
        Subject.Baseline => "the baseline",
        Subject.Cell => $"cell {Names.Quote(network.Cells[row.Cell].Id)}",
        var subject => $"{(subject == Subject.ProtectedUser ? "protected " : "")}user {Names.Quote(network.Users[row.User].Id)}"
            + (subject == Subject.Link && slotOfLink is not null ? $" in slot {slotOfLink[claim.Index] + 1}" : ""),
    };

    private LinkReport[] LinksOf(Frame frame)
    {
        Queue<LinkReport>[] bySlot = [.. frame.Slots.Select(slot => new Queue<LinkReport>(frame.LinksOf(slot)))];
        return [.. slotOfLink!.Select(slot => bySlot[slot].Dequeue())];
    }

    // Another program's frame may serve only users that ours would leave out.
    private BaselineFigures? BaselineOf(Frame frame) => !frame.Users.Any(user => network.Users[user.User] is { Demand: > 0, Weight: > 0 }) ? null
        : isOfFirstRelease ? BaselineFigures.OfFirstRelease(frame) : BaselineFigures.Of(frame);

    // A reason does not depend on who else is served, so an empty answer has them all.
    private Dictionary<int, string> UnservedReasons()
    {
        try
        {
            Solution nobody = Solver.Solve(
                network, new SolveOptions { Rules = whole.Result.Rules, Algorithm = Algorithm.From("nobody", _ => []), TimeLimit = null });
            return nobody.Unserved.ToDictionary(
                user => user.User,
                user => ResultWords.Of(isOfFirstRelease && user.Reason == UnservedReason.NoWeight ? UnservedReason.CrowdedOut : user.Reason));
        }
        catch (UnsupportedProblemException)
        {
            // Another program may solve under rules that we can verify but do not combine.
            return [];
        }
    }

    /// <summary>Only a search could confirm prices. But none is negative, and at them no slot is worth more than 1, the frame's own included.</summary>
    private IEnumerable<string> PriceFaults(IReadOnlyList<Claim> claims)
    {
        if (whole.Frame is not { } frame)
        {
            yield break;
        }

        Dictionary<int, double> prices = [];
        foreach (Claim claim in claims.Where(claim => claim.Field.Key == "price"))
        {
            if (members.UserOf(claim) is int user && (claim.Value < 0 || prices.GetValueOrDefault(user, claim.Value) != claim.Value))
            {
                yield return $"It gives {Owner(claim, whole with { User = user })} {(claim.Value < 0 ? "a negative price" : "two prices")}.";
            }

            prices[members.UserOf(claim) ?? -1] = claim.Value;
        }

        // The least that a rounded price can stand for. With whole slots, a rate beyond the demand is worth nothing.
        Dictionary<int, double> least = prices.ToDictionary(price => price.Key, price => price.Value - Rounding.ErrorOf(price.Value));
        var worths = new double[frame.Slots.Count];
        foreach (var (link, slot) in prices.Count == 0 ? [] : Links.Zip(slotOfLink!))
        {
            double most = frame.Goal == FrameGoal.Shortest ? network.Users[link.User].Demand : double.PositiveInfinity;
            worths[slot] += least.GetValueOrDefault(link.User) * Math.Min(link.Rate ?? 1, most);
        }

        if (Array.FindIndex(worths, worth => worth > 1 + Rounding.SixDigits) is >= 0 and int overpriced)
        {
            yield return $"At its prices slot {overpriced + 1} is worth {NumberText.Brief(worths[overpriced])}, but no slot may be worth more than 1.";
        }
    }
}
