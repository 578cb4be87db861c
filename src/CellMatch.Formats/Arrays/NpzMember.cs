using System.IO.Compression;
using System.IO.Hashing;
using System.Numerics;
using System.Text;

namespace CellMatch.Formats.Arrays;

/// <summary>One .npy file inside an .npz archive.</summary>
internal sealed class NpzMember
{
    private const int LongestWord = 64;

    private readonly ZipArchiveEntry entry;
    private readonly long capacity;

    public NpzMember(ZipArchiveEntry entry, long archiveLength)
    {
        ArrayLimits.CheckName(entry.FullName.Length);
        (this.entry, capacity) = (entry, Math.Min(entry.Length, Math.Min(entry.CompressedLength, archiveLength) * ArrayLimits.DeflateRatio));
        using Stream stream = entry.Open();
        Header = NpyHeader.Read(new ByteSource(stream, capacity));
    }

    public string Name => entry.FullName[..^".npy".Length];

    public NpyHeader Header { get; }

    public ArrayInfo Describe() => NpyReader.Describe(Name, Header, shape => Read(source => NpyReader.ReadValues(source, Header, shape))) with
    {
        LoadWords = ReadWords,
    };

    public DenseArray ReadValues() => Describe() is { Load: { } load } info
        ? (DenseArray)load(ArrayLimits.CheckShape(info))
        : throw ArrayException.Damaged($"its part '{Name}' holds no numbers");

    public T[] ReadIntegers<T>()
        where T : IBinaryInteger<T>
    {
        ArrayException.DamagedIf(Header.Kind is not ('i' or 'u') || !Header.Number.IsSupported, $"its part '{Name}' holds no integers");
        return Read(source => source.ReadNumbers<T>(Header.Number, Header.Count));
    }

    /// <summary>The value of a short ASCII string, stored as bytes or as UTF-32; null for anything else.</summary>
    public string? ReadWord() => Header.Count == 1 ? ReadWords()?[0] : null;

    private string[]? ReadWords() => Header is not { Kind: 'S' or 'U', Size: > 0 and <= LongestWord } ? null : Read(source =>
    {
        int size = Header.Size * (Header.Kind == 'U' ? 4 : 1);
        int count = ArrayLimits.CheckCount(Header.Count);
        source.Require((long)size * count);
        return Enumerable.Range(0, count).Select(_ => Encoding.ASCII.GetString(source.ReadBytes(size)).Replace("\0", "", StringComparison.Ordinal)).ToArray();
    });

    private T Read<T>(Func<ByteSource, T> read)
    {
        using Stream stream = entry.Open();

        // ZipArchive does not check what it unpacks.
        var source = new ByteSource(stream, capacity) { Checksum = new Crc32() };
        _ = NpyHeader.Read(source);
        T result = read(source);
        ArrayException.DamagedIf(source.Position != entry.Length, "an array is longer than its header claims");
        ArrayException.DamagedIf(source.Checksum.GetCurrentHashAsUInt32() != entry.Crc32, "an array does not match its checksum");
        return result;
    }
}
