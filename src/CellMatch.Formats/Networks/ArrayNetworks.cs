using CellMatch.Formats.Arrays;

namespace CellMatch.Formats.Networks;

/// <summary>Networks from a MATLAB or NumPy array: one from a matrix, or a batch from a 3-D array.</summary>
internal sealed class ArrayNetworks
{
    private readonly string path;
    private readonly ReadOptions options;
    private readonly NumericArray array;
    private readonly SparseRowsBuilder builder;

    /// <summary>The array's axes that count networks, rows and columns; -1 for one that it lacks.</summary>
    private readonly (int Batch, int Row, int Column) axes;

    private ArrayNetworks(string path, ReadOptions options)
    {
        (this.path, this.options, array, builder) = (path, options, ArrayFiles.Read(path, options.Variable), new SparseRowsBuilder(path));
        axes = (array.Shape.Length, options.BatchAxis) switch
        {
            ( > 3, _) => throw Error($"It has the shape {Shape}.", "Save a matrix of users by cells, or a 3-D batch of them."),
            (3, _) => (options.BatchAxis ?? (IsMatlab ? 2 : 0)) switch { 0 => (0, 1, 2), 1 => (1, 0, 2), _ => (2, 0, 1) },
            (_, not null) => throw Error($"It has the shape {Shape}, so it is no batch.", "Leave out --batch-axis."),
            (int rank, _) => (-1, rank - 2, rank - 1),
        };
        if (Math.Max(Length(axes.Row), Length(axes.Column)) > Limits.Users)
        {
            throw Limits.Exceeded(path, $"array {Names.Quote(array.Name)}", Limits.Users, "rows or columns");
        }
    }

    private bool IsMatlab => InputFile.Extension(path) == ".mat";

    private string Shape => string.Join(" x ", array.Shape.DefaultIfEmpty(1));

    public static IEnumerable<NetworkDraft> Read(string path, ReadOptions options)
    {
        OptionFit.Check(path, options, Shapes.Array);
        return new ArrayNetworks(path, options).Slices();
    }

    private IEnumerable<NetworkDraft> Slices()
    {
        string[] rows = Selection.Numbers(Length(axes.Row)), all = Selection.Numbers(Length(axes.Column));
        int[] kept =
        [
            .. (options.Columns.Count > 0 ? Selection.Pick(all, options.Columns, path, "column") : Enumerable.Range(0, all.Length))
                .Except(Selection.Pick(all, options.SkipColumns, path, "column")).Order(),
        ];
        string[] columns = kept.Length > 0 ? [.. kept.Select(column => all[column])] : throw Error("No column is left.", "Skip fewer.");
        for (int slice = 0; slice < Length(axes.Batch); slice++)
        {
            var scale = new ValueScale(path, options, array.IsComplex);
            SparseRows values = ReadSlice(slice, kept, scale);
            NetworkDraft draft = NetworkDraft.OfMatrix(
                path, [.. (options.Transpose ? rows : columns).Select(Member.Cells.Create)],
                [.. (options.Transpose ? columns : rows).Select(Member.Users.Create)], values, scale, options);
            draft.HasMore = slice + 1 < Length(axes.Batch);
            if (slice + 1 == (options.Only ?? 1))
            {
                string? skipped = kept.Length < all.Length
                    ? $"Skipped {Names.Count(all.Length - kept.Length, "column")}: {Names.List([.. all.Except(columns)])}." : null;
                draft.Notes =
                    [.. new[] { Describe(), skipped, scale.Review(), StrayColumns.Review(path, values, columns, scale, options) }.OfType<string>()];
            }

            yield return draft;
        }
    }

    private SparseRows ReadSlice(int slice, int[] kept, ValueScale scale)
    {
        for (int row = 0; row < Length(axes.Row); row++)
        {
            if (array is SparseArray sparse)
            {
                for (int at = sparse.RowStart[row]; at < sparse.RowStart[row + 1]; at++)
                {
                    if (Array.BinarySearch(kept, sparse.Columns[at]) is >= 0 and int index)
                    {
                        Add(row, index, at);
                    }
                }
            }
            else
            {
                int start = (slice * Stride(axes.Batch)) + (row * Stride(axes.Row)), step = Stride(axes.Column);
                for (int index = 0; index < kept.Length; index++)
                {
                    Add(row, index, start + (kept[index] * step));
                }
            }

            builder.EndRow();
        }

        return builder.Take(kept.Length);

        void Add(int row, int index, int offset)
        {
            double value = array.ValueOrGain(offset);
            if (!scale.TryConvert(value, out double linear))
            {
                throw scale.Refusal(
                    $"array {Names.Quote(array.Name)}, {(axes.Batch < 0 ? "" : $"network {slice + 1}, ")}row {row + 1}, column {kept[index] + 1}",
                    value);
            }

            builder.Add(index, double.IsNaN(linear) ? 0 : linear);
        }
    }

    private string Describe() => $"The array {Names.Quote(array.Name)} is {Shape}"
        + (axes.Batch < 0 ? "" : $": {Names.Count(Length(axes.Batch), "network")} along axis {axes.Batch + 1} (see --batch-axis)")
        + (options.Transpose ? "; rows are cells." : "; rows are users.")
        + (array is SparseArray ? " It is sparse, and an absent value is not heard." : "");

    private int Length(int axis) => axis < 0 ? 1 : array.Shape[axis];

    private int Stride(int axis) => axis < 0 ? 0 : ((DenseArray)array).Strides[axis];

    private InputException Error(string cause, string remedy) => new(path, $"array {Names.Quote(array.Name)}", cause, remedy);
}
