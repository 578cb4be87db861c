using System.Buffers;
using System.IO.Compression;
using System.Text;

namespace CellMatch.Formats.Tests.Fuzzing;

/// <summary>Damages files in the ways that find faults in parsers. The same seed gives the same damage.</summary>
internal sealed class Mutator(int seed)
{
    private static readonly long[] Edges =
        [0, 1, 2, 4, 8, 14, 15, 127, 255, 65_535, 65_536, 999_999, int.MaxValue, int.MinValue, -1, long.MaxValue, long.MinValue];

    private static readonly string[] Numbers =
        ["", "0", "-0", "-1", "0.5", "500", "-501", "1e50", "1e308", "1e999", "1e-320", "NaN", "-inf", "2147483647", "2147483648",
            "99999999999999999999", "1,5", "null"];

    private static readonly string[] Tokens =
        ["\"", "'", ",", ";", "\t", "\n", "\r", " ", "\0", "#", "=", ":", ".", "[", "]", "{", "}", "(", ")", "[]", "{}", "\"\"",
            "\\", "\\ud800", "\uFEFF", "\u2212", "😀", "true"];

    private static readonly SearchValues<byte> NumberBytes = SearchValues.Create("-.0123456789"u8);

    private readonly Random random = new(seed);

    /// <summary>A zip's checksums would stop nearly all damage at the door, so most of the time one member is damaged and packed again.</summary>
    public byte[] Mutate(byte[] original, bool isSoundZip) => isSoundZip && random.Next(4) > 0 ? MutateMember(original) : MutateBytes(original);

    private byte[] MutateMember(byte[] original)
    {
        using var source = new ZipArchive(new MemoryStream(original));
        using var packed = new MemoryStream();
        using (var target = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            int chosen = random.Next(source.Entries.Count);
            foreach (var (index, entry) in source.Entries.Index())
            {
                using var member = new BinaryReader(entry.Open());
                byte[] bytes = member.ReadBytes((int)entry.Length);
                using Stream copy = target.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open();
                copy.Write(index == chosen ? MutateBytes(bytes) : bytes);
            }
        }

        return packed.ToArray();
    }

    private byte[] MutateBytes(byte[] bytes)
    {
        for (int steps = 1 + random.Next(3); steps > 0 && bytes.Length > 0; steps--)
        {
            int at = random.Next(bytes.Length), run = 1 + random.Next(Math.Min(40, bytes.Length - at));
            bytes = random.Next(16) switch
            {
                < 2 => Splice(bytes, at, 1, [(byte)(bytes[at] ^ (1 << random.Next(8)))]),
                < 3 => Splice(bytes, at, 1, [(byte)random.Next(256)]),
                < 6 => OverwriteInteger(bytes, at),
                < 9 => ReplaceNumber(bytes, at),
                < 12 => Splice(bytes, at, random.Next(2), Encoding.UTF8.GetBytes(Pick(Tokens))),
                < 13 => Splice(bytes, at, run, []),
                < 14 => Splice(bytes, random.Next(bytes.Length), 0, bytes.AsSpan(at, run)),
                < 15 => Splice(bytes, at, 0, [.. Enumerable.Repeat(bytes[at..(at + run)], Pick([1, 2, 100])).SelectMany(piece => piece)]),
                _ => bytes[..at],
            };
        }

        return bytes;
    }

    private byte[] OverwriteInteger(byte[] bytes, int at)
    {
        int width = 1 << random.Next(4);
        return Splice(bytes, at - (at % width), width, BitConverter.GetBytes(Pick(Edges)).AsSpan(0, width));
    }

    private byte[] ReplaceNumber(byte[] bytes, int from)
    {
        int start = from + Math.Max(0, bytes.AsSpan(from).IndexOfAny(NumberBytes));
        return Splice(bytes, start, Math.Max(0, bytes.AsSpan(start).IndexOfAnyExcept(NumberBytes)), Encoding.UTF8.GetBytes(Pick(Numbers)));
    }

    private T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];

    private static byte[] Splice(byte[] bytes, int at, int removed, ReadOnlySpan<byte> inserted) =>
        [.. bytes.AsSpan(0, at), .. inserted, .. bytes.AsSpan(Math.Min(bytes.Length, at + removed))];
}
