using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Formats;
using CellMatch.Plans;

namespace CellMatch.Cli.Plans;

/// <summary>The options that pose a plan, beside the rules: for <c>plan</c>, and for <c>verify</c> and <c>export</c>.</summary>
internal sealed class PlanInput
{
    private readonly Option<PlanGoal?> goal;

    private readonly Option<double[]> steps = CommonOptions.Parsed(
        "--power-steps-db", "X,X", "What a cell may add to its own power, such as 0,-6,-12. Default: 0.", PlanValues.Steps);

    private readonly Option<double?> budget = CommonOptions.Number("--budget", "B", "For coverage: the most that the cells which are on may cost.", 0, double.MaxValue);

    private readonly Option<double?> cover = CommonOptions.Parsed<double?>(
        "--cover", "SHARE", "For cheapest: the share of the weight in reach to serve, such as 0.95. Default: 1.", text => PlanValues.Share(text));

    private readonly Option<double?> minSignal = CommonOptions.Level("--min-signal-dbm", "The least signal that covers a user, such as -67.");

    private readonly Option<int?> maxChanges = CommonOptions.Integer("--max-changes", "The most cells whose setting may differ from today's.", 0, int.MaxValue - 1);

    private readonly Option<string> from = CommonOptions.Parsed(
        "--from", "FILE", "Today's settings: a stored plan, or a table with cell, channel and power_dbm.", text => text);

    /// <summary>Adds the options to a command.</summary>
    public PlanInput(Command command, string goalHelp)
    {
        goal = CommonOptions.Choice("--goal", goalHelp, [.. Enum.GetValues<PlanGoal>().Select(known => (PlanGoals.NameOf(known), (PlanGoal?)known))]);
        command.AddAll(goal, steps, budget, cover, minSignal, maxChanges, from);
    }

    public PlanGoal? Goal(ParseResult parsed) => parsed.GetValue(goal);

    public string? From(ParseResult parsed) => parsed.GetValue(from);

    /// <summary>Throws at any option that only a plan has.</summary>
    public void RefuseAll(ParseResult parsed, string reason)
    {
        Array.ForEach<Option>([steps, budget, cover, minSignal, maxChanges, from], option => parsed.Refuse(option.Name, reason));
        if (RuleOptions.ChannelList(parsed) is not null)
        {
            throw new UsageException("--channels: Only a plan takes a list of channels. Give their number.");
        }
    }

    /// <summary>What was given, and for the rest the basis. Today's settings need the network, and come from <see cref="WithToday"/>.</summary>
    public PlanOptions Read(ParseResult parsed, PlanOptions basis) => basis with
    {
        Goal = Goal(parsed) ?? basis.Goal,
        Channels = RuleOptions.ChannelList(parsed) ?? (parsed.IsGiven("--channels") ? [.. Enumerable.Range(1, basis.Solve.Rules.Channels)] : basis.Channels),
        PowerStepsDb = parsed.GetValue(steps) is [_, ..] given ? given : basis.PowerStepsDb,
        Budget = parsed.GetValue(budget) ?? basis.Budget,
        Cover = parsed.GetValue(cover) ?? basis.Cover,
        MinSignal = parsed.GetValue(minSignal) is double dbm ? Power.FromDbm(dbm) : basis.MinSignal,
        MaxChanges = parsed.GetValue(maxChanges) ?? basis.MaxChanges,
    };

    /// <summary>With the settings of <c>--from</c>, or else those that the network's file has.</summary>
    public PlanOptions WithToday(ParseResult parsed, PlanOptions options, Network network) =>
        options with { Today = From(parsed) is string path ? PlanFile.ReadSettings(path, network) : PlanFile.SettingsOf(network) };
}
