using CellMatch.Formats.Arrays;
using CellMatch.Formats.Tests.Networks;
using static CellMatch.Formats.Tests.Arrays.ArraySamples;

namespace CellMatch.Formats.Tests.Arrays;

/// <summary>HDF5 and netCDF files as h5py, netCDF4 and xarray write them: see chunked.py and netcdf.py under Fixtures/arrays.</summary>
public sealed class Hdf5Tests
{
    private const string WithoutOne = "1:1=-60 1:2=-81 2:1=-72 2:2=-63 3:2=-75";

    public static TheoryData<string> ChunkedFiles => FilesIn("chunked");

    public static TheoryData<string> NetCdfFiles => FilesIn("netcdf");

    [Theory]
    [InlineData("resizable-fixed.h5", Levels)]
    [InlineData("resizable-rows.h5", Levels)]
    [InlineData("resizable-columns.h5", Levels)]
    [InlineData("hdf5-2-gzip.h5", Levels)]
    [InlineData("user-block.h5", Levels)]
    [InlineData("netcdf-plain.nc", Levels)]
    [InlineData("netcdf-packed.h5", WithoutOne)]
    [InlineData("netcdf-packed.nc", WithoutOne)]
    public void A_file_reads_without_further_options(string file, string pairs) => Assert.Equal(pairs, Reading.OfFile(Input(file), Reading.Dbm).Pairs);

    [Theory]
    [MemberData(nameof(NetCdfFiles))]
    public void Packed_and_missing_values_are_those_that_netcdf4_reads(string file) =>
        Assert.Equal(WithoutOne, Reading.OfFile(Fixture("netcdf/" + file), Reading.Dbm).Pairs);

    [Fact]
    public void Classic_netcdf_is_refused_as_such() =>
        Assert.Contains("nccopy -k nc4", Assert.Throws<InputException>(() => ArrayFiles.Read(Fixture("bad/classic.nc"))).Remedy);

    [Theory]
    [MemberData(nameof(ChunkedFiles))]
    public void The_chunks_of_hdf5_2_are_in_their_places(string file) => AssertCountsUp(Fixture("chunked/" + file));

    [Fact]
    public void The_chunks_of_every_index_that_h5py_writes_are_in_their_places()
    {
        using var folder = new TempFolder();
        RunH5py(File.ReadAllText(Fixture("chunked.py")), folder);

        Assert.InRange(Directory.GetFiles(folder.Path).Length, 250, int.MaxValue);
        Assert.All(Directory.GetFiles(folder.Path), AssertCountsUp);
    }

    [Fact]
    public void An_index_that_the_library_would_misread_is_refused()
    {
        using var folder = new TempFolder();
        RunH5py("""
            import sys, h5py, numpy
            with h5py.File(sys.argv[1] + "/G.h5", "w", libver="latest") as file:
                file.create_dataset("G", (131061, 1), maxshape=(None, 1), chunks=(1, 1))[-1] = 1
            """, folder);

        Assert.Contains("too many chunks", Assert.Throws<InputException>(() => ArrayFiles.Read(folder["G.h5"])).Cause);
    }

    private static void RunH5py(string script, TempFolder folder)
    {
        Outside.Require(Outside.Run(Python.WithScipy(), ["-c", "import h5py"]).ExitCode == 0, "This Python has no h5py.");
        _ = Python.Output(script, folder.Path);
    }

    private static void AssertCountsUp(string path)
    {
        double[] values = ArrayFiles.Read(path).Real;
        Assert.True(values.SequenceEqual(Enumerable.Range(1, values.Length).Select(number => (double)number)), path);
    }
}
