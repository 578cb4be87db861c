using CellMatch.Formats.Arrays;
using CellMatch.Formats.Readings;

namespace CellMatch.Formats.Networks;

/// <summary>Networks from an array: one from a matrix or a radio map, or a batch from a 3-D array.</summary>
internal sealed class ArrayNetworks
{
    /// <summary>The values of an array that is read again only to see whether an offer works.</summary>
    private const long MostTried = 2_000_000;

    private readonly string path;
    private readonly ReadOptions options;
    private readonly NumericArray array;
    private readonly ArrayLayout layout;
    private readonly SparseRowsBuilder builder;

    private ArrayNetworks(string path, ReadOptions options, NumericArray array)
    {
        this.path = path;
        this.options = options;
        this.array = array;
        builder = new SparseRowsBuilder(path);
        layout = ArrayFiles.Explained(path, Place, () => ArrayLayout.Of(array, options));
        if (Math.Max(layout.RowCount, layout.ColumnCount) > Limits.Users)
        {
            throw Limits.Exceeded(path, Place, Limits.Users, "rows or columns");
        }
    }

    private string Place => $"array {Names.Quote(array.Name)}";

    public static IEnumerable<NetworkDraft> Read(string path, ReadOptions options)
    {
        ReadOption.CheckFit(path, options, Shapes.Array);
        NumericArray? array = null;
        IEnumerator<NetworkDraft>? slices = null;
        while (true)
        {
            try
            {
                array ??= ArrayFiles.Read(path, options.Variable);
                slices ??= new ArrayNetworks(path, options, array).Slices().GetEnumerator();
                if (!slices.MoveNext())
                {
                    yield break;
                }
            }
            catch (InputException refusal) when (refusal.Offers.Count > 0)
            {
                throw Tried(refusal, options, array);
            }

            yield return slices.Current;
        }
    }

    /// <summary>The refusal with the offers that work. Those for a large array stay untried, so that it stays quick.</summary>
    /// <param name="refusal">The refusal.</param>
    /// <param name="options">The user's options.</param>
    /// <param name="array">The array; null if it is in doubt which is meant.</param>
    private static InputException Tried(InputException refusal, ReadOptions options, NumericArray? array)
    {
        long values = array?.Real.Length ?? ((ArrayException)refusal.InnerException!).LargestOffered;
        return values > MostTried ? refusal : NetworkDraft.Tried(refusal, options, FirstNetwork);

        NetworkDraft FirstNetwork(ReadOptions changed) =>
            new ArrayNetworks(refusal.File, changed with { Only = null }, array ?? ArrayFiles.Read(refusal.File, changed.Variable)).Slices().First();
    }

    private IEnumerable<NetworkDraft> Slices()
    {
        string[] rows = Selection.Numbers(layout.RowCount), all = Selection.Numbers(layout.ColumnCount);
        int[] kept =
        [
            .. (options.Columns.Count > 0 ? Selection.Pick(all, options.Columns, path, "column") : Enumerable.Range(0, all.Length))
                .Except(Selection.Pick(all, options.SkipColumns, path, "column")).Order(),
        ];
        string[] columns = kept.Length > 0 ? [.. kept.Select(column => all[column])] : throw new InputException(path, Place, "No column is left.", "Skip fewer.");
        for (int slice = 0; slice < layout.NetworkCount; slice++)
        {
            var scale = new ValueScale(path, options, array.IsComplex);
            SparseRows values = ReadSlice(slice, kept, scale);
            NetworkDraft draft = NetworkDraft.OfMatrix(
                path, [.. (options.Transpose ? rows : columns).Select(Member.Cells.Create)],
                [.. (options.Transpose ? columns : rows).Select(Member.Users.Create)], values, scale, options);
            draft.HasMore = slice + 1 < layout.NetworkCount;
            if (slice + 1 == (options.Only ?? 1))
            {
                string? skipped = kept.Length < all.Length
                    ? $"Skipped {Names.Count(all.Length - kept.Length, "column")}: {Names.List([.. all.Except(columns)])}." : null;
                var doubts = new Doubts(path, options.Literal);
                doubts.Add(options.CellAxis is not null || options.Columns.Count > 0 ? null : ValueDoubts.OfColumns(
                    values, scale, at => columns[at], strays => strays.Length < columns.Length ? [Without([.. strays.Select(at => columns[at])])] : []));
                doubts.Add(ValueDoubts.Of(scale));
                doubts.ThrowIfAny();
                draft.Notes = [.. new[] { Describe(), MapHint(), skipped }.OfType<string>()];
            }

            yield return draft;
        }
    }

    private static Offer Without(string[] columns) =>
        new($"Without {(columns.Length > 1 ? "columns" : "column")} {string.Join(", ", columns)}", OptionChange.Add("--skip-columns", string.Join(',', columns)));

    private SparseRows ReadSlice(int slice, int[] kept, ValueScale scale)
    {
        // A sparse matrix is held by rows, so for cells along its first axis it is turned round.
        NumericArray stored = array is SparseArray matrix && layout.Column == 0 ? matrix.Transposed() : array;
        for (int row = 0, rows = layout.RowCount; row < rows; row++)
        {
            if (stored is SparseArray sparse)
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
                int[] strides = ((DenseArray)array).Strides;
                int start = layout.Offset(strides, slice, row), step = layout.Column is int axis ? strides[axis] : 0;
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
            double value = stored.ValueOrGain(offset);
            if (!scale.TryConvert(value, out double linear))
            {
                throw ValueDoubts.Impossible(scale, $"{Place}, {(layout.Batch is null ? "" : $"network {slice + 1}, ")}row {row + 1}, column {kept[index] + 1}", value);
            }

            builder.Add(index, double.IsNaN(linear) ? 0 : linear);
        }
    }

    private string Describe() => $"The array {Names.Quote(array.Name)} is {ArrayLayout.Size(array.Shape)}"
        + (layout.Batch is int batch ? $": {Names.Count(layout.NetworkCount, "network")} along axis {batch + 1} (see --batch-axis)" : "")
        + $"; {DescribeAxes()}." + (array is SparseArray ? " It is sparse, and an absent value is not heard." : "");

    private string DescribeAxes()
    {
        int[] users = [.. layout.Rows.Where(axis => array.Shape[axis] > 1).Select(axis => axis + 1)];
        if (options.CellAxis is int cells && users.Length > 1)
        {
            return $"axis {cells + 1} counts cells, and axes {string.Join(" and ", users.Order())} count users, with axis {users[^1]} changing fastest";
        }

        if (options.CellAxis is not null || array.Shape.Length > (layout.Batch is null ? 2 : 3))
        {
            return $"axis {layout.Column + 1} counts {(options.Transpose ? "users" : "cells")}";
        }

        return options.Transpose ? "rows are cells" : "rows are users";
    }

    /// <summary>Nothing in a 3-D array tells a batch from a radio map.</summary>
    private string? MapHint()
    {
        if (layout.NetworkCount == 1 || options.BatchAxis is not null)
        {
            return null;
        }

        if (Math.Min(layout.RowCount, layout.ColumnCount) == 1)
        {
            int cells = Array.FindLastIndex(array.Shape, length => length > 1) + 1;
            return ($"Each network has a single row or column. If the array is one network, name the axis of its cells, as in --cell-axis {cells}.");
        }

        return $"If it is one radio map instead, name the axis that counts cells, as in --cell-axis {ArrayLayout.CellAxes(array.Shape).First() + 1}.";
    }
}
