using System.IO.Compression;
using System.IO.Hashing;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Packing;

/// <summary>What a decompressor yields, held to the limits on unpacked size, with its complaints as bad input. It closes its archive too.</summary>
internal sealed class UnpackedStream(string path, Stream unpacker, IDisposable? archive = null) : ReadOnlyStream(unpacker)
{
    private long total, lines;

    public static UnpackedStream OfGzip(string path, Stream packed) => new(path, new GZipStream(new StrictEnd(packed), CompressionMode.Decompress));

    public static InputException TooLarge(string path, long limit, string what = "bytes") => new(
        path, null, FormattableString.Invariant($"It unpacks to more than the limit of {limit:N0} {what}."), "Unpack it first, or split it into smaller parts.");

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = Source.Read(buffer);
            total += count;
            lines += Math.Max(buffer[..count].Count((byte)'\n'), buffer[..count].Count((byte)'\r'));
            return lines > Limits.UnpackedLines ? throw TooLarge(path, Limits.UnpackedLines, "lines")
                : total > Limits.UnpackedBytes ? throw TooLarge(path, Limits.UnpackedBytes) : count;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Damaged(error);
        }
    }

    /// <summary>Reads to the end, closes the stream and gives its length. This finds damage and excess quickly, before some row is blamed.</summary>
    /// <param name="crc32">The checksum that the bytes must have. <see cref="ZipArchive"/> checks none.</param>
    public long Measure(uint? crc32 = null)
    {
        using (this)
        {
            var checksum = new Crc32();
            checksum.Append(this);
            return crc32 is null || crc32 == checksum.GetCurrentHashAsUInt32() ? total : throw Damaged(null);
        }
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        archive?.Dispose();
    }

    private InputException Damaged(Exception? error) => new(path, null, "Its compressed data is damaged or cut short.", "Download or copy it again.", error);

    /// <summary>
    /// <see cref="GZipStream"/> takes a file that is cut short for a whole one, unless the whole process sets UseStrictValidation, which
    /// a library cannot. Given a stray byte after the end, it stops if its data was complete, and otherwise asks for more.
    /// </summary>
    private sealed class StrictEnd(Stream packed) : ReadOnlyStream(packed)
    {
        private bool gaveStrayByte;

        public override int Read(Span<byte> buffer)
        {
            int count = gaveStrayByte ? throw new EndOfStreamException() : Source.Read(buffer);
            if (count > 0)
            {
                return count;
            }

            gaveStrayByte = true;
            buffer[0] = 0;
            return 1;
        }
    }
}
