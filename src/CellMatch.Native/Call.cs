using System.Diagnostics.CodeAnalysis;
using CellMatch.Formats;
using CellMatch.Native.Commands;
using CellMatch.Native.Wire;

namespace CellMatch.Native;

/// <summary>Runs a request, and turns whatever it throws into a reply that names a Python exception.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A source without a timer holds nothing, and a run may outlast the closing of its call.")]
internal sealed class Call
{
    private readonly CancellationTokenSource closed = new();

    public Reply? Reply { get; private set; }

    public bool IsCancelled => closed.IsCancellationRequested;

    /// <inheritdoc cref="Exports.Run"/>
    public long Run(ReadOnlySpan<byte> request)
    {
        try
        {
            Reply = Answer(new Request(request), closed.Token);
        }
        catch (Exception error)
        {
            Reply = Refusal(error);
        }

        return IsCancelled ? 0 : Reply.Size;
    }

    public void Cancel() => closed.Cancel();

    private static Reply Answer(Request request, CancellationToken cancellation) => request.Command switch
    {
        "solve" => SolveCommand.Run(request, cancellation),
        "frame" => FrameCommand.Run(request, cancellation),
        "verify" => VerifyCommand.Run(request, cancellation),
        _ => GenerateCommand.Run(request, cancellation),
    };

    private static Reply Refusal(Exception thrown)
    {
        Exception first = thrown is AggregateException several ? several.Flatten().InnerExceptions[0] : thrown;
        var (kind, message) = first switch
        {
            UnknownKeywordException error => ("keyword", error.Message),
            InputException error => ("value", error.Summary),
            var error and (UsageException or UnsupportedProblemException or ScenarioException) => ("value", error.Message),
            OutOfMemoryException => ("memory", "The memory ran out. Use a smaller network or batch."),
            var error => ("fault", $"The call stopped at a fault that CellMatch did not foresee. Please report it. {error.GetType().Name}: {error.Message}"),
        };
        var reply = new Reply(null);
        reply.Text("error", kind);
        reply.Text("message", message);
        reply.Text("offers", OfferText.Of((first as InputException)?.Offers ?? []));
        return reply;
    }
}
