using System.Numerics;
using System.Runtime.InteropServices;

namespace CellMatch.Formats.Arrays;

/// <summary>How a file stores one number, or one part of a complex number.</summary>
/// <param name="Kind">NumPy's letter: 'f' for floating point, 'i' for signed and 'u' for unsigned integers.</param>
/// <param name="Size">Its bytes.</param>
internal readonly record struct NumberType(char Kind, int Size)
{
    public static NumberType Byte => new('u', 1);

    public static NumberType Int32 => new('i', 4);

    public static NumberType UInt32 => new('u', 4);

    public bool IsSupported => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    /// <summary>
    /// Converts stored numbers, swapping their bytes in place if need be. Integers that do not fit saturate.
    /// Unless <paramref name="imaginary"/> is empty, real and imaginary parts alternate.
    /// </summary>
    public void Decode<T>(Span<byte> bytes, bool bigEndian, Span<T> real, Span<T> imaginary = default)
        where T : INumberBase<T>
    {
        for (int at = 0; bigEndian && at < bytes.Length; at += Size)
        {
            bytes.Slice(at, Size).Reverse();
        }

        switch (Kind, Size)
        {
            case ('f', 8): Convert<double, T>(bytes, real, imaginary); break;
            case ('f', 4): Convert<float, T>(bytes, real, imaginary); break;
            case ('f', 2): Convert<Half, T>(bytes, real, imaginary); break;
            case ('i', 8): Convert<long, T>(bytes, real, imaginary); break;
            case ('i', 4): Convert<int, T>(bytes, real, imaginary); break;
            case ('i', 2): Convert<short, T>(bytes, real, imaginary); break;
            case ('i', 1): Convert<sbyte, T>(bytes, real, imaginary); break;
            case ('u', 8): Convert<ulong, T>(bytes, real, imaginary); break;
            case ('u', 4): Convert<uint, T>(bytes, real, imaginary); break;
            case ('u', 2): Convert<ushort, T>(bytes, real, imaginary); break;
            case ('u', 1): Convert<byte, T>(bytes, real, imaginary); break;
            default: throw new InvalidDataException("it names an unknown type of number");
        }
    }

    private static void Convert<TStored, T>(ReadOnlySpan<byte> bytes, Span<T> real, Span<T> imaginary)
        where TStored : struct, INumberBase<TStored>
        where T : INumberBase<T>
    {
        ReadOnlySpan<TStored> stored = MemoryMarshal.Cast<byte, TStored>(bytes);
        int parts = imaginary.IsEmpty ? 1 : 2;
        for (int i = 0; i < real.Length; i++)
        {
            real[i] = T.CreateSaturating(stored[parts * i]);
        }

        for (int i = 0; i < imaginary.Length; i++)
        {
            imaginary[i] = T.CreateSaturating(stored[(2 * i) + 1]);
        }
    }
}
