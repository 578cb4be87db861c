using CellMatch.Formats;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Readings;
using CellMatch.Formats.Text;

namespace CellMatch.Native.Input;

/// <summary>The caller's values under the keywords that say what they mean, and the doubts about them.</summary>
internal sealed class GainReading
{
    private readonly GainArray gains;
    private readonly ReadOptions options;
    private readonly HashSet<int>? skipped;

    /// <param name="gains">The values.</param>
    /// <param name="options">The keywords. Their noise is that of a typical user, and their columns count from 0.</param>
    public GainReading(GainArray gains, ReadOptions options)
    {
        this.gains = gains;
        this.options = options;
        skipped = options.SkipColumns.Count == 0 ? null : [.. options.SkipColumns.Select(ColumnIndex)];
    }

    public ValueScale NewScale() => new(GainArray.Name, options, gains.IsComplex);

    public SparseRows Read(int network, ValueScale scale) => gains.Read(network, scale, skipped);

    public bool IsInDoubt(SparseRows values, ValueScale scale) => !options.Literal && OfNetwork(values, scale).Any();

    /// <summary>
    /// Whether to <see cref="Check"/> a batch before its first solve. Small networks are solved about as fast as they are read,
    /// so each is judged as it is read, and only their levels are tallied here: a floor may show in all of them together and in none alone.
    /// </summary>
    public bool NeedsCheckAhead()
    {
        if (options.Literal || gains.Batch is null or 1)
        {
            return false;
        }

        ValueScale together = NewScale();
        return !gains.IsSmall || (together.IsInDecibels && (skipped is not null || !gains.IsPlain || HasDoubts(together)));

        bool HasDoubts(ValueScale scale)
        {
            gains.Tally(scale);
            return ValueDoubts.Of(scale).Any();
        }
    }

    /// <summary>Reads and judges every network.</summary>
    /// <exception cref="InputException">A value is impossible or in doubt. The offers are untried.</exception>
    public void Check()
    {
        var doubts = new Doubts(GainArray.Name, options.Literal);
        ValueScale scale = NewScale();
        doubts.Add(gains.Batch is int count and > 1
            ? new BatchDoubts(NewScale, Read, OfNetwork, network => $"network {network}").Find(count) : OfNetwork(Read(0, scale), scale));
        doubts.ThrowIfAny();
    }

    private static IEnumerable<Doubt> OfNetwork(SparseRows values, ValueScale scale) =>
        ValueDoubts.OfColumns(values, scale, cell => Selection.Number(cell), Without) is Doubt strays ? ValueDoubts.Of(scale).Prepend(strays) : ValueDoubts.Of(scale);

    private static Offer[] Without(int[] strays)
    {
        string[] columns = Array.ConvertAll(strays, cell => Selection.Number(cell));
        string reading = $"Without {(strays.Length > 1 ? "columns" : "column")} {string.Join(", ", columns)}";
        return [new Offer(reading, [.. columns.Select(column => OptionChange.Add("--skip-columns", column))])];
    }

    private int ColumnIndex(string text) =>
        MemberValues.IndexOf("skip_columns", NumberText.TryParse(text, out double number) ? number : double.NaN, gains.Cells, "column");
}
