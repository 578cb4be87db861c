using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using static CellMatch.Formats.Arrays.Mat5Format;

namespace CellMatch.Formats.Arrays;

/// <summary>Writes results as a compressed MAT version 5 file, which MATLAB, Octave and SciPy load.</summary>
internal static class MatResultWriter
{
    private const int TextLength = 116;

    /// <summary>Leaves the stream open.</summary>
    public static void Write(IEnumerable<ResultVariable> variables, Stream stream)
    {
        using var file = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        file.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, a CellMatch result".PadRight(TextLength)));
        file.Write(0L);
        file.Write((short)Mat5Format.Version);
        file.Write("IM"u8);
        foreach (ResultVariable variable in variables)
        {
            using var packed = new MemoryStream();
            using (var packer = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            {
                MatrixOf(variable).WriteTo(packer);
            }

            file.Write((int)Element.Compressed);
            file.Write((int)packed.Length);
            packed.WriteTo(stream);
        }
    }

    // Whole numbers are doubles too, as MATLAB's own find and max return them. Lists are columns.
    private static MemoryStream MatrixOf(ResultVariable variable)
    {
        int[] shape = variable.Shape switch { [] => [1, 1], [int length] => [length, 1], _ => [.. Enumerable.Reverse(variable.Shape)] };
        var matrix = new MemoryStream();
        using var writer = new BinaryWriter(matrix, Encoding.ASCII, leaveOpen: true);
        switch (variable.Values)
        {
            case string[] texts when variable.Shape is []:
                WriteText(writer, variable.Name, texts[0]);
                break;
            case string[] texts:
                WriteMatrix(writer, Class.Cell, shape, variable.Name, () => Array.ForEach(texts, text => WriteText(writer, "", text)));
                break;
            default:
                double[] numbers = variable.Values as double[] ?? Array.ConvertAll((long[])variable.Values, whole => (double)whole);
                WriteMatrix(
                    writer, Class.Double, shape, variable.Name, () => WriteElement(writer, Element.Double, () => writer.Write(MemoryMarshal.AsBytes(numbers.AsSpan()))));
                break;
        }

        return matrix;
    }

    // SciPy counts a pair of UTF-16 surrogates as one character and then finds the row too short, so such text goes as UTF-32.
    private static void WriteText(BinaryWriter writer, string name, string text)
    {
        var (type, encoding, width) = text.Any(char.IsSurrogate) ? (Element.Utf32, Encoding.UTF32, 4) : (Element.Utf16, Encoding.Unicode, 2);
        byte[] bytes = encoding.GetBytes(text);
        WriteMatrix(writer, Class.Char, [1, bytes.Length / width], name, () => WriteElement(writer, type, () => writer.Write(bytes)));
    }

    private static void WriteMatrix(BinaryWriter writer, Class kind, int[] shape, string name, Action writeContents) =>
        WriteElement(writer, Element.Matrix, () =>
        {
            WriteElement(writer, Element.UInt32, () => writer.Write((long)kind));
            WriteElement(writer, Element.Int32, () => Array.ForEach(shape, writer.Write));
            WriteElement(writer, Element.Int8, () => writer.Write(Encoding.ASCII.GetBytes(name)));
            writeContents();
        });

    /// <summary>Writes a tag, the contents and the padding, and then goes back to put the size into the tag.</summary>
    private static void WriteElement(BinaryWriter writer, Element type, Action writeContents)
    {
        writer.Write((int)type);
        writer.Write(0);
        long start = writer.BaseStream.Position;
        writeContents();
        long size = writer.BaseStream.Position - start;
        writer.Write(new byte[Padding(size)]);
        writer.BaseStream.Position = start - sizeof(int);
        writer.Write((int)size);
        _ = writer.Seek(0, SeekOrigin.End);
    }
}
