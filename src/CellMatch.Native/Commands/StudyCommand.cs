using System.Globalization;
using System.Text.Json;
using CellMatch.Formats;
using CellMatch.Formats.Studies;
using CellMatch.Native.Input;
using CellMatch.Native.Output;
using CellMatch.Native.Wire;
using CellMatch.Studies;

namespace CellMatch.Native.Commands;

/// <summary>Runs a study in memory, and gives the tool's tables as text and its figures as curves.</summary>
internal static class StudyCommand
{
    public static Reply Run(Request request, Dialogue dialogue, CancellationToken cancellation)
    {
        string? path = request.Text("_path");
        int threads = request.Value("threads", OptionValues.Threads) ?? Environment.ProcessorCount;
        PythonAlgorithm[] functions = [.. request.Json("_functions")!.Value.EnumerateObject().Select(function =>
            new PythonAlgorithm(function.Name, function.Value.ValueKind == JsonValueKind.Null ? null : function.Value.GetInt32(), dialogue))];
        var reader = new StudyReader(
            StudyKeywords.Entries(path, request.Json("_keywords")!.Value),
            path ?? "study",
            [.. functions.Select(function => function.Algorithm), .. OptionValues.Algorithms]);
        StudyPlan plan = reader.Prepare(reader.Study);
        if (plan.Study is { IsScheduled: false, HasGoal: false })
        {
            AnswerAhead(plan, functions, threads, cancellation);
        }
        else if (functions.Length > 0)
        {
            // A function may keep state from slot to slot, so one drop follows another.
            threads = 1;
        }

        StudyResult result = plan.Study.Run(threads, cancellation: cancellation);
        var reply = new Reply(null);
        reply.Texts("keys", result.SweptKeys);
        reply.Json("tables", json => WriteTables(json, result));
        reply.Json("charts", json => StudyCharts.Write(json, result));
        return reply;
    }

    private static void AnswerAhead(StudyPlan plan, PythonAlgorithm[] functions, int threads, CancellationToken cancellation)
    {
        Array.ForEach(functions, function => function.IsAhead = true);
        for (int point = 0; point < plan.PointCount; point++)
        {
            Array.ForEach(functions, function => function.AnswerAhead(plan, point, threads, cancellation));
        }
    }

    private static void WriteTables(Utf8JsonWriter json, StudyResult result)
    {
        json.WriteStartObject();
        Write("summary", writer => StudyCsv.WriteEstimates(writer, result.SweptKeys, result.Rows));
        Write("differences", writer => StudyCsv.WriteDifferences(writer, result.SweptKeys, result.Differences));
        Write("timings", writer => StudyCsv.WriteEstimates(writer, result.SweptKeys, result.Timings));
        if (result.KeptRows is { } rows)
        {
            Write("drops", writer => StudyCsv.WriteDrops(writer, result.Plan, rows));
        }

        json.WriteEndObject();

        // In pieces, since one text in JSON has a limit that the drops of a long study pass.
        void Write(string name, Action<TextWriter> write)
        {
            using var writer = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
            write(writer);
            json.WritePropertyName(name);
            foreach (ReadOnlyMemory<char> piece in writer.GetStringBuilder().GetChunks())
            {
                json.WriteStringValueSegment(piece.Span, isFinalSegment: false);
            }

            json.WriteStringValueSegment(ReadOnlySpan<char>.Empty, isFinalSegment: true);
        }
    }
}
