using CellMatch.Formats.Arrays;

namespace CellMatch.Formats.Networks;

/// <summary>Which axis of an array plays which role. Axes of one role are joined, and numbered as the author's own reshape would.</summary>
internal sealed record ArrayAxes(NumericArray Array, AxisRole[] Roles)
{
    private const string NameThem = "Give the role of each axis with `axes`: network, user, cell, or sum for powers that add up, such as antennas'.";

    private const int BatchAxes = 3;

    public string Size => string.Join(" x ", Shape.DefaultIfEmpty(1));

    private int[] Shape => Array.Shape;

    /// <summary>The roles that the options give, or else those of a matrix or a batch.</summary>
    /// <exception cref="InputException">The options do not fit the array, or leave its axes open.</exception>
    public static ArrayAxes Of(string path, NumericArray array, ReadOptions options)
    {
        int[] shape = array.Shape;
        var axes = new ArrayAxes(array, [.. shape.Select(_ => AxisRole.User)]);
        InputException Misfit(string cause, string remedy, params Offer[] offers) =>
            new(path, array.Place, OptionText.In($"It has the shape {axes.Size}, {cause}."), OptionText.In(remedy)) { Offers = offers };

        if (options.Axes.Count > 0)
        {
            // MATLAB drops axes of length 1 from the end.
            AxisRole[] roles = [.. options.Axes.Take(array.IsMatlab ? shape.Length : int.MaxValue)];
            return options switch
            {
                { Transpose: true } or { CellAxis: not null } or { BatchAxis: not null } =>
                    throw Misfit("and `axes` gives every role", "Leave out `transpose`, `cell-axis` and `batch-axis`."),
                _ when roles.Length != shape.Length => throw Misfit($"but `axes` gives {Names.Count(roles.Length, "role")}", NameThem),
                _ when shape.Length > 1 && !(options.Axes.Contains(AxisRole.User) && options.Axes.Contains(AxisRole.Cell)) =>
                    throw Misfit("but `axes` lacks user or cell", NameThem),
                _ => axes with { Roles = roles },
            };
        }

        if (options.CellAxis is int cells)
        {
            return options switch
            {
                _ when cells >= shape.Length =>
                    throw Misfit($"and so no axis {cells + OptionText.First}", $"Give a lower `cell-axis`; axes count from {OptionText.First}."),
                { Transpose: true } => throw Misfit("and both `cell-axis` and `transpose` say which axis counts cells", "Leave out `transpose`."),

                // Of more than three axes, the third is not the last, and the option does not tell which of the two was asked for.
                { BatchAxis: int batch } when batch == cells || shape.Length < BatchAxes || (shape.Length > BatchAxes && batch == BatchAxes - 1) =>
                    throw Misfit("where `batch-axis` does not name a further axis beside `cell-axis`", NameThem),
                _ => axes.With(cells, AxisRole.Cell).With(options.BatchAxis, AxisRole.Network),
            };
        }

        // In a matrix or a 3-D batch, an axis of length 1 is one user, one cell or one network.
        List<int> open = [.. Enumerable.Range(0, shape.Length).Where(axis => shape.Length <= BatchAxes || shape[axis] > 1)];
        if (open.Count > BatchAxes)
        {
            // A radio map has its cells at one end, and far fewer of them than points on a side.
            IEnumerable<int> ends = new[] { open[0], open[^1] }.Where(end => open.All(axis => axis == end || shape[axis] >= 2 * shape[end]));
            throw Misfit("which is no matrix of users by cells, nor a batch of them", NameThem, [.. ends.Select(axes.AsMap)]);
        }

        if (open.Count == BatchAxes)
        {
            int batch = open[options.BatchAxis ?? (array.IsMatlab ? BatchAxes - 1 : 0)];
            axes = axes.With(batch, AxisRole.Network);
            _ = open.Remove(batch);
        }
        else if (options.BatchAxis is not null)
        {
            throw Misfit("so it is no batch", "Leave out `batch-axis`.");
        }

        return open.Count == 0 || (options.Transpose && open.Count == 1) ? axes : axes.With(open[options.Transpose ? 0 : ^1], AxisRole.Cell);
    }

    public int Count(AxisRole role) => Along(role).Aggregate(1, (product, axis) => product * Shape[axis]);

    /// <summary>What one network, user, cell or summand adds to the offset of a dense array's value.</summary>
    public int Offset(AxisRole role, int index)
    {
        int offset = 0;
        for (int i = 0; i < Roles.Length; i++)
        {
            int axis = Array.IsMatlab ? i : Roles.Length - 1 - i;
            if (Roles[axis] == role)
            {
                offset += index % Shape[axis] * ((DenseArray)Array).Strides[axis];
                index /= Shape[axis];
            }
        }

        return offset;
    }

    /// <summary>The offer of one network with its cells along this axis.</summary>
    public Offer AsMap(int cells) => new(
        $"With {this with { Roles = [.. Roles.Select((_, axis) => axis == cells ? AxisRole.Cell : AxisRole.User)] }}",
        OptionChange.Set("--cell-axis", Selection.Number(cells + 1)), OptionChange.Remove("--transpose"), OptionChange.Remove("--batch-axis"));

    /// <summary>Such as "200 networks along axis 1, 6 users along axis 2, 3 cells along axis 3".</summary>
    public override string ToString() => string.Join(", ", Roles.Distinct().Select(role =>
    {
        int[] numbers = [.. Along(role).Select(axis => axis + OptionText.First)];
        return Names.Count(Count(role), role == AxisRole.Sum ? "added power" : role.ToString().ToLowerInvariant())
            + (numbers is [int only] ? $" along axis {only}"
                : $" along axes {string.Join(" and ", numbers)} ({numbers[Array.IsMatlab ? 0 : ^1]} changing fastest)");
    }));

    private ArrayAxes With(int? axis, AxisRole role) => this with { Roles = [.. Roles.Select((old, at) => at == axis ? role : old)] };

    private IEnumerable<int> Along(AxisRole role) => Enumerable.Range(0, Roles.Length).Where(axis => Roles[axis] == role);
}
