using System.Runtime.InteropServices;
using System.Text;
using CellMatch.Formats.Arrays;

namespace CellMatch.Formats.Tests.Arrays;

internal static class ArraySamples
{
    /// <summary>The three users and two cells that most files under Fixtures/inputs hold, in dBm.</summary>
    public const string Levels = "1:1=-60 1:2=-81 2:1=-72 2:2=-63 3:1=-84 3:2=-75";

    public static string Input(string name) => Samples.Path("inputs/" + name);

    public static string Fixture(string relative) => Samples.Path("arrays/" + relative);

    public static TheoryData<string> FilesIn(string folder) => [.. Directory.GetFiles(Fixture(folder)).Select(path => Path.GetFileName(path)).Order()];

    public static string WriteNpy(TempFolder folder, int[] shape, double[] values)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': '<f8', 'fortran_order': False, 'shape': ({string.Join(", ", shape)},)}}\n");
        File.WriteAllBytes(folder["g.npy"], [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. MemoryMarshal.AsBytes(values.AsSpan())]);
        return folder["g.npy"];
    }

    /// <summary>The number of networks, and the users, cells and heard pairs of the last.</summary>
    public static string Size(Network[] networks) => $"{networks.Length} of {networks[^1].Users.Length} / {networks[^1].Cells.Length} / {networks[^1].Gains.EntryCount}";

    /// <summary>Every element of one part, zeros included, with the last axis fastest: row after row for a matrix.</summary>
    public static double[] Elements(this NumericArray array, bool imaginary = false)
    {
        double[] stored = imaginary ? array.Imaginary ?? new double[array.Real.Length] : array.Real;
        if (array is DenseArray dense)
        {
            IEnumerable<int> offsets = dense.Shape.Zip(dense.Strides).Aggregate(
                Enumerable.Repeat(0, 1),
                (starts, axis) => starts.SelectMany(start => Enumerable.Range(0, axis.First).Select(index => start + (index * axis.Second))));
            return [.. offsets.Select(offset => stored[offset])];
        }

        var elements = new double[array.Shape[0] * array.Shape[1]];
        var sparse = (SparseArray)array;
        foreach (var (entry, row) in sparse.Rows.Index())
        {
            elements[(row * array.Shape[1]) + sparse.Columns[entry]] += stored[entry];
        }

        return elements;
    }
}
