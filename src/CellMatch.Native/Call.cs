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
    private Dialogue? dialogue;

    public Reply? Reply { get; private set; }

    /// <summary>Only a study has one.</summary>
    public Dialogue Dialogue => LazyInitializer.EnsureInitialized(ref dialogue, () => new Dialogue());

    /// <summary>What Python reads next: the reply, or before it a question.</summary>
    public Reply? Message => Reply ?? dialogue?.Question;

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

        dialogue?.End();
        return IsCancelled ? 0 : Reply.Size;
    }

    public void Cancel() => closed.Cancel();

    private Reply Answer(Request request, CancellationToken cancellation) => request.Command switch
    {
        "solve" => SolveCommand.Run(request, cancellation),
        "frame" => FrameCommand.Run(request, cancellation),
        "plan" => PlanCommand.Run(request, cancellation),
        "schedule" => ScheduleCommand.Run(request, cancellation),
        "verify" when request.Has("_cell_channel") => VerifyPlanCommand.Run(request, cancellation),
        "verify" => VerifyCommand.Run(request, cancellation),
        "study" => StudyCommand.Run(request, Dialogue, cancellation),
        "read" => ReadCommand.Run(request, cancellation),
        "pose" => PoseCommand.Run(request, cancellation),
        "save" when request.Has("_kind") => SaveCommand.Run(request, cancellation),
        "save" => ExportCommand.Run(request, cancellation),
        "load" => LoadCommand.Run(request),
        _ => GenerateCommand.Run(request, cancellation),
    };

    private static Reply Refusal(Exception thrown)
    {
        Exception first = thrown is AggregateException several ? several.Flatten().InnerExceptions[0] : thrown;
        var (kind, message) = first switch
        {
            UnknownKeywordException error => ("keyword", error.Message),
            InputException error => ("value", error.Summary),
            var error and (UsageException or UnsupportedProblemException or ScenarioException or InfeasibleAnswerException) => ("value", error.Message),
            var error and (IOException or UnauthorizedAccessException) => ("file", error.Message),
            OutOfMemoryException => ("memory", "The memory ran out. Use a smaller network or batch."),
            var error => ("fault", $"The call stopped at a fault that CellMatch did not foresee. Please report it. {error.GetType().Name}: {error.Message}"),
        };
        var reply = new Reply(null);
        reply.Text("error", kind);
        reply.Text("message", message);
        reply.Text("offers", OfferText.Of((first as InputException)?.Offers ?? (first as UsageException)?.Offers ?? []));
        return reply;
    }
}
