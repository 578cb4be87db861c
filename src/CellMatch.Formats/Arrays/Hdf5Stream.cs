using PureHDF;

namespace CellMatch.Formats.Arrays;

/// <summary>
/// An HDF5 file as PureHDF reads it, a field at a time. Fields that PureHDF cannot take are shown to it in a form that it can, and
/// it is stopped before it opens another file. The structures are those of the HDF5 File Format Specification.
/// </summary>
internal sealed class Hdf5Stream : GuardedStream, IDatasetStream
{
    /// <summary>What stands for "unlimited" as an axis's greatest length. At the true mark PureHDF fails, on all axes but the first.</summary>
    public const ulong Unlimited = ulong.MaxValue - 1;

    private const int DataspaceMessage = 1, DatatypeMessage = 3, LayoutMessage = 8, AttributeMessage = 12, ContinuationMessage = 16;
    private const int LinkVersion = 1, LinkHasType = 0x08, ExternalLink = 64;

    private readonly OpenFile file;
    private readonly long start;

    /// <summary>The fields that are shown with another value, by their position.</summary>
    private readonly Dictionary<long, ulong> replaced = [];
    private (int First, int Second) lastBytes;
    private long afterAddress;
    private bool hasLongSizes;

    public Hdf5Stream(OpenFile file, long start)
        : base(file.Stream)
    {
        this.file = file;
        this.start = start;

        // Addresses count from the superblock, even if a block was put before it later. PureHDF finds it only where it starts to read.
        replaced[start + (Peek(start + 8, 1) switch { 0 => 24, 1 => 28, _ => 12 })] = (ulong)start;
        file.Stream.Position = start;
    }

    /// <summary>While values are read: the signature of the chunks' index once PureHDF has come to it, and "" before. Null at other times.</summary>
    public string? Index { get; set; }

    public InputException External() => file.Refusal("The file points to data in other files, which are never opened.", "Save the array itself into one file.");

    /// <summary>Runs calls into PureHDF, which reports damage with exceptions of any type.</summary>
    public T Run<T>(Func<T> calls)
    {
        try
        {
            T result = calls();
            return Refusal is null ? result : throw Refusal;
        }
        catch (Exception error) when (error is not (InputException or InvalidDataException or EndOfStreamException or OutOfMemoryException))
        {
            throw Refusal ?? error.InnerException as InvalidDataException ?? (Exception)file.Refusal(
                "The HDF5 content is damaged, or uses a feature that is not read, such as another compression than gzip.",
                "Save it again: from MATLAB with -v7 if it is under 2 GB, or from h5py with compression=\"gzip\" or none.", error);
        }
        finally
        {
            Index = null;
            hasLongSizes = false;
        }
    }

    public void ReadDataset(Span<byte> buffer) => file.Stream.ReadExactly(buffer);

    public override int Read(Span<byte> buffer)
    {
        // After a chunk's address, HDF5 2 gives its size eight bytes. PureHDF takes two to five, and then asks for four of the next field.
        long at = Position, rest = afterAddress + sizeof(long) - at;
        if (hasLongSizes && buffer.Length == sizeof(int) && rest is >= 3 and <= 6 && Peek(at, (int)rest) == 0)
        {
            at = Position += rest;
        }

        int count = base.Read(buffer);
        if (count <= sizeof(ulong) && replaced.TryGetValue(at, out ulong value))
        {
            BitConverter.GetBytes(value).AsSpan(0, count).CopyTo(buffer);
        }

        Notice(buffer[..count], at + count);
        return count;
    }

    private void Notice(ReadOnlySpan<byte> field, long end)
    {
        afterAddress = field.Length == sizeof(long) ? end : afterAddress;

        // A link's version, flags and type are read as three single bytes, and nothing else in the format is read so with these values.
        bool isExternal = field is [ExternalLink] && lastBytes.First == LinkVersion && (lastBytes.Second & LinkHasType) != 0;
        lastBytes = field is [byte single] ? (lastBytes.Second, single) : default;

        // Values need a heap only for the names of the files that hold them.
        if (isExternal || (Index is not null && field.SequenceEqual("HEAP"u8)))
        {
            throw Refusal = External();
        }

        if (Index is "" && field.Length == sizeof(int))
        {
            // An index's header states the size of its entries. With a chunk's size in eight bytes, only the filter mask has four.
            Index = System.Text.Encoding.ASCII.GetString(field);
            hasLongSizes = Index != "TREE" && Peek(end + (Index == "BTHD" ? 6 : 2), 1) % sizeof(long) == sizeof(int);
        }

        // The signature OHDR, of which PureHDF has read the first letter apart. The flags say which fields come before the messages.
        if (field.SequenceEqual("HDR"u8))
        {
            long flags = Peek(end + 1, 1), size = end + 2 + ((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0);
            int width = 1 << (int)(flags & 3);
            ReplaceInMessages(size + width, Peek(size, width), prefix: (flags & 4) != 0 ? 6 : 4);
        }
    }

    private void ReplaceInMessages(long at, long length, int prefix)
    {
        for (long end = at + length; at + prefix < end; at += prefix + Peek(at + 1, 2))
        {
            long body = at + prefix;
            switch (Peek(at, 1))
            {
                // Version 5 differs from 4 only in the long sizes.
                case LayoutMessage when Peek(body, 1) == 5:
                    replaced[body] = 4;
                    break;

                case DatatypeMessage:
                    ReplaceTypeVersion(body);
                    break;

                // The type follows nine bytes of sizes, and the name.
                case AttributeMessage when Peek(body, 1) == 3:
                    ReplaceTypeVersion(body + 9 + Peek(body + 2, 2));
                    break;

                // A block has a signature before its messages and a checksum after them.
                case ContinuationMessage:
                    ReplaceInMessages(start + Peek(body, 8) + 4, Peek(body + 8, 8) - 8, prefix);
                    break;

                // The greatest lengths are the last fields.
                case DataspaceMessage:
                    for (long field = body + Peek(at + 1, 2) - sizeof(long); field > body && Peek(body, 1) == 2; field -= sizeof(long))
                    {
                        if (Peek(field, sizeof(long)) == -1)
                        {
                            replaced[field] = Unlimited;
                        }
                    }

                    break;
            }
        }
    }

    // Versions 4 and 5 only add classes. The version is the upper half of the first byte, and the class the lower.
    private void ReplaceTypeVersion(long at)
    {
        if (Peek(at, 1) is >= 0x40 and long first)
        {
            replaced[at] = 0x30 | ((ulong)first & 0x0F);
        }
    }

    private long Peek(long at, int size)
    {
        long before = file.Stream.Position;
        Span<byte> field = stackalloc byte[sizeof(long)];
        file.Stream.Position = at;
        int count = base.Read(field[..size]);
        file.Stream.Position = before;
        return count == size ? BitConverter.ToInt64(field) : throw new EndOfStreamException();
    }
}
