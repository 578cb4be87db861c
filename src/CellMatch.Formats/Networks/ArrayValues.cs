using CellMatch.Formats.Arrays;
using CellMatch.Formats.Readings;

namespace CellMatch.Formats.Networks;

/// <summary>The linear values of an array's networks, in the rows and columns of its file: users by cells, unless it is transposed.</summary>
/// <param name="axes">The array, and the roles of its axes.</param>
/// <param name="options">The user's options.</param>
/// <param name="kept">The columns to read, in rising order.</param>
/// <param name="builder">Collects the values. It keeps its room from one network to the next.</param>
/// <param name="place">Words the place of a network's row and column, each from 0.</param>
internal sealed class ArrayValues(ArrayAxes axes, ReadOptions options, int[] kept, SparseRowsBuilder builder, Func<int, int, int, string> place)
{
    private int[]? columnOffsets, summandOffsets;

    /// <summary>The entries of a sparse matrix that repeated an earlier one, and were merged with it.</summary>
    public int Merged { get; private set; }

    public static (AxisRole Rows, AxisRole Columns) Roles(ReadOptions options) =>
        options.Transpose ? (AxisRole.Cell, AxisRole.User) : (AxisRole.User, AxisRole.Cell);

    public SparseRows Read(int network, ValueScale scale) => axes.Array is SparseArray sparse ? ReadSparse(sparse, network, scale) : ReadDense(network, scale);

    private SparseRows ReadDense(int network, ValueScale scale)
    {
        var (rowRole, columnRole) = Roles(options);
        columnOffsets ??= Array.ConvertAll(kept, column => axes.Offset(columnRole, column));
        summandOffsets ??= [.. Enumerable.Range(0, axes.Count(AxisRole.Sum)).Select(summand => axes.Offset(AxisRole.Sum, summand))];
        for (int row = 0, rows = axes.Count(rowRole), first = axes.Offset(AxisRole.Network, network); row < rows; row++)
        {
            for (int index = 0, start = first + axes.Offset(rowRole, row); index < kept.Length; index++)
            {
                double sum = 0;
                foreach (int summand in summandOffsets)
                {
                    sum += Linear(scale, axes.Array.ValueOrGain(start + columnOffsets[index] + summand), network, row, index);
                }

                builder.Add(index, sum);
            }

            builder.EndRow();
        }

        return builder.Take(kept.Length);
    }

    // Repeated linear entries add up, as in MATLAB and SciPy. A sum of levels in dB means nothing, so those are repeated readings.
    private SparseRows ReadSparse(SparseArray matrix, int network, ValueScale scale)
    {
        int rowAxis = Array.IndexOf(axes.Roles, Roles(options).Rows);
        foreach (var (row, column, value) in matrix.Entries(rowAxis, addsUp: !scale.IsInDecibels))
        {
            EndRowsBefore(row);
            if (Array.BinarySearch(kept, column) is >= 0 and int index)
            {
                builder.Add(index, Linear(scale, value, network, row, index));
            }
        }

        EndRowsBefore(matrix.Shape[rowAxis]);
        SparseRows values = builder.Take(kept.Length);
        Merged = !scale.IsInDecibels ? 0 : RepeatedReadings.Merge(values, options.Merge, (row, index) =>
            new InputException(scale.Path, place(network, row, kept[index]), "The entry is repeated.",
                $"Keep one, or choose another rule with {OptionText.Name("--merge")}."));
        return values;

        void EndRowsBefore(int row)
        {
            while (builder.RowCount < row)
            {
                builder.EndRow();
            }
        }
    }

    private double Linear(ValueScale scale, double value, int network, int row, int index) =>
        !scale.TryConvert(value, out double linear) ? throw ValueDoubts.Impossible(scale, place(network, row, kept[index]), value) : double.IsNaN(linear) ? 0
            : linear;
}
