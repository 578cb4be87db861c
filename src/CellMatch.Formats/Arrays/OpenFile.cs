using CellMatch.Formats.Packing;

namespace CellMatch.Formats.Arrays;

/// <summary>An array file from its listing until an array is loaded, and the limits on it. They are applied before anything is allocated.</summary>
internal sealed class OpenFile(string path) : IDisposable
{
    public const int MostAxes = 32, MostVariables = 100_000;

    /// <summary>The characters of a name, with the names of the structs around it.</summary>
    public const int LongestName = 1024;

    /// <summary>Deflate cannot shrink data further, so a stream that claims more is refused unread.</summary>
    public const int DeflateRatio = 1032;

    private long variables;

    public Stream Stream { get; } = InputContent.OpenSeekable(path).Stream;

    /// <summary>The name for an array that has none of its own.</summary>
    public string Stem { get; } = Path.GetFileNameWithoutExtension(path);

    /// <summary>The array that is being read, for messages.</summary>
    public string? Place { get; set; }

    /// <summary>What a library has built on the stream. It is closed together with it.</summary>
    public IDisposable? Container { get; set; }

    public ByteSource At(long offset, bool bigEndian = false)
    {
        Stream.Position = offset;
        return new ByteSource(Stream, Stream.Length - offset) { BigEndian = bigEndian };
    }

    public InputException Refusal(string cause, string remedy, Exception? inner = null) => new(path, Place, cause, remedy, inner);

    /// <summary>Returns a count that the file claims, if it is within the limit.</summary>
    public long Within(long count, long limit, string what) => count <= limit ? count : throw Limits.Exceeded(path, Place, limit, what);

    public void CountVariables(long count) => variables = Within(variables + Math.Min(count, int.MaxValue), MostVariables, "variables and fields");

    /// <summary>Checks a variable, field or element that has <paramref name="depth"/> others around it.</summary>
    public void CheckName(string name, int depth)
    {
        _ = Within(name.Length, LongestName, "characters in a name");
        _ = Within(depth, Limits.Nesting, "levels of structs or groups");
    }

    public long CheckEntries(long count) => Within(count, Limits.Entries, "entries in a sparse matrix");

    public int[] CheckShape(ArrayInfo array)
    {
        _ = Within(array.Shape.Length, MostAxes, "axes");
        Damage.If(array.Shape.Any(length => length < 0), "an array has a negative size");

        // A sparse matrix's rows and columns cost memory even where they are empty. Either may turn out to be the users.
        _ = array.IsSparse ? Within(array.Shape.Max(), Limits.Users, "rows or columns")
            : Within(array.Count, Limits.ArrayValues / (array.IsComplex ? 2 : 1), array.IsComplex ? "complex numbers" : "numbers");
        return Array.ConvertAll(array.Shape, int.CreateSaturating);
    }

    public void Dispose()
    {
        Container?.Dispose();
        Stream.Dispose();
    }
}
