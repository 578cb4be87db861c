using CellMatch.Solvers;

namespace CellMatch.Frames.Integer;

/// <summary>
/// Under rates a slot is more than its set of users: one with fewer may give them more. So for a tiny network this lists, by enumeration,
/// the slots that are worth at least a given amount and that no other outdoes for every user.
/// </summary>
internal sealed class RatedSlots(FrameState state, double[] prices, double leastWorth)
{
    private const int MostColumns = 2000;
    private const long MostSteps = 300_000_000;

    private readonly Pacer pacer = new(state.Control, Math.Min(MostSteps, state.Control.StepsLeft));

    public List<Column> Columns { get; } = [];

    public long Steps => pacer.Steps;

    /// <summary>False if they are too many.</summary>
    public bool TryList()
    {
        FrameProblem problem = state.Problem;
        var associations = new Associations(problem.Table, pacer, (pairs, _) => Offer(problem.ColumnOf([.. pairs])));
        foreach (int user in Enumerable.Range(0, problem.UserCount).Except(problem.Users))
        {
            associations.LeaveOut(user);
        }

        return associations.VisitAll() && Columns.Count <= MostColumns;
    }

    private static bool Outdoes(Column strong, Column weak)
    {
        for (int i = 0; i < weak.Users.Length; i++)
        {
            int at = Array.IndexOf(strong.Users, weak.Users[i]);
            if (at < 0 || strong.Rates[at] < weak.Rates[i])
            {
                return false;
            }
        }

        return true;
    }

    private void Offer(Column column)
    {
        pacer.Count(1000 + (20L * Columns.Count));
        if (column.WorthAt(prices) >= leastWorth && !Columns.Exists(listed => Outdoes(listed, column)))
        {
            _ = Columns.RemoveAll(listed => Outdoes(column, listed));
            Columns.Add(column);
        }
    }
}
