namespace CellMatch.Frames.Baseline;

/// <summary>
/// Slots in which every cell serves its own users one after another, each for a given time. A slot must end whenever some cell changes its user,
/// so cells with time to spare wait for each other, which keeps the slots few.
/// </summary>
internal sealed class Timetable
{
    /// <summary>Shares of time that differ by less than this are the same moment.</summary>
    private const double Rounding = 1e-13;

    private readonly FixedAssociation association;
    private readonly double[] times;
    private readonly bool isWhole;

    /// <param name="association">Each cell's users and channels.</param>
    /// <param name="times">By user, how long it is to be served.</param>
    /// <param name="isWhole">Whether the times are whole numbers, as the lengths then must be.</param>
    public Timetable(FixedAssociation association, double[] times, bool isWhole)
    {
        this.association = association;
        this.times = times;
        this.isWhole = isWhole;
        int channels = association.Cells.ChannelsEachCell;
        double length = association.UsersOfCell.Max(cell => Math.Max(cell.Max(user => times[user]), cell.Sum(user => times[user]) / channels));
        Length = isWhole ? Math.Ceiling(length) : length;
    }

    /// <summary>The time that the busiest cell needs.</summary>
    public double Length { get; }

    /// <summary>A slot has only the cells on that still have a user, and so gives at least the rates of the association.</summary>
    public Draft ToDraft(FrameProblem problem)
    {
        List<Channel> busy = [.. association.UsersOfCell.SelectMany(ChannelsOf)];
        List<Column> columns = [];
        List<double> lengths = [];
        for (double now = 0; busy.Count > 0;)
        {
            double end = busy.Min(channel => channel.Due + (isWhole ? Math.Floor(channel.MostWait) : channel.MostWait));

            // Rounding can leave a sliver in which a user that changes channel is on both.
            IEnumerable<Assignment> pairs = busy.Select(channel => channel.Pair).DistinctBy(pair => pair.User);
            columns.Add(problem.ColumnOf([.. pairs]));
            lengths.Add(end - now);
            now = end;
            double latest = isWhole ? end : end * (1 + Rounding);
            _ = busy.RemoveAll(channel => channel.Due <= latest && !channel.TryMoveOn(end));
        }

        return new Draft(columns, lengths);
    }

    /// <summary>Deals a cell's users out to its channels. The shortest turns come first, where adding them to the time loses no digits.</summary>
    private IEnumerable<Channel> ChannelsOf(IGrouping<int, int> cell)
    {
        int[] users = [.. cell.OrderBy(user => times[user])];
        int count = Math.Min(association.Cells.ChannelsEachCell, users.Length);
        return (Unsplit(users, count) ?? Wrapped(users, count))
            .Where(turns => turns.Count > 0)
            .Select((turns, at) => new Channel(cell.Key, association.Cells.FirstChannelOf(cell.Key) + at, turns, Length));
    }

    /// <summary>Each user, the longest first, goes to the least busy channel. Null if one then takes too long.</summary>
    private List<Turn>[]? Unsplit(int[] users, int count)
    {
        List<Turn>[] channels = [.. Enumerable.Range(0, count).Select(_ => new List<Turn>())];
        var taken = new double[count];
        for (int i = users.Length - 1; i >= 0; i--)
        {
            int at = Array.IndexOf(taken, taken.Min());
            channels[at].Add(new Turn(users[i], times[users[i]]));
            taken[at] += times[users[i]];
        }

        Array.ForEach(channels, turns => turns.Reverse());
        return taken.Max() <= Length ? channels : null;
    }

    /// <summary>
    /// McNaughton's rule: channels are filled one after another, and a user that overruns one gets the rest at the start of the next. Its time is at
    /// most the length, so the two parts do not overlap.
    /// </summary>
    private List<Turn>[] Wrapped(int[] users, int count)
    {
        List<List<Turn>> channels = [[]];
        double room = Length;
        foreach (int user in users)
        {
            double time = times[user];
            if (time > room && channels.Count < count)
            {
                channels[^1].AddRange(room > 0 ? [new Turn(user, room)] : []);
                channels.Add([]);
                time -= room;
                room = Length;
            }

            channels[^1].Add(new Turn(user, time));
            room -= time;
        }

        return [.. channels];
    }

    private readonly record struct Turn(int User, double Time);

    /// <summary>One channel of one cell, on its way through its turns.</summary>
    private sealed class Channel(int cell, int number, List<Turn> turns, double length)
    {
        private double spare = length - turns.Sum(turn => turn.Time);
        private int at;

        /// <summary>When the present user has had its time.</summary>
        public double Due { get; private set; } = turns[0].Time;

        /// <summary>How long the present turn may run over: its share of the time to spare.</summary>
        public double MostWait => Math.Max(0, spare) / (turns.Count - at);

        public Assignment Pair => new(turns[at].User, cell) { Channel = number };

        /// <summary>Ends the present turn. False if it was the last.</summary>
        public bool TryMoveOn(double now)
        {
            at++;
            if (at == turns.Count)
            {
                return false;
            }

            spare -= Math.Max(0, now - Due);
            Due = Math.Max(now, Due) + turns[at].Time;
            return true;
        }
    }
}
