using System.Globalization;
using CellMatch.Formats;

namespace CellMatch.Native.Wire;

/// <summary>What an array's doubles stand for.</summary>
internal enum ArrayKind
{
    Real,

    /// <summary>False and true, as 0 and 1, with NaN for a missing one.</summary>
    Mask,

    /// <summary>Two doubles make an element.</summary>
    Complex,

    /// <summary>A dict, as rows of a key and a value. With a dict for each network of a batch, its index comes first.</summary>
    Pairs,
}

/// <summary>An array of doubles in the caller's memory, the last axis fastest. The caller keeps it until the run returns.</summary>
internal sealed unsafe class ArrayView
{
    private readonly double* start;

    /// <param name="name">Its keyword.</param>
    /// <param name="kind">The name of its <see cref="ArrayKind"/>.</param>
    /// <param name="description">Its address and the length of each axis, between spaces.</param>
    public ArrayView(string name, string kind, string description)
    {
        long[] numbers = Array.ConvertAll(description.Split(' '), text => long.Parse(text, CultureInfo.InvariantCulture));
        Name = name;
        Kind = kind switch
        {
            "mask" => ArrayKind.Mask,
            "complex" => ArrayKind.Complex,
            "pairs" => ArrayKind.Pairs,
            _ => ArrayKind.Real,
        };
        start = (double*)numbers[0];
        Shape = numbers[1..];
        Length = Kind == ArrayKind.Complex ? 2 : 1;
        foreach (long length in Shape)
        {
            Length *= length;
        }
    }

    public string Name { get; }

    public ArrayKind Kind { get; }

    public long[] Shape { get; }

    /// <summary>The number of doubles.</summary>
    public long Length { get; }

    public ReadOnlySpan<double> All => Part(0, checked((int)Length));

    /// <summary>A shape as NumPy prints it.</summary>
    public static string Describe(params long[] shape) => $"({string.Join(", ", shape)}{(shape.Length == 1 ? "," : "")})";

    /// <summary>One of the equal parts that the doubles fall into.</summary>
    public ReadOnlySpan<double> Part(long index, int length)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)((index + 1) * length), (ulong)Length);
        return new ReadOnlySpan<double>(start + (index * length), length);
    }

    public bool HasShape(params ReadOnlySpan<long> shape) => Kind is ArrayKind.Real or ArrayKind.Mask && Shape.AsSpan().SequenceEqual(shape);

    /// <summary>The refusal of an array that is not what <paramref name="wanted"/> says.</summary>
    public UsageException Misfit(string wanted) => new(Kind switch
    {
        ArrayKind.Pairs => $"{Name} is a dict. Give {wanted}.",
        ArrayKind.Complex => $"{Name} is complex. Give {wanted}.",
        _ => $"{Name} has the shape {Describe(Shape)}. Give {wanted}.",
    });
}
