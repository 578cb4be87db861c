using CellMatch.Formats;
using CellMatch.Milp;
using CellMatch.Native.Input;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Commands;

/// <summary>Writes networks as JSON, or one as an integer program.</summary>
internal static class ExportCommand
{
    public static Reply Run(Request request, CancellationToken cancellation)
    {
        string path = request.Text("_path")!;
        string extension = OutputPath.Check(path, [".json", ".jsonl", ".lp", ".mps"], request.Texts("_inputs"));
        PlanKeywords? plan = request.Has("goal") ? new PlanKeywords(request) : null;
        Rules rules = plan?.Options.Solve.Rules ?? SolverKeywords.ReadRules(request);
        bool isModel = extension is ".lp" or ".mps";
        if (!isModel && (plan is not null || rules != Rules.Default))
        {
            throw OutputPath.Refusal(path, "A network's file records no goal and no rules. Leave those out, or write a model as .lp or .mps.");
        }

        var networks = new Networks(request, rules, plan is null ? new NetworkUse(rules.PowerControl, IsFrame: false) : NetworkUse.OfPlan);
        if (networks.Count > 1 && extension != ".jsonl")
        {
            throw OutputPath.Refusal(path, "This file is for one network. Write the batch as .jsonl, or save one of them, such as network[0].");
        }

        if (isModel)
        {
            Network network = networks.At(0);
            AtomicFile.WriteText(path, writer => WriteModel(writer, extension == ".lp", network, rules, plan?.For(networks, network, 0)));
        }
        else if (extension == ".json")
        {
            NetworkFile.Write(path, networks.At(0));
        }
        else
        {
            NetworkFile.WriteAll(path, Enumerable.Range(0, networks.Count).Select(Next));
        }

        return new Reply(null);

        Network Next(int index)
        {
            cancellation.ThrowIfCancellationRequested();
            return networks.At(index);
        }
    }

    private static void WriteModel(TextWriter writer, bool isLp, Network network, Rules rules, PlanOptions? plan)
    {
        Action write = (isLp, plan) switch
        {
            (true, null) => () => IntegerProgram.WriteLp(network, writer, rules),
            (false, null) => () => IntegerProgram.WriteMps(network, writer, rules),
            (true, _) => () => IntegerProgram.WritePlanLp(network, writer, plan),
            _ => () => IntegerProgram.WritePlanMps(network, writer, plan),
        };
        write();
    }
}
