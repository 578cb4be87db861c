using CellMatch.Formats.Packing;

namespace CellMatch.Formats.Arrays;

/// <summary>MATLAB, NumPy, HDF5 and netCDF-4 files. The format is told from the first bytes, never from the name or a MAT file's text header.</summary>
internal static class ArrayFiles
{
    private const string SaveAgain = "Save or copy it again.";

    public static bool IsArrayFile(string path) => InputContent.ExtensionOf(path) is ".mat" or ".npy" or ".npz" or ".h5" or ".hdf5" or ".hdf" or ".nc" or ".nc4";

    /// <summary>The file's variables and struct fields in its own order, those without numbers included. The file is closed again, so none can be loaded.</summary>
    public static IReadOnlyList<ArrayInfo> List(string path) => WithArrays(path, (_, arrays) => arrays);

    /// <summary>
    /// Reads the array of this name. Without a name it is the file's only numeric array, or the largest if that alone has so many axes. It is never empty.
    /// </summary>
    public static NumericArray Read(string path, string? name = null, int? axes = null) => WithArrays(path, (file, arrays) =>
    {
        ArrayInfo chosen = new ArrayChoice(path).Pick(arrays, name, axes);
        file.Place = $"array {Names.Quote(chosen.Name)}";
        NumericArray array = chosen.Load!(file.CheckShape(chosen));
        array.Name = chosen.Name;
        array.IsMatlab = chosen.IsMatlab;
        return array;
    });

    /// <summary>The words in a variable of a MAT version 5 or npz file, such as a result's status; null if it holds anything else.</summary>
    public static string[]? ReadWords(string path, string name) => WithArrays(path, (_, arrays) => arrays.Find(array => array.Name == name)?.LoadWords?.Invoke());

    private static T WithArrays<T>(string path, Func<OpenFile, List<ArrayInfo>, T> use)
    {
        using var file = new OpenFile(path);
        try
        {
            return use(file, [.. List(file)]);
        }
        catch (OutOfMemoryException error)
        {
            throw file.Refusal("The array needs more memory than this process may use, or is damaged.", "Save a part of it, or save it as a sparse matrix.", error);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            string finding = error switch
            {
                IOException => "it holds less data than its headers claim",
                { Source: "System.IO.Compression" } => "its compressed data cannot be unpacked",
                _ => error.Message,
            };
            throw file.Refusal($"The file is damaged: {finding}.", SaveAgain, error);
        }
    }

    // MAT version 4 has no signature, so it comes after those that have one.
    private static IEnumerable<ArrayInfo> List(OpenFile file)
    {
        ReadOnlySpan<byte> start = file.At(0).ReadBytes(Math.Min(file.Stream.Length, Mat5Format.HeaderSize));
        return start switch
        {
            _ when start.StartsWith(NpyHeader.Magic) => NpyHeader.List(file),
            _ when start.StartsWith("PK\x03\x04"u8) || start.StartsWith("PK\x05\x06"u8) => NpzMember.List(file),
            _ when Mat5Reader.Recognises(start) => new Mat5Reader(file, bigEndian: start[^1] == 'I').List(),
            _ when Hdf5Reader.Start(file) is long offset => Hdf5Reader.List(file, offset),
            _ when Mat4Reader.Recognises(start) => Mat4Reader.List(file),
            [] => throw file.Refusal("The file is empty.", SaveAgain),
            _ when start.StartsWith("# Created by Octave"u8) || start.StartsWith("Octave-1-"u8) =>
                throw file.Refusal("The file is in Octave's own format, which its save writes by default.", "Save it with save('-v7', 'file.mat', 'name')."),
            _ when start.StartsWith("MATLAB "u8) => throw new InvalidDataException("its MAT header is cut short or names an unknown version"),
            [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] => throw file.Refusal(
                "The file is in a classic format of netCDF, and only netCDF-4 is read.", "Convert it with nccopy -k nc4, or save it with format=\"NETCDF4\"."),
            [0x80, >= 2 and <= 5, ..] => throw file.Refusal("The file is a Python pickle, which is never loaded because it can run code.", "Save the array with np.save."),
            _ when !start.ContainsAnyInRange((byte)0, (byte)8) => throw file.Refusal(
                "The file holds text, not a MATLAB or NumPy array.", "If it is a table of numbers, name it .csv or .txt; otherwise save the array again."),
            _ => throw file.Refusal("The file is not in a MATLAB, NumPy, HDF5 or netCDF-4 format.", "Save the array with MATLAB's save, np.save or np.savez."),
        };
    }
}
