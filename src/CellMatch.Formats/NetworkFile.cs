using CellMatch.Formats.Arrays;
using CellMatch.Formats.Json;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Sites;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats;

/// <summary>
/// Reads networks from JSON, JSON Lines, CSV, TSV, Excel, Parquet, HDF5, netCDF-4, MATLAB and NumPy files, packed or not, and writes them as JSON.
/// </summary>
public static class NetworkFile
{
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

        // An array starts at the network that is asked for.
        bool isArray = ArrayFiles.IsArrayFile(path);
        int count = isArray ? (options.Only ?? 1) - 1 : 0;
        foreach (NetworkDraft draft in isArray ? ArrayNetworks.Read(path, options) : ReadTried(path, options))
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
            throw count == 0 ? Empty(path) : new InputException(path, null, $"It holds only {Names.Count(count, "network")}.", OptionText.In("Give a lower `network`."));
        }
    }

    private static InputException Empty(string path) => new(path, null, "It is empty.", "Save or export it again.");

    /// <summary>A table's network or those of JSON. What a refusal offers has been tried.</summary>
    private static IEnumerable<NetworkDraft> ReadTried(string path, ReadOptions options)
    {
        using IDisposable? held = options.Unit is null ? null : InputFile.Hold(path);
        using IEnumerator<NetworkDraft> drafts = ReadOnce(path, options).GetEnumerator();
        while (MoveNext())
        {
            yield return drafts.Current;
        }

        bool MoveNext()
        {
            try
            {
                return drafts.MoveNext();
            }
            catch (InputException refusal) when (refusal.Offers.Count > 0 && InputFile.CanBeReadAgain(path))
            {
                throw NetworkDraft.Tried(refusal, options, changed => ReadOnce(path, changed).FirstOrDefault() ?? throw Empty(path));
            }
        }
    }

    private static IEnumerable<NetworkDraft> ReadOnce(string path, ReadOptions options)
    {
        using TextFile? file = RowSource.IsBinary(path) ? null : TextFile.Open(path, options.Encoding, "--encoding");
        bool isJson = file is not null && JsonDocuments.Handles(file);
        if (isJson && GeoJsonRows.Recognises(file!))
        {
            throw new InputException(
                path, null, "It is GeoJSON, which holds positions and not gains.", OptionText.In("Give it as `sites-file`, or as `users-file` beside one."))
            {
                Offers = SiteFiles.InsteadOfNetwork(path, options),
            };
        }

        // A network needs no unit. With one, other JSON is a logger's records, or a line of its settings above a table.
        bool isNetwork = isJson && (options.Unit is null || file!.Head.Contains("\"gains\"", StringComparison.OrdinalIgnoreCase)
            || file.Head.Contains("\"power_dbm\"", StringComparison.OrdinalIgnoreCase));
        foreach (NetworkDraft draft in isNetwork ? NetworkJsonReader.Read(file!, options) : [TableNetwork.Read(path, options, Open)])
        {
            yield return draft;
        }

        Table Open(TableOptions layout) => file is null ? Table.Open(path, layout)
            : isJson && file.Head.Split('\n', 3) is not [_, [>= '0' and <= 'z' and not ('[' or ']'), ..], ..] ? Table.Open(new JsonRows(file), layout)
            : Table.Open(file, layout);
    }
}
