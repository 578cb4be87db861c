using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Formats;

namespace CellMatch.Cli.Scheduling;

/// <summary>The options that make a <see cref="Traffic"/>.</summary>
internal sealed class TrafficOptions
{
    private readonly Option<double?> arrivals = CommonOptions.Number(
        "--arrivals", "A", "Give each user a queue, with Poisson arrivals of A packets a slot times its demand.", 0, Traffic.MostPackets);

    private readonly Option<double?> load = CommonOptions.Number(
        "--load", "L", "The arrivals as a share of the capacity, such as 0.9. The capacity is that of the max-min frame.", 0, Traffic.MostPackets);

    private readonly Option<string> trace = CommonOptions.Parsed(
        "--trace", "FILE", "Arrivals of your own: a table with slot, user and packets, or with slot and a column for each user.", text => text);

    /// <summary>Adds the options to a command.</summary>
    public TrafficOptions(Command command) => command.AddAll(arrivals, load, trace);

    public string? TracePath(ParseResult parsed) => parsed.GetValue(trace);

    /// <inheritdoc cref="ScheduleValues.Poisson"/>
    public Traffic? ReadPoisson(ParseResult parsed, Fairness fairness) =>
        ScheduleValues.Poisson(parsed.GetValue(arrivals), parsed.GetValue(load), TracePath(parsed) is not null, fairness);

    /// <summary>The options with the trace, if one is given.</summary>
    public ScheduleOptions AddTrace(ParseResult parsed, ScheduleOptions options, Network network)
    {
        if (TracePath(parsed) is not string path)
        {
            return options;
        }

        options = options with { Traffic = TraceFile.Read(path, network, Terminal.Note) };
        if (options.Slots < options.Traffic.Slots)
        {
            Terminal.Note($"Only its first {Names.Count(options.Slots, "slot")} will run. Without --slots all of them do.");
        }

        return options;
    }
}
