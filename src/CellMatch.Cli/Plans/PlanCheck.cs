using System.CommandLine;
using CellMatch.Cli.Solving;
using CellMatch.Formats.Results;

namespace CellMatch.Cli.Plans;

/// <summary>Verifies one stored plan after another and, if asked, compares each with our own.</summary>
/// <param name="verdicts">Where the findings go.</param>
/// <param name="input">The options that replace what a plan records.</param>
/// <param name="parsed">The command line.</param>
/// <param name="comparesWith">How to plan, under any rules; null not to.</param>
internal sealed class PlanCheck(Verdicts verdicts, PlanInput input, ParseResult parsed, SolveOptions? comparesWith)
{
    private readonly LiveLine live = new();

    /// <param name="network">As it was read.</param>
    /// <param name="result">Its plan.</param>
    /// <param name="rules">The plan's own, but for those that options replace.</param>
    /// <param name="isInBatch">Whether there are other plans.</param>
    public void Add(Network network, StoredResult result, Rules rules, bool isInBatch)
    {
        PlanOptions recorded = result.Plan.Options, posed = input.Read(parsed, recorded with { Solve = new SolveOptions { Rules = rules } });
        bool isOwnProblem = posed with { Solve = recorded.Solve } == recorded && Equals(rules.Rate, recorded.Solve.Rules.Rate);
        PlanOptions options = input.WithToday(parsed, posed, network);
        if (options is { Today: null, MaxChanges: not null } && posed.MaxChanges == recorded.MaxChanges)
        {
            options = options with { MaxChanges = null };
            isOwnProblem = false;
            Terminal.Note("The plan has a limit on changes, which is checked only with --from.");
        }

        Verdict verdict = result.Plan.Verify(network, options);
        Comparison? comparison = null;
        if (comparesWith is not null)
        {
            // Balance is compared on the plan's own settings.
            IReadOnlyList<CellSetting>? today = options is { Goal: PlanGoal.Balance, Today: null } && verdict.Association.IsFeasible
                ? result.Plan.SettingsIn(network, options.ChannelNumbers()[0], [])
                : options.Today;
            CellPlan ours = CellPlanner.Plan(network, options with { Today = today, Solve = comparesWith with { Rules = rules, Progress = live } }, Interrupt.Token);
            live.Clear();
            bool hasPlan = result.Status is not (SolveStatus.Infeasible or SolveStatus.Unknown);
            comparison = ours.HasPlan ? Comparison.Of(hasPlan ? verdict.Association : new Verification(0, ["There is no plan."], [], []), ours) : null;
            if (comparison is not null && verdict.IsValid && isOwnProblem)
            {
                verdict = verdict with { FalseClaims = [.. result.RefutedBy(verdict, comparison.Best)] };
            }
        }

        verdicts.Add(network, verdict, new Rules { Rate = rules.Rate }, result.Status, isInBatch, comparison);
    }
}
