using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Results;
using CellMatch.Milp;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Input;

/// <summary>
/// Makes results again from the arrays that Python was given, each under its name with an underscore. The library keeps nothing between
/// calls, so results can be pickled and sent to other processes. Every answer is verified again.
/// </summary>
internal sealed class StatedResults(Request request)
{
    private readonly Dictionary<string, ArrayView?> arrays = [];
    private readonly Dictionary<string, string[]> words = [];

    public Func<int, ResultView> Slots(Networks networks, Rules rules)
    {
        var answers = new Answers(request, goal: null, "result", "_channel", "_power_dbm");
        answers.CheckShapes(networks);
        return index =>
        {
            Network network = networks.At(index);
            Check(Claiming(answers.At(index, network, rules), index).Verify(network, rules));
            Assignment[] pairs = answers.Pairs(index, network, rules);
            var answer = new KnownAnswer(Algorithm(index).Name, Status(index), pairs, Number("objective", index), Number("bound", index))
            {
                StoppedBy = StoppedBy(index),
                SolveSeconds = Number("solve_seconds", index),
                Start = Array("start_cell") is null ? null : StartOf(network, pairs, index),
                ObjectiveByRound = [.. Values("convergence", index).TakeWhile(value => !double.IsNaN(value))],
                Messages = Array("messages") is null ? 0 : (long)Number("messages", index),
            };
            return ResultView.Of(answer.On(network, rules));
        };
    }

    public Func<int, ResultView> Frames(Networks networks, Rules rules, FrameGoal goal)
    {
        var answers = new Answers(request, goal, "result", "_channel", "_power_dbm");
        answers.CheckShapes(networks);
        return index =>
        {
            Network network = networks.At(index);
            StoredResult stored = Claiming(answers.At(index, network, rules), index);
            Check(stored.Verify(network, rules));
            int slots = stored.Frame!.Lengths.Count, rows = (int)answers.Slots;
            FrameSlot[] built = [.. Enumerable.Range(0, slots).Select(slot =>
                new FrameSlot(stored.Frame.Lengths[slot], answers.Pairs(((long)index * rows) + slot, network, rules)))];
            var options = new FrameOptions { Goal = goal, Solve = new SolveOptions { Rules = rules, Algorithm = Algorithm(index) } };
            return ResultView.Of(new Frame(network, options, Status(index), built, LeftOut(network, networks.Users, index))
            {
                Objective = Number("objective", index),
                Bound = Number("bound", index),
                Prices = slots == 0 ? [] : [.. Values("price", index).Concat(new double[network.Users.Length]).Take(network.Users.Length)],
                BoundOfPrices = Array("price_bound") is null ? 0 : Number("price_bound", index),
                LinearSolver = Word("linear_solver", index) == LinearProgram.Highs.Name ? LinearProgram.Highs : LinearSolver.BuiltIn,
                StoppedBy = StoppedBy(index),
                SolveSeconds = Number("solve_seconds", index),
            });
        };
    }

    public Func<int, ResultView> Plans(Networks networks, PlanKeywords posed)
    {
        var answers = new Answers(request, goal: null, "result", "_channel", "_power_dbm");
        answers.CheckShapes(networks);
        return index =>
        {
            Network network = networks.At(index);
            PlanOptions options = posed.ForExisting(networks, network, index);
            CellSetting[] settings = PlanKeywords.Settings("result", Array("cell_channel")!, Array("cell_power_dbm"), network, index);
            PlanOptions named = options with { Solve = options.Solve with { Algorithm = Algorithm(index) } };
            var plan = new CellPlan(network, named, Status(index), settings, answers.Pairs(index, network, Rules.Default))
            {
                Objective = Number("objective", index),
                Bound = Number("bound", index),
                Obstacle = Word("obstacle", index) is [_, ..] obstacle ? obstacle : null,
                MostShare = Number("most_share", index) is double share and not double.NaN ? share : null,
                MostShareBound = Number("most_share_bound", index) is double bound and not double.NaN ? bound : null,
                StoppedBy = StoppedBy(index),
                SolveSeconds = Number("solve_seconds", index),
            };
            if (plan.HasPlan)
            {
                PlanVerification found = PlanVerifier.Verify(network, settings, plan.Assignments, options);
                Check(new Verdict(new Verification(found.Objective, found.Violations, [], []), []));
            }

            return ResultView.Of(plan);
        };
    }

    /// <summary>The options under which a schedule runs again with the answers that it had.</summary>
    public ScheduleOptions Repeating(ScheduleOptions options)
    {
        Rules rules = options.Solve.Rules;
        Algorithm algorithm = Algorithm(0);
        ArrayView slotOf = Array("link_slot")!;
        int next = 0;
        return options with
        {
            Solve = options.Solve with { Algorithm = algorithm },
            KnownCapacity = options.Traffic?.Load is null ? null : (Number("capacity", 0), Number("capacity_bound", 0)),
            KnownAnswer = (network, slot) =>
            {
                List<Assignment> pairs = [];
                for (; next < slotOf.Length && slotOf.All[next] == slot; next++)
                {
                    pairs.Add(new Assignment((int)Number("link_user", next), (int)Number("link_cell", next))
                    {
                        Channel = Array("link_channel") is null ? 0 : (int)Number("link_channel", next),
                        Power = rules.PowerControl ? StoredLink.PowerOf(Number("link_power_dbm", next)) : null,
                    });
                }

                var status = (SolveStatus)CommonFields.Status.PlaceOf(Word("slot_status", slot));
                if (status != SolveStatus.Infeasible)
                {
                    Check(new Verdict(Verifier.Verify(network, pairs, rules), []));
                }

                return new KnownAnswer(algorithm.Name, status, [.. pairs], Number("slot_objective", slot), Number("slot_bound", slot));
            },
        };
    }

    private static void Check(Verdict verdict)
    {
        if (!verdict.IsValid)
        {
            throw new UsageException($"The result does not fit its network, so it is not saved. {verdict.Whole.Violations[0]} Was one of them changed since the solve?");
        }
    }

    private StoredResult Claiming(StoredResult stored, int index)
    {
        stored.Status = Status(index);
        stored.Objective = Number("objective", index);
        stored.HandoverCost = Array("start_cell") is null ? 0 : Number("handover_cost", index);
        stored.NewLinks = Array("start_cell") is null ? 0 : (int)Number("new_links", index);
        return stored;
    }

    private StartReport StartOf(Network network, Assignment[] pairs, int index)
    {
        Assignment[] before = [.. Values("start_cell", index).Take(network.Users.Length).Select((cell, user) => new Assignment(user, (int)cell))
            .Where(pair => pair.Cell >= 0 && network.ServingCell[pair.User] < 0)];
        return new StartReport(before, pairs)
        {
            Objective = Number("start_objective", index),
            LinksGone = (int)Number("start_links_gone", index),
            HandoverCost = Number("handover_cost", index),
        };
    }

    private LeftOutUser[] LeftOut(Network network, int width, int index) =>
    [
        .. from user in Enumerable.Range(0, network.Users.Length)
           from reason in Enum.GetValues<LeftOutReason>()
           where ResultWords.Of(reason) == Word("left_out_reason", (index * width) + user)
           select new LeftOutUser(user, reason),
    ];

    /// <summary>It only lends its name.</summary>
    private Algorithm Algorithm(int index) => CellMatch.Algorithm.From(Word("algorithm", index) is [_, ..] name ? name : "unknown", _ => []);

    private SolveStatus Status(int index) => CommonFields.Status.PlaceOf(Word("status", index)) is >= 0 and int place ? (SolveStatus)place : SolveStatus.Feasible;

    private StopReason StoppedBy(int index) => CommonFields.StoppedBy.PlaceOf(Word("stopped_by", index)) is >= 0 and int place ? (StopReason)place
        : Status(index) == SolveStatus.Feasible ? (StopReason)CommonFields.StoppedBy.PlaceOf("algorithm") : default;

    private ArrayView? Array(string name) => arrays.TryGetValue(name, out ArrayView? known) ? known : arrays[name] = request.Array("_" + name);

    private double Number(string name, int index) => Array(name) is { } values ? values.Part(index, 1)[0] : double.NaN;

    private double[] Values(string name, int index) => Array(name) is { } values ? values.Part(index, (int)values.Shape[^1]).ToArray() : [];

    private string Word(string name, int index) =>
        (words.TryGetValue(name, out string[]? known) ? known : words[name] = request.Texts("_" + name)).ElementAtOrDefault(index) ?? "";
}
