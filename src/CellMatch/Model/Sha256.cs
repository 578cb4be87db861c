using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace CellMatch;

/// <summary>SHA-256 by FIPS 180-4. That of .NET needs OpenSSL on Linux and ends the process without it, which the Python package must not do.</summary>
internal static class Sha256
{
    private const int BlockBytes = 64, Rounds = 64, StateWords = 8;

    /// <summary>The first 64.</summary>
    private static readonly int[] Primes = [.. Enumerable.Range(2, 310).Where(number => Enumerable.Range(2, number - 2).All(factor => number % factor != 0))];

    private static readonly uint[] Constants = Array.ConvertAll(Primes, prime => Fraction(Math.Cbrt(prime)));

    /// <summary>The hash of a text's UTF-8.</summary>
    public static byte[] Of(string text)
    {
        int length = Encoding.UTF8.GetByteCount(text);
        var padded = new byte[(((length + sizeof(long)) / BlockBytes) + 1) * BlockBytes];
        _ = Encoding.UTF8.GetBytes(text, padded);
        padded[length] = 0x80;
        BinaryPrimitives.WriteInt64BigEndian(padded.AsSpan(^sizeof(long)), 8L * length);
        uint[] state = Array.ConvertAll(Primes[..StateWords], prime => Fraction(Math.Sqrt(prime)));
        for (int start = 0; start < padded.Length; start += BlockBytes)
        {
            Compress(state, padded.AsSpan(start, BlockBytes));
        }

        var hash = new byte[StateWords * sizeof(uint)];
        for (int word = 0; word < StateWords; word++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(hash.AsSpan(word * sizeof(uint)), state[word]);
        }

        return hash;
    }

    private static uint Fraction(double root) => (uint)Math.ScaleB(root % 1, 32);

    private static uint Rotated(uint word, int first, int second) => BitOperations.RotateRight(word, first) ^ BitOperations.RotateRight(word, second);

    private static void Compress(uint[] state, ReadOnlySpan<byte> block)
    {
        Span<uint> w = stackalloc uint[Rounds];
        var (a, b, c, d, e, f, g, h) = (state[0], state[1], state[2], state[3], state[4], state[5], state[6], state[7]);
        for (int t = 0; t < Rounds; t++)
        {
            w[t] = t < BlockBytes / sizeof(uint) ? BinaryPrimitives.ReadUInt32BigEndian(block[(t * sizeof(uint))..])
                : (Rotated(w[t - 2], 17, 19) ^ (w[t - 2] >> 10)) + w[t - 7] + (Rotated(w[t - 15], 7, 18) ^ (w[t - 15] >> 3)) + w[t - 16];
            uint first = h + (Rotated(e, 6, 11) ^ BitOperations.RotateRight(e, 25)) + ((e & f) ^ (~e & g)) + Constants[t] + w[t];
            uint second = (Rotated(a, 2, 13) ^ BitOperations.RotateRight(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
            (a, b, c, d, e, f, g, h) = (first + second, a, b, c, d + first, e, f, g);
        }

        ReadOnlySpan<uint> sums = [a, b, c, d, e, f, g, h];
        for (int word = 0; word < StateWords; word++)
        {
            state[word] += sums[word];
        }
    }
}
