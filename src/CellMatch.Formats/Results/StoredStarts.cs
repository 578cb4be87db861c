using CellMatch.Formats.Networks;

namespace CellMatch.Formats.Results;

/// <summary>The results of <c>--start</c>: one for each network in turn, or a single one for all.</summary>
/// <param name="path">Their file.</param>
/// <param name="chosen">The number of <c>--network</c>, which picks from a batch of results too.</param>
/// <param name="log">Told how numbers were understood.</param>
internal sealed class StoredStarts(string path, int? chosen, Action<string>? log) : IDisposable
{
    private const string Remedy = "Give one result, or one for each network.";

    private IEnumerator<StoredResult>? results;
    private StoredResult? last;
    private int count;

    /// <exception cref="InputException">The file cannot be read, has too few results, or its next result does not fit the network.</exception>
    public Start NextFor(Network network)
    {
        results ??= ResultFile.Read(path, new ResultReading(network.Users.Length) { Log = log, WantsIds = true }).GetEnumerator();
        for (int wanted = chosen ?? count + 1; count < wanted; count++)
        {
            if (!results.MoveNext())
            {
                return count == 1 ? last!.AsStart(network, path) : throw new InputException(
                    path, null, count == 0 ? "It holds no result." : "It has fewer results than there are networks.", Remedy);
            }

            last = results.Current;
        }

        return last!.AsStart(network, path);
    }

    /// <summary>Passes the networks on, and at their end closes the file. Results that are left over are refused, since the first need not be the ones meant.</summary>
    public IEnumerable<LoadedNetwork> Beside(IEnumerable<LoadedNetwork> networks)
    {
        foreach (LoadedNetwork network in networks)
        {
            yield return network;
        }

        if (chosen is null && results?.MoveNext() == true)
        {
            throw new InputException(path, null, "It has more results than there are networks.", Remedy);
        }

        Dispose();
    }

    public void Dispose() => results?.Dispose();
}
