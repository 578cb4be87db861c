using CellMatch.Formats;
using CellMatch.Formats.Arrays;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Readings;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Input;

/// <summary>
/// The caller's values: users by cells, or networks by users by cells. Sparse ones come as the entries of one network after another,
/// with <c>_shape</c>, their <c>_entry_users</c> and <c>_entry_cells</c>, and the <c>_ends</c> of the networks among them.
/// </summary>
internal sealed class GainArray
{
    /// <summary>What messages call the array, where the tool names a file.</summary>
    public const string Name = "gains";

    /// <summary>What is kept from one call for the next is of networks with at most this many pairs.</summary>
    private const int MostKeptPairs = 1 << 14;

    private const int BatchAxes = 3;

    /// <summary>The places of a full matrix of the last shape that was asked for. Nothing writes to them, so networks share them.</summary>
    private static SparseRows? fullPattern;

    /// <summary>It keeps its room from one network to the next. It is away while in use, so a refusal leaves no half-filled one.</summary>
    [ThreadStatic]
    private static SparseRowsBuilder? spareBuilder;

    private readonly ArrayView values;
    private readonly ArrayView? entryUsers, entryCells, ends;

    public GainArray(Request request)
    {
        values = request.Array("_gains")!;
        entryUsers = request.Array("_entry_users");
        entryCells = request.Array("_entry_cells");
        ends = request.Array("_ends");
        long[] shape = request.Array("_shape") is { } given ? Array.ConvertAll(given.All.ToArray(), length => (long)length) : values.Shape;
        if (shape.Length is not (BatchAxes - 1 or BatchAxes) || shape.Contains(0))
        {
            throw new UsageException($"{Name} has the shape {ArrayView.Describe(shape)}. Give users by cells, or networks by users by cells, with at least "
                + "one of each. If several axes together count users, as in a radio map, name the axis of cells with cell_axis.");
        }

        Users = Within(shape[^2], Limits.Written(Limits.Users), "users");
        Cells = Within(shape[^1], Limits.Written(Limits.Cells), "cells");
        Batch = shape.Length == BatchAxes ? Within(shape[0], Array.MaxLength, "networks") : null;
    }

    public int Users { get; }

    public int Cells { get; }

    /// <summary>The number of networks; null for one that is no batch.</summary>
    public int? Batch { get; }

    public bool IsComplex => values.Kind == ArrayKind.Complex;

    public bool IsSmall => (long)Users * Cells <= MostKeptPairs;

    /// <summary>Whether there is one real number for each pair.</summary>
    public bool IsPlain => ends is null && !IsComplex;

    private int Width => IsComplex ? 2 : 1;

    /// <summary>One network's values, made linear by the scale. Nobody hears the skipped cells.</summary>
    public SparseRows Read(int network, ValueScale scale, HashSet<int>? skipped)
    {
        if (IsPlain && IsSmall && skipped is null && scale.TakesAsTheyAre(values.Part(network, Users * Cells)))
        {
            return FullPattern() with { Values = values.Part(network, Users * Cells).ToArray() };
        }

        SparseRowsBuilder builder = spareBuilder ?? new SparseRowsBuilder(Name, Limits.Written(Limits.Users), Limits.Written(Limits.Entries));
        spareBuilder = null;
        SparseRows rows = ends is null ? ReadDense(builder, scale, network, skipped) : ReadSparse(builder, scale, network, skipped);
        spareBuilder = builder;
        return rows;
    }

    /// <summary>Counts the values of all networks of a plain array, without converting them.</summary>
    public void Tally(ValueScale scale)
    {
        for (int network = 0; network < (Batch ?? 1); network++)
        {
            foreach (double value in values.Part(network, Users * Cells))
            {
                _ = scale.Tally(value);
            }
        }
    }

    private static int Within(long count, int limit, string what) => count <= limit ? (int)count : throw Limits.Exceeded(Name, null, limit, what);

    private SparseRows FullPattern()
    {
        SparseRows? pattern = fullPattern;
        if (pattern is null || pattern.RowCount != Users || pattern.ColumnCount != Cells)
        {
            int[] rowStart = [.. Enumerable.Range(0, Users + 1).Select(user => user * Cells)];
            pattern = new SparseRows(Cells, rowStart, [.. Enumerable.Range(0, Users * Cells).Select(at => at % Cells)], []);
            fullPattern = pattern;
        }

        return pattern;
    }

    private SparseRows ReadDense(SparseRowsBuilder builder, ValueScale scale, int network, HashSet<int>? skipped)
    {
        for (int user = 0; user < Users; user++)
        {
            AddRow(builder, scale, network, user, skipped);
            builder.EndRow();
        }

        return builder.Take(Cells);
    }

    private SparseRows ReadSparse(SparseRowsBuilder builder, ValueScale scale, int network, HashSet<int>? skipped)
    {
        var axes = new ArrayAxes(Entries(network, skipped), [AxisRole.User, AxisRole.Cell]);
        return new ArrayValues(axes, new ReadOptions(), [.. Enumerable.Range(0, Cells)], builder, Place).Read(network, scale);
    }

    private void AddRow(SparseRowsBuilder builder, ValueScale scale, int network, int user, HashSet<int>? skipped)
    {
        ReadOnlySpan<double> row = values.Part(((long)network * Users) + user, Cells * Width);
        bool isComplex = IsComplex;
        for (int cell = 0; cell < Cells; cell++)
        {
            double value = isComplex ? NumericArray.GainOf(row[2 * cell], row[(2 * cell) + 1]) : row[cell];
            builder.Add(cell, skipped?.Contains(cell) == true ? 0 : Linear(scale, value, network, user, cell));
        }
    }

    private double Linear(ValueScale scale, double value, int network, int user, int cell)
    {
        if (!scale.TryConvert(value, out double linear))
        {
            throw ValueDoubts.Impossible(scale, Place(network, user, cell), value);
        }

        return double.IsNaN(linear) ? 0 : linear;
    }

    private string Place(int network, int user, int cell) => $"{(Batch is null ? "" : $"network {network}, ")}user {user}, cell {cell}";

    private SparseArray Entries(int network, HashSet<int>? skipped)
    {
        int first = network == 0 ? 0 : (int)ends!.All[network - 1], count = (int)ends!.All[network] - first;
        var (users, cells, real) = (new int[count], new int[count], new double[count]);
        double[]? imaginary = IsComplex ? new double[count] : null;
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<double> value = values.Part(first + i, Width);
            users[i] = (int)entryUsers!.All[first + i];
            cells[i] = (int)entryCells!.All[first + i];
            real[i] = skipped?.Contains(cells[i]) == true ? double.NaN : value[0];
            imaginary?[i] = value[1];
        }

        try
        {
            return new SparseArray([Users, Cells], users, cells, real, imaginary);
        }
        catch (InvalidDataException error)
        {
            throw new InputException(Name, null, $"It is damaged: {error.Message}.", "Build the sparse matrix again.", error);
        }
    }
}
