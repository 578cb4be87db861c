using System.IO.Compression;
using System.IO.Hashing;
using System.Numerics;
using System.Text;

namespace CellMatch.Formats.Arrays;

/// <summary>One .npy file inside NumPy's .npz, which is a zip archive. Its members may together be one SciPy sparse matrix.</summary>
internal sealed class NpzMember
{
    private const int LongestWord = 64;

    private readonly ZipArchiveEntry entry;
    private readonly long capacity;

    private NpzMember(OpenFile file, ZipArchiveEntry entry)
    {
        file.CheckName(entry.FullName, depth: 0);
        this.entry = entry;
        capacity = Math.Min(entry.Length, Math.Min(entry.CompressedLength, file.Stream.Length) * OpenFile.DeflateRatio);
        using Stream stream = entry.Open();
        Header = NpyHeader.Read(new ByteSource(stream, capacity));
    }

    public string Name => entry.FullName[..^".npy".Length];

    public NpyHeader Header { get; }

    public static IEnumerable<ArrayInfo> List(OpenFile file)
    {
        var archive = new ZipArchive(file.Stream, ZipArchiveMode.Read, leaveOpen: true);
        file.Container = archive;
        file.CountVariables(archive.Entries.Count);
        ILookup<bool, ZipArchiveEntry> entries = archive.Entries.ToLookup(entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal));
        NpzMember[] members = [.. entries[true].Select(entry => new NpzMember(file, entry))];
        return new ScipySparse(file, members).Describe() is { } sparse
            ? [sparse]
            : members.Select(member => member.Describe()).Concat(entries[false].Select(entry => ArrayInfo.Other(entry.FullName, "not a NumPy array")));
    }

    public ArrayInfo Describe() => Header.Describe(Name, shape => Read(source => Header.ReadValues(source, shape))) with { LoadWords = ReadWords };

    public T[] ReadIntegers<T>()
        where T : IBinaryInteger<T>
    {
        Damage.If(Header.Kind is not ('i' or 'u') || !Header.Number.IsSupported, $"its part '{Name}' holds no integers");
        return Read(source => source.ReadNumbers<T>(Header.Number, Header.Count));
    }

    /// <summary>Short ASCII strings, stored as bytes or as UTF-32; null for anything else.</summary>
    public string[]? ReadWords() => Header is not { Kind: 'S' or 'U', Size: > 0 and <= LongestWord, Count: <= Limits.Users } ? null : Read(source =>
    {
        int size = Header.Size * (Header.Kind == 'U' ? 4 : 1);
        return source.ReadBytes(size * Header.Count).Chunk(size).Select(word => Encoding.ASCII.GetString(word).Replace("\0", "", StringComparison.Ordinal)).ToArray();
    });

    private T Read<T>(Func<ByteSource, T> read)
    {
        using Stream stream = entry.Open();

        // ZipArchive does not check what it unpacks.
        var source = new ByteSource(stream, capacity) { Checksum = new Crc32() };
        _ = NpyHeader.Read(source);
        T result = read(source);
        Damage.If(source.Position != entry.Length || source.Checksum.GetCurrentHashAsUInt32() != entry.Crc32, "an array does not match its checksum or its length");
        return result;
    }
}
