using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Cli.Plans;
using CellMatch.Cli.Solving;
using CellMatch.Formats;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Results;

namespace CellMatch.Cli.Commands;

internal static class VerifyCommand
{
    /// <summary>The solver's options that mean nothing unless it runs. The seed is also that of a network from positions.</summary>
    private static readonly string[] OnlyForCompare = ["--algorithm", "--time-limit", "--work-limit", "--threads"];

    public static Command Create()
    {
        Command command = new Command(
            "verify", "Check a result, a plan or a frame against its network: every link, every protected user, and what the result claims.").WithExamples(
            "cellmatch verify examples/office.json result.json",
            "cellmatch verify examples/survey.csv result.csv --unit dbm --noise-dbm -95 --threshold-db 10",
            "cellmatch verify G.mat mine.mat --paper --compare");
        Option<bool> json = CommonOptions.Json("Print one verdict a line on standard output, and nothing else there.");
        var compare = new Option<bool>("--compare") { Description = "Also solve each network, and give the answer's gap to the optimum or bound." };
        Option<int?> indexBase = CommonOptions.Integer(
            "--index-base", "Whether a bare serving_cell counts cells from 0 or from 1. Default: 1 in MAT files, and 0 elsewhere.", 0, 1);
        var solver = new SolverOptions(command, isForPlans: true);
        var posed = new PlanInput(command, "The goal of a plan from elsewhere that names none.");
        command.AddAll(json, compare, indexBase);
        var input = new NetworkInput(command, new("RESULT")
        {
            Description = "A result as JSON, JSON Lines, CSV, MAT or npz, or only an array of each user's serving_cell. It is required.",
            Arity = ArgumentArity.ZeroOrOne,
        });
        command.SetAction(parsed =>
        {
            string path = input.SecondPath(parsed) ?? throw new UsageException("Name the NETWORK and then the RESULT. See 'cellmatch verify --help'.");
            if (!parsed.GetValue(compare) && Array.Find(OnlyForCompare, name => parsed.GetResult(name) is not null) is string idle)
            {
                throw new UsageException($"{idle} is for the solve that --compare adds. Add that, or leave it out.");
            }

            if (!parsed.GetValue(compare) && input.Path(parsed) is not null)
            {
                parsed.Refuse("--seed", "it is for a network from positions, and for the solve that --compare adds. Leave it out.");
            }

            OutputPath.CheckStandardOutput([path, .. input.Paths(parsed)]);
            StoredResult? first = FirstResult(path);
            input.IsForRates = parsed.GetResult("--threshold-db") is null && first?.Rules.Rate is not null;
            input.IsForPlans = (first?.Plan.Goal ?? posed.Goal(parsed)) is not null;
            using var verdicts = new Verdicts(parsed.GetValue(json));
            var check = new ResultCheck(verdicts, parsed.GetValue(compare) ? solver.Read(parsed) : null, isDemandGiven: parsed.GetResult("--demand") is not null);
            var plans = new PlanCheck(verdicts, posed, parsed, parsed.GetValue(compare) ? solver.Read(parsed) : null);
            IEnumerable<StoredResult> ResultsFor(Network network) => Chosen(
                ResultFile.Read(
                    path, new ResultReading(network.Users.Length) { IndexBase = parsed.GetValue(indexBase), PlanGoal = posed.Goal(parsed), Log = Terminal.Note }),
                input.Chosen(parsed));
            Interrupt.SaveWhenBlocked = verdicts.FlushWhileBlocked;
            foreach (var (loaded, result) in Interrupt.Reading(Paired(input.ReadAll(parsed), ResultsFor, path)))
            {
                verdicts.RequireReader();
                Rules rules = solver.ReadRules(parsed, result.Plan.Goal is null ? result.Rules : result.Plan.Options.Solve.Rules);
                if (verdicts.Count == 0)
                {
                    RefuseIdleOptions(parsed, posed, result, rules, input.WeightsSelectUsers);
                }

                // A result from a pipe shows that it has rates only after its network was read.
                Action<Network, StoredResult, Rules, bool> add = result.Plan.Goal is null ? check.Add : plans.Add;
                add(rules.Rate is null ? loaded.Network : loaded.Network.ForRates(), result, rules, loaded.IsInBatch);
                if (Interrupt.IsRequested)
                {
                    Terminal.Note($"Interrupted: the figures cover the first {Names.Count(verdicts.Count, "result")}.");
                    break;
                }
            }

            return verdicts.Finish() ? ExitCode.Success : ExitCode.Failed;
        });
        return command;
    }

    private static void RefuseIdleOptions(ParseResult parsed, PlanInput posed, StoredResult result, Rules rules, bool weightsSelectUsers)
    {
        if (result.Plan.Goal is null)
        {
            parsed.Refuse("--goal", "it is for a plan, and this result has no list of cells. Leave it out.");
            posed.RefuseAll(parsed, "it is for a plan, and this result is none. Leave it out.");
        }
        else if (result.Plan.Goal != (posed.Goal(parsed) ?? result.Plan.Goal))
        {
            throw new UsageException("--goal: The plan names another goal, and is checked under that. Leave it out.");
        }

        bool ignoresWeights = result.Frame is { Goal: not FrameGoal.Proportional } && !weightsSelectUsers;
        parsed.RefuseUnused(result.Plan.Goal is not null
            ? NetworkUse.OfPlan
            : new NetworkUse(rules.PowerControl, IsFrame: result.Frame is not null) { IgnoresUserWeights = ignoresWeights });
        if (result.Numbered is null)
        {
            parsed.Refuse("--index-base", "it is for a bare serving_cell, and this result names its cells. Leave it out.");
        }
    }

    /// <summary>The first result, which tells whether its network is for rates or for a plan. A pipe cannot be read twice, and is not asked.</summary>
    private static StoredResult? FirstResult(string path)
    {
        try
        {
            bool isFile = File.Exists(path) && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true, Length: > 0 };
            return isFile ? ResultFile.Read(path, new ResultReading(Users: 0)).FirstOrDefault() : null;
        }
        catch (InputException)
        {
            // A bare array states no rules, and a fault is reported when the result's turn comes.
            return null;
        }
    }

    // The results are opened at the first network, whose size tells how to read an array of them.
    private static IEnumerable<(LoadedNetwork, StoredResult)> Paired(
        IEnumerable<LoadedNetwork> networks, Func<Network, IEnumerable<StoredResult>> resultsFor, string path)
    {
        using IEnumerator<LoadedNetwork> network = networks.GetEnumerator();
        _ = network.MoveNext();
        using IEnumerator<StoredResult> result = resultsFor(network.Current.Network).GetEnumerator();
        string shortage = "It holds no result.";
        do
        {
            yield return result.MoveNext() ? (network.Current, result.Current) : throw Mismatch(path, shortage);
            shortage = "It has fewer results than there are networks.";
        }
        while (network.MoveNext());

        if (result.MoveNext())
        {
            throw Mismatch(path, "It has more results than there are networks.");
        }
    }

    // With --network N the file may hold that network's result alone, or the whole batch's.
    private static IEnumerable<StoredResult> Chosen(IEnumerable<StoredResult> results, int? number)
    {
        if (number is not int chosen)
        {
            return results;
        }

        StoredResult[] first = [.. results.Take(Math.Max(2, chosen))];
        return first.Length == 1 ? first : first.Skip(chosen - 1).Take(1);
    }

    private static InputException Mismatch(string path, string cause) =>
        new(path, null, cause, "Give one result for each network, in order, or choose one with --network N.");
}
