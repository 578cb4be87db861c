using CellMatch.Formats;
using CellMatch.Frames;
using CellMatch.Native.Input;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Commands;

internal static class FrameCommand
{
    public static Reply Run(Request request, CancellationToken cancellation)
    {
        SolveOptions solve = SolverKeywords.ReadOptions(request);
        FrameOptions options = SolverKeywords.ReadFrame(request) ?? throw new UsageException($"goal: Use one of {Names.List(GoalNames.All)}.");
        var networks = new Networks(request, solve.Rules);
        var spread = new Spread(networks.Count, solve.Threads);
        options = options with { Solve = solve with { Threads = spread.ThreadsEach } };
        var frames = new Frame[networks.Count];
        spread.Run((index, stop) => frames[index] = FramePlanner.Plan(networks.At(index), options, stop), cancellation);
        cancellation.ThrowIfCancellationRequested();

        var reply = new Reply(networks.Batch);
        SummaryFields.AddRates(reply, solve.Rules);
        AddSummary(reply, frames, options);
        AddSlots(reply, frames, networks.Users, solve.Rules);
        AddUsers(reply, frames, networks.Users);
        AddCells(reply, frames, networks.Cells);
        return reply;
    }

    private static void AddSummary(Reply reply, Frame[] frames, FrameOptions options)
    {
        string goal = GoalNames.Of(options.Goal);
        var summary = new SummaryFields(reply, options.Solve.Algorithm);
        Action<int, string> setGoal = reply.Words("goal", goal.Length);
        double[] jain = reply.Reals("jain", 0);
        foreach (var (index, frame) in frames.Index())
        {
            summary.Set(index, frame);
            setGoal(index, goal);
            jain[index] = frame.Jain;
        }
    }

    // In a batch, the frames with fewer slots end in empty ones of length 0.
    private static void AddSlots(Reply reply, Frame[] frames, int users, Rules rules)
    {
        int most = frames.Max(frame => frame.Slots.Count);
        double[] lengths = reply.Reals("slot_length", 0, most);
        var links = new LinkFields(reply, rules, most, users);
        foreach (var (index, frame) in frames.Index())
        {
            foreach (var (place, slot) in frame.Slots.Index())
            {
                int row = (index * most) + place;
                Verification found = Verifier.Verify(frame.Network, slot.Assignments, rules);
                lengths[row] = slot.Length;
                links.Set(row, found.Links);
                links.Set(row, found.ProtectedLinks);
            }
        }
    }

    private static void AddUsers(Reply reply, Frame[] frames, int users)
    {
        double[] demand = reply.Reals("demand", 0, users);
        double[] throughput = reply.Reals("throughput", 0, users);
        double[] baseline = reply.Reals("baseline_throughput", 0, users);
        double[] wait = reply.Reals("longest_wait", double.NaN, users);
        double[] price = reply.Reals("price", 0, users);
        Action<int, string> setReason = reply.Words("left_out_reason", SummaryFields.ReasonWidth, users);
        foreach (var (index, frame) in frames.Index())
        {
            frame.Network.Users.Select(user => user.Demand).ToArray().CopyTo(demand, index * users);
            foreach (UserThroughput user in frame.Users)
            {
                int at = (index * users) + user.User;
                throughput[at] = user.Throughput;
                baseline[at] = frame.Baseline?.Throughputs[user.User] ?? 0;
                wait[at] = user.LongestWait;
                price[at] = user.Price;
            }

            foreach (LeftOutUser user in frame.LeftOut)
            {
                setReason((index * users) + user.User, ResultWords.Of(user.Reason));
            }
        }
    }

    private static void AddCells(Reply reply, Frame[] frames, int cells)
    {
        double[] load = reply.Reals("cell_load", double.NaN, cells);
        foreach (var (index, frame) in frames.Index())
        {
            foreach (CellLoad cell in frame.Cells)
            {
                load[(index * cells) + cell.Cell] = cell.Load;
            }
        }
    }
}
