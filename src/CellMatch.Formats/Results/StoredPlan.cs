using CellMatch.Formats.Claims;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Results;

/// <summary>What a stored plan has beyond the links and claims of its <see cref="StoredResult"/>. Nothing in it is trusted.</summary>
internal sealed class StoredPlan(StoredResult result)
{
    private readonly List<string> faults = [];
    private PlanOptions recorded = new();

    /// <summary>Null unless the result is a plan.</summary>
    public PlanGoal? Goal { get; set; }

    /// <summary>The ids in its list of cells, with or without figures.</summary>
    public List<string> Listed { get; } = [];

    /// <summary>Whether that list is of the cells in a table's rows, which has the always-on ones that serve somebody too.</summary>
    public bool ListsServingCells { get; set; }

    /// <summary>The problem that it records, without today's settings.</summary>
    public PlanOptions Options =>
        recorded with { Goal = Goal ?? PlanGoal.Coverage, Solve = new SolveOptions { Rules = new Rules { Rate = result.RecordedRules?.Rate } } };

    /// <summary>Takes in one of its rules.</summary>
    public void Change(Func<PlanOptions, PlanOptions> change)
    {
        try
        {
            recorded = change(recorded);
        }
        catch (UsageException error)
        {
            faults.Add($"Its rules are not valid: {error.Message}");
        }
    }

    /// <summary>The cells that it has on. A missing channel is the first, and a missing power the cell's own.</summary>
    /// <param name="network">Its network.</param>
    /// <param name="firstChannel">That of the plan.</param>
    /// <param name="misfits">Gets a sentence for each that is no setting.</param>
    public CellSetting[] SettingsIn(Network network, int firstChannel, List<string> misfits)
    {
        var members = new MemberIndex(network);
        Claim[] claims = [.. Listed.Select(id => new Claim(CommonFields.CellId, 0, Id: id)), .. result.Claims.Where(claim => claim.Field.IsSetting)];
        misfits.AddRange(claims.Where(claim => members.CellOf(claim) is null)
            .Select(claim => $"Cell {(claim.Id is null ? $"index {claim.Index}" : Names.Quote(claim.Id))} is not in the network."));
        misfits.AddRange(Listed.CountBy(id => id).Where(id => id.Value > 1 && !ListsServingCells).Select(id => $"Cell {Names.Quote(id.Key)} has two settings."));
        List<CellSetting> settings = [];
        foreach (IGrouping<int?, Claim> own in claims.GroupBy(members.CellOf).OrderBy(own => own.Key))
        {
            if (own.Key is not int cell || (ListsServingCells && network.IsAlwaysOn[cell]))
            {
                continue;
            }

            switch (Values(own, PlanFields.Channel, firstChannel), Values(own, PlanFields.Power, network.Cells[cell].Power.Dbm))
            {
                case ([double channel], [double dbm]) when Cell.IsChannel(channel) && Math.Abs(dbm) <= Decibels.Limit:
                    settings.Add(new CellSetting(cell, (int)channel, Power.FromDbm(dbm)));
                    break;
                default:
                    misfits.Add($"Cell {Names.Quote(network.Cells[cell].Id)} needs one channel, {Cell.ChannelRange}, and one power in dBm.");
                    break;
            }
        }

        return [.. settings];
    }

    /// <summary>Checks the plan, and what it says of itself.</summary>
    public Verdict Verify(Network network, PlanOptions options)
    {
        var members = new MemberIndex(network);
        List<string> misfits = [.. faults];
        CellSetting[] settings = SettingsIn(network, options.ChannelNumbers()[0], misfits);
        List<StoredLink> links = result.LinksIn(network, members, misfits);
        if (misfits.Count > 0)
        {
            return VerdictOf(new PlanVerification(0, [.. misfits.Distinct()]), served: 0);
        }

        if (result.Status is SolveStatus.Infeasible or SolveStatus.Unknown)
        {
            string[] contents = settings.Length + links.Count == 0 ? [] : [$"The status is '{ResultWords.Of(result.Status.Value)}', yet there is a plan."];
            return VerdictOf(new PlanVerification(0, []), served: 0) with { FalseClaims = contents };
        }

        Assignment[] pairs = [.. links.Select(link => new Assignment(members.Users[link.User], members.Cells[link.Cell]))];
        Verdict verdict = VerdictOf(PlanVerifier.Verify(network, settings, pairs, options), pairs.Length);
        if (!verdict.Association.IsFeasible)
        {
            return verdict;
        }

        double objective = verdict.Association.Objective;
        var rebuilt = new CellPlan(network, options, SolveStatus.Feasible, settings, pairs) { Objective = objective };
        ResultView view = ResultView.Of(rebuilt) with { Bound = result.Bound ?? (result.Status == SolveStatus.Optimal ? objective : null) };
        IEnumerable<string> figures = new ClaimCheck(view, members, slotOfLink: null, isOfFirstRelease: false)
            .FalseAmong([.. result.Claims.Where(claim => !claim.Field.IsSetting)]);
        IEnumerable<string> channels = pairs.Zip(links)
            .Where(link => !network.IsAlwaysOn[link.First.Cell] && result.Numbered is null && link.Second.Channel is int stated
                && stated != rebuilt.Users[link.First.User].Channel)
            .Select(link => $"It has user {Names.Quote(link.Second.User)} on channel {NumberText.Exact(link.Second.Channel!.Value)}, which is not that of its cell.");
        return verdict with { FalseClaims = [.. result.FalseHeadlines(verdict, isOutage: false), .. figures, .. channels] };
    }

    private static double[] Values(IEnumerable<Claim> claims, Field field, double usual) =>
        [.. claims.Where(claim => claim.Field.Key == field.Key).Select(claim => claim.Value).Distinct().DefaultIfEmpty(usual)];

    private Verdict VerdictOf(PlanVerification found, int served) =>
        new(new Verification(found.Objective, found.Violations, [], []), []) { Served = served, PlanGoal = Options.Goal };
}
