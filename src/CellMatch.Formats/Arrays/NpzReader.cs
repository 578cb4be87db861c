using System.IO.Compression;

namespace CellMatch.Formats.Arrays;

/// <summary>NumPy's .npz file: a zip archive of .npy files, which may together be one SciPy sparse matrix.</summary>
internal static class NpzReader
{
    public static bool Recognises(ReadOnlySpan<byte> start) => start.StartsWith("PK\x03\x04"u8) || start.StartsWith("PK\x05\x06"u8);

    public static IEnumerable<ArrayInfo> List(OpenFile file)
    {
        ZipArchive archive = file.Keep(new ZipArchive(file.Stream, ZipArchiveMode.Read, leaveOpen: true));
        ArrayLimits.CheckVariables(archive.Entries.Count);
        ILookup<bool, ZipArchiveEntry> entries = archive.Entries.ToLookup(entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal));
        NpzMember[] members = [.. entries[true].Select(entry => new NpzMember(entry, file.Stream.Length))];
        return ScipySparse.Describe(file.Stem, members) is { } sparse
            ? [sparse]
            : members.Select(member => member.Describe()).Concat(entries[false].Select(entry => ArrayInfo.Other(entry.FullName, "not a NumPy array")));
    }
}
