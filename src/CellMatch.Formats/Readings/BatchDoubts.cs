using CellMatch.Formats.Networks;

namespace CellMatch.Formats.Readings;

/// <summary>Judges the values of a batch of networks, from a file or from Python.</summary>
/// <param name="newScale">Makes a scale that has met no value.</param>
/// <param name="read">Reads the network of this index with a scale.</param>
/// <param name="judge">The doubts about one network.</param>
/// <param name="place">Words the place of the network of this index.</param>
internal sealed class BatchDoubts(
    Func<ValueScale> newScale, Func<int, ValueScale, SparseRows> read, Func<SparseRows, ValueScale, IEnumerable<Doubt>> judge, Func<int, string> place)
{
    /// <summary>
    /// The doubts about all networks together, where a rare marker shows; or else those about the first network that raises any.
    /// Every value is read at once, and single networks are judged only when the doubts are enumerated.
    /// </summary>
    /// <exception cref="InputException">A value is impossible.</exception>
    public IEnumerable<Doubt> Find(int count)
    {
        ValueScale together = newScale();
        for (int network = 0; network < count; network++)
        {
            _ = read(network, together);
        }

        Doubt[] shared = [.. ValueDoubts.Of(together)];
        return shared.Length > 0 ? shared
            : Enumerable.Range(0, count).Select(network => OfNetwork(network, together)).Where(own => own.Length > 0).Take(1).SelectMany(own => own);
    }

    private Doubt[] OfNetwork(int network, ValueScale together)
    {
        ValueScale scale = newScale();
        SparseRows values = read(network, scale);
        scale.Levels.WeakestElsewhere = together.Levels.Weakest;
        return [.. judge(values, scale).Select(doubt => doubt with { Place = place(network) + (doubt.Place is null ? "" : ", " + doubt.Place) })];
    }
}
