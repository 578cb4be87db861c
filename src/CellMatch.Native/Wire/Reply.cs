using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using CellMatch.Formats;

namespace CellMatch.Native.Wire;

/// <summary>
/// Named arrays for NumPy. Their values come first, each at a multiple of 8 bytes. Then follows a line for each, with its name, NumPy
/// type, offset and shape between spaces; and last the bytes of those lines, in 32 bits.
/// </summary>
/// <param name="batch">The number of networks; null for one that is no batch.</param>
internal sealed unsafe class Reply(int? batch)
{
    private const int Alignment = 8;

    private readonly List<(Array Values, long Offset, long Bytes)> fields = new(16);
    private readonly StringBuilder lines = new(512);
    private long end;

    public long Size => end + lines.Length + sizeof(int);

    /// <summary>An array of this shape for each network, to be filled in.</summary>
    public double[] Reals(string name, double fill, params ReadOnlySpan<int> shape) => Add(name, "f8", fill, 1, batch, shape);

    /// <inheritdoc cref="Reals"/>
    public long[] Integers(string name, long fill, params ReadOnlySpan<int> shape) => Add(name, "i8", fill, 1, batch, shape);

    /// <inheritdoc cref="Reals"/>
    public bool[] Flags(string name, params ReadOnlySpan<int> shape) => Add(name, "?", false, 1, batch, shape);

    /// <summary>The same for words in ASCII of up to <paramref name="width"/> letters. The action sets the word at a place.</summary>
    public Action<int, string> Words(string name, int width, params ReadOnlySpan<int> shape)
    {
        int[] letters = Add(name, $"U{width}", 0, width, batch, shape);
        return (place, word) =>
        {
            Span<int> room = letters.AsSpan(place * width, width);
            for (int i = 0; i < word.Length; i++)
            {
                room[i] = word[i];
            }
        };
    }

    /// <summary>The same with room for the longest of some words.</summary>
    public Action<int, string> Words(string name, string[] choices, params ReadOnlySpan<int> shape)
    {
        int longest = 0;
        foreach (string choice in choices)
        {
            longest = Math.Max(longest, choice.Length);
        }

        return Words(name, longest, shape);
    }

    /// <summary>One number for the whole call.</summary>
    public void Number(string name, double value) => Add(name, "f8", value, 1, null, []);

    /// <summary>One text for the whole call.</summary>
    public void Text(string name, string text)
    {
        byte[] bytes = Encoding.UTF32.GetBytes(text + '\0');
        bytes.CopyTo(Add<byte>(name, $"U{bytes.Length / sizeof(int)}", 0, bytes.Length, null, []), 0);
    }

    /// <summary>One value of any form for the whole call. Python gets its bytes.</summary>
    public void Json(string name, Action<Utf8JsonWriter> write)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
        {
            write(json);
        }

        bytes.WrittenSpan.CopyTo(Add<byte>(name, $"S{bytes.WrittenCount}", 0, bytes.WrittenCount, null, []));
    }

    public void Texts(string name, IEnumerable<string?> texts) => Json(name, json => json.WriteList(texts, json.WriteStringValue));

    public void CopyTo(byte* destination)
    {
        foreach (var (values, offset, bytes) in fields)
        {
            fixed (byte* source = &MemoryMarshal.GetArrayDataReference(values))
            {
                Buffer.MemoryCopy(source, destination + offset, bytes, bytes);
            }
        }

        var tail = new Span<byte>(destination + end, lines.Length + sizeof(int));
        Encoding.ASCII.GetBytes(lines.ToString(), tail);
        BitConverter.TryWriteBytes(tail[lines.Length..], lines.Length);
    }

    private T[] Add<T>(string name, string type, T fill, int width, int? networks, ReadOnlySpan<int> shape)
        where T : unmanaged
    {
        double count = width;
        lines.Append(CultureInfo.InvariantCulture, $"{name} {type} {end}");
        foreach (int length in networks is int first ? [first, .. shape] : shape)
        {
            lines.Append(CultureInfo.InvariantCulture, $" {length}");
            count *= length;
        }

        lines.Append('\n');
        T[] values = count <= Array.MaxLength ? GC.AllocateUninitializedArray<T>((int)count)
            : throw new UsageException($"The result's {name} would not fit in one array. Use a smaller batch.");
        values.AsSpan().Fill(fill);
        long bytes = values.LongLength * sizeof(T);
        fields.Add((values, end, bytes));
        end += (bytes + Alignment - 1) / Alignment * Alignment;
        return values;
    }
}
