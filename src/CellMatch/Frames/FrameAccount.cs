namespace CellMatch.Frames;

/// <summary>The figures that explain a frame, worked out from its slots and prices.</summary>
internal sealed class FrameAccount
{
    /// <summary>A price below this share of the highest is noise.</summary>
    private const double Negligible = 1e-6;

    /// <summary>Prices within this share of their mean count as equal: that is as well as a proof to one part in 10⁶ knows them.</summary>
    private const double Alike = 0.01;

    /// <summary>Prices whose bound has a larger gap than this do not explain the frame.</summary>
    private const double MostBottleneckGap = 0.25;

    private readonly Frame frame;
    private readonly double total;

    public FrameAccount(Frame frame)
    {
        this.frame = frame;
        total = frame.Slots.Sum(slot => slot.Length);
        Users = FindUsers().AsReadOnly();
        Cells = FindCells().AsReadOnly();
        UnusedCells = [.. Cells.Where(cell => cell.UsersServed == 0).Select(cell => cell.Cell)];
        Jain = JainOf([.. Users.Select(user => user.Throughput)]);
        BottleneckUsers = Users.Count == 0 ? [] : FindBottleneckUsers();
        BottleneckCells = FindBottleneckCells();
    }

    public IReadOnlyList<UserThroughput> Users { get; }

    public IReadOnlyList<CellLoad> Cells { get; }

    public IReadOnlyList<int> UnusedCells { get; }

    public double Jain { get; }

    public IReadOnlyList<int> BottleneckUsers { get; }

    public IReadOnlyList<int> BottleneckCells { get; }

    /// <summary>Jain's index; 0 if all are 0.</summary>
    public static double JainOf(double[] throughputs)
    {
        double sum = throughputs.Sum();
        return sum > 0 ? Math.Min(1, sum * sum / (throughputs.Length * Kernels.Dot(throughputs, throughputs))) : 0;
    }

    private UserThroughput[] FindUsers()
    {
        int count = frame.Network.Users.Length;
        double[] got = new double[count], firstStart = new double[count], lastEnd = new double[count], wait = new double[count];
        double start = 0;
        foreach (FrameSlot slot in frame.Slots)
        {
            var column = new Column([.. slot.Pairs], frame.Network, frame.Rules.Rate);
            foreach (int user in column.Users)
            {
                firstStart[user] = got[user] == 0 ? start : firstStart[user];
                wait[user] = Math.Max(wait[user], start - lastEnd[user]);
                lastEnd[user] = start + slot.Length;
            }

            column.AddTo(got, slot.Length);
            start += slot.Length;
        }

        // The wait after a user's last slot runs on into the next frame.
        return
        [
            .. Enumerable.Range(0, count).Where(user => got[user] > 0)
                .Select(user => new UserThroughput(user, got[user], Math.Max(wait[user], start - lastEnd[user] + firstStart[user]), frame.Prices[user])),
        ];
    }

    private CellLoad[] FindCells()
    {
        int count = frame.Network.Cells.Length;
        var (time, served) = (new double[count], new int[count]);
        HashSet<(int Cell, int User)> seen = [];
        foreach (FrameSlot slot in frame.Slots)
        {
            foreach (Assignment pair in slot.Pairs)
            {
                time[pair.Cell] += slot.Length / (total * frame.Rules.Channels);
                served[pair.Cell] += seen.Add((pair.Cell, pair.User)) ? 1 : 0;
            }
        }

        return [.. Enumerable.Range(0, count).Where(cell => !frame.Network.IsAlwaysOn[cell]).Select(cell => new CellLoad(cell, Math.Min(1, time[cell]), served[cell]))];
    }

    private int[] FindBottleneckUsers()
    {
        if (Criterion.Gap(frame.Objective, frame.BoundOfPrices) > MostBottleneckGap)
        {
            return [];
        }

        double highest = Users.Max(user => user.Price);
        bool allHavePrices = frame.Goal == FrameGoal.Proportional || Users.All(user => user.Price >= Negligible * highest);
        double least = allHavePrices ? (1 + Alike) * Users.Average(user => user.Price) : Negligible * highest;

        // Prices that differ only by noise keep the network's order.
        return [.. Users.Where(user => user.Price >= least).OrderByDescending(user => Math.Round(user.Price / highest / Negligible)).Select(user => user.User)];
    }

    private int[] FindBottleneckCells()
    {
        HashSet<int> users = [.. BottleneckUsers];
        var worth = new double[frame.Network.Cells.Length];
        foreach (FrameSlot slot in frame.Slots)
        {
            foreach (Assignment pair in slot.Pairs.Where(pair => users.Contains(pair.User)))
            {
                worth[pair.Cell] += slot.Length * frame.Prices[pair.User];
            }
        }

        return [.. Enumerable.Range(0, worth.Length).Where(cell => worth[cell] > 0).OrderByDescending(cell => worth[cell])];
    }
}
