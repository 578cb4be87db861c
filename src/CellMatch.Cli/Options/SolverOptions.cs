using System.CommandLine;
using CellMatch.Formats;
using CellMatch.Milp;

namespace CellMatch.Cli.Options;

/// <summary>The options that make a <see cref="SolveOptions"/>: algorithm, limits, threads, seed and rules.</summary>
internal sealed class SolverOptions
{
    private const string IntegerProgramName = "milp";

    private readonly Option<Algorithm> algorithm;
    private readonly Algorithm defaultAlgorithm;
    private readonly RuleOptions rules;
    private readonly Option<int?> threads = CommonOptions.Threads();
    private readonly Option<long?> seed = CommonOptions.Seed();

    private readonly Option<double?> timeLimit = CommonOptions.Parsed<double?>(
        "--time-limit", "S", "Seconds for each solve, or 'none'. Default: 10, or none with --work-limit.",
        text => OptionValues.Seconds(text));

    private readonly Option<long?> workLimit = CommonOptions.LongInteger(
        "--work-limit", "Units of work for each solve, each about a microsecond. Unlike a time limit, it gives the same answer on every machine.", 1);

    /// <summary>Adds the options to a command.</summary>
    public SolverOptions(Command command, Algorithm? defaultAlgorithm = null, bool isForPlans = false)
    {
        this.defaultAlgorithm = defaultAlgorithm ?? Algorithm.Auto;
        string[] offered = command.Name == "plan" ? [Algorithm.Auto.Name, Algorithm.Exact.Name, Algorithm.Search.Name, IntegerProgramName] : AlgorithmNames;
        algorithm = CommonOptions.Parsed("--algorithm", "NAME", $"One of {string.Join(", ", offered)}. Default: {this.defaultAlgorithm}.", FindAlgorithm);
        command.AddAll(algorithm, timeLimit, workLimit, threads, seed);
        rules = new RuleOptions(command, listsChannels: isForPlans);
    }

    /// <summary>Every algorithm, the integer program included.</summary>
    public static IReadOnlyList<Algorithm> Algorithms => [.. OptionValues.Algorithms, IntegerProgram.Scip];

    private static string[] AlgorithmNames => [.. OptionValues.Algorithms.Select(known => known.Name), IntegerProgramName];

    /// <inheritdoc cref="RuleOptions.Read"/>
    public Rules ReadRules(ParseResult parsed, Rules basis) => rules.Read(parsed, basis);

    public SolveOptions Read(ParseResult parsed)
    {
        SolveOptions limited = OptionValues.Limited(parsed.GetValue(timeLimit), parsed.GetValue(workLimit));
        return limited with
        {
            Algorithm = parsed.GetValue(algorithm) ?? defaultAlgorithm,
            Rules = rules.Read(parsed),
            Threads = parsed.GetValue(threads) ?? limited.Threads,
            Seed = parsed.GetValue(seed) ?? limited.Seed,
        };
    }

    // The integer program's libraries load only when it is chosen.
    private static Algorithm FindAlgorithm(string name) =>
        OptionValues.IndexOf(name, AlgorithmNames) is int index && index < OptionValues.Algorithms.Length ? OptionValues.Algorithms[index] : Algorithms[index];
}
