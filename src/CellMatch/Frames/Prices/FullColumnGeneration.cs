using CellMatch.Frames.Goals;
using CellMatch.Frames.Integer;

namespace CellMatch.Frames.Prices;

/// <summary>Column generation over all users, which gives drafts as well as bounds.</summary>
internal static class FullColumnGeneration
{
    /// <summary>Up to this many users it is quick enough to need no help with drafts or bounds.</summary>
    public const int MostUsersUnaided = 100;

    /// <summary>The algorithm's first effort. It starts afresh each time, so where it is the only hope it is rarely cut short.</summary>
    private const long UnaidedEffort = 10_000_000_000, AidedEffort = 100_000_000;

    /// <summary>A dive is due each time that the work has grown by this factor.</summary>
    private const int GrowthBetweenDives = 3, MostLastDives = 12;
    private const long WorkBeforeFirstDive = 200_000_000;

    /// <summary>The first master works alone for this many steps.</summary>
    private const long WorkBeforeSecondCopy = 300_000_000;

    public static Subsolver<FrameState> Subsolver { get; } = new("column-generation", Role.Bound, Run) { Applies = state => state.HasMaster };

    /// <summary>Where proofs are slow, a second master draws twice as many bounds, and each takes the other's drafts.</summary>
    public static Subsolver<FrameState> SecondCopy { get; } = new("second-column-generation", Role.Bound, Run)
    {
        Applies = state => state.HasRateMaster && state.IsSmall && state.Options.Solve.Algorithm == Algorithm.Auto,
        Delay = _ => WorkBeforeSecondCopy,
    };

    private static IEnumerable<Turn> Run(FrameState state)
    {
        BestFrame best = state.Best;
        using RestrictedMaster master = RestrictedMaster.For(best.Goal, state.Options);
        var generation = new ColumnGeneration(state, state.Problem, master, best.Goal.Claims)
        {
            OnBound = best.Offer,
            Effort = state.Problem is { Users.Length: > MostUsersUnaided } or { HasWholeSlots: true, Rules.Rate: not null } ? AidedEffort : UnaidedEffort,
        };
        bool isWhole = best.Goal is ShortestGoal;
        long spent = 0, nextDive = WorkBeforeFirstDive;
        Draft? seen = null;
        Column[]? suggested = null;
        while (!generation.HasEnded)
        {
            // Another lane may have found a better draft.
            master.AddRange(best.Draft == seen ? [] : best.Draft.Columns);
            master.AddRange(best.Suggested == suggested ? [] : best.Suggested);
            suggested = best.Suggested;
            long solving = generation.Solve();
            best.Offer(master.Draft);
            seen = best.Draft;
            spent += solving;
            yield return solving;

            // No prices can raise the bound of whole slots past the master's own length.
            if (isWhole && !best.WouldTighten(best.Goal.BoundAtLength(master.Lengths.Sum())))
            {
                break;
            }

            if (isWhole && spent >= nextDive)
            {
                nextDive = GrowthBetweenDives * spent;
                foreach (long steps in Dive.Run(state, master.Columns, spent))
                {
                    yield return steps;
                }
            }

            foreach (long steps in generation.Price())
            {
                spent += steps;
                yield return steps;
            }

            if (state.Problem.Rules.Rate is not null && best.Goal is MaxMinGoal)
            {
                best.NoteHardness(state.Problem.ByUser(user => generation.SmoothedPrices[user] * best.Goal.Claims[user]));
            }
        }

        foreach (long steps in isWhole ? LastDives(state, master.Columns, Math.Max(spent, WorkBeforeFirstDive)) : [])
        {
            yield return steps;
        }
    }

    /// <summary>One dive and then a proof, where the network is small enough for one; otherwise ever longer dives.</summary>
    private static IEnumerable<long> LastDives(FrameState state, IReadOnlyList<Column> pool, long work) => IntegerBranching.Takes(state.Problem)
        ? Dive.Run(state, pool, work).Concat(IntegerBranching.Run(state))
        : Enumerable.Range(0, MostLastDives).SelectMany(dive => Dive.Run(state, pool, work << (dive / 2)));
}
