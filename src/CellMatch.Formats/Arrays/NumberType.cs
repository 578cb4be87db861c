using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace CellMatch.Formats.Arrays;

/// <summary>How a file stores one number.</summary>
/// <param name="Kind">NumPy's letter: 'f' for floating point, 'i' for signed and 'u' for unsigned integers.</param>
/// <param name="Size">Its bytes.</param>
internal readonly record struct NumberType(char Kind, int Size)
{
    public static NumberType Double => new('f', 8);

    public static NumberType Byte => new('u', 1);

    public static NumberType Int32 => new('i', 4);

    public static NumberType UInt32 => new('u', 4);

    public bool IsSupported => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    /// <summary>Converts stored numbers, swapping their bytes in place if need be. Integers that do not fit saturate.</summary>
    public void Decode<T>(Span<byte> bytes, bool bigEndian, Span<T> values)
        where T : INumberBase<T>
    {
        if (bigEndian == BitConverter.IsLittleEndian)
        {
            Swap(bytes);
        }

        switch (Kind, Size)
        {
            case ('f', 8): Convert<double, T>(bytes, values); break;
            case ('f', 4): Convert<float, T>(bytes, values); break;
            case ('f', 2): Convert<Half, T>(bytes, values); break;
            case ('i', 8): Convert<long, T>(bytes, values); break;
            case ('i', 4): Convert<int, T>(bytes, values); break;
            case ('i', 2): Convert<short, T>(bytes, values); break;
            case ('i', 1): Convert<sbyte, T>(bytes, values); break;
            case ('u', 8): Convert<ulong, T>(bytes, values); break;
            case ('u', 4): Convert<uint, T>(bytes, values); break;
            case ('u', 2): Convert<ushort, T>(bytes, values); break;
            case ('u', 1): Convert<byte, T>(bytes, values); break;
            default: throw ArrayException.Damaged("it names an unknown type of number");
        }
    }

    private static void Convert<TStored, T>(ReadOnlySpan<byte> bytes, Span<T> values)
        where TStored : struct, INumberBase<TStored>
        where T : INumberBase<T>
    {
        ReadOnlySpan<TStored> stored = MemoryMarshal.Cast<byte, TStored>(bytes);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = T.CreateSaturating(stored[i]);
        }
    }

    private void Swap(Span<byte> bytes)
    {
        switch (Size)
        {
            case 2: BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, short>(bytes), MemoryMarshal.Cast<byte, short>(bytes)); break;
            case 4: BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, int>(bytes), MemoryMarshal.Cast<byte, int>(bytes)); break;
            case 8: BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, long>(bytes), MemoryMarshal.Cast<byte, long>(bytes)); break;
        }
    }
}
