using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Formats;
using CellMatch.Studies;

namespace CellMatch.Cli.Studies.Slurm;

/// <summary>What is asked of the cluster.</summary>
/// <param name="Shards">The number of shards; null for the folder's, or the usual one.</param>
/// <param name="Tasks">The most tasks of the array; null for one a shard.</param>
/// <param name="Cpus">The CPUs of each task; null for the cluster's default.</param>
/// <param name="Passed">Options of sbatch, each one word.</param>
/// <param name="DryRun">Whether only to print the scripts.</param>
/// <param name="Wait">Whether to stay until the jobs end.</param>
internal sealed record SlurmRequest(int? Shards, int? Tasks, int? Cpus, string[] Passed, bool DryRun, bool Wait);

/// <summary><c>--slurm</c> and the options that go with it.</summary>
internal sealed class SlurmOptions
{
    /// <summary>The submission sets these itself, or they would keep it from learning its job's id and finding the job again.</summary>
    private static readonly string[] Reserved =
    [
        "--array", "--job-name", "--dependency", "--cpus-per-task", "--clusters",
        "--wrap", "--wait", "--test-only", "--quiet", "--help", "--usage", "--version",
    ];

    private readonly Option<bool> slurm = new("--slurm") { Description = "Submit the missing shards as a Slurm job array, with a merge after it." };
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "With --slurm: print the script, and submit and write nothing." };
    private readonly Option<bool> wait = new("--wait") { Description = "With --slurm: show progress until the jobs end." };
    private readonly Option<int?> cpus = CommonOptions.Integer("--cpus", "With --slurm: the CPUs of each task, which it uses as threads.", 1, 4096);
    private readonly Option<int?> shards = CommonOptions.Integer(
        "--shards", $"With --slurm: the number of shards. Default: {SlurmSubmission.UsualShards}.", 1, Shard.Most);
    private readonly Option<int?> tasks = CommonOptions.Integer(
        "--tasks", "With --slurm: the most array tasks, each of which runs its shards in turn. Default: one for each shard.", 1);
    private readonly Option<string[]> more = CommonOptions.Repeated(
        "--sbatch", "OPTION", "With --slurm: one more option of sbatch, as in --sbatch=--qos=long.", Other);

    private readonly Option<string>[] passed =
    [
        Passed("--partition", "--partition", "NAME", "the partition."),
        Passed("--account", "--account", "NAME", "the account."),
        Passed("--time", "--time", "TIME", "each task's time limit, such as 30 (minutes) or 2:00:00."),
        Passed("--memory", "--mem", "SIZE", "each task's memory, such as 2G."),
    ];

    public SlurmOptions(Command command) => command.AddAll([slurm, .. Dependent]);

    private Option[] Dependent => [shards, tasks, .. passed, cpus, more, dryRun, wait];

    /// <summary>Null without <c>--slurm</c>.</summary>
    public SlurmRequest? Read(ParseResult parsed)
    {
        if (!parsed.GetValue(slurm))
        {
            return Array.Find(Dependent, option => parsed.GetResult(option) is { Implicit: false }) is { } stray
                ? throw new UsageException($"{stray.Name} is for a cluster. Add --slurm, or leave it out.") : null;
        }

        // Jobs inherit the environment, as a module that loads .NET needs, unless a later --sbatch=--export says otherwise.
        string[] export = SlurmCluster.ExportsNothing ? ["--export=ALL"] : [];
        string[] words = [.. export, .. passed.Select(option => parsed.GetValue(option)).OfType<string>(), .. parsed.GetValue(more) ?? []];
        return new SlurmRequest(parsed.GetValue(shards), parsed.GetValue(tasks), parsed.GetValue(cpus), words, parsed.GetValue(dryRun), parsed.GetValue(wait));
    }

    private static Option<string> Passed(string name, string sbatchName, string valueName, string description) =>
        CommonOptions.Parsed(name, valueName, "With --slurm: " + description, text => $"{sbatchName}={OneLine(text)}");

    private static string Other(string text)
    {
        string name = text.Split('=')[0];
        if (name is not ['-', '-', _, ..])
        {
            throw new UsageException("Give a long option of sbatch, as in --sbatch=--qos=long.");
        }

        // sbatch takes any beginning of an option's name for the whole.
        if (Array.Find(Reserved, reserved => reserved.StartsWith(name, StringComparison.Ordinal)) is string meant)
        {
            throw new UsageException(name == meant ? $"The submission sets {meant} itself, or cannot work with it. Leave it out."
                : $"{name} may stand for {meant}, which the submission sets itself or cannot work with. Spell the option out, or leave it out.");
        }

        return OneLine(text);
    }

    private static string OneLine(string text) =>
        text.Length > 0 && !text.Any(char.IsControl) ? text : throw new UsageException("The value must be one line of text.");
}
