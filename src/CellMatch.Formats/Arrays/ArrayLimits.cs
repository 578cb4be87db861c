using static System.FormattableString;

namespace CellMatch.Formats.Arrays;

/// <summary>The limits that docs/arrays.md states, beside the shared <see cref="Limits"/>. They are applied before anything is allocated.</summary>
internal static class ArrayLimits
{
    public const int Axes = 32;

    /// <summary>The variables and struct fields of one file.</summary>
    public const int Variables = 100_000;

    /// <summary>The characters of a name, with the names of the structs around it.</summary>
    public const int NameLength = 1024;

    /// <summary>Deflate cannot shrink data further, so a stream that claims more is refused unread.</summary>
    public const int DeflateRatio = 1032;

    /// <summary>The bytes that are unpacked only to get past them, to the later fields of compressed structs.</summary>
    public const long SkippedBytes = 4_000_000_000;

    private const string Smaller = "Save a part of it, or save it as a sparse matrix without the cells that are not heard.";

    public static int[] CheckShape(ArrayInfo array)
    {
        string size = string.Join(" x ", array.Shape);

        // Rows and columns cost memory even where they are empty. Either may turn out to be the users.
        if (array.IsSparse && array.Shape.Max() > Limits.Users)
        {
            throw Exceeded($"The sparse matrix is {size}", Limits.Users, "rows or columns", "Save a part of it.");
        }

        if (!array.IsSparse && array.Count > Limits.ArrayValues / (array.IsComplex ? 2 : 1))
        {
            throw Exceeded($"The array is {size}", Limits.ArrayValues, array.IsComplex ? "numbers, and a complex value counts twice" : "numbers", Smaller);
        }

        return [.. array.Shape.Select(length => (int)length)];
    }

    /// <summary>Returns a claimed number of values if it may be allocated.</summary>
    public static int CheckCount(long count) => count <= Limits.ArrayValues
        ? (int)count
        : throw Exceeded(Invariant($"The array claims {count:N0} numbers"), Limits.ArrayValues, "numbers", Smaller);

    public static void CheckEntries(long count)
    {
        if (count > Limits.Entries)
        {
            throw Exceeded(
                Invariant($"The sparse matrix claims {count:N0} entries"), Limits.Entries, "entries", "Leave out the weakest cells of each user.");
        }
    }

    public static ArrayException OutOfMemory() => new("The array needs more memory than this process may use.", Smaller);

    public static void CheckAxes(long axes)
    {
        if (axes > Axes)
        {
            throw Exceeded($"An array claims {axes} axes", Axes, "axes", "Save a matrix, or a 3-D batch of matrices.");
        }
    }

    public static void CheckNesting(int depth)
    {
        if (depth > Limits.Nesting)
        {
            throw Exceeded("Structs are nested too deeply or contain themselves", Limits.Nesting, "levels", "Save the array as a variable of its own.");
        }
    }

    public static void CheckVariables(long count)
    {
        if (count > Variables)
        {
            throw Exceeded("The file has too many variables and fields", Variables, "names", "Save the array in a file of its own.");
        }
    }

    public static void CheckName(long length)
    {
        if (length > NameLength)
        {
            throw Exceeded($"A name claims {length} characters", NameLength, "characters", "Save the array under a shorter name.");
        }
    }

    public static void CheckSkipped(long bytes)
    {
        if (bytes > SkippedBytes)
        {
            throw Exceeded("The compressed structs unpack to too much", SkippedBytes, "bytes", "Save the array in a file of its own.");
        }
    }

    private static ArrayException Exceeded(string finding, long limit, string unit, string remedy) =>
        new(Invariant($"{finding}; the limit is {limit:N0} {unit}."), remedy);
}
