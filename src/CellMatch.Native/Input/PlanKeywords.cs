using CellMatch.Formats;
using CellMatch.Formats.Text;
using CellMatch.Native.Wire;
using CellMatch.Plans;

namespace CellMatch.Native.Input;

/// <summary>The keywords that pose a plan. Today's settings come as a file, or as a channel and a power for each cell.</summary>
internal sealed class PlanKeywords
{
    private const string Channels = "channels", From = "from_";

    private readonly string? path;
    private readonly ArrayView? channelToday, powerToday;

    public PlanKeywords(Request request)
    {
        int[]? channels = request.Listed(Channels, text => PlanValues.IsList(text) ? PlanValues.ChannelList(text)
            : [.. Enumerable.Range(1, (int)OptionValues.Integer(text, 1, Rules.MaxChannels))]);
        SolveOptions solve = SolverKeywords.ReadOptions(request);
        var options = new PlanOptions { Solve = solve with { Rules = solve.Rules with { Channels = channels?.Length ?? 1 } }, Channels = channels };
        Options = options with
        {
            Goal = (PlanGoal?)request.Value("goal", text => OptionValues.IndexOf(text, PlanGoals.Names)) ?? options.Goal,
            PowerStepsDb = request.Listed("power_steps_db", PlanValues.Steps) ?? options.PowerStepsDb,
            Budget = request.Value("budget", text => OptionValues.Number(text, 0, double.MaxValue)),
            Cover = request.Value("cover", PlanValues.Share),
            MinSignal = request.Value("min_signal_dbm", OptionValues.Level) is double dbm ? Power.FromDbm(dbm) : null,
            MaxChanges = (int?)request.Integer("max_changes", 0, int.MaxValue - 1),
            Bias = request.Value("bias_db", OptionValues.Level) is double db ? Ratio.FromDb(db) : null,
        };
        path = request.Text(From);
        channelToday = request.Array("_today_channel");
        powerToday = request.Array("_today_power_dbm");
    }

    /// <summary>Without today's settings.</summary>
    public PlanOptions Options { get; }

    /// <summary>The cells whose channel is a number above 0. One without a power has its own.</summary>
    /// <param name="name">What messages call the settings.</param>
    /// <param name="channels">A row for each network.</param>
    /// <param name="powers">The same, or null.</param>
    /// <param name="network">The network.</param>
    /// <param name="index">Its place in the batch.</param>
    public static CellSetting[] Settings(string name, ArrayView channels, ArrayView? powers, Network network, int index)
    {
        int width = (int)channels.Shape[^1];
        List<CellSetting> settings = [];
        for (int cell = 0; cell < Math.Min(width, network.Cells.Length); cell++)
        {
            double channel = channels.Part(index, width)[cell], dbm = powers?.Part(index, width)[cell] ?? double.NaN;
            if (channel is not (-1 or double.NaN) && !network.IsAlwaysOn[cell])
            {
                Power power = double.IsNaN(dbm) ? network.Cells[cell].Power : Power.FromDbm(Request.Parsed(name, NumberText.Exact(dbm), OptionValues.Level));
                settings.Add(new CellSetting(cell, Request.Parsed(name, NumberText.Exact(channel), PlanValues.Channel), power));
            }
        }

        return [.. settings];
    }

    /// <summary>The options with the settings that were given, or else those that the network's file had.</summary>
    public PlanOptions For(Networks networks, Network network, int index) => Options with
    {
        Today = path is not null ? PlanFile.ReadSettings(path, networks.WithRemoval(network))
            : channelToday is not null ? Settings(From, channelToday, powerToday, network, index)
            : PlanFile.SettingsOf(network),
    };

    /// <summary>The same for a plan that exists already. Without today's settings its limit on changes cannot be checked.</summary>
    public PlanOptions ForExisting(Networks networks, Network network, int index)
    {
        PlanOptions options = For(networks, network, index);
        return options.Today is null ? options with { MaxChanges = null } : options;
    }
}
