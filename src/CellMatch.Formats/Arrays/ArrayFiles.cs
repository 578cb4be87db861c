namespace CellMatch.Formats.Arrays;

/// <summary>MATLAB and NumPy files. The format is told from the first bytes, never from the name or a MAT file's text header.</summary>
internal static class ArrayFiles
{
    private const int SniffedBytes = Mat73Reader.HeaderSize + 8;

    /// <summary>The formats, in the order in which they are tried. MAT version 4 has no signature, so it comes last.</summary>
    private static readonly Format[] Formats =
    [
        new(NpyReader.Recognises, NpyReader.List),
        new(NpzReader.Recognises, NpzReader.List),
        new(Mat5Reader.Recognises, file => Mat5Reader.List(file.Stream)),
        new(Mat73Reader.Recognises, Mat73Reader.List),
        new(Mat4Reader.Recognises, file => Mat4Reader.List(file.Stream)),
    ];

    public static IReadOnlyList<string> Extensions { get; } = [".mat", ".npy", ".npz"];

    public static bool IsArrayFile(string path) => Extensions.Contains(InputFile.Extension(path));

    /// <summary>The file's variables and struct fields in its own order, those without numbers included. No values are read.</summary>
    /// <exception cref="InputException">The file cannot be opened, is damaged or exceeds a limit.</exception>
    public static IReadOnlyList<ArrayInfo> List(string path) =>
        WithArrays<IReadOnlyList<ArrayInfo>>(path, arrays => [.. arrays.Select(array => array with { Load = null })]);

    /// <summary>Reads the array of this name or, without a name, the file's only numeric array. It is never empty.</summary>
    /// <exception cref="InputException">As for <see cref="List"/>, or the name picks no one array: the message then lists names and shapes.</exception>
    public static NumericArray Read(string path, string? name = null) => WithArrays(path, arrays =>
    {
        ArrayInfo chosen = ArrayChoice.Pick(arrays, name);
        NumericArray array = Explained(path, $"array '{chosen.Name}'", () => chosen.Load!(ArrayLimits.CheckShape(chosen)));
        array.Name = chosen.Name;
        return array;
    });

    private static T WithArrays<T>(string path, Func<List<ArrayInfo>, T> use) => Explained(path, null, () =>
    {
        using var file = new OpenFile(path);
        if (!file.Stream.CanSeek)
        {
            throw new ArrayException("An array file cannot be read from a pipe.", "Save it to a file first.");
        }

        var start = new byte[Math.Min(file.Stream.Length, SniffedBytes)];
        file.Stream.ReadExactly(start);
        Format format = Array.Find(Formats, format => format.Recognises(start)) ?? throw Unrecognised(start);
        List<ArrayInfo> arrays = [.. format.List(file).Take(ArrayLimits.Variables + 1)];
        ArrayLimits.CheckVariables(arrays.Count);
        return use(arrays);
    });

    private static ArrayException Unrecognised(ReadOnlySpan<byte> start) => start switch
    {
        [] => new("The file is empty.", "Save or copy it again."),
        _ when start.StartsWith("# Created by Octave"u8) || start.StartsWith("Octave-1-"u8) =>
            new("The file is in Octave's own format, which its save writes by default.", "Save it with save('-v7', 'file.mat', 'name')."),
        _ when start.StartsWith("MATLAB "u8) => ArrayException.Damaged("its MAT header is cut short or names an unknown version"),
        [0x1F, 0x8B, ..] => new("The file is compressed with gzip.", "Unpack it with gunzip first."),
        [0x80, >= 2 and <= 5, ..] => new("The file is a Python pickle, which is never loaded because it can run code.", "Save the array with np.save."),
        _ when !start.ContainsAnyInRange((byte)0, (byte)8) =>
            new("The file holds text, not a MATLAB or NumPy array.", "If it is a table of numbers, name it .csv or .txt; otherwise save the array again."),
        _ => new("The file is not in a MATLAB (v4 to v7.3) or NumPy format.", "Save the array with MATLAB's save, np.save or np.savez."),
    };

    private static T Explained<T>(string path, string? place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (RefusalFor(error) is { } refusal)
        {
            throw new InputException(path, place, refusal.Message, refusal.Remedy, error);
        }
    }

    private static ArrayException? RefusalFor(Exception error) => error switch
    {
        ArrayException refusal => refusal,
        OutOfMemoryException => ArrayLimits.OutOfMemory(),
        InvalidDataException => ArrayException.Damaged("its compressed data cannot be unpacked"),
        EndOfStreamException => ArrayException.CutShort(),
        IOException => new($"The file cannot be read: {error.Message}", "Save or copy it again."),
        _ => null,
    };

    /// <summary>How a format is told from a file's first bytes, and how it lists a file.</summary>
    private sealed record Format(Func<ReadOnlySpan<byte>, bool> Recognises, Func<OpenFile, IEnumerable<ArrayInfo>> List);
}
