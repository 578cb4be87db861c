using CellMatch.Solvers.Annealing;

namespace CellMatch.Frames.Fair;

/// <summary>A <see cref="FairSchedule"/> as a subsolver. Its slots make a frame by themselves, and are passed on to any master.</summary>
internal sealed class FairScheduler(FrameState state)
{
    /// <summary>Within a pass, a frame is offered after this many times the work that offering takes.</summary>
    private const int WorkEachOffer = 8;

    /// <summary>The columns of the slots that were last offered.</summary>
    private Dictionary<ServedLink[], Column> columnOf = [];
    private long offeringSteps;

    public static Subsolver<FrameState> Subsolver { get; } = new("fair-scheduler", Role.Search, state => new FairScheduler(state).Run())
    {
        Applies = state => state.SchedulesFairly,
    };

    private IEnumerable<Turn> Run()
    {
        FrameProblem problem = state.Problem;
        var pacer = new Pacer(state.Control, state.Control.StepsLeft);
        LoadMatrix? matrix = LoadMatrix.Of(problem.Unweighted, problem.Rules, new AnnealingUse { WantsWeakLinks = true }, Scratch.None, pacer);
        yield return pacer.Steps;
        if (matrix is null || matrix.CellCount == 0)
        {
            yield break;
        }

        var schedule = new FairSchedule(state.Goal, new SlotAnnealer(matrix, problem.Rules, state.NewRandom(), Scratch.None));
        long sinceOffer = 0;
        foreach (var (steps, endsPass) in schedule.Run(state.Control))
        {
            sinceOffer += steps;
            bool isDue = endsPass || (offeringSteps > 0 && sinceOffer > WorkEachOffer * offeringSteps);
            sinceOffer = isDue ? 0 : sinceOffer;
            yield return steps + (isDue ? Offer(schedule.Slots) : 0);
        }
    }

    /// <summary>Returns the steps.</summary>
    private long Offer(IReadOnlyList<ServedLink[]> slots)
    {
        FrameProblem problem = state.Problem;
        Dictionary<ServedLink[], Column> present = [];
        long steps = 30L * problem.UserCount;
        foreach (ServedLink[] slot in slots)
        {
            if (!present.ContainsKey(slot) && !columnOf.ContainsKey(slot))
            {
                steps += slot.Length * (100 + (problem.Network.Gains.EntryCount / problem.UserCount / 2));
                columnOf[slot] = problem.ColumnOf(SlotAnnealer.PairsOf(slot));
            }

            present[slot] = columnOf[slot];
            steps += 10L * slot.Length;
        }

        columnOf = present;
        List<Column> columns = [.. slots.Select(slot => present[slot])];
        AddForUnserved(columns);
        var draft = new Draft(columns, [.. columns.Select(_ => 1.0)]);
        state.Best.Offer(draft);
        state.Best.Suggest(draft.Columns);
        offeringSteps = steps;
        return steps;
    }

    /// <summary>Annealing knows only full powers and a user's strongest links, which may leave somebody without a slot.</summary>
    private void AddForUnserved(List<Column> columns)
    {
        double[] got = Draft.Throughputs(columns, [.. columns.Select(_ => 1.0)], state.Problem.UserCount);
        foreach (Column column in state.Start.Columns.Where(column => Array.Exists(column.Users, user => got[user] == 0)))
        {
            columns.Add(column);
            column.AddTo(got, 1);
        }
    }
}
