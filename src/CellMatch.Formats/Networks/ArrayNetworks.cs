using CellMatch.Formats.Arrays;
using CellMatch.Formats.Readings;

namespace CellMatch.Formats.Networks;

/// <summary>The networks of an array file. All are checked for doubts before the first is given.</summary>
internal sealed class ArrayNetworks
{
    private readonly string path;
    private readonly ReadOptions options;
    private readonly NumericArray array;
    private readonly ArrayAxes axes;
    private readonly ArrayValues values;
    private readonly string[] rows, columns, skipped;
    private readonly int count;

    private ArrayNetworks(string path, ReadOptions options, NumericArray array)
    {
        this.path = path;
        this.options = options;
        this.array = array;
        ReadOption.CheckFit(path, options, Shapes.Array);
        if (options.Merge != MergeRule.Mean && !(array is SparseArray && NewScale().IsInDecibels))
        {
            throw new InputException(
                path, array.Place, OptionText.In("Only a sparse matrix of values in dB has repeats to which `merge` applies."), "Leave that option out.");
        }

        axes = ArrayAxes.Of(path, array, options);
        count = axes.Count(AxisRole.Network);
        var (rowRole, columnRole) = ArrayValues.Roles(options);
        if (Math.Max(axes.Count(rowRole), axes.Count(columnRole)) > Limits.Users)
        {
            throw Limits.Exceeded(path, array.Place, Limits.Users, "rows or columns");
        }

        string[] all = Selection.Numbers(axes.Count(columnRole));
        IEnumerable<int> picked = options.Columns.Count > 0 ? Selection.Pick(all, options.Columns, path, "column") : Enumerable.Range(0, all.Length);
        int[] kept = [.. picked.Except(Selection.Pick(all, options.SkipColumns, path, "column")).Order()];
        rows = Selection.Numbers(axes.Count(rowRole));
        columns = kept.Length > 0 ? Array.ConvertAll(kept, column => all[column])
            : throw new InputException(path, array.Place, "No column is left.", "Skip fewer.");
        skipped = kept.Length < all.Length ? [.. all.Except(columns)] : [];
        values = new ArrayValues(
            axes, options, kept, new SparseRowsBuilder(path), (network, row, column) => $"{Place(network)}, row {row + 1}, column {column + 1}");
    }

    public static IEnumerable<NetworkDraft> Read(string path, ReadOptions options)
    {
        (string? Name, NumericArray? Array) last = default;
        try
        {
            return Checked(options);
        }
        catch (InputException refusal) when (refusal.Offers.Count > 0)
        {
            throw NetworkDraft.Tried(refusal, options, changed => Checked(changed).First());
        }

        IEnumerable<NetworkDraft> Checked(ReadOptions given)
        {
            last = last.Array is not null && last.Name == given.Variable ? last
                : (given.Variable, ArrayFiles.Read(path, given.Variable, given.Axes.Count > 0 ? given.Axes.Count : null));
            return new ArrayNetworks(path, given, last.Array!).Checked();
        }
    }

    /// <summary>Checks now, and reads a batch's later networks again when they are asked for.</summary>
    private IEnumerable<NetworkDraft> Checked()
    {
        int first = (options.Only ?? 1) - 1, end = options.Only ?? count;
        if (end > count)
        {
            throw new InputException(path, array.Place, $"It holds only {Names.Count(count, "network")}.", OptionText.In("Give a lower `network`."));
        }

        ValueScale scale = NewScale();
        SparseRows matrix = values.Read(first, scale);
        var doubts = new Doubts(path, options.Literal);
        doubts.Add(new AxisDoubts(path, axes, options).Find(matrix.EntryCount));
        doubts.Add(end - first > 1 ? new BatchDoubts(NewScale, values.Read, OfNetwork, Place).Find(count) : OfNetwork(matrix, scale));
        bool isSilent = matrix.EntryCount == 0 && Enumerable.Range(first + 1, end - first - 1).All(network => values.Read(network, NewScale()).EntryCount == 0);
        doubts.Add(isSilent ? ValueDoubts.NothingHeard : null);
        doubts.ThrowIfAny();
        NetworkDraft described = Draft(first, matrix, scale);
        described.Notes = Notes();
        return Enumerable.Range(first + 1, end - first - 1).Select(Later).Prepend(described);

        NetworkDraft Later(int network)
        {
            ValueScale own = NewScale();
            return Draft(network, values.Read(network, own), own);
        }
    }

    private IEnumerable<Doubt> OfNetwork(SparseRows matrix, ValueScale scale)
    {
        Doubt? strays = options.CellAxis is not null || options.Columns.Count > 0 ? null : ValueDoubts.OfColumns(matrix, scale, at => columns[at], Without);
        return strays is null ? ValueDoubts.Of(scale) : ValueDoubts.Of(scale).Prepend(strays);
    }

    private Offer[] Without(int[] strays)
    {
        string list = string.Join(',', strays.Select(at => columns[at]));
        return strays.Length == columns.Length ? []
            : [new($"Without {(strays.Length > 1 ? "columns" : "column")} {list}", OptionChange.Add("--skip-columns", list))];
    }

    private ValueScale NewScale() => new(path, options, array.IsComplex);

    private string Place(int network) => array.Place + (count > 1 ? $", network {network + OptionText.First}" : "");

    private NetworkDraft Draft(int network, SparseRows matrix, ValueScale scale)
    {
        var (cells, users) = options.Transpose ? (rows, columns) : (columns, rows);
        NetworkDraft draft = NetworkDraft.OfMatrix(
            path, [.. cells.Select(Member.Cells.Create)], [.. users.Select(Member.Users.Create)], matrix, scale, options);
        draft.HasMore = network + 1 < count;
        return draft;
    }

    private IEnumerable<string> Notes()
    {
        yield return $"The {array.Place} is {axes.Size}: {axes}." + (array is SparseArray ? " It is sparse, and an absent value is not heard." : "");

        // Nothing in a 3-D array tells a batch from a radio map.
        if (count > 1 && options is { BatchAxis: null, Axes.Count: 0 })
        {
            int shortest = array.Shape.IndexOf(array.Shape.Where(length => length > 1).Min());
            string setting = OptionText.Setting("--cell-axis", Selection.Number(shortest + OptionText.First));
            yield return $"If it is one radio map instead, name the axis that counts cells, as in {setting}.";
        }

        if (skipped.Length > 0)
        {
            yield return $"Skipped {Names.Count(skipped.Length, "column")}: {Names.List(skipped)}.";
        }

        if (values.Merged > 0)
        {
            yield return $"Merged {Names.Count(values.Merged, "repeated value")} by {RepeatedReadings.Describe(options.Merge)}.";
        }
    }
}
