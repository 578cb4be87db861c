using CellMatch.Formats.Arrays;
using PureHDF;
using PureHDF.Filters;
using static CellMatch.Formats.Tests.Arrays.ArraySamples;

namespace CellMatch.Formats.Tests.Arrays;

/// <summary>The files that Fixtures/arrays/make.py wrote with NumPy, SciPy, h5py and Octave.</summary>
public sealed class ArrayFilesTests
{
    private static readonly double[] Matrix = [1, 0, 3, 0, 0, 6, 0, 0, 9, 10, 0, 12];

    public static TheoryData<string> GoodFiles => FilesIn("good");

    [Theory]
    [MemberData(nameof(GoodFiles))]
    public void Every_way_of_storing_an_array_gives_the_same_values(string file)
    {
        NumericArray array = ArrayFiles.Read(Fixture("good/" + file));

        double[] real = file.Contains("cube") ? [.. Enumerable.Range(0, 24).Select(value => (double)value)] : Matrix;
        Assert.Equal(file.Contains("cube") ? [2, 3, 4] : [3, 4], array.Shape);
        Assert.Equal(real, array.Elements());
        Assert.Equal(real.Select(value => file.Contains("complex") ? -2 * value : 0), array.Elements(imaginary: true));
        Assert.Equal(file.Contains("sparse"), array is SparseArray);
    }

    [Theory]
    [InlineData("mixed.npz", "note (text), things (pickled Python objects), G (3 x 4), records (records)")]
    [InlineData("v5-mixed.mat", "c (cell array), s.note (text), s.none (0 x 0), s.inner.G (3 x 4)")]
    [InlineData("v73-mixed.mat", "c (cell array), s.inner.G (3 x 4), s.note (text)")]
    [InlineData("v4-sparse-complex.mat", "G (3 x 4, sparse, complex)")]
    public void A_listing_names_what_is_skipped_too(string file, string listing) =>
        Assert.Equal(listing, string.Join(", ", ArrayFiles.List(Fixture("good/" + file))));

    [Fact]
    public void A_name_in_another_letter_case_is_found() => Assert.Equal("s.inner.G", ArrayFiles.Read(Fixture("good/v5-mixed.mat"), "S.Inner.g").Name);

    [Theory]
    [InlineData("huge.npy", "the limit of 40,000,000 numbers")]
    [InlineData("huge.npz", "the limit of 40,000,000 numbers")]
    [InlineData("overflowing.npy", "the limit of 40,000,000 numbers")]
    [InlineData("cut-short.npy", "less data than its headers claim")]
    [InlineData("cut-short.npz", "less data than its headers claim")]
    [InlineData("negative.npy", "lacks a valid descr, fortran_order or shape")]
    [InlineData("many-axes.npy", "the limit of 32 axes")]
    [InlineData("huge-header.npy", "an absurd length")]
    [InlineData("saved-twice.npy", "More data follows the array")]
    [InlineData("objects.npy", "pickled Python objects")]
    [InlineData("changed-value.npz", "does not match its checksum")]
    [InlineData("sparse-huge.npz", "the limit of 1,000,000 rows or columns")]
    [InlineData("sparse-outside.npz", "outside the matrix")]
    [InlineData("octave-text.mat", "save('-v7'")]
    [InlineData("v4-huge.mat", "less data than its headers claim")]
    [InlineData("v5-huge.mat", "the limit of 40,000,000 numbers")]
    [InlineData("v5-huge-stream.mat", "less data than its headers claim")]
    [InlineData("v5-wrong-count.mat", "does not fit the array's size")]
    [InlineData("v5-sparse-huge.mat", "the limit of 1,000,000 rows or columns")]
    [InlineData("v5-deep.mat", "the limit of 32 levels")]
    [InlineData("v5-changed-value.mat", "cannot be unpacked")]
    [InlineData("v73-huge.mat", "the limit of 40,000,000 numbers")]
    [InlineData("v73-unwritten.mat", "less data than its headers claim")]
    [InlineData("v73-huge-chunk.mat", "bytes in a chunk")]
    [InlineData("v73-chunk-bomb.mat", "unpacks to more than its size")]
    [InlineData("v73-group-cycle.mat", "the limit of 32 levels")]
    [InlineData("v73-link-cycle.mat", "runs in a loop")]
    [InlineData("v73-link-cycle-newest-layout.mat", "runs in a loop")]
    [InlineData("v73-external-link.mat", "never opened")]
    [InlineData("v73-external-link-indexed.mat", "never opened")]
    [InlineData("v73-external-storage.mat", "never opened")]
    [InlineData("v73-external-virtual.mat", "never opened")]
    public void A_bad_file_is_refused_with_its_cause_before_much_is_allocated(string file, string message)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        InputException refusal = Assert.Throws<InputException>(() => ArrayFiles.Read(Fixture("bad/" + file)));

        Assert.Contains(message, refusal.Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32_000_000);
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("1.0 2.0\n3.0 4.0\n", "name it .csv")]
    [InlineData("MATLAB 5.0 MAT-file", "cut short")]
    public void Another_kind_of_file_is_named(string text, string message)
    {
        using var folder = new TempFolder();

        Assert.Contains(message, Assert.Throws<InputException>(() => ArrayFiles.Read(folder.Write("gains.mat", text))).Message);
    }

    [Theory]
    [InlineData("fortran.npy")]
    [InlineData("sparse-csr.npz")]
    [InlineData("v4-complex.mat")]
    [InlineData("v5-mixed.mat")]
    [InlineData("octave-sparse.mat")]
    [InlineData("v73-cube-chunked.mat")]
    public void A_file_cut_short_anywhere_is_refused_or_has_lost_nothing(string file)
    {
        using var folder = new TempFolder();
        byte[] whole = File.ReadAllBytes(Fixture("good/" + file));
        double[] expected = ArrayFiles.Read(Fixture("good/" + file)).Elements();

        for (int length = whole.Length - 1; length >= 0; length -= 1 + (whole.Length / 300))
        {
            File.WriteAllBytes(folder[file], whole[..length]);
            Exception? error = Record.Exception(() => Assert.Equal(expected, ArrayFiles.Read(folder[file]).Elements()));
            Assert.True(error is null or InputException, $"{length} bytes: {error}");
        }
    }

    [Theory]
    [InlineData(300u, 70u)]
    [InlineData(1100u, 7u)]
    [InlineData(700u, 600u)]
    public void An_hdf5_array_of_large_chunks_keeps_its_order(uint chunkRows, uint chunkColumns)
    {
        using var folder = new TempFolder();
        double[] values = [.. Enumerable.Range(0, 1100 * 1000).Select(value => (double)value)];
        new H5File { ["G"] = new H5Dataset(values, chunks: [chunkRows, chunkColumns], fileDims: [1100, 1000]) }.Write(
            folder["large.mat"], new H5WriteOptions(Filters: [DeflateFilter.Id]));

        NumericArray array = ArrayFiles.Read(folder["large.mat"]);

        Assert.Equal([1100, 1000], array.Shape);
        Assert.True(values.AsSpan().SequenceEqual(array.Real));
    }
}
