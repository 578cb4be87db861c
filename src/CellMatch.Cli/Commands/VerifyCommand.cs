using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Cli.Solving;
using CellMatch.Formats;
using CellMatch.Formats.Results;

namespace CellMatch.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create()
    {
        Command command = new Command(
            "verify", "Check a result against its network: every link, every protected user, and what the result claims.").WithExamples(
            "cellmatch verify examples/office.json result.json",
            "cellmatch verify examples/survey.csv result.csv --unit dbm --noise-dbm -95 --threshold-db 10");
        Option<bool> json = CommonOptions.Json("Print one verdict a line on standard output, and nothing else there.");
        var rules = new RuleOptions(command);
        command.AddAll(json, CommonOptions.Seed());
        var input = new NetworkInput(
            command, new("RESULT") { Description = "A result as JSON, JSON Lines or CSV. It is required.", Arity = ArgumentArity.ZeroOrOne });
        command.SetAction(parsed =>
        {
            string path = input.SecondPath(parsed) ?? throw new UsageException("Name the NETWORK and then the RESULT. See 'cellmatch verify --help'.");
            using var verdicts = new Verdicts(parsed.GetValue(json));
            using IEnumerator<StoredResult> results = Chosen(ResultFile.Read(path), input.Chosen(parsed)).GetEnumerator();
            foreach (var (network, isInBatch) in input.ReadAll(parsed))
            {
                StoredResult result = results.MoveNext() ? results.Current
                    : throw Mismatch(path, verdicts.Count == 0 ? "It holds no result." : "It has fewer results than there are networks.");
                Rules posed = rules.Read(parsed, result.Rules);
                verdicts.Add(result.Verify(network, posed), posed, result.Status, isInBatch);
            }

            return results.MoveNext() ? throw Mismatch(path, "It has more results than there are networks.") : verdicts.Finish()
                ? ExitCode.Success : ExitCode.Failed;
        });
        return command;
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
