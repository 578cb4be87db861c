namespace CellMatch.Formats.Arrays;

/// <summary>
/// NumPy's .npy file. The reader is ours because the limits must hold between reading a header and allocating what it claims,
/// and a listing must not load values; NumSharp's load does both in one call, and would add 6 MB for these few lines.
/// </summary>
internal static class NpyReader
{
    public static bool Recognises(ReadOnlySpan<byte> start) => start.StartsWith(NpyHeader.Magic);

    public static IEnumerable<ArrayInfo> List(OpenFile file)
    {
        file.Stream.Position = 0;
        var source = new ByteSource(file.Stream, file.Stream.Length);
        NpyHeader header = NpyHeader.Read(source);
        return [Describe(file.Stem, header, shape =>
        {
            DenseArray array = ReadValues(source, header, shape);
            return source.Remaining == 0 ? array : throw new ArrayException(
                "More data follows the array, as when np.save is called twice on one open file.", "Save one array to a file, or several with np.savez.");
        })];
    }

    public static ArrayInfo Describe(string name, NpyHeader header, Func<int[], NumericArray> load) => header.OtherKind is string kind
        ? ArrayInfo.Other(name, kind)
        : new ArrayInfo(name, header.Shape) { IsComplex = header.IsComplex, Load = load };

    public static DenseArray ReadValues(ByteSource source, NpyHeader header, int[] shape)
    {
        if (!header.IsComplex)
        {
            return new DenseArray(shape, header.FortranOrder, source.ReadNumbers<double>(header.Number, header.Count), null);
        }

        var (real, imaginary) = source.ReadPairs(header.Number, header.Count);
        return new DenseArray(shape, header.FortranOrder, real, imaginary);
    }
}
