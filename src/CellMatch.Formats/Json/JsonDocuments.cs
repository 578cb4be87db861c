using System.Text.Json;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Json;

/// <summary>Reads one document, starting at its first token and ending at its last.</summary>
internal delegate T DocumentParser<out T>(ref JsonInput json);

/// <summary>The documents of a file: one, a list of them, or one a line. Lines are streamed, so a bad one spoils none before it.</summary>
internal static class JsonDocuments
{
    public static bool HasLinesExtension(string path) => InputFile.Extension(path) is ".jsonl" or ".ndjson";

    public static bool Handles(TextFile file) => file.Extension switch
    {
        ".json" or ".jsonl" or ".ndjson" or ".geojson" => true,
        ".csv" or ".tsv" => false,
        _ => file.Head.AsSpan().TrimStart() is ['{', ..],
    };

    /// <summary>Each document, and whether another is known to follow.</summary>
    public static IEnumerable<(T Document, bool HasMore)> Read<T>(TextFile file, DocumentParser<T> parse)
    {
        var text = new JsonText(file);
        while (MoveToDocument(text))
        {
            var json = new JsonInput(text);
            _ = json.Read();
            json.ExpectObject("a document");
            json.FirstLine = json.Line;
            T document = parse(ref json);
            bool isLine = json.FirstLine is not null && json.Line == json.FirstLine && json.Depth == 0;
            json.Pause();

            // Except in JSON Lines, rubbish after a document is met before that is used.
            yield return (document, isLine ? text.HasMore() : MoveToDocument(text));
        }
    }

    /// <summary>Passes the brackets of a list of documents, and stops before any other token; false at the end.</summary>
    private static bool MoveToDocument(JsonText text)
    {
        for (var json = new JsonInput(text); json.Read(); json.Pause())
        {
            if (json.Depth > 0 || json.Token is not (JsonTokenType.StartArray or JsonTokenType.EndArray))
            {
                return true;
            }
        }

        return false;
    }
}
