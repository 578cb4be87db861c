using System.Security.Cryptography;
using System.Text;
using CellMatch.Radio;
using CellMatch.Studies;
using static CellMatch.Formats.Studies.TomlText;
using Schema = CellMatch.Formats.Studies.StudySchema;

namespace CellMatch.Formats.Studies;

/// <summary>
/// A study with every default spelled out, as a study file that can be run again. It ends with a fingerprint of all that decides
/// the result: the text before [output] and the contents of site files, rate tables and traces. Checkpoints carry the same fingerprint. The release is
/// recorded but not part of it, so that a later one can resume and merge. Nor is a key at its default, which is written as a comment,
/// unless it is one of <see cref="AlwaysHashed"/>. So a new key orphans no stored study.
/// </summary>
internal sealed record StudySettings(string Text, string Fingerprint)
{
    public const int FingerprintLength = 32;

    private const string OutputHeader = $"\n[{Schema.Output}]\n", FingerprintKey = "fingerprint";

    /// <summary>
    /// The keys of the first release, in the order of its settings. Its checkpoints hold a hash of them all, defaults included, and that is
    /// also how a corrected default is noticed. The list never changes.
    /// </summary>
    private static readonly string[] AlwaysHashed = """
        power_control reliability channels rate snr_gap_db pairing work_limit reference_work goal slots fairness window
        preset layout users cells macros macro_users radius_m width_m depth_m users_per_km2 cells_per_km2 site_distance_m clusters cluster_radius_m
        cluster_share wrap_around shortest_link_m longest_link_m pair_gain_db users_per_room room_m wall_loss_db sites_file users_file coordinates area
        sites_where sites_columns sites_sheet sites_header_row sites_encoding users_where users_columns users_sheet users_header_row users_encoding
        margin_m power_dbm min_power_dbm macro_power_dbm threshold_db macro_threshold_db noise_dbm bandwidth_mhz noise_figure_db path_loss
        macro_path_loss exponent reference_distance_m reference_loss_db shadowing_db frequency_ghz line_of_sight shadowing correlated_shadowing office
        building_height_m street_width_m cell_height_m macro_height_m user_height_m min_distance_m fading rician_k_db heard heard_among
        """.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    /// <param name="plan">The study.</param>
    /// <param name="folder">Where the relative paths of its site files start.</param>
    public static StudySettings Of(StudyPlan plan, string folder)
    {
        Study study = plan.Study;
        string[] surveys = [.. plan.Points.Select(point => point.Scenario.Survey).OfType<Survey>().Distinct().Select(survey => survey.Fingerprint)];
        RateModel[] tables =
            [.. plan.Points.Select(point => point.Solve.Rules.Rate).OfType<RateModel>().Where(rate => rate.Name == RateModel.TableName).Distinct()];
        Traffic[] traces = [.. plan.Points.Select(point => point.Schedule?.Traffic).OfType<Traffic>().Where(traffic => traffic.Trace is not null).Distinct()];
        string text = "# The resolved settings of a study. This is a study file too.\n"
            + Lines([("version", Schema.Version), ("seed", study.Seed), ("drops", study.Drops),
                ("algorithms", study.Algorithms.Select(algorithm => algorithm.Name)),
                (Schema.Differences, study.DifferenceKeys is null ? null : study.ComparedAxes.Select(axis => axis.Key.Name))])
            + Lines(Unswept(plan, StudyKeys.OfSolve))
            + Table(Schema.FewerDrops, study.Algorithms.Where(one => study.DropsOf(one) < study.Drops).Select(one => (one.Name, (object?)study.DropsOf(one))))
            + Table(Schema.Scenario, Unswept(plan, ScenarioKeys.All))
            + Table(Schema.Schedule, study.IsScheduled ? Unswept(plan, StudyKeys.OfSchedule) : [])
            + Table(Schema.Sweep, study.Axes.Select(axis => (axis.Key.Name, (object?)axis.Values)))
            + Table(Schema.Output, OutputOf(study.Output))
            + Table(Schema.Origin, [
                ("cellmatch", typeof(Study).Assembly.GetName().Version!.ToString(3)),
                ("folder", surveys.Length + tables.Length + traces.Length > 0 ? folder : null),
                ("sites", surveys.Length > 0 ? Hash(string.Concat(surveys)) : null),
                ("rates", tables.Length > 0 ? Hash(string.Concat(tables.Select(RuleWords.Of))) : null),
                ("traces", traces.Length > 0 ? Hash(string.Concat(traces.SelectMany(Digests))) : null),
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

    private static IEnumerable<(string, object?)> OutputOf(StudyOutput output)
    {
        FigureStyle style = output.Style;
        return
        [
            ("per_drop", output.PerDrop), ("figures", output.Figures?.Select(metric => metric.Name)), (Schema.XAxis, style.XAxis), ("map", output.Map),
            ("width_in", style.WidthInches), ("intervals", style.Intervals.ToString().ToLowerInvariant()), ("x_label", style.XLabel), ("x_range", Ends(style.XRange)),
            .. Metric.All.Select(metric => ($"{Schema.YLabel}.{metric.Name}", (object?)output.StyleOf(metric).YLabel)),
            .. Metric.All.Select(metric => ($"{Schema.YRange}.{metric.Name}", (object?)Ends(output.StyleOf(metric).YRange))),
            .. style.Names.Select(name => ($"{Schema.CurveNames}.{Literal(name.Key)}", (object?)name.Value)),
        ];

        static object[]? Ends((double Min, double Max)? range) => range is var (min, max) ? [min, max] : null;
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

        // The first line is a comment that stored fingerprints cover.
        IEnumerable<string> settings = parts[0].Split('\n').Where((line, at) => at == 0 || IsHashed(line));
        IEnumerable<string> contents = parts[^1].Split('\n').Where(line => line.Split(' ')[0] is "sites" or "rates" or "traces" or "corrected");
        return Hash(string.Join('\n', settings) + string.Concat(contents));
    }

    // A key's line in the sweep holds a list. It makes more points, and so always counts.
    private static bool IsHashed(string line) => !line.StartsWith(Comment, StringComparison.Ordinal)
        && !(line.Split(" = ") is [var name, [not '[', ..]] && ScenarioKeys.Find(name) is { IsUnhashed: true });

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..FingerprintLength];

    // The same arrivals in another order or layout are the same trace. Hashing in parts keeps the text of a long one small.
    private static IEnumerable<string> Digests(Traffic traffic) =>
        from user in traffic.Trace!.OrderBy(user => user.Key, StringComparer.Ordinal)
        from batches in user.Value.Chunk(1 << 16)
        select Hash(user.Key + string.Concat(batches.Select(batch => FormattableString.Invariant($"\n{batch.Slot} {batch.Packets}"))));

    // Later keys go by name, so that the order of their declarations may change.
    private static IEnumerable<(string, object?)> Unswept(StudyPlan plan, IEnumerable<ScenarioKey> keys) => keys.Where(key => !plan.Study.IsSwept(key))
        .OrderBy(key => (uint)Array.IndexOf(AlwaysHashed, key.Name)).ThenBy(key => key.Name, StringComparer.Ordinal)
        .Select(key => ((AlwaysHashed.Contains(key.Name) || !HasDefault(plan, key) ? "" : Comment) + key.Name, ValueOf(plan, key)));

    private static bool HasDefault(StudyPlan plan, ScenarioKey key) =>
        StudyKeys.Contains(key) ? Equals(plan.Study.Get(key), key.Default?.Invoke(plan.Study.Scenario))
            : plan.Points.All(point => HasDefault(point.Scenario, key));

    private static bool HasDefault(Scenario scenario, ScenarioKey key)
    {
        if (scenario.Given(key) is not { } value)
        {
            return true;
        }

        Scenario without = ScenarioKeys.All.Where(other => other != key && scenario.Given(other) is not null)
            .Aggregate(Scenario.Paper, (some, other) => some.With(other, scenario.Given(other)!));
        without = scenario.Survey is null ? without : without.With(scenario.Survey);
        return without.Applies(key) && value.Equals(without.Get(key));
    }

    // A default that changes along the sweep, as it does when the preset is swept, has no one value to write down.
    private static object? ValueOf(StudyPlan plan, ScenarioKey key) => StudyKeys.Contains(key) ? plan.Study.Get(key) : plan.Study.Scenario.Given(key)
        ?? (plan.Points[0].Scenario.Get(key) is { } first && plan.Points.All(point => point.Scenario.Applies(key) && first.Equals(point.Scenario.Get(key)))
            ? first : null);
}
