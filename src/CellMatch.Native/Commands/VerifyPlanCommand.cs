using CellMatch.Formats;
using CellMatch.Formats.Claims;
using CellMatch.Formats.Results;
using CellMatch.Native.Input;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Commands;

/// <summary>Checks plans, which come as each cell's setting and each user's cell.</summary>
internal static class VerifyPlanCommand
{
    public static Reply Run(Request request, CancellationToken cancellation)
    {
        bool compares = request.Flag("compare");
        var answers = new Answers(request, goal: null);
        var (channels, powers) = (request.Array("_cell_channel")!, request.Array("_cell_power_dbm"));
        var posed = new PlanKeywords(request);
        var networks = new Networks(request, posed.Options.Solve.Rules, NetworkUse.OfPlan);
        answers.CheckShapes(networks);
        var batch = new ParallelBatch(networks.Count, posed.Options.Solve.Threads);
        var verdicts = new Verdict[networks.Count];
        var comparisons = new Comparison?[networks.Count];
        batch.Run(VerifyOne, cancellation);
        return VerifyCommand.Of(networks.Batch, verdicts, compares ? comparisons : null);

        void VerifyOne(int index, CancellationToken stop)
        {
            Network network = networks.At(index);
            PlanOptions options = posed.ForExisting(networks, network, index);
            options = options with { Solve = options.Solve with { Threads = batch.ThreadsEach } };
            CellSetting[] settings = PlanKeywords.Settings("answer", channels, powers, network, index);
            var members = new MemberIndex(network);
            List<string> misfits = [];
            List<StoredLink> links = answers.At(index, network, Rules.Default).LinksIn(network, members, misfits);
            PlanVerification found = misfits.Count > 0 ? new PlanVerification(0, [.. misfits.Distinct()])
                : PlanVerifier.Verify(network, settings, [.. links.Select(link => new Assignment(members.Users[link.User], members.Cells[link.Cell]))], options);
            verdicts[index] = new Verdict(new Verification(found.Objective, found.Violations, [], []), []) { Served = links.Count, PlanGoal = options.Goal };
            if (compares)
            {
                // Balance is compared on the plan's own settings.
                bool keepsSettings = options is { Goal: PlanGoal.Balance, Today: null } && found.IsFeasible;
                CellPlan ours = CellPlanner.Plan(network, keepsSettings ? options with { Today = settings } : options, stop);
                comparisons[index] = ours.HasPlan ? Comparison.Of(verdicts[index].Association, ours) : null;
            }
        }
    }
}
