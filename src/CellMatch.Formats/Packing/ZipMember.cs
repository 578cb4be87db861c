using System.IO.Compression;

namespace CellMatch.Formats.Packing;

/// <summary>The one file of data in a zip archive. Beside it may lie a README, a licence, pictures and the like.</summary>
internal static class ZipMember
{
    public static string ExtensionOf(string path) => Within(path, (archive, entry) =>
    {
        archive.Dispose();
        return InputFile.Extension(entry.Name);
    });

    public static InputContent Open(string path) => Within(path, (archive, entry) =>
    {
        long length = entry.IsEncrypted ? throw new InputException(path, null, "The archive has a password.", "Unpack it first.")
            : new UnpackedStream(path, entry.Open()).Measure(entry.Crc32);
        string[] others = [.. Files(archive).Where(other => other != entry).Select(other => other.FullName)];
        string note = $"Read {Names.Quote(entry.FullName)} from the archive{(others.Length > 0 ? $", and not {Names.List(others)}" : "")}.";
        return new InputContent(new UnpackedStream(path, entry.Open(), archive), length, InputFile.Extension(entry.Name), note);
    });

    /// <summary>Hands the open archive and its file of data to <paramref name="use"/>, and closes it if that fails.</summary>
    private static T Within<T>(string path, Func<ZipArchive, ZipArchiveEntry, T> use)
    {
        Stream stream = InputFile.Open(path);
        try
        {
            var archive = new ZipArchive(stream, ZipArchiveMode.Read);
            return use(archive, Choose(path, archive));
        }
        catch (Exception error)
        {
            stream.Dispose();
            throw error as InputException ?? new InputException(
                path, null, "It is not a whole zip archive, or is packed by another method than deflate.", "Unpack it first, or download it again.", error);
        }
    }

    // macOS adds a hidden twin of every file.
    private static IEnumerable<ZipArchiveEntry> Files(ZipArchive archive) =>
        archive.Entries.Where(entry => entry.Name is not ("" or ['.', ..]) && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal));

    private static ZipArchiveEntry Choose(string path, ZipArchive archive) =>
        Files(archive).GroupBy(Rank).Where(kind => kind.Key > 0).MaxBy(kind => kind.Key)?.ToArray() switch
        {
            null => throw new InputException(path, null, "The archive holds no table.", "Check that this is the right file."),
            [ZipArchiveEntry only] => only,
            var several => throw new InputException(
                path, null, $"The archive holds several files: {Names.List([.. several.Select(file => file.FullName)])}.",
                "Unpack it, and name the one to read."),
        };

    /// <summary>How surely a file holds data; 0 if it does not.</summary>
    private static int Rank(ZipArchiveEntry file)
    {
        string name = Path.GetFileNameWithoutExtension(file.Name).ToLowerInvariant();
        bool isPaperwork = name.StartsWith("readme", StringComparison.Ordinal)
            || name is "read_me" or "licence" or "license" or "citation" or "changelog" or "copying";
        return isPaperwork ? 0 : InputFile.Extension(file.Name) switch
        {
            ".csv" or ".tsv" or ".xlsx" or ".xlsm" or ".xls" or ".parquet" or ".geojson" or ".mat" or ".npy" or ".npz" or ".h5" or ".hdf5" or ".nc" => 3,
            ".txt" or ".dat" or ".tab" or ".log" or ".json" or ".jsonl" or ".ndjson" => 2,
            _ => 1,
        };
    }
}
