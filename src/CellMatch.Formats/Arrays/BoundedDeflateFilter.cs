using System.IO.Compression;
using PureHDF.Filters;

namespace CellMatch.Formats.Arrays;

/// <summary>
/// PureHDF's deflate filter unpacks a chunk for as long as its stream lasts. This one stops at the chunk's size.
/// Filters are registered for the whole process, so it behaves like the original on every sound file, and in writing.
/// </summary>
internal sealed class BoundedDeflateFilter : IH5Filter
{
    /// <summary>Room for the checksum or header that another filter may have added to a chunk.</summary>
    private const int Slack = 1024;

    private readonly DeflateFilter original = new();

    public ushort FilterId => original.FilterId;

    public string Name => original.Name;

    public Memory<byte> Filter(FilterInfo info)
    {
        if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
        {
            return original.Filter(info);
        }

        using var unpacker = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
        byte[] chunk = GC.AllocateUninitializedArray<byte>(info.ChunkSize + Slack);
        int length = unpacker.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
        Damage.If(length == chunk.Length, "a compressed chunk unpacks to more than its size");
        return chunk.AsMemory(0, length);
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        original.GetParameters(chunkDimensions, typeSize, options);
}
