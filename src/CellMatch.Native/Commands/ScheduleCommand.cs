using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Native.Input;
using CellMatch.Native.Output;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Commands;

internal static class ScheduleCommand
{
    public static Reply Run(Request request, CancellationToken cancellation)
    {
        var posed = new ScheduleKeywords(request);
        var networks = new Networks(request, posed.Options.Solve.Rules, posed.Use);
        Network network = networks.Batch is null ? networks.At(0) : throw new UsageException("A schedule is of one network, and this is a batch. Give them one by one.");
        ScheduleOptions options = posed.For(network);
        var running = new Row(ResultView.Of(network, options));
        var columns = new ScheduleColumns(field => field.AppliesTo(running.Result));
        Schedule schedule = Scheduler.Run(network, options with { OnSlot = slot => AddSlot(columns, running with { Slot = slot }) }, cancellation);
        cancellation.ThrowIfCancellationRequested();

        var reply = new Reply(null);
        var whole = new Row(ResultView.Of(schedule));
        RuleKeywords.Add(reply, options.Solve.Rules, json =>
        {
            foreach (Field setting in ScheduleColumns.Settings.Where(setting => setting.AppliesTo(whole.Result)))
            {
                RuleKeywords.Write(json, setting, whole);
            }
        });
        columns.AddTo(reply, field => field.Number(whole));
        columns.AddMembers(reply, ScheduleFields.Users, networks.Users, Members(schedule.Users, whole));
        columns.AddMembers(reply, ScheduleFields.Cells, networks.Cells, Members(schedule.Cells, whole));
        if (schedule.Queues is { } queues)
        {
            Action<int, string> setReason = reply.Words("left_out_reason", ResultWords.Reasons, networks.Users);
            queues.LeftOut.ToList().ForEach(user => setReason(user.User, ResultWords.Of(user.Reason)));
        }

        if (options.Traffic?.Trace is not null)
        {
            AddTrace(reply, options.Traffic, network);
        }

        return reply;
    }

    private static (int, Func<Field, double?>)[] Members(IReadOnlyList<ServiceShare> shares, Row whole) =>
        [.. shares.Select((share, place) => (share.Index, (Func<Field, double?>)(field => field.Number(whole with { Place = place }))))];

    private static void AddSlot(ScheduleColumns columns, Row slot)
    {
        columns.AddSlot(field => field.Number(slot));
        Array.ForEach(ScheduleFields.Assignments.Rows!(slot), link => columns.AddLink(link.User, link.Cell, field => field.Number(link)));
    }

    // As ScheduleKeywords takes it, since its file may change before the schedule is saved.
    private static void AddTrace(Reply reply, Traffic traffic, Network network)
    {
        double[] rows =
        [
            .. from user in network.Users.Index()
               from batch in traffic.Trace!.GetValueOrDefault(user.Item.Id) ?? []
               from number in new double[] { batch.Slot, user.Index, batch.Packets }
               select number,
            traffic.Slots!.Value - 1, 0, 0,
        ];
        rows.CopyTo(reply.Reals("trace", 0, rows.Length / 3, 3), 0);
    }
}
