using CellMatch.Formats;
using CellMatch.Formats.Arrays;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Results;
using CellMatch.Frames;
using CellMatch.Native.Input;
using CellMatch.Native.Output;
using CellMatch.Native.Wire;
using CellMatch.Plans;

namespace CellMatch.Native.Commands;

/// <summary>Reads stored results back, in the order of their networks' users and cells if those are given.</summary>
internal static class LoadCommand
{
    /// <summary>What a file says of the run, which no reader needs otherwise.</summary>
    private static readonly Field[] Remarks =
        [CommonFields.Algorithm, CommonFields.StoppedBy, Array.Find(FrameFields.All, field => field.Key == "linear_solver")!];

    public static Reply Run(Request request)
    {
        string path = request.Text("_path")!;
        Networks? given = request.Has("_gains") ? new Networks(request, rules: null) : null;
        request.RefuseOthers();
        if (StoredSchedule.Read(path, given) is { } schedule)
        {
            return schedule;
        }

        Dictionary<(StoredResult, string), string> remarks = [];
        Field[] more =
        [
            CommonFields.SolveSeconds with { IsRead = true },
            .. Remarks.Select(field => field with { IsRead = true, StoreText = (result, text) => remarks[(result, field.Key)] = text }),
        ];
        StoredResult[] results = [.. ResultFile.Read(path, new ResultReading(given?.Users ?? 0) { WantsIds = true, MoreFields = more })];
        Network[] networks = NetworksOf(path, results, given);
        var reply = new Reply(results.Length > 1 || given?.Batch is not null ? results.Length : null);
        int? slots = results[0].Frame is null ? null : results.Max(result => result.Frame!.Lengths.Count);
        var arrays = new StoredArrays(
            reply, path, given?.Users ?? networks.Max(network => network.Users.Length), given?.Cells ?? networks.Max(network => network.Cells.Length), slots);
        foreach (var (index, result) in results.Index())
        {
            arrays.Add(index, result, networks[index]);
        }

        reply.Text("kind", KindOf(results[0]));
        reply.Texts("goal", results.Select(GoalOf));
        Array.ForEach(Remarks, field => reply.Texts(field.Key, results.Select(result => remarks.GetValueOrDefault((result, field.Key), ""))));
        RuleKeywords.Add(reply, results[0]);
        NetworkArrays.AddIds(reply, networks);
        return reply;
    }

    private static string KindOf(StoredResult result) => result.Plan.Goal is not null ? "plan" : result.Frame is not null ? "frame" : "slot";

    private static string GoalOf(StoredResult result) =>
        result.Plan.Goal is PlanGoal goal ? PlanGoals.NameOf(goal) : result.Frame is { } frame ? GoalNames.Of(frame.Goal) : "";

    private static Network[] NetworksOf(string path, StoredResult[] results, Networks? given)
    {
        if (results is [] || results.DistinctBy(result => (KindOf(result), result.RecordedRules)).Count() > 1)
        {
            throw new InputException(
                path, null, results is [] ? "It holds no result." : "Its results differ in their kind or their rules.", "Store like results in one file.");
        }

        if (given is not null)
        {
            return given.Count == results.Length ? [.. Enumerable.Range(0, given.Count).Select(given.At)] : throw new InputException(
                path, null, $"It has {Names.Count(results.Length, "result")} for {Names.Count(given.Count, "network")}.", "Give a network for each result, or none.");
        }

        return ArrayFiles.IsArrayFile(path) ? StoredMembers.OfArrays(path, results)
            : results[0].Numbered is null ? StoredMembers.Of(results)
            : throw new InputException(path, null, "It has only each user's cell, and no ids.", "Give its network too.");
    }
}
