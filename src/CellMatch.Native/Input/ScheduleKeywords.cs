using CellMatch.Formats;
using CellMatch.Formats.Text;
using CellMatch.Native.Wire;
using CellMatch.Radio;

namespace CellMatch.Native.Input;

/// <summary>The keywords that pose a schedule. A trace comes as a file, or as rows of a slot, a user and its packets.</summary>
internal sealed class ScheduleKeywords
{
    private const string Trace = "trace";

    private readonly string? path;
    private readonly ArrayView? rows;

    public ScheduleKeywords(Request request)
    {
        var usual = new ScheduleOptions { Solve = SolverKeywords.ReadOptions(request) };
        Fairness fairness = request.Value("fairness", FairnessOf) ?? usual.Fairness;
        int? window = (int?)request.Integer("window", 1, int.MaxValue);
        if (window is not null && fairness == Fairness.Queue)
        {
            throw ScheduleValues.IdleWindow();
        }

        path = request.Text(Trace);
        rows = request.Array("_trace");
        string? fading = request.Value("fading", text => OptionValues.IndexOf(text, [.. Fading.Names])) is int place ? Fading.Names[place] : null;
        ScheduleOptions options = usual with
        {
            Fairness = fairness,
            Window = window ?? usual.Window,
            Fading = ScheduleValues.FadingOf(fading, request.Value(ScenarioKeys.RicianFactor.Name, OptionValues.Level)),
            Traffic = ScheduleValues.Poisson(request.Value("arrivals", Packets), request.Value("load", Packets), path is not null || rows is not null, fairness),
            KeepsSlots = false,
        };
        Options = request.Integer("slots", 1, int.MaxValue) is long slots ? options with { Slots = (int)slots } : options;
    }

    /// <summary>Without a trace.</summary>
    public ScheduleOptions Options { get; }

    public NetworkUse Use => new(Options.Solve.Rules.PowerControl, IsFrame: false) { HasPoissonArrivals = Options.Traffic is not null };

    public ScheduleOptions For(Network network) => path is not null ? Options with { Traffic = TraceFile.Read(path, network) }
        : rows is not null ? Options with { Traffic = TraceOf(rows, network) } : Options;

    private static double Packets(string text) => OptionValues.Number(text, 0, Traffic.MostPackets);

    private static Fairness FairnessOf(string text) =>
        ScheduleValues.Fairnesses[OptionValues.IndexOf(text, Array.ConvertAll(ScheduleValues.Fairnesses, known => known.Name))].Fairness!.Value;

    // A row without packets only tells how long the trace is, so it may be about any free user.
    private static Traffic TraceOf(ArrayView rows, Network network)
    {
        string idle = network.Users.FirstOrDefault(user => user.ServedBy is null)?.Id ?? throw new UsageException($"{Trace}: The network has no free user.");
        try
        {
            return Traffic.FromTrace(Enumerable.Range(0, (int)rows.Shape[0]).Select(ArrivalAt));
        }
        catch (ArgumentException)
        {
            throw new UsageException($"{Trace}: Give at least one slot, and at most 1e15 packets in all.");
        }

        Arrival ArrivalAt(int at)
        {
            ReadOnlySpan<double> row = rows.Part(at, 3);
            long packets = Request.Parsed(Trace, NumberText.Exact(row[2]), text => OptionValues.Integer(text, 0, (long)Traffic.MostPackets));
            return new Arrival((int)row[0], packets == 0 ? idle : network.Users[MemberValues.IndexOf(Trace, row[1], network.Users.Length, "user")].Id, packets);
        }
    }
}
