using static System.FormattableString;

namespace CellMatch.Formats.Arrays;

/// <summary>The limits that docs/arrays.md states. Readers apply them to what a header claims, before they allocate.</summary>
internal static class ArrayLimits
{
    /// <summary>The stored values of one array.</summary>
    public const int Values = 100_000_000;

    /// <summary>The rows or columns of a sparse matrix, which cost memory even where they are empty.</summary>
    public const int SparseAxis = 2_000_000;

    public const int Axes = 32;

    /// <summary>Structs within structs.</summary>
    public const int Nesting = 32;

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
        if (array.IsSparse && array.Shape.Max() > SparseAxis)
        {
            throw Exceeded($"The sparse matrix is {string.Join(" x ", array.Shape)}", SparseAxis, "rows or columns", "Save a part of it.");
        }

        if (!array.IsSparse && array.Count > Values)
        {
            throw Exceeded($"The array is {string.Join(" x ", array.Shape)}", Values, "values", Smaller);
        }

        return [.. array.Shape.Select(length => (int)length)];
    }

    /// <summary>Returns a claimed number of values if it may be allocated.</summary>
    public static int CheckCount(long count)
    {
        if (count is < 0 or > Values)
        {
            throw Exceeded(Invariant($"The array claims {count:N0} values"), Values, "values", Smaller);
        }

        CheckMemory(count);
        return (int)count;
    }

    /// <summary>Refuses doubles that would take over half of what the process may use, since the network made of them takes more again.</summary>
    public static void CheckMemory(long doubles)
    {
        const long Small = 1 << 20;
        if (doubles > Small && doubles * sizeof(double) > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2)
        {
            throw OutOfMemory();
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
        if (depth > Nesting)
        {
            throw Exceeded("Structs are nested too deeply or contain themselves", Nesting, "levels", "Save the array as a variable of its own.");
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
