using CellMatch.Formats.Packing;

namespace CellMatch.Formats.Arrays;

/// <summary>MATLAB, NumPy and HDF5 files. The format is told from the first bytes, never from the name or a MAT file's text header.</summary>
internal static class ArrayFiles
{
    private const int SniffedBytes = Hdf5Reader.HeaderSize + 8;

    /// <summary>The formats, in the order in which they are tried. MAT version 4 has no signature, so it comes last.</summary>
    private static readonly Format[] Formats =
    [
        new(NpyReader.Recognises, NpyReader.List),
        new(NpzReader.Recognises, NpzReader.List),
        new(Mat5Reader.Recognises, file => Mat5Reader.List(file.Stream)),
        new(Hdf5Reader.Recognises, Hdf5Reader.List),
        new(Mat4Reader.Recognises, file => Mat4Reader.List(file.Stream)),
    ];

    public static bool IsArrayFile(string path) => InputContent.ExtensionOf(path) is ".mat" or ".npy" or ".npz" or ".h5" or ".hdf5" or ".hdf";

    /// <summary>The file's variables and struct fields in its own order, those without numbers included. No values are read.</summary>
    /// <exception cref="InputException">The file cannot be opened, is damaged or exceeds a limit.</exception>
    public static IReadOnlyList<ArrayInfo> List(string path) =>
        WithArrays<IReadOnlyList<ArrayInfo>>(path, arrays => [.. arrays.Select(array => array with { Load = null, LoadWords = null, Elements = null })]);

    /// <summary>Reads the array of this name or, without a name, the file's only numeric array. It is never empty.</summary>
    /// <exception cref="InputException">As for <see cref="List"/>, or the name picks no one array: the message then lists names and shapes.</exception>
    public static NumericArray Read(string path, string? name = null) => WithArrays(path, arrays =>
    {
        ArrayInfo chosen = ArrayChoice.Pick(arrays, name);
        NumericArray array = Explained(path, $"array '{chosen.Name}'", () => chosen.Load!(ArrayLimits.CheckShape(chosen)));
        array.Name = chosen.Name;
        array.IsMatlab = chosen.IsMatlab;
        return array;
    });

    /// <summary>The words in a variable of a MAT version 5 or npz file, such as a result's status; null if it holds anything else.</summary>
    public static string[]? ReadWords(string path, string name) =>
        WithArrays(path, arrays => Explained(path, name, () => arrays.Find(array => array.Name == name)?.LoadWords?.Invoke()));

    /// <summary>Turns whatever goes wrong in reading an array into bad input that names the file.</summary>
    public static T Explained<T>(string path, string? place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (RefusalFor(error) is { } refusal)
        {
            throw new InputException(path, place, refusal.Message, refusal.Remedy, error) { Offers = refusal.Offers };
        }
    }

    private static T WithArrays<T>(string path, Func<List<ArrayInfo>, T> use) => Explained(path, null, () =>
    {
        using var file = new OpenFile(path);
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
        [0x80, >= 2 and <= 5, ..] => new("The file is a Python pickle, which is never loaded because it can run code.", "Save the array with np.save."),
        _ when !start.ContainsAnyInRange((byte)0, (byte)8) =>
            new("The file holds text, not a MATLAB or NumPy array.", "If it is a table of numbers, name it .csv or .txt; otherwise save the array again."),
        _ => new("The file is not in a MATLAB (v4 to v7.3), NumPy or HDF5 format.", "Save the array with MATLAB's save, np.save or np.savez."),
    };

    private static ArrayException? RefusalFor(Exception error) => error switch
    {
        ArrayException refusal => refusal,
        OutOfMemoryException => ArrayLimits.OutOfMemory(),
        InvalidDataException => ArrayException.Damaged("its compressed data cannot be unpacked"),
        EndOfStreamException => ArrayException.CutShort(),
        IOException => ArrayException.Damaged("it points outside itself, or its disk fails to deliver it"),
        _ => null,
    };

    /// <summary>How a format is told from a file's first bytes, and how it lists a file.</summary>
    private sealed record Format(Func<ReadOnlySpan<byte>, bool> Recognises, Func<OpenFile, IEnumerable<ArrayInfo>> List);
}
