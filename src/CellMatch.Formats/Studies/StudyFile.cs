using CellMatch.Formats.Studies;
using CellMatch.Formats.Text;
using CellMatch.Studies;

namespace CellMatch.Formats;

/// <summary>Reads study files, and writes the tables of a study.</summary>
public static class StudyFile
{
    private const int MostCharacters = 1 << 20;

    /// <summary>Reads a TOML study file and the site files that it names, and checks every point of its sweep.</summary>
    /// <param name="path">The file.</param>
    /// <param name="moreAlgorithms">
    /// Algorithms that the file may name besides <see cref="Algorithm.BuiltIn"/>, such as your own or that of CellMatch.Milp.
    /// Where names are alike, these come first.
    /// </param>
    /// <exception cref="InputException">The file is not a study that can run.</exception>
    public static Study Read(string path, params IEnumerable<Algorithm> moreAlgorithms)
    {
        StudyReader reader = Open(path, [.. moreAlgorithms.Union(OptionValues.Algorithms)]);
        return reader.Prepare(reader.Study).Study;
    }

    /// <summary>Writes a result as the command line's <c>summary.csv</c>, whole or not at all.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void WriteSummary(string path, StudyResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        AtomicFile.WriteText(path, writer => StudyCsv.WriteEstimates(writer, result.SweptKeys, result.Rows));
    }

    /// <summary>The same for <c>differences.csv</c>.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void WriteDifferences(string path, StudyResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        AtomicFile.WriteText(path, writer => StudyCsv.WriteDifferences(writer, result.SweptKeys, result.Differences));
    }

    /// <summary>The same for <c>drops.csv</c>.</summary>
    /// <exception cref="ArgumentException">The study ran without <see cref="Study.KeepsDrops"/>.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void WriteDrops(string path, StudyResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        IEnumerable<DropRow> rows = result.KeptRows ?? throw new ArgumentException($"The study kept no drops. Run it with {nameof(Study.KeepsDrops)}.", nameof(result));
        AtomicFile.WriteText(path, writer => StudyCsv.WriteDrops(writer, result.Plan, rows));
    }

    internal static StudyReader Open(string path, IReadOnlyList<Algorithm> known, Action<string>? note = null) => new(ReadText(path, note), path, known);

    internal static string ReadText(string path, Action<string>? note = null) => TextFile.ReadAll(path, MostCharacters, note);
}
