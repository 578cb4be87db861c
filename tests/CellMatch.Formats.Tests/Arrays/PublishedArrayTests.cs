using System.Text.Json;
using CellMatch.Formats.Arrays;

namespace CellMatch.Formats.Tests.Arrays;

/// <summary>Files that MATLAB and NumPy themselves wrote, against the values that their sources state.</summary>
public sealed class PublishedArrayTests
{
    [Theory]
    [InlineData("formats-mat5/testmatrix_4.2c_SOL2.mat", "testmatrix", new[] { 3, 5 }, new double[] { 1, 2, 3, 4, 5, 2, 0, 0, 0, 0, 3, 0, 0, 0, 0 })]
    [InlineData("formats-mat5/testmatrix_6.1_SOL2.mat", "testmatrix", new[] { 3, 5 }, new double[] { 1, 2, 3, 4, 5, 2, 0, 0, 0, 0, 3, 0, 0, 0, 0 })]
    [InlineData("formats-mat5/testmatrix_7.4_GLNX86.mat", "testmatrix", new[] { 3, 5 }, new double[] { 1, 2, 3, 4, 5, 2, 0, 0, 0, 0, 3, 0, 0, 0, 0 })]
    [InlineData("formats-mat5/testsparse_7.4_GLNX86.mat", "testsparse", new[] { 3, 5 }, new double[] { 1, 2, 3, 4, 5, 2, 0, 0, 0, 0, 3, 0, 0, 0, 0 })]
    [InlineData("formats-mat73/array.mat", "a1x2", new[] { 1, 2 }, new double[] { 1, 2 })]
    [InlineData("formats-mat73/array.mat", "a2x1", new[] { 2, 1 }, new double[] { 1, 2 })]
    [InlineData("formats-mat73/array.mat", "a2x2", new[] { 2, 2 }, new double[] { 1, 3, 4, 2 })]
    [InlineData("formats-mat73/array.mat", "a2x2x2", new[] { 2, 2, 2 }, new double[] { 1, 1, 3, 2, 4, 3, 2, 4 })]
    [InlineData("formats-npy/data_float32_2x3_corder.npy", null, new[] { 2, 3 }, new double[] { 0, 1, 2, 3, 4, 5 })]
    [InlineData("formats-npy/data_float64_2x3_forder.npy", null, new[] { 2, 3 }, new double[] { 0, 2, 4, 1, 3, 5 })]
    [InlineData("formats-npy/data_float64_corder.npz", "arr0", new[] { 2, 3 }, new double[] { 0, 1, 2, 3, 4, 5 })]
    [InlineData("formats-npy/data_float64_corder.npz", "arr1", new[] { 6, 1 }, new double[] { 0, 1, 2, 3, 4, 5 })]
    public void Small_arrays_have_their_values(string file, string? name, int[] shape, double[] values)
    {
        NumericArray array = Read(file, name);

        Assert.Equal(shape, array.Shape);
        Assert.Equal(values, array.Elements());
    }

    [Fact]
    public void Three_axes_keep_their_order()
    {
        NumericArray array = Read("formats-mat5/test3dmatrix_6.5.1_GLNX86.mat");

        Assert.Equal([2, 3, 4], array.Shape);
        Assert.Equal(
            from i in Enumerable.Range(0, 2) from j in Enumerable.Range(0, 3) from k in Enumerable.Range(0, 4) select 1.0 + i + (2 * j) + (6 * k),
            array.Elements());
    }

    [Fact]
    public void Complex_values_and_an_hdf5_file_with_a_misleading_header_are_read()
    {
        var (circle, angles) = (Read("formats-mat5/testcomplex_7.4_GLNX86.mat"), Read("formats-mat5/testhdf5_7.4_GLNX86.mat"));

        Assert.Equal([1, 9, 1, 9], [.. circle.Shape, .. angles.Shape]);
        Assert.All(Enumerable.Range(0, 9), k =>
        {
            Assert.Equal(k * Math.PI / 4, angles.Real[k], 1e-14);
            Assert.Equal(Math.Cos(k * Math.PI / 4), circle.Real[k], 1e-14);
            Assert.Equal(Math.Sin(k * Math.PI / 4), circle.Imaginary![k], 1e-14);
            Assert.Equal(1, circle.ValueOrGain(k), 1e-14);
        });
    }

    [Theory]
    [InlineData("var1", 0.20946406873110124, 0.6319758740950348, 0.5171483110936779, 8144.986572828489)]
    [InlineData("var2", 0.7450236905674656, 0.35862410753073315, 0.6363426144100727, 8232.01625716411)]
    public void Chunked_and_compressed_hdf5_is_read(string name, double first, double below, double beside, double sum)
    {
        double[] values = Read("formats-mat73/partial.mat", name).Elements();

        Assert.Equal((128 * 128, first, below, beside), (values.Length, values[0], values[128], values[1]));
        Assert.Equal(sum, values.Sum(), 1e-8);
    }

    [Theory]
    [InlineData("kit-handover-rsrp/rsrp_30kmh_0.mat", "rsrp", 5, 5400, -241.1, -59.2)]
    [InlineData("tampere-wifi/TUT2.mat", "database.trainingMacs", 584, 354, -100, -26)]
    [InlineData("tampere-wifi/TUT2.mat", "database.testMacs", 176, 354, -100, -28)]
    public void Measurements_have_their_size_and_range(string file, string name, int rows, int columns, double least, double greatest)
    {
        NumericArray array = Read(file, name);

        Assert.Equal([rows, columns], array.Shape);
        Assert.Equal(least, array.Real.Min(), 0.05);
        Assert.Equal(greatest, array.Real.Where(value => value != 100).Max(), 0.05);
    }

    [Theory]
    [InlineData("formats-mat73/array.mat", null, "several arrays: a1x2 (1 x 2), a2x1 (2 x 1), a2x2 (2 x 2), a2x2x2 (2 x 2 x 2), empty (0 x 0), string (text).")]
    [InlineData("formats-mat73/array.mat", "string", "string (text) holds no numbers.")]
    [InlineData("formats-npy/data_float64_corder.npz", "arr2", "No array is named 'arr2'.")]
    [InlineData("tampere-wifi/TUT2.mat", null, "database.testMacs (176 x 354)")]
    [InlineData("tampere-wifi/TUT2.mat", "database", "--variable database.trainingMacs")]
    public void A_name_that_picks_no_one_array_gets_the_names_and_shapes(string file, string? name, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(file, name)).Message);

    [Fact]
    public void Every_array_in_the_files_that_scipy_collected_from_matlab_releases_is_read_as_scipy_reads_it()
    {
        string listing = Python.Output("""
            import glob, json, os, warnings, numpy as np, scipy.io, scipy.sparse
            warnings.simplefilter("ignore")
            def show(path, name, value):
                value = value.toarray() if scipy.sparse.issparse(value) else value
                if type(value) is np.ndarray and value.dtype.names and value.size == 1:
                    for field in value.dtype.names:
                        show(path, name + "." + field, value[field].item())
                elif type(value) is np.ndarray and value.dtype.kind in "biufc" and value.size and np.isfinite(value).all():
                    flat = value.astype(complex).ravel()
                    print(json.dumps([path, name, value.shape, list(flat.real), list(flat.imag)]))
            for path in glob.glob(os.path.join(os.path.dirname(scipy.io.__file__), "matlab/tests/data/*.mat")):
                try:
                    variables = scipy.io.loadmat(path)
                except Exception:
                    continue
                for name in variables:
                    if not name.startswith("__") and "duplicate" not in path:
                        show(path, name, variables[name])
            """);
        JsonElement[] arrays = [.. listing.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];
        Outside.Require(arrays.Length > 50, "This SciPy came without its test files.");

        Assert.All(arrays, expected =>
        {
            NumericArray array = ArrayFiles.Read(expected[0].GetString()!, expected[1].GetString());
            Assert.Equal(expected[2].Deserialize<int[]>(), array.Shape);
            Assert.Equal(expected[3].Deserialize<double[]>(), array.Elements());
            Assert.Equal(expected[4].Deserialize<double[]>(), array.Elements(imaginary: true));
        });
    }

    private static NumericArray Read(string file, string? name = null) => ArrayFiles.Read(Outside.Shared("data/" + file), name);
}
