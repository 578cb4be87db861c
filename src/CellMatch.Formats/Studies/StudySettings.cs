using System.Security.Cryptography;
using System.Text;
using CellMatch.Radio;
using CellMatch.Studies;
using Schema = CellMatch.Formats.Studies.StudySchema;

namespace CellMatch.Formats.Studies;

/// <summary>
/// A study with every default spelled out, as a study file that can be run again. It ends with a fingerprint of all that decides
/// the result: the text before [output] and the contents of site files and rate tables. Checkpoints carry the same fingerprint. The release is
/// recorded but not part of it, so that a later one can resume and merge.
/// </summary>
internal sealed record StudySettings(string Text, string Fingerprint)
{
    public const int FingerprintLength = 32;

    private const string OutputHeader = $"\n[{Schema.Output}]\n", FingerprintKey = "fingerprint";

    /// <param name="plan">The study.</param>
    /// <param name="folder">Where the relative paths of its site files start.</param>
    public static StudySettings Of(StudyPlan plan, string folder)
    {
        Study study = plan.Study;
        string[] surveys = [.. plan.Points.Select(point => point.Scenario.Survey).OfType<Survey>().Distinct().Select(survey => survey.Fingerprint)];
        RateModel[] tables = [.. plan.Points.Select(point => point.Solve.Rules.Rate).OfType<RateModel>().Where(rate => rate.Name == RateModel.TableName).Distinct()];
        string text = "# The resolved settings of a study. This is a study file too.\n"
            + Lines([("version", Schema.Version), ("seed", study.Seed), ("drops", study.Drops),
                ("algorithms", study.Algorithms.Select(algorithm => algorithm.Name))])
            + Lines(Unswept(study, StudyKeys.OfSolve))
            + Table(Schema.FewerDrops, study.Algorithms.Where(one => study.DropsOf(one) < study.Drops).Select(one => (one.Name, (object?)study.DropsOf(one))))
            + Table(Schema.Scenario, ScenarioSettings(plan))
            + Table(Schema.Schedule, study.IsScheduled ? Unswept(study, StudyKeys.OfSchedule) : [])
            + Table(Schema.Sweep, study.Axes.Select(axis => (axis.Key.Name, (object?)axis.Values)))
            + Table(Schema.Output, [
                ("per_drop", study.Output.PerDrop), ("figures", study.Output.Figures?.Select(metric => metric.Name)), ("x_axis", study.Output.XAxis),
                ("map", study.Output.Map)])
            + Table(Schema.Origin, [
                ("cellmatch", typeof(Study).Assembly.GetName().Version!.ToString(3)),
                ("folder", surveys.Length + tables.Length > 0 ? folder : null), ("sites", surveys.Length > 0 ? Hash(string.Concat(surveys)) : null),
                ("rates", tables.Length > 0 ? Hash(string.Concat(tables.Select(RuleWords.Of))) : null),
                ("corrected", Corrections(plan) is [_, ..] corrections ? corrections : null)]);
        string fingerprint = FingerprintOf(text);
        return new StudySettings(text + Lines([(FingerprintKey, fingerprint)]), fingerprint);
    }

    /// <summary>The settings in a file; null if there is none, or if it was damaged or edited where that matters.</summary>
    public static StudySettings? Load(string path)
    {
        string text = File.Exists(path) ? File.ReadAllText(path).ReplaceLineEndings("\n") : "", fingerprint = FingerprintOf(text);
        return text.Contains(Lines([(FingerprintKey, fingerprint)]), StringComparison.Ordinal) ? new StudySettings(text, fingerprint) : null;
    }

    /// <summary>
    /// The corrections since the first release that change this study's figures while its settings read the same. A study that was begun before
    /// one of them has another fingerprint, so old and new drops are never mixed.
    /// </summary>
    private static string[] Corrections(StudyPlan plan)
    {
        (string Name, Func<StudyPoint, bool> Applies)[] all =
        [
            ("wifi-mcs", point => point.Solve.Rules.Rate?.Name == "wifi-mcs"),
            ("frames", point => point.Goal is not null),
        ];
        return [.. all.Where(correction => plan.Points.Any(correction.Applies)).Select(correction => correction.Name)];
    }

    private static string FingerprintOf(string text)
    {
        string[] parts = text.Split(OutputHeader, 2);

        // Settling a doubt by taking the files as they stand changes no drop.
        return Hash(parts[0].Replace("\nliteral = true", "", StringComparison.Ordinal) + string.Concat(parts[^1].Split('\n').Where(line => line.Split(' ')[0] is "sites" or "rates" or "corrected")));
    }

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..FingerprintLength];

    private static IEnumerable<(string, object?)> Unswept(Study study, IEnumerable<ScenarioKey> keys) =>
        keys.Where(key => !study.IsSwept(key)).Select(key => (key.Name, (object?)study.Get(key)));

    // A default that changes along the sweep, as it does when the preset is swept, has no one value to write down.
    private static IEnumerable<(string, object?)> ScenarioSettings(StudyPlan plan) => ScenarioKeys.All.Where(key => !plan.Study.IsSwept(key)).Select(key =>
    {
        object? first = plan.Points[0].Scenario.Get(key);
        return (key.Name, plan.Study.Scenario.Given(key)
            ?? (first is not null && plan.Points.All(point => point.Scenario.Applies(key) && first.Equals(point.Scenario.Get(key))) ? first : null));
    });

    private static string Table(string name, IEnumerable<(string, object?)> settings) => Lines(settings) is { Length: > 0 } lines ? $"\n[{name}]\n{lines}" : "";

    private static string Lines(IEnumerable<(string Key, object? Value)> settings) =>
        string.Concat(settings.Where(setting => setting.Value is not null).Select(setting => $"{setting.Key} = {Literal(setting.Value!)}\n"));

    private static string Literal(object value) => value switch
    {
        string text => $"\"{string.Concat(text.Select(Escaped))}\"",
        IEnumerable<object> list => $"[{string.Join(", ", list.Select(Literal))}]",
        0.0 => "0",
        _ => ScenarioKey.Format(value),
    };

    private static string Escaped(char letter) =>
        letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) || letter is '\u2028' or '\u2029' ? $"\\u{(int)letter:X4}" : letter.ToString();
}
