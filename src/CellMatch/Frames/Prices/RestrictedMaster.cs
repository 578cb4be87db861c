using CellMatch.Frames.Goals;

namespace CellMatch.Frames.Prices;

/// <summary>A pool of columns, the best lengths for them, and prices at which each column in use is worth 1 and no other more.</summary>
internal abstract class RestrictedMaster(FrameProblem problem) : IDisposable
{
    /// <summary>Beyond this many users, each column is one of too many combinations of independent parts for a pool to keep up with local search.</summary>
    public const int MostUsers = 1500;

    /// <summary>No solve is given less work than this.</summary>
    public const long LeastSteps = 1_000_000;

    /// <summary>The pool is thinned when it has this many columns for each user, and this many besides.</summary>
    private const int MostColumnsEachUser = 3, SpareColumns = 200;

    private readonly List<Column> columns = [];
    private readonly HashSet<Column> known = [];

    public IReadOnlyList<Column> Columns => columns;

    /// <summary>The lengths of the last solve, which serve everybody. Columns added since have none.</summary>
    public double[] Lengths { get; protected set; } = [];

    /// <summary>The prices of the last solve, by user. The array is replaced, never changed.</summary>
    public double[] Prices { get; protected set; } = [];

    public Draft Draft => new(columns[..Lengths.Length], Lengths);

    /// <summary>The entries of all columns, which is about the work of a pass over them.</summary>
    public long Entries { get; private set; }

    protected FrameProblem Problem { get; } = problem;

    public static RestrictedMaster For(Goal goal, FrameOptions options) =>
        goal is ProportionalGoal ? new ProportionalMaster(goal.Problem, goal.Claims) : new CoverMaster(goal.Problem, goal.Claims, options.LinearSolver);

    /// <summary>False if the pool has such a column already.</summary>
    public bool Add(Column column)
    {
        if (column.Users.Length == 0 || !known.Add(column))
        {
            return false;
        }

        columns.Add(column);
        Entries += column.Users.Length;
        OnAdded(column);
        return true;
    }

    public void AddRange(IEnumerable<Column> more)
    {
        foreach (Column column in more)
        {
            _ = Add(column);
        }
    }

    /// <summary>Sets the lengths and prices, and charges the work to the control. False if they are not yet the best.</summary>
    public abstract bool Solve(RunControl control);

    /// <summary>After a solve, drops the half of the unused columns that is worth least, if the pool has grown large.</summary>
    public void Thin()
    {
        if (columns.Count < (MostColumnsEachUser * Problem.Users.Length) + SpareColumns)
        {
            return;
        }

        Column[] unused = [.. columns.Where((_, at) => Lengths[at] == 0).OrderBy(column => column.WorthAt(Prices))];
        Retain([.. columns.Except(unused.Take(unused.Length / 2))]);
    }

    /// <summary>Drops all other columns. If some of those were in use, the lengths serve everybody again only after the next solve.</summary>
    public void Retain(HashSet<Column> kept)
    {
        bool[] marked = [.. columns.Select(column => !kept.Contains(column))];
        Lengths = [.. Lengths.Where((_, at) => !marked[at])];
        known.IntersectWith(kept);
        _ = columns.RemoveAll(column => !kept.Contains(column));
        Entries = columns.Sum(column => (long)column.Users.Length);
        OnRemoved(marked);
    }

    public virtual void Dispose()
    {
    }

    protected virtual void OnAdded(Column column)
    {
    }

    protected virtual void OnRemoved(bool[] marked)
    {
    }
}
