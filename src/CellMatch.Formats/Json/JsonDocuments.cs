using System.Text.Json;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Json;

/// <summary>Reads one document, starting at its first token and ending at its last.</summary>
internal delegate T DocumentParser<out T>(ref JsonInput json);

/// <summary>The documents of a file: one, a list of them, or one a line. Lines are streamed, so a bad one spoils none before it.</summary>
internal static class JsonDocuments
{
    public static bool HasLinesExtension(string path) => InputFile.Extension(path) is ".jsonl" or ".ndjson";

    public static bool Handles(TextFile file) => InputFile.Extension(file.Path) switch
    {
        ".json" or ".jsonl" or ".ndjson" => true,
        ".csv" or ".tsv" => false,
        _ => file.Head.AsSpan().TrimStart() is ['{', ..],
    };

    /// <summary>Each document, and whether another is known to follow.</summary>
    public static IEnumerable<(T Document, bool HasMore)> Read<T>(TextFile file, DocumentParser<T> parse)
    {
        using var chunks = new Utf8Chunks(file, byLine: IsLines(file));
        while (chunks.Next() is JsonText text)
        {
            text.MendTypography();
            for (var cursor = new Cursor<T>(text, parse); cursor.Next(out T document);)
            {
                yield return (document, !cursor.IsDone || chunks.HasMore());
            }
        }
    }

    // Without a telling extension, a file is JSON Lines unless its first line leaves a document open.
    private static bool IsLines(TextFile file)
    {
        ReadOnlySpan<char> head = file.Head.AsSpan().TrimStart();
        int end = head.IndexOfAny('\r', '\n');
        return HasLinesExtension(file.Path)
            || (InputFile.Extension(file.Path) != ".json" && (end < 0 || head[..end].Count('{') == head[..end].Count('}')));
    }

    /// <summary>Walks the documents of one text. It looks one token ahead, so that rubbish after a document is met before that is used.</summary>
    private sealed class Cursor<T>(JsonText source, DocumentParser<T> parse)
    {
        // Let go after the last document, so that the text of a large network is not held while that is solved.
        private JsonText? text = source;
        private (int Offset, JsonReaderState State) bookmark = (0, JsonInput.Start);

        public bool IsDone => text is null;

        public bool Next(out T document)
        {
            document = default!;
            if (text is null)
            {
                return false;
            }

            try
            {
                var json = new JsonInput(text, bookmark.Offset, bookmark.State);
                if (!MoveToDocument(ref json, mayOpenList: bookmark.Offset == 0))
                {
                    return false;
                }

                document = parse(ref json);
                bookmark = json.Bookmark;
                text = MoveToDocument(ref json, mayOpenList: false) ? text : null;
                return true;
            }
            catch (JsonException error)
            {
                throw text!.SyntaxError(error);
            }
        }

        private static bool MoveToDocument(ref JsonInput json, bool mayOpenList)
        {
            bool found = json.Read() && (!(mayOpenList && json.Token == JsonTokenType.StartArray) || json.Read())
                && (json.Token != JsonTokenType.EndArray || json.Read());
            if (found)
            {
                json.ExpectObject("a document");
            }

            return found;
        }
    }
}
