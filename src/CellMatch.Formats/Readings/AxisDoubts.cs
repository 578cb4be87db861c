using CellMatch.Formats.Networks;

namespace CellMatch.Formats.Readings;

/// <summary>Signs that an array's axes are not in the usual order, where no option has said what they count.</summary>
internal sealed class AxisDoubts(string path, ArrayAxes axes, ReadOptions options)
{
    /// <summary>An axis that is this many times longer than the others may count samples: in a batch, and in a matrix.</summary>
    private const int BatchRatio = 10, MatrixRatio = 100;

    private readonly int[] shape = axes.Array.Shape;

    /// <param name="heard">The pairs that are heard in one network.</param>
    public Doubt? Find(long heard) => options is not { Axes.Count: 0, CellAxis: null, BatchAxis: null } ? null
        : OfNames() ?? (axes.Count(AxisRole.Network) > 1 ? OfBatch() : OfMatrix(heard));

    private Doubt? OfNames()
    {
        AxisRole?[] named = Array.ConvertAll(axes.Array.AxisNames, name => new ColumnName(name) switch
        {
            { Role: Role.Cell } => AxisRole.Cell,
            { Role: Role.Coordinate } or { Kind: "user" or "location" } => AxisRole.User,
            _ => (AxisRole?)null,
        });
        if (options.Transpose || named.Length != shape.Length || named.Count(role => role == AxisRole.Cell) != 1
            || named.Index().All(axis => (axis.Item ?? axes.Roles[axis.Index]) == axes.Roles[axis.Index]))
        {
            return null;
        }

        AxisRole rest = named.Contains(AxisRole.User) ? AxisRole.Network : AxisRole.User;
        return Raise($"its axes are named {Names.List(axes.Array.AxisNames)}", WithRoles([.. named.Select(role => role ?? rest)]), WithRoles(axes.Roles));
    }

    private Doubt? OfBatch()
    {
        int[] open = [.. Enumerable.Range(0, shape.Length).Where(axis => shape[axis] > 1)];
        var (usual, other) = axes.Array.IsMatlab ? (2, 0) : (0, 2);
        return open.Length switch
        {
            2 => Raise("each network would have a single user or cell", axes.AsMap(open[options.Transpose ? 0 : 1]), AsBatch(usual)),
            3 when shape[open[other]] > BatchRatio * Math.Max(shape[open[1]], shape[open[usual]]) =>
                Raise($"axis {open[other] + OptionText.First} is many times longer than the others", AsBatch(other), AsBatch(usual)),
            _ => null,
        };
    }

    private Doubt? OfMatrix(long heard) =>
        options.Transpose || shape is not [> 1 and int rows, int columns] || columns <= (long)MatrixRatio * rows || heard < (long)rows * columns ? null
        : Raise("its few users would each hear every one of so many cells", new Offer("With rows as cells", OptionChange.Flag("--transpose")),
            WithRoles(axes.Roles));

    private Doubt Raise(string sign, params Offer[] offers) =>
        new($"It has the shape {axes.Size}, and {sign}.", "Say what each axis counts.", offers) { Place = axes.Array.Place };

    private Offer AsBatch(int axis) =>
        new($"With {ArrayAxes.Of(path, axes.Array, options with { BatchAxis = axis })}", OptionChange.Set("--batch-axis", Selection.Number(axis + 1)));

    private Offer WithRoles(AxisRole[] roles) =>
        new($"With {axes with { Roles = roles }}", OptionChange.Set("--axes", string.Join(',', roles).ToLowerInvariant()));
}
