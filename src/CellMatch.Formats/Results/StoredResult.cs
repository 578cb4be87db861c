using CellMatch.Formats.Claims;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Results;

/// <summary>A result as a file states it: nothing in it is trusted, and all but the links may be absent.</summary>
internal sealed class StoredResult
{
    /// <summary>The fields that readers look for. A file does not say beforehand whether it holds slots or frames.</summary>
    public static Field[] Fields => field ??= [.. SlotFields.All.Concat(FrameFields.All).Where(known => known.IsRead).DistinctBy(known => known.Key)];

    /// <summary>Those of a plan. Tables and arrays say beforehand that they hold plans.</summary>
    public static Field[] FieldsOfPlans => field ??= Array.FindAll(PlanFields.All, known => known.IsRead);

    public List<StoredLink> Links { get; } = [];

    /// <summary>The cell that JSON names for each protected user.</summary>
    public Dictionary<string, string> ProtectedCells => field ??= [];

    /// <summary>The answer of an array, in place of <see cref="Links"/>.</summary>
    public NumberedAnswer? Numbered { get; set; }

    /// <summary>The slots that the links belong to; null for the result of one slot.</summary>
    public StoredFrame? Frame { get; set; }

    /// <summary>What it has as a plan. It is one only if that has a goal.</summary>
    public StoredPlan Plan => field ??= new StoredPlan(this);

    public SolveStatus? Status { get; set; }

    public double? Objective { get; set; }

    public double? Bound { get; set; }

    public int? Served { get; set; }

    public double HandoverCost { get; set; }

    /// <summary>How many of its links were not in its start, and so each paid <see cref="HandoverCost"/>.</summary>
    public int NewLinks { get; set; }

    /// <summary>Its other figures.</summary>
    public List<Claim> Claims { get; } = [];

    /// <summary>A sentence on where the file disagrees with itself; null if it does not.</summary>
    public string? Contradiction { get; set; }

    public Rules? RecordedRules { get; set; }

    /// <summary>The rules that it records or else, in a result from elsewhere, those that its links' powers and channels imply.</summary>
    public Rules Rules => RecordedRules ?? new Rules
    {
        PowerControl = Links.Exists(link => link.Power is not null),
        Channels = Math.Clamp((Links.Max(link => link.Channel) ?? FirstChannel) + 1 - FirstChannel, 1, Rules.MaxChannels),
    };

    /// <summary>Another program may count its channels from 0.</summary>
    public int FirstChannel => RecordedRules is null && Links.Exists(link => link.Channel == 0) ? 0 : 1;

    /// <summary>Whether the objective is a number of slots, of which fewer is better.</summary>
    private bool IsWhole => Frame?.Goal == FrameGoal.Shortest;

    /// <summary>Those of the <see cref="Fields"/> about a subject that <see cref="Add"/> takes.</summary>
    public static IEnumerable<Field> ValuesOf(Subject subject, bool isPlan) => (isPlan ? FieldsOfPlans : Fields).SelectMany(field => field.Tree)
        .Where(field => field is { IsRead: true, Parts: [] } and ({ Text: null } or { StoreText: not null }) && field.Subject == subject)
            .DistinctBy(field => field.FlatName);

    /// <summary>Takes in what the file states of a field, unless that is NaN. The index and the id are those of a <see cref="Claim"/>.</summary>
    public void Add(Field field, double value, int index = 0, string? id = null)
    {
        if (double.IsNaN(value) && !field.IsSetting)
        {
            return;
        }

        field.Store?.Invoke(this, value);
        if (field.Store is null)
        {
            Claims.Add(new Claim(field, value, index, id));
        }
    }

    /// <summary>The network with the demands that a frame states; the same network if that changes none.</summary>
    /// <param name="network">As it was read.</param>
    /// <param name="replacesOwn">Whether they also replace demands other than 1, which the network or an option must have set.</param>
    public Network WithDemands(Network network, bool replacesOwn = false)
    {
        if (Frame is null)
        {
            return network;
        }

        var members = new MemberIndex(network);
        int noDemand = CommonFields.Reason.PlaceOf(ResultWords.NoDemand);
        User[] users = [.. network.Users];
        foreach (Claim claim in Claims)
        {
            double demand = claim.Field.Key == "demand" ? claim.Value : claim.Field.Measure == Measure.Reason && claim.Value == noDemand ? 0 : double.NaN;
            if (User.IsDemand(demand) && members.UserOf(claim) is int user && (replacesOwn || network.Users[user].Demand == 1))
            {
                users[user] = users[user] with { Demand = demand };
            }
        }

        return users.SequenceEqual(network.Users) ? network : network.WithUsers(users);
    }

    /// <summary>Checks the links, and what the result says of them.</summary>
    public Verdict Verify(Network network, Rules rules)
    {
        Verdict verdict = Verify(network, rules, isOfFirstRelease: false);

        // The first release had the same format but another baseline, other reasons and fewer digits in faint rates. Its figures hold if all do so.
        bool isOfFirstRelease = verdict is { Association.IsFeasible: true, IsValid: false }
            && Verify(network, rules with { Rate = rules.Rate?.WithRoundedSum() }, isOfFirstRelease: true).IsValid;
        return isOfFirstRelease ? verdict with { FalseClaims = [] } : verdict;
    }

    /// <summary>Its links, for a solve to start from. Bare numbers mean the users and cells of this network.</summary>
    /// <exception cref="InputException">It is a frame, its links are no answer, or the network has none of them.</exception>
    public Start AsStart(Network network, string path)
    {
        const string Remedy = "Start from the result of an earlier solve of this network, or leave the start out.";
        List<string> faults = Frame is null ? [] : ["It holds a frame, not the result of one slot."];
        List<StoredLink> links = Links.Count > 0 || Numbered is null ? Links : Numbered.LinksIn(network, faults);
        (string, string)[] ids = [.. links.Select(link => (link.User, link.Cell))];
        int first = FirstChannel;
        Assignment[] settings = [.. links.Select(link => new Assignment(0, 0) { Power = link.Power, Channel = (link.Channel ?? first) - first })];
        if ((faults.FirstOrDefault() ?? Start.FaultOf(ids, settings)) is string fault)
        {
            throw new InputException(path, null, fault, Remedy);
        }

        var start = new Start(ids, settings);
        return links.Count == 0 || start.LinksIn(network).Length > 0 ? start : throw new InputException(
            path, null, $"None of its links is in the network: the first has the user {Names.Quote(links[0].User)} and the cell {Names.Quote(links[0].Cell)}.", Remedy);
    }

    /// <summary>The claims that a better association or frame refutes.</summary>
    /// <param name="verdict">On this result.</param>
    /// <param name="reached">The objective of the other.</param>
    public IEnumerable<string> RefutedBy(Verdict verdict, double reached)
    {
        string other = Plan.Goal is not null ? $"a plan with the objective {NumberText.Exact(reached)}"
            : Frame is null ? $"an association worth {NumberText.Exact(reached)}" : $"a frame with the objective {NumberText.Exact(reached)}";
        double objective = verdict.Association.Objective;
        if (Plan.Goal is not null && Status == SolveStatus.Infeasible)
        {
            yield return $"The status is 'infeasible', but {other} exists.";
        }
        else if (Status == SolveStatus.Optimal && Beats(reached, objective) && Math.Abs(reached - objective) > (IsWhole ? 0 : ProofSlack(verdict)) * objective)
        {
            yield return $"The status is 'optimal', but {other} exists.";
        }
        else if ((Status != SolveStatus.Optimal || verdict.Tolerance > 0) && Bound is double bound && Beats(reached, bound) && !Matches(bound, reached, 0))
        {
            yield return $"It claims the bound {NumberText.Exact(bound)}, but {other} exists.";
        }
    }

    /// <summary>Its links by their ids, with a sentence for each id that the network does not have.</summary>
    public List<StoredLink> LinksIn(Network network, MemberIndex members, List<string> misfits)
    {
        List<StoredLink> links = Numbered?.LinksIn(network, misfits) ?? Links;
        misfits.AddRange(links.Where(link => !members.Users.ContainsKey(link.User)).Select(link => $"User {Names.Quote(link.User)} is not in the network."));
        misfits.AddRange(links.Where(link => !members.Cells.ContainsKey(link.Cell)).Select(link => $"Cell {Names.Quote(link.Cell)} is not in the network."));
        return links;
    }

    private Verdict Verify(Network network, Rules rules, bool isOfFirstRelease)
    {
        List<string> misfits = [];
        var members = new MemberIndex(network);
        List<StoredLink> links = LinksIn(network, members, misfits);
        if (misfits.Count > 0)
        {
            return new Verdict(new Verification(0, [.. misfits.Distinct()], [], []), []) { Goal = Frame?.Goal };
        }

        int first = FirstChannel;
        Assignment[] pairs = [.. links.Select(
            link => new Assignment(members.Users[link.User], members.Cells[link.Cell]) { Power = link.PowerUnder(rules), Channel = (link.Channel ?? first) - first })];
        FrameSlot[]? slots = Frame?.SlotsOf(pairs);
        Verification found = Frame?.Verify(network, rules, slots!) ?? Verifier.Verify(network, pairs, rules);

        if (HandoverCost > 0 && Frame is null)
        {
            found = found.Less(HandoverCost * NewLinks);
        }

        // An outage is the one violation that a result may rightly state.
        bool isOutage = pairs.Length == 0 && slots is null or [] && !found.IsFeasible && Verifier.IsOutage(network, rules);
        if (isOutage && Status is null or SolveStatus.Infeasible)
        {
            found = found.WithViolations([]);
        }

        // A valid answer's links that do not hold are silent.
        int served = found.IsFeasible && Frame is null ? found.Held : pairs.DistinctBy(pair => pair.User).Count();
        var verdict = new Verdict(found, []) { Served = served, Goal = Frame?.Goal, Tolerance = rules.ProofTolerance ?? 0 };
        if (!found.IsFeasible)
        {
            return Frame is null && found.Links.Count == pairs.Length ? verdict with { FalseClaims = [.. FalseHeadlines(verdict, isOutage)] } : verdict;
        }

        ResultView rebuilt = Frame is null ? ResultView.Of(network, rules, found)
            : ResultView.Of(Frame.Built(network, rules, slots!, found.Objective, isOutage));
        var check = new ClaimCheck(
            rebuilt with { Bound = Bound ?? (Status == SolveStatus.Optimal ? found.Objective : null) }, members, Frame?.SlotOfLink, isOfFirstRelease);
        verdict = verdict with { ObjectiveError = check.ThroughputError };
        return verdict with { FalseClaims = [.. FalseHeadlines(verdict, isOutage), .. check.FalseAmong(Claims)] };
    }

    /// <summary>The share of an optimal answer by which its bound may differ from it. A tolerance is a share of the bound.</summary>
    private double ProofSlack(Verdict verdict) =>
        Rounding.Arithmetic + verdict.ObjectiveError + (Frame is null ? 0 : CellMatch.Frame.Tolerance) + (verdict.Tolerance / (1 - verdict.Tolerance));

    private bool Beats(double value, double other) => IsWhole || Plan.Goal == PlanGoal.Cheapest ? value < other : value > other;

    /// <summary>Whether a stated objective or bound is the true one, perhaps rounded, or off by no more than this share besides.</summary>
    private bool Matches(double stated, double actual, double share) =>
        Rounding.Matches(stated, actual, IsWhole ? Measure.Count : Measure.Amount, share * actual);

    /// <summary>The false ones among the status, the number served, the objective and the bound.</summary>
    public IEnumerable<string> FalseHeadlines(Verdict verdict, bool isOutage)
    {
        double objective = verdict.Association.WorthOfAllLinks;
        string worth =
            $"{(Plan.Goal is not null ? "settings and assignments give" : Frame is null ? "assignments are worth" : "slots give")} {NumberText.Exact(objective)}";
        if (Contradiction is not null)
        {
            yield return Contradiction;
        }

        if (Status == SolveStatus.Unknown)
        {
            yield return "The status is 'unknown', which only a plan can have.";
        }

        if (Status == SolveStatus.Infeasible && !isOutage)
        {
            yield return verdict.Served > 0 ? "The status is 'infeasible', yet there are assignments."
                : "The status is 'infeasible', but the network is not in outage: no protected user fails with every switchable cell silent.";
        }

        if (Status is SolveStatus.Optimal or SolveStatus.Feasible && isOutage)
        {
            yield return "The network is in outage, so the status must be 'infeasible'.";
        }

        if (Served is int served && served != verdict.Served)
        {
            yield return $"It claims {served} served, but it serves {Names.Count(verdict.Served, "user")}.";
        }

        if (NewLinks > verdict.Served)
        {
            yield return $"It claims {Names.Count(NewLinks, "new link")}, but it serves {Names.Count(verdict.Served, "user")}.";
        }

        if (Objective is double claimed && !Matches(claimed, objective, verdict.ObjectiveError))
        {
            yield return $"It claims the objective {NumberText.Exact(claimed)}, but its {worth}.";
        }

        if (Bound is not double bound || Matches(bound, objective, ProofSlack(Beats(objective, bound) ? verdict with { Tolerance = 0 } : verdict)))
        {
            yield break;
        }

        if (Beats(objective, bound))
        {
            yield return $"It claims the bound {NumberText.Exact(bound)}, but its own {worth}.";
        }
        else if (Status == SolveStatus.Optimal)
        {
            yield return $"The status is 'optimal', but the bound is {NumberText.Exact(bound)} and its {worth}.";
        }
    }
}
