using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace CellMatch.Formats.Arrays;

/// <summary>Writes results as a compressed .npz file that loads without pickles.</summary>
internal static class NpzResultWriter
{
    private const int Alignment = 64, CharacterSize = 4;

    /// <summary>The earliest time that zip has, as NumPy writes it, so that the bytes do not depend on the clock.</summary>
    private static readonly DateTimeOffset NoTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Leaves the stream open.</summary>
    public static void Write(IEnumerable<ResultVariable> variables, Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (ResultVariable variable in variables)
        {
            ZipArchiveEntry entry = archive.CreateEntry(variable.Name + ".npy");
            entry.LastWriteTime = NoTime;
            using var writer = new BinaryWriter(new BufferedStream(entry.Open()));
            WriteArray(writer, variable);
        }
    }

    private static void WriteArray(BinaryWriter writer, ResultVariable variable)
    {
        switch (variable.Values)
        {
            case double[] numbers:
                WriteHeader(writer, "<f8", variable.Shape);
                writer.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
                break;
            case long[] wholes:
                WriteHeader(writer, "<i8", variable.Shape);
                writer.Write(MemoryMarshal.AsBytes(wholes.AsSpan()));
                break;
            case string[] texts:
                var field = new byte[texts.Select(text => Encoding.UTF32.GetByteCount(text)).Append(CharacterSize).Max()];
                WriteHeader(writer, $"<U{field.Length / CharacterSize}", variable.Shape);
                foreach (string text in texts)
                {
                    field.AsSpan(Encoding.UTF32.GetBytes(text, field)).Clear();
                    writer.Write(field);
                }

                break;
        }
    }

    private static void WriteHeader(BinaryWriter writer, string type, int[] shape)
    {
        string text = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({string.Join(", ", shape)}{(shape.Length == 1 ? "," : "")}), }}";
        ReadOnlySpan<byte> version = [1, 0];
        int length = NpyHeader.Magic.Length + version.Length + sizeof(ushort) + text.Length + 1;
        text += new string(' ', -length & (Alignment - 1)) + "\n";
        writer.Write(NpyHeader.Magic);
        writer.Write(version);
        writer.Write((ushort)text.Length);
        writer.Write(Encoding.ASCII.GetBytes(text));
    }
}
