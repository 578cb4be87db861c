using System.Runtime.InteropServices;
using CellMatch.Formats;
using CellMatch.Frames;
using CellMatch.Milp;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Input;

/// <summary>The keywords that make rules, solve options and frame options.</summary>
internal static class SolverKeywords
{
    private const string Rate = "rate";

    private static readonly string[] AlgorithmNames = [.. OptionValues.Algorithms.Select(known => known.Name)];
    private static readonly string[] Goals = [.. GoalNames.All];
    private static LinearSolver? linearSolver;

    public static Rules ReadRules(Request request) => RuleValues.Read(new Rules { Rate = ReadRate(request) }, (name, isFlag, parse) =>
        request.Value(name, isFlag ? text => Convert.ToDouble(Request.FlagOf(text)) : parse));

    /// <summary>
    /// Tells which keywords were rules, so that a result can bring them to <c>verify</c>. The rates are spelled out, since a file or an array may change.
    /// </summary>
    public static void AddRules(Reply reply, Request request, Rules rules)
    {
        if (Array.FindAll(RuleValues.Keywords, name => request.WasGiven(name)) is [_, ..] names)
        {
            reply.Text("rules", string.Join(' ', names));
        }

        if (rules.Rate is not null)
        {
            reply.Text("rate_model", RuleWords.Of(rules.Rate));
        }
    }

    public static SolveOptions ReadOptions(Request request)
    {
        SolveOptions limited = OptionValues.Limited(request.Value("time_limit", OptionValues.Seconds), request.Integer("work_limit", 1));
        return limited with
        {
            Algorithm = request.Value("algorithm", AlgorithmIndex) is int index ? OptionValues.Algorithms[index] : limited.Algorithm,
            Rules = ReadRules(request),
            Threads = request.Value("threads", OptionValues.Threads) ?? limited.Threads,
            Seed = request.Integer("seed", long.MinValue) ?? limited.Seed,
        };
    }

    /// <summary>Null without a goal. The solve options are left to the caller.</summary>
    public static FrameOptions? ReadFrame(Request request)
    {
        string folder = request.Text("_folder")!;
        return request.Value("goal", text => OptionValues.IndexOf(text, Goals)) is int goal
            ? new FrameOptions { Goal = (FrameGoal)goal, LinearSolver = linearSolver ??= LinearSolverIn(folder) } : null;
    }

    // The package carries HiGHS, so that frames equal the tool's. Where the system cannot load it, the built-in solver runs, and frames say so.
    private static LinearSolver LinearSolverIn(string folder)
    {
        Highs.FileName = Path.Combine(folder, Path.GetFileName(Highs.FileName));
        return NativeLibrary.TryLoad(Highs.FileName, out _) ? LinearProgram.Highs : LinearSolver.BuiltIn;
    }

    private static int AlgorithmIndex(string text) => text.Equals("milp", StringComparison.OrdinalIgnoreCase)
        ? throw new UsageException("'milp' needs SCIP, which only the command-line tool carries. 'exact' proves the same optimum.")
        : OptionValues.IndexOf(text, AlgorithmNames);

    private static RateModel? ReadRate(Request request)
    {
        if (request.Array(Rate) is not { } table)
        {
            return request.Text(Rate) is string text ? OptionValues.Rate(text) : null;
        }

        if (table is not { Kind: ArrayKind.Real or ArrayKind.Pairs, Shape: [long steps, 2] })
        {
            throw table.Misfit("a name, a file, or a row of SINR in dB and rate for each step");
        }

        try
        {
            return RateModel.FromTable(
                Enumerable.Range(0, (int)steps).Select(step => new RateStep(Ratio.FromDb(table.Part(step, 2)[0]), table.Part(step, 2)[1])));
        }
        catch (ArgumentException error)
        {
            throw new UsageException($"{Rate}: {Refusals.Sentence(error)}");
        }
    }
}
