using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Declarations;
using CellMatch.Radio;

namespace CellMatch.Cli;

/// <summary>
/// Where each option stands in <c>--help-all</c>. List a new option here: a test fails while any is under <see cref="Unlisted"/>.
/// Rules, properties of cells and users, and a scenario's keys need no entry.
/// </summary>
internal static class HelpGroups
{
    public const string Unlisted = "Other options";

    private const string Common = "Common options", Problem = "The problem", Members = "Single cells and users", Radio = "Layout and radio model";

    /// <summary>So few options read best as one list.</summary>
    private const int MostInOneList = 6;

    private const string Levels = "--unit --noise-dbm --threshold-db";

    /// <summary>What <c>--help</c> shows, taken out of the groups below. A test holds it to one screen.</summary>
    private static readonly Dictionary<string, string> CommonOf = new()
    {
        ["solve"] = $"{Levels} --sites-file --rate --power-control --channels --algorithm --time-limit --out --json",
        ["plan"] = $"--goal --channels --power-steps-db --budget --cover --from {Levels} --sites-file --time-limit --out",
        ["frame"] = $"--goal --demand {Levels} --rate --channels --time-limit --out --json",
        ["verify"] = $"--compare --index-base {Levels} --json",
        ["export"] = $"--out --goal {Levels}",
        ["schedule"] = "--slots --fairness --window --arrivals --load --trace --fading --algorithm --out --json",
        ["generate"] = "--preset --users --cells --sites-file --path-loss --fading --threshold-db --drops --seed --out",
        ["study"] = "--out --drops --seed --threads --per-drop --shard --slurm",
    };

    private static readonly (string Title, string Options)[] Groups =
    [
        (Problem, "--rate --snr-gap-db --pairing --power-control --min-power-dbm --tolerance --reliability --channels"),
        ("Plans", "--goal --power-steps-db --min-signal-dbm --budget --cover --from --max-changes --bias-db"),
        ("Solving", "--algorithm --time-limit --work-limit --threads --seed --start --handover-cost --widest-margin"),
        ("Output", "--out --settings-out --json --all --stats --origin --first-drop"),
        ("Levels and values", $"{Levels} --power-dbm --missing --negate --paper --literal"),
        ("Reading tables",
            "--columns --skip-columns --transpose --user-column --cell-column --value-column --where --merge --join-bssids --radio-table "
                + "--fill-down --sheet --header-row --skip-bad-rows --encoding"),
        ("Reading arrays and batches", "--variable --axes --cell-axis --batch-axis --network"),
        (Members,
            "--off --protect --always-on --cell-offset-db --cell-power-dbm --cell-weight --user-threshold-db --user-noise-dbm --user-weight --demand "
                + "--cell-table --user-table"),
        ("Positions instead of gains",
            "--sites-file --users-file --coordinates --users --grid-m --margin-m --area --sites-where --sites-columns --sites-sheet --sites-header-row "
                + "--sites-encoding --users-where --users-columns --users-sheet --users-header-row --users-encoding"),
        (Radio, ""),
        ("Slurm", "--slurm --shards --tasks --partition --account --time --memory --cpus --sbatch --dry-run --wait"),
    ];

    /// <summary>The command's options, each once, under the titles that have any.</summary>
    public static IEnumerable<(string Title, Option[] Options)> Of(Command command)
    {
        List<Option> left = [.. command.Options.Where(option => !option.Hidden)];
        if (left.Count <= MostInOneList)
        {
            return left.Count == 0 ? [] : [("Options", [.. left])];
        }

        string scenarioKeys = string.Join(' ', ScenarioKeys.All.Select(ScenarioOptions.OptionName));
        List<(string Title, Option[] Options)> groups = [(Common, Take(left, CommonOf.GetValueOrDefault(command.Name, "")))];
        foreach (var (title, names) in Groups)
        {
            groups.Add((title, Take(left, title switch
            {
                Radio => scenarioKeys,
                Problem => string.Join(' ', RuleKeys.All.Select(rule => rule.Key.Option).Prepend(names)),
                Members => string.Join(' ', MemberProperties.OfCells.Concat<MemberProperty>(MemberProperties.OfUsers).Select(one => one.Option).Prepend(names)),
                _ => names,
            })));
        }

        groups.Add((Unlisted, [.. left]));
        return groups.Where(group => group.Options.Length > 0);
    }

    private static Option[] Take(List<Option> left, string names)
    {
        Option[] taken = [.. names.Split(' ').Distinct().SelectMany(name => left.Where(option => option.Name == name))];
        _ = left.RemoveAll(taken.Contains);
        return taken;
    }
}
