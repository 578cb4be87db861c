using CellMatch.Radio;
using CellMatch.Studies;

namespace CellMatch.Formats.Studies;

/// <summary>Which keys each table of a study file has, and what to tell someone who used another.</summary>
internal static class StudySchema
{
    public const int Version = 1;

    public const string Top = "", Scenario = "scenario", Sweep = "sweep", Schedule = "schedule";
    public const string FewerDrops = "fewer_drops", Output = "output", Origin = "origin";
    public const string Differences = "differences", XAxis = "x_axis", YLabel = "y_label", YRange = "y_range", CurveNames = "names";

    private static readonly Dictionary<string, string[]> Keys = new()
    {
        [Top] = ["version", "seed", "drops", "algorithms", Differences, .. NamesOf(StudyKeys.OfSolve)],
        [Scenario] = NamesOf(ScenarioKeys.All),
        [Schedule] = NamesOf(StudyKeys.OfSchedule),
        [Output] = ["per_drop", "figures", "map", "width_in", "intervals", XAxis, "x_label", "x_range", YLabel, YRange, CurveNames],
        [Origin] = ["cellmatch", "folder", "sites", "rates", "traces", "corrected", "fingerprint"],
        [Sweep] = NamesOf(StudyKeys.Sweepable),

        // Its keys are the study's algorithms.
        [FewerDrops] = [],
    };

    public static bool IsTable(string name) => name != Top && Keys.ContainsKey(name);

    public static string SuggestTable(string name) => Names.Suggest(name, Keys.Keys.Where(IsTable));

    public static bool Has(string table, string key) => Keys[table].Contains(key);

    /// <summary>The table in which a key is set; null if it is none of a study.</summary>
    public static string? HomeOf(string key) => Keys.Keys.FirstOrDefault(table => Has(table, key));

    public static IEnumerable<string> AllKeys => Keys.Where(table => table.Key != Origin).SelectMany(table => table.Value);

    public static string Title(string table) => table == Top ? "the top of a study file" : $"[{table}]";

    /// <summary>Where a misplaced key belongs, or else the nearest valid key.</summary>
    public static string Remedy(string table, string key)
    {
        if (HomeOf(key) is string home)
        {
            return home == Top ? "It belongs at the top, before the first [table]." : $"It belongs in [{home}].";
        }

        return Names.Close(key, Keys[table]) is string close ? $"Did you mean '{close}'?"
            : Names.Close(key, Keys.Values.SelectMany(keys => keys)) is string elsewhere ? $"Did you mean '{elsewhere}'? {Remedy(table, elsewhere)}"
            : $"The nearest valid key is '{Names.Nearest(key, Keys[table])}'.";
    }

    private static string[] NamesOf(IEnumerable<ScenarioKey> keys) => [.. keys.Select(key => key.Name)];
}
