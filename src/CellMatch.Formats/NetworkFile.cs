using CellMatch.Formats.Arrays;
using CellMatch.Formats.Json;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Sites;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats;

/// <summary>Reads networks from JSON, JSON Lines, CSV, TSV, Excel, Parquet, HDF5, MATLAB and NumPy files, packed or not, and writes them as JSON.</summary>
public static class NetworkFile
{
    /// <summary>The formats, in the order in which they are tried.</summary>
    private static readonly (Func<string, bool> Handles, Func<string, ReadOptions, IEnumerable<NetworkDraft>> Read)[] Readers =
    [
        (ArrayFiles.IsArrayFile, ArrayNetworks.Read),
        (BinaryTables.Handles, (path, options) => [TableNetwork.Read(path, options)]),
        (_ => true, ReadText),
    ];

    /// <summary>Reads a file that holds one network.</summary>
    /// <param name="path">The file. Its extension, or else its text, tells the format.</param>
    /// <param name="options">How to read it; null will do for JSON.</param>
    /// <exception cref="InputException">The file cannot be read as asked, or holds several networks.</exception>
    public static Network Read(string path, ReadOptions? options = null)
    {
        Network[] networks = [.. ReadAll(path, options).Take(2)];
        return networks.Length == 1 ? networks[0]
            : throw new InputException(path, null, "It holds several networks.", "Choose one with --network N, counted from 1.");
    }

    /// <summary>Reads the networks of a file one after another: the lines of JSON Lines, or the slices of a 3-D array.</summary>
    /// <param name="path">The file. Its extension, or else its text, tells the format.</param>
    /// <param name="options">How to read it; null will do for JSON.</param>
    /// <exception cref="InputException">Thrown by the enumeration on reaching a network that cannot be read as asked.</exception>
    public static IEnumerable<Network> ReadAll(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Load(path, options ?? new ReadOptions()).Select(loaded => loaded.Network);
    }

    /// <summary>Writes a network as JSON at full precision, whole or not at all. A path that ends in .jsonl gets one line.</summary>
    public static void Write(string path, Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        AtomicFile.Write(path, stream => NetworkJsonWriter.Write(network, stream, JsonDocuments.HasLinesExtension(path)));
    }

    /// <summary>Writes networks as JSON Lines, whole or not at all.</summary>
    public static void WriteAll(string path, IEnumerable<Network> networks)
    {
        ArgumentNullException.ThrowIfNull(networks);
        AtomicFile.Write(path, stream =>
        {
            foreach (Network network in networks)
            {
                NetworkJsonWriter.Write(network, stream, oneLine: true);
            }
        });
    }

    /// <summary>There is at least one network, or an error.</summary>
    internal static IEnumerable<LoadedNetwork> Load(string path, ReadOptions options)
    {
        options = options.Paper ? PaperMatrix.WithDefaults(options) : options;
        int count = 0;
        foreach (NetworkDraft draft in Array.Find(Readers, reader => reader.Handles(path)).Read(path, options))
        {
            if (++count == (options.Only ?? count))
            {
                Network network = draft.Finish(options);
                if (options.Log is not null && count == (options.Only ?? 1))
                {
                    draft.Describe(network, count).ForEach(options.Log);
                }

                yield return new LoadedNetwork(network, options.Only is null && (count > 1 || draft.HasMore));
                if (options.Only is not null)
                {
                    yield break;
                }
            }
        }

        if (count == 0 || options.Only is not null)
        {
            throw count == 0 ? new InputException(path, null, "It is empty.", "Save or export it again.")
                : new InputException(path, null, $"It holds only {Names.Count(count, "network")}.", "Give a lower --network.");
        }
    }

    private static IEnumerable<NetworkDraft> ReadText(string path, ReadOptions options)
    {
        using TextFile file = TextFile.Open(path, options.Encoding, "--encoding");
        bool isJson = JsonDocuments.Handles(file);
        if (isJson && GeoJsonPoints.Recognises(file))
        {
            throw SiteOffers.InsteadOfNetwork(path, options);
        }

        foreach (NetworkDraft draft in isJson
            ? NetworkJsonReader.Read(file, options) : [TableNetwork.Read(path, options, layout => Table.Open(file, layout))])
        {
            yield return draft;
        }
    }
}
