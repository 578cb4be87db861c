using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Maps;
using CellMatch.Formats.Results;
using CellMatch.Frames;
using CellMatch.Native.Input;
using CellMatch.Native.Wire;
using CellMatch.Reports;

namespace CellMatch.Native.Commands;

/// <summary>Writes results with the tool's writers.</summary>
internal static class SaveCommand
{
    private const string Page = ".html";

    public static Reply Run(Request request, CancellationToken cancellation)
    {
        string path = request.Text("_path")!, kind = request.Text("_kind")!;
        string? title = request.Text("_title");
        string[] extensions = kind == "schedule" ? ScheduleFile.Extensions : kind == "settings" ? [".csv"] : [.. ResultFile.Writers.Keys, Page];
        string extension = OutputPath.Check(path, extensions, request.Texts("_inputs"));
        using var output = new ResultOutput(path, (kind, extension) switch
        {
            ("settings", _) => stream => new CollectingWriter(results => PlanFile.WriteSettings(stream, results[0].Plan!)),
            (_, Page) => stream => new CollectingWriter(results => HtmlReport.WriteAny(results[0].Answer, stream, title)),
            _ => ResultFile.Writers[extension],
        });
        if (kind == "schedule")
        {
            AddSchedule(request, output, cancellation);
        }
        else
        {
            AddResults(request, kind, output, isForOne: kind == "settings" || extension is Page or GeoJsonWriter.Extension, cancellation);
        }

        cancellation.ThrowIfCancellationRequested();
        _ = output.Commit();
        return new Reply(null);
    }

    private static void AddResults(Request request, string kind, ResultOutput output, bool isForOne, CancellationToken cancellation)
    {
        PlanKeywords? plan = kind is "plan" or "settings" ? new PlanKeywords(request) : null;
        Rules rules = plan?.Options.Solve.Rules ?? SolverKeywords.ReadRules(request);
        var networks = new Networks(request, rules: null);
        if (isForOne && networks.Count > 1)
        {
            throw OutputPath.Refusal(output.Path, "This file is for one network, and the result is of a batch. Save one of them, such as result[0].");
        }

        if (InputFile.Extension(output.Path) == GeoJsonWriter.Extension && GeoJsonWriter.Obstacle(networks.At(0)) is string obstacle)
        {
            throw OutputPath.Refusal(output.Path, obstacle);
        }

        var stated = new StatedResults(request);
        Func<int, ResultView> resultAt = plan is not null ? stated.Plans(networks, plan)
            : kind == "frame" ? stated.Frames(networks, rules, GoalNames.Find(request.Text("goal")!)!.Value) : stated.Slots(networks, rules);
        for (int index = 0; index < networks.Count && !cancellation.IsCancellationRequested; index++)
        {
            output.Add(resultAt(index));
        }
    }

    private static void AddSchedule(Request request, ResultOutput output, CancellationToken cancellation)
    {
        var posed = new ScheduleKeywords(request);
        Network network = new Networks(request, rules: null).At(0);
        ScheduleOptions options = new StatedResults(request).Repeating(posed.For(network));
        var whole = new Row(ResultView.Of(network, options));
        output.Add(ResultView.Of(Scheduler.Run(network, options with { OnSlot = slot => output.AddSlot(whole with { Slot = slot }) }, cancellation)));
    }
}
