using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using CellMatch.Studies;
using Microsoft.Win32.SafeHandles;

namespace CellMatch.Formats.Studies;

/// <summary>
/// A shard's per-drop values, beside its checkpoint and under that file's version. Each point of each unit has a record of fixed
/// size at a fixed place, so threads write in any order, and work that is redone overwrites itself. A record ends with a checksum that is
/// seeded by the study, the shard and the record's number.
/// </summary>
internal sealed class RowFile : IDisposable
{
    private const int ReadAhead = 1 << 14;

    private readonly SafeFileHandle handle;
    private readonly int columns, recordBytes, recordsOfUnit;
    private readonly long seed;
    private readonly byte[] window;
    private long windowStart, windowEnd;

    public RowFile(string path, StudyPlan plan, string fingerprint, Shard shard)
    {
        (columns, recordBytes) = (plan.Columns.Length, (plan.Columns.Length + 1) * sizeof(double));
        recordsOfUnit = plan.Groups.Size;
        seed = (long)XxHash3.HashToUInt64(System.Text.Encoding.UTF8.GetBytes(fingerprint + shard));
        window = new byte[Math.Max(1, ReadAhead / recordBytes) * recordBytes];
        handle = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite);
    }

    /// <summary>A <see cref="RowSink"/>.</summary>
    public void Write(long firstUnit, ReadOnlySpan<double> values)
    {
        int count = values.Length / columns;
        long first = firstUnit * recordsOfUnit;
        byte[] records = ArrayPool<byte>.Shared.Rent(count * recordBytes);
        for (int i = 0; i < count; i++)
        {
            Span<byte> record = records.AsSpan(i * recordBytes, recordBytes);
            MemoryMarshal.AsBytes(values.Slice(i * columns, columns)).CopyTo(record);
            MemoryMarshal.Write(record[^sizeof(ulong)..], Checksum(record, first + i));
        }

        try
        {
            RandomAccess.Write(handle, records.AsSpan(0, count * recordBytes), first * recordBytes);
        }
        catch (ArgumentOutOfRangeException error)
        {
            // This is how .NET reports a file that passes the file system's or the user's size limit.
            throw new IOException("The per-drop rows need a larger file than is allowed here. Use more shards or fewer drops, or do without them.", error);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(records);
        }
    }

    /// <summary>False if the record of this member of the unit's group is missing or damaged. Quick for rising units.</summary>
    public bool TryRead(long unit, int member, Span<double> values)
    {
        long number = (unit * recordsOfUnit) + member;
        if (number < windowStart || number >= windowEnd)
        {
            (windowStart, windowEnd) = (number, number + (RandomAccess.Read(handle, window, number * recordBytes) / recordBytes));
        }

        Span<byte> record = window.AsSpan((int)(number - windowStart) * recordBytes, recordBytes);
        record[..^sizeof(ulong)].CopyTo(MemoryMarshal.AsBytes(values));
        return number < windowEnd && MemoryMarshal.Read<ulong>(record[^sizeof(ulong)..]) == Checksum(record, number);
    }

    public bool Holds(RangeSet units)
    {
        var values = new double[columns];
        foreach (var (start, end) in units.Ranges)
        {
            for (long number = start * recordsOfUnit; number < end * recordsOfUnit; number++)
            {
                if (!TryRead(number / recordsOfUnit, (int)(number % recordsOfUnit), values))
                {
                    return false;
                }
            }
        }

        return true;
    }

    public void Flush() => RandomAccess.FlushToDisk(handle);

    public void Dispose() => handle.Dispose();

    private ulong Checksum(ReadOnlySpan<byte> record, long number) => XxHash3.HashToUInt64(record[..^sizeof(ulong)], seed ^ number);
}
