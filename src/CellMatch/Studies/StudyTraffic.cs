using CellMatch.Radio;

namespace CellMatch.Studies;

/// <summary>Turns a study's keys for queues into the traffic of a point, and refuses those that are at odds.</summary>
internal static class StudyTraffic
{
    /// <summary>Null without traffic.</summary>
    /// <param name="study">One whose swept keys are all set.</param>
    public static Traffic? Of(Study study) =>
        study.Get(StudyKeys.Arrivals) is double arrivals ? Traffic.Poisson(arrivals)
        : study.Get(StudyKeys.Load) is double load ? Traffic.AtLoad(load)
        : study.Get(StudyKeys.Trace) is string path
            ? study.LoadTrace(path) ?? throw Refusal(StudyKeys.Trace, $"Only a study file can name a trace. Give this study one by {nameof(Study.WithTraffic)}.")
            : null;

    /// <exception cref="ScenarioException">A key contradicts another, or would have no effect.</exception>
    public static void Check(Study study, StudyPoint[] points)
    {
        ScenarioKey[] given = [.. StudyKeys.OfTraffic.Where(study.Has)];
        if (given.Length > 1)
        {
            throw Refusal(given[1], $"'{given[0]}' and '{given[1]}' both say what arrives. Leave one out.");
        }

        if (given.Length == 0)
        {
            RefuseIf(
                points.Any(IsMaxWeight), StudyKeys.Fairness,
                $"Max-weight weighs users by their queues, and without traffic there are none. Set 'arrivals', 'load' or 'trace'.");
            return;
        }

        RefuseIf(study.HasGoal, StudyKeys.Goal, $"A goal scores users that always have something to send, and '{given[0]}' gives them queues. Leave one out.");

        // Stored settings spell out the default, so only another value shows that an effect was meant.
        bool isWindowMeant = points.Any(point => point.Schedule!.Window != new ScheduleOptions().Window);
        RefuseIf(
            isWindowMeant && points.All(IsMaxWeight), StudyKeys.Window,
            $"'{StudyKeys.Window}' has no effect here, because under max-weight no past slot counts. Leave it out.");
        foreach (IGrouping<Traffic, StudyPoint> sharing in points.GroupBy(point => point.Schedule!.Traffic!).Where(group => group.Key.Trace is not null))
        {
            CheckTrace(sharing.Key, sharing, study.Seed);
        }
    }

    // The number of users may be swept or random, so a drop may lack some of a trace's. An id that no point has is a mistake.
    private static void CheckTrace(Traffic trace, IEnumerable<StudyPoint> points, long seed)
    {
        int slots = points.Max(point => point.Schedule!.Slots);
        RefuseIf(
            slots < trace.Slots, StudyKeys.Trace,
            $"The trace has {trace.Slots} slots, and the study only {slots}. Set slots = {trace.Slots}, or shorten the trace.");
        HashSet<string> unknown = [.. trace.Trace!.Keys];
        foreach (StudyPoint point in points.TakeWhile(_ => unknown.Count > 0))
        {
            unknown.IntersectWith(trace.UsersNotIn(point.Scenario.Generator.Draw(seed, 0).Mean));
        }

        RefuseIf(
            unknown.Count > 0, StudyKeys.Trace,
            $"The trace names '{unknown.FirstOrDefault()}', which is no free user of the first drop. Use the ids that generating the scenario gives, such as 'u1'.");
    }

    private static bool IsMaxWeight(StudyPoint point) => point.Schedule?.Fairness == Fairness.Queue;

    private static void RefuseIf(bool isWrong, ScenarioKey key, FormattableString message)
    {
        if (isWrong)
        {
            throw Refusal(key, message);
        }
    }

    private static ScenarioException Refusal(ScenarioKey key, FormattableString message) => new(key.Name, message);
}
