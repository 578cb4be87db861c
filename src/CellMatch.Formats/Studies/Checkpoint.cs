using System.Buffers.Binary;
using System.IO.Hashing;
using CellMatch.Studies;

namespace CellMatch.Formats.Studies;

/// <summary>
/// A shard's state as a file. Little-endian: a mark, the format's version, the study's fingerprint, the shard, the ranges of
/// units done, each tally's count and exact sums, and last an XXH3 checksum of all that. Every version keeps the mark, the
/// version and the checksum where they are, so that a newer file can be told from a damaged one.
/// </summary>
/// <remarks>
/// Version 1 has the same fields, for a plan without <see cref="StudyPlan.HasDifferences"/>. Its shards hold other drops than those of version 2,
/// so a study that was begun with it goes on with it.
/// </remarks>
internal sealed class Checkpoint
{
    private const int FirstVersion = 1, Version = 2;

    private readonly byte[] bytes;
    private readonly int talliesAt;

    /// <exception cref="InvalidDataException">The fields are none that a run writes.</exception>
    private Checkpoint(byte[] bytes, BinaryReader reader)
    {
        this.bytes = bytes;
        Fingerprint = reader.ReadString();
        Shard = new Shard(reader.ReadInt32(), reader.ReadInt32());
        int ranges = reader.ReadInt32();
        Require(Fingerprint.Length == StudySettings.FingerprintLength && Fingerprint.All(char.IsAsciiHexDigitLower) && Shard.IsValid && ranges >= 0);
        for (long previousEnd = -1; ranges > 0; ranges--)
        {
            long start = reader.ReadInt64();
            long end = reader.ReadInt64();
            Require(previousEnd < start && start < end);
            Done.Add(start, end);
            previousEnd = end;
        }

        talliesAt = (int)reader.BaseStream.Position;
    }

    public string Fingerprint { get; }

    public Shard Shard { get; }

    public bool HasDifferences { get; private init; }

    public RangeSet Done { get; } = new();

    private static ReadOnlySpan<byte> Mark => "CellMatch checkpoint\n"u8;

    /// <summary>Null if the file is missing or damaged.</summary>
    /// <exception cref="InputException">The file is sound, but of a later version.</exception>
    public static Checkpoint? Load(string path)
    {
        byte[] bytes = File.Exists(path) && IsMarked(path) ? File.ReadAllBytes(path) : [];
        if (bytes.Length < Mark.Length + sizeof(int) + sizeof(ulong)
            || XxHash3.HashToUInt64(bytes.AsSpan(..^sizeof(ulong))) != BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(^sizeof(ulong)..)))
        {
            return null;
        }

        using BinaryReader reader = ReaderAt(bytes, Mark.Length);
        int version = reader.ReadInt32();
        if (version > Version)
        {
            throw new InputException(
                path, null, $"The checkpoint has version {version}, and this release reads versions up to {Version}.", "Use the CellMatch that wrote it.");
        }

        try
        {
            return version >= FirstVersion ? new Checkpoint(bytes, reader) { HasDifferences = version > FirstVersion } : null;
        }
        catch (Exception error) when (IsMalformed(error))
        {
            return null;
        }
    }

    /// <summary>The file's contents for a state as it is at this moment. Threads may be working on it.</summary>
    public static byte[] Snapshot(ShardState state, string fingerprint)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Mark);
        writer.Write(state.Plan.HasDifferences ? Version : FirstVersion);
        writer.Write(fingerprint);
        writer.Write(state.Shard.Index);
        writer.Write(state.Shard.Count);
        lock (state.Gate)
        {
            writer.Write(state.Done.Ranges.Count);
            foreach (var (start, end) in state.Done.Ranges)
            {
                writer.Write(start);
                writer.Write(end);
            }

            Array.ForEach(state.Tallies, group => Array.ForEach(group, tally => Write(writer, tally)));
        }

        writer.Write(XxHash3.HashToUInt64(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }

    public bool IsComplete(StudyPlan plan) => Done.Count == Shard.UnitsAmong(plan.UnitCount);

    /// <summary>
    /// Whether a run of this plan could have written it. The checksum only shows that the bytes are as somebody left them, so
    /// nothing is taken from a checkpoint before this.
    /// </summary>
    public bool Fits(StudyPlan plan)
    {
        try
        {
            return Restore(plan).IsConsistent();
        }
        catch (Exception error) when (IsMalformed(error))
        {
            return false;
        }
    }

    /// <summary>The state, for the plan of the study with this <see cref="Fingerprint"/>.</summary>
    public ShardState Restore(StudyPlan plan)
    {
        var state = new ShardState(plan, Shard);
        foreach (var (start, end) in Done.Ranges)
        {
            state.Done.Add(start, end);
        }

        AddTo(state.Tallies);
        return state;
    }

    /// <summary>Adds this shard's tallies to those of the same study.</summary>
    public void AddTo(Tally[][] tallies)
    {
        using BinaryReader reader = ReaderAt(bytes, talliesAt);
        foreach (Tally tally in tallies.SelectMany(group => group))
        {
            tally.Count += reader.Read7BitEncodedInt64();
            foreach (ExactSum sum in tally.Sums)
            {
                int parts = reader.Read7BitEncodedInt();
                Require(parts >= 0);
                for (; parts > 0; parts--)
                {
                    double part = reader.ReadDouble();
                    Require(double.IsFinite(part));
                    sum.Add(part);
                }
            }
        }

        Require(reader.BaseStream.Position == reader.BaseStream.Length);
    }

    /// <summary>A reader that ends before the checksum.</summary>
    private static BinaryReader ReaderAt(byte[] bytes, int position) => new(new MemoryStream(bytes, 0, bytes.Length - sizeof(ulong)) { Position = position });

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException("The checkpoint was altered.");
        }
    }

    // The bytes are in memory, so an IOException is the reader's complaint about a length.
    private static bool IsMalformed(Exception error) => error is InvalidDataException or IOException or FormatException;

    // Other programs use the same ending for files of many gigabytes.
    private static bool IsMarked(string path)
    {
        using var reader = new BinaryReader(File.OpenRead(path));
        return Mark.SequenceEqual(reader.ReadBytes(Mark.Length));
    }

    private static void Write(BinaryWriter writer, Tally tally)
    {
        writer.Write7BitEncodedInt64(tally.Count);
        foreach (ExactSum sum in tally.Sums)
        {
            writer.Write7BitEncodedInt(sum.Parts.Length);
            foreach (double part in sum.Parts)
            {
                writer.Write(part);
            }
        }
    }
}
