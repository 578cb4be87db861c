using CellMatch.Formats.Arrays;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Json;
using CellMatch.Formats.Maps;
using CellMatch.Formats.Results;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats;

/// <summary>Writes results as JSON, JSON Lines, CSV, MATLAB or NumPy files, and checks stored ones.</summary>
public static class ResultFile
{
    /// <summary>Raised when a field changes its meaning or goes; new fields may join without it.</summary>
    internal const int Version = 1;

    /// <summary>The formats, by extension.</summary>
    internal static IReadOnlyDictionary<string, Func<Stream, ResultWriter>> Writers { get; } = new Dictionary<string, Func<Stream, ResultWriter>>
    {
        [".json"] = stream => new ResultJsonWriter(stream, lines: false),
        [".jsonl"] = stream => new ResultJsonWriter(stream, lines: true),
        [".csv"] = stream => new ResultCsvWriter(stream),
        [".mat"] = stream => new CollectingWriter(results => MatResultWriter.Write(new ResultArrays(results, indexBase: 1).Variables(), stream)),
        [".npz"] = stream => new CollectingWriter(results => NpzResultWriter.Write(new ResultArrays(results, indexBase: 0).Variables(), stream)),
        [GeoJsonWriter.Extension] = stream => new GeoJsonWriter(stream),
    };

    /// <summary>Writes the results of one network or of a batch, whole or not at all.</summary>
    /// <param name="path">The file. Its extension chooses the format: .json, .jsonl, .csv, .mat, .npz or .geojson.</param>
    /// <param name="solutions">One result or more.</param>
    /// <exception cref="ArgumentException">The extension is not one of those, or there is no result.</exception>
    public static void Write(string path, params IEnumerable<Solution> solutions)
    {
        ArgumentNullException.ThrowIfNull(solutions);
        Write(path, Writers.Keys, solutions.Select(ResultView.Of), nameof(solutions));
    }

    /// <summary>Checks a stored result, and what it claims, against its network under the rules that it records.</summary>
    /// <param name="path">A JSON, CSV, MATLAB or NumPy file with one result, which may be only a <c>serving_cell</c> array.</param>
    /// <param name="network">The network that was solved.</param>
    /// <exception cref="InputException">The file cannot be read, or does not hold exactly one result.</exception>
    public static Verification Verify(string path, Network network)
    {
        StoredResult result = ReadOne(path, network);
        if (result.Plan.Goal is not null)
        {
            throw new InputException(path, null, "It holds a plan, not the result of one slot.", "Check it with PlanFile.Verify.");
        }

        return result.Frame is null ? result.Verify(network, result.Rules).Whole
            : throw new InputException(path, null, "It holds a frame, not the result of one slot.", "Check it with FrameFile.Verify.");
    }

    /// <summary>Reads a stored result for <see cref="SolveOptions.StartFrom"/>.</summary>
    /// <param name="path">As for <see cref="Verify"/>.</param>
    /// <param name="network">The network that will be solved. A bare <c>serving_cell</c> has no ids, and counts its users and cells.</param>
    /// <exception cref="InputException">The file cannot be read, does not hold exactly one result of one slot, or has only links that the network lacks.</exception>
    public static Start ReadStart(string path, Network network) => ReadOne(path, network, wantsIds: true).AsStart(network, path);

    /// <exception cref="ArgumentException">The path has none of these extensions.</exception>
    internal static ResultOutput Open(string path, IEnumerable<string> extensions)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new ResultOutput(path, extensions.Contains(InputFile.Extension(path)) ? Writers[InputFile.Extension(path)]
            : throw new ArgumentException($"The extension must be one of {string.Join(", ", extensions)}.", nameof(path)));
    }

    internal static void Write(string path, IEnumerable<string> extensions, IEnumerable<ResultView> results, string nameOfResults)
    {
        using ResultOutput output = Open(path, extensions);
        foreach (ResultView result in results)
        {
            output.Add(result);
        }

        if (!output.Commit())
        {
            throw new ArgumentException("There is no result to write.", nameOfResults);
        }
    }

    internal static StoredResult ReadOne(string path, Network network, bool wantsIds = false, bool isPlan = false)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(network);
        var reading = new ResultReading(network.Users.Length) { WantsIds = wantsIds, PlanGoal = isPlan ? PlanGoal.Coverage : null };
        return Read(path, reading).Take(2).ToArray() is [StoredResult result] ? result
            : throw new InputException(path, null, "It does not hold exactly one result.", "Store each network's result in a file of its own.");
    }

    internal static IEnumerable<StoredResult> Read(string path, ResultReading reading)
    {
        if (InputFile.Extension(path) is ".html" or GeoJsonWriter.Extension)
        {
            string formats = string.Join(", ", Writers.Keys.Except([GeoJsonWriter.Extension]));
            throw new InputException(path, null, "A report or a map is not read back.", $"Use a result that was written as {formats}.");
        }

        return ArrayFiles.IsArrayFile(path) ? ResultArrayReader.Read(path, reading) : ReadText(path, reading);
    }

    private static IEnumerable<StoredResult> ReadText(string path, ResultReading reading)
    {
        using TextFile? file = RowSource.IsBinary(path) ? null : TextFile.Open(path);
        using Table? table = file is null ? Table.Open(path) : JsonDocuments.Handles(file) ? null : Table.Open(file, null);
        foreach (StoredResult result in table is null ? ResultJsonReader.Read(file!, reading) : ResultCsvReader.Read(table, reading))
        {
            yield return result;
        }
    }
}
