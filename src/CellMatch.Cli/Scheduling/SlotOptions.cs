using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Formats;
using CellMatch.Radio;

namespace CellMatch.Cli.Scheduling;

/// <summary>The options that make a <see cref="ScheduleOptions"/>.</summary>
internal sealed class SlotOptions
{
    private static readonly ScheduleOptions Defaults = new();

    private readonly Option<int?> slots = CommonOptions.Integer("--slots", $"The number of slots. Default: {Defaults.Slots}, or all of a trace's.", 1);

    private readonly Option<Fairness?> fairness = CommonOptions.Choice<Fairness?>(
        "--fairness", "Whose weight falls with their recent links; or queue, for max-weight. Default: users.",
        ScheduleValues.Fairnesses);

    private readonly Option<int?> window =
        CommonOptions.Integer("--window", $"How many past slots count toward the weights. Default: {Defaults.Window}.", 1);

    private readonly Option<string> fading = CommonOptions.Choice(
        "--fading", $"Fading drawn anew in each slot, with the network's gains as its means. Default: {Defaults.Fading}.",
        [.. Fading.Names.Select(name => (name, name))]);

    private readonly Option<double?> factor = CommonOptions.Level(
        ScenarioOptions.OptionName(ScenarioKeys.RicianFactor), $"{ScenarioKeys.RicianFactor.Help} Default: {Fading.UsualFactorDb}.");

    private readonly SolverOptions solver;

    /// <summary>Adds the options to a command.</summary>
    public SlotOptions(Command command)
    {
        command.AddAll(slots, fairness, window, fading, factor);
        solver = new SolverOptions(command);
    }

    public ScheduleOptions Read(ParseResult parsed)
    {
        var options = new ScheduleOptions
        {
            Fairness = parsed.GetValue(fairness) ?? Defaults.Fairness,
            Window = parsed.GetValue(window) ?? Defaults.Window,
            Fading = ScheduleValues.FadingOf(parsed.GetValue(fading), parsed.GetValue(factor)),
            Solve = solver.Read(parsed),
        };

        // The default depends on the traffic.
        return parsed.GetValue(slots) is int count ? options with { Slots = count } : options;
    }
}
