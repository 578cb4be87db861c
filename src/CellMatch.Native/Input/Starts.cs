using CellMatch.Formats;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Results;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Input;

/// <summary>The earlier answers of <c>solve</c>: a file of results, or arrays.</summary>
internal sealed class Starts(Request request)
{
    private const string Name = "start";

    private readonly string? path = request.Text(Name);
    private readonly Answers? answers = request.Has("_answer") ? new Answers(request, goal: null, Name, "_channel", "_power_dbm") : null;

    /// <summary>Null without a start.</summary>
    public static Starts? Of(Request request) => request.Has(Name) || request.Has("_answer") ? new Starts(request)
        : request.Has("handover_cost") ? throw NetworkUse.Refusal("--handover-cost", "without a start no link is new. Add start with an earlier result, or leave it out.")
        : null;

    public double HandoverCost { get; } = request.Value("handover_cost", text => OptionValues.Number(text, 0, Decibels.LinearLimit)) ?? 0;

    /// <summary>Gives the start of a network by its index. The function is safe from several threads.</summary>
    public Func<int, Network, Start> For(Networks networks)
    {
        if (answers is not null)
        {
            answers.CheckShapes(networks);
            return (index, network) => answers.At(index, network, Rules.Default).AsStart(network, Name);
        }

        using var stored = new StoredStarts(path!, chosen: null, log: null);
        IEnumerable<LoadedNetwork> each = Enumerable.Range(0, networks.Count).Select(index => new LoadedNetwork(networks.At(index), IsInBatch: true));
        Start[] starts = [.. stored.Beside(each).Select(loaded => stored.NextFor(loaded.Network))];
        return (index, _) => starts[index];
    }
}
