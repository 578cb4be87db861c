namespace CellMatch.Formats.Arrays;

/// <summary>What a file says of one of its variables, before any value is read.</summary>
/// <param name="Name">The name that selects it, with dots between a struct and its fields.</param>
/// <param name="Shape">The claimed length of each axis, not yet held to the limits.</param>
internal sealed record ArrayInfo(string Name, long[] Shape)
{
    public bool IsSparse { get; init; }

    /// <summary>As <see cref="NumericArray.IsMatlab"/>.</summary>
    public bool IsMatlab { get; init; }

    public bool IsComplex { get; init; }

    /// <summary>What it is if it holds no numbers, such as "text" or "cell array"; null for a numeric array.</summary>
    public string? OtherKind { get; init; }

    public long Count => CountOf(Shape);

    public bool HasNumbers => OtherKind is null && !Shape.Contains(0);

    /// <summary>Reads the values from the open file, given the checked shape. Null unless it is numeric.</summary>
    public Func<int[], NumericArray>? Load { get; init; }

    /// <summary>Reads a short text or a list of them from the open file. It gives null if the variable holds anything else.</summary>
    public Func<string[]?>? LoadWords { get; init; }

    /// <summary>
    /// Lists what a cell array or a struct array holds, from the open file, under names such as "c{2}" and "s(2).G". Null for
    /// anything else. It is put off since a large one takes long, and may lie beside the array that is wanted.
    /// </summary>
    public Func<IReadOnlyList<ArrayInfo>>? Elements { get; init; }

    /// <summary>The product of the lengths, which saturates instead of overflowing.</summary>
    public static long CountOf(long[] shape) => shape.Aggregate(1L, (product, length) => long.CreateSaturating((Int128)product * length));

    public static ArrayInfo Other(string name, string kind) => new(name, []) { OtherKind = kind };

    /// <summary>Such as "G (10 x 16, complex)" or "note (text)".</summary>
    public override string ToString() =>
        $"{Name} ({OtherKind ?? (Shape.Length == 0 ? "one number" : string.Join(" x ", Shape))}"
        + $"{(IsSparse ? ", sparse" : "")}{(IsComplex ? ", complex" : "")})";
}
