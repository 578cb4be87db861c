namespace CellMatch.Formats.Arrays;

/// <summary>The five layouts that <c>scipy.sparse.save_npz</c> writes.</summary>
internal sealed class ScipySparse(OpenFile file, NpzMember[] members)
{
    private const string Mismatch = "its indices and values differ in number";

    /// <summary>The one matrix that the members make up; null if they are ordinary arrays.</summary>
    public ArrayInfo? Describe()
    {
        if (Find("data")?.Describe() is not { Load: not null } data || Find("shape") is not { } size
            || Find("format")?.ReadWords() is not [("csr" or "csc" or "coo" or "bsr" or "dia") and string layout])
        {
            return null;
        }

        return size.Header.Count != 2 ? ArrayInfo.Other(file.Stem, "sparse array that is not 2-D") : new ArrayInfo(file.Stem, size.ReadIntegers<long>())
        {
            IsSparse = true,
            IsComplex = data.IsComplex,
            Load = shape =>
            {
                _ = file.CheckEntries(members.Max(member => member.Header.Count));
                return Read(layout, shape, (DenseArray)data.Load(file.CheckShape(data)));
            },
        };
    }

    private static int Index(DenseArray data, int offset, int axis) => offset / data.Strides[axis] % data.Shape[axis];

    /// <summary>The data without their padding: zeros, and the ends of diagonals that lie outside the matrix.</summary>
    private static SparseArray Unpadded(int[] shape, DenseArray data, Func<int, long> rowOf, Func<int, long> columnOf)
    {
        int[] kept = [.. Enumerable.Range(0, data.Real.Length).Where(at => data.ValueOrGain(at) != 0 && (ulong)rowOf(at) < (ulong)shape[0] && columnOf(at) < shape[1])];
        T[] Each<T>(Converter<int, T> part) => Array.ConvertAll(kept, part);
        return new SparseArray(
            shape, Each(at => (int)rowOf(at)), Each(at => (int)columnOf(at)), Each(at => data.Real[at]), data.IsComplex ? Each(at => data.Imaginary![at]) : null);
    }

    private NpzMember? Find(string part) => Array.Find(members, member => member.Name == part);

    private int[] Integers(string part) => (Find(part) ?? throw new InvalidDataException($"the sparse matrix lacks its part '{part}'")).ReadIntegers<int>();

    private int[] Lines(int count) => SparseArray.Expand(Integers("indptr"), count, (int)(Find("indices")?.Header.Count ?? 0));

    private SparseArray Read(string layout, int[] shape, DenseArray data)
    {
        switch (layout)
        {
            case "csr":
                return new SparseArray(shape, Lines(shape[0]), Integers("indices"), data.Real, data.Imaginary);
            case "csc":
                return new SparseArray(shape, Integers("indices"), Lines(shape[1]), data.Real, data.Imaginary);
            case "coo":
                int[] rows = Integers("row"), columns = Integers("col");
                Damage.If(rows.Length != data.Real.Length || columns.Length != rows.Length, Mismatch);
                return new SparseArray(shape, rows, columns, data.Real, data.Imaginary);

            // The data are diagonals by columns.
            case "dia":
                int[] offsets = Integers("offsets");
                Damage.If(data.Shape.Length != 2 || data.Shape[0] != offsets.Length, Mismatch);
                return Unpadded(shape, data, at => (long)Index(data, at, 1) - offsets[Index(data, at, 0)], at => Index(data, at, 1));

            // The data are blocks by rows by columns, and the compressed rows place the blocks.
            default:
                Damage.If(data.Shape is not [_, > 0, > 0], "the blocks of a sparse matrix have an impossible size");
                int[] blockRows = Lines(shape[0] / data.Shape[1]), blockColumns = Integers("indices");
                Damage.If(blockRows.Length != data.Shape[0] || blockColumns.AsSpan().ContainsAnyExceptInRange(0, (shape[1] / data.Shape[2]) - 1), Mismatch);
                return Unpadded(shape, data, at => Along(blockRows, at, 1), at => Along(blockColumns, at, 2));
        }

        long Along(int[] blocks, int at, int axis) => ((long)blocks[Index(data, at, 0)] * data.Shape[axis]) + Index(data, at, axis);
    }
}
