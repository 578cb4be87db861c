namespace CellMatch.Plans.Search;

/// <summary>How much more interference each protected user stands on each channel, in whole numbers that are rounded to the safe side.</summary>
internal sealed class ProtectedRoom
{
    private const double FullScale = 1L << 40;

    private readonly PlanProblem problem;

    /// <summary>By channel and protected user.</summary>
    private readonly long[][] room;

    /// <summary>By cell, the protected users that hear it, each with its gain over the interference that the user stands.</summary>
    private readonly List<(int Place, double Share)>?[] heardBy;

    public ProtectedRoom(PlanProblem problem)
    {
        this.problem = problem;
        Network network = problem.Network;
        room = Array.ConvertAll(problem.Channels, _ => Enumerable.Repeat(long.MaxValue, network.ProtectedUsers.Length).ToArray());
        heardBy = new List<(int, double)>?[network.Cells.Length];
        Reception alone = problem.NewReception();
        foreach (var (place, user) in network.ProtectedUsers.Index())
        {
            double budget = Math.Max(alone.BudgetOf(user, alone.OfProtected(user).Levels.Signal), 1e-12 * network.UserNoise[user]);
            foreach (HeardCell link in alone.At(user).ToArray().Where(link => link.Cell == network.ServingCell[user]))
            {
                room[link.Channel][place] = (long)(FullScale * (alone.BudgetOf(user, link.Levels.Signal) - link.Levels.Interference) / budget);
            }

            foreach (int cell in network.Gains.HeardCells(user))
            {
                (heardBy[cell] ??= []).Add((place, network.Gains.Between(user, cell) / budget));
            }
        }
    }

    /// <summary>The pairs of a protected user and a channel on which it fails.</summary>
    public int Violations { get; private set; }

    /// <summary>The work so far.</summary>
    public long Steps { get; private set; }

    /// <summary>Counts a cell in, with a sign of 1, or out again, with -1.</summary>
    public void Change(int cell, int channel, int step, int sign)
    {
        if (heardBy[cell] is not { } users)
        {
            return;
        }

        double power = problem.PowerOf(cell, step);
        foreach (var (place, share) in users)
        {
            ref long left = ref room[channel][place];
            Violations -= left < 0 ? 1 : 0;
            left -= sign * (1 + (long)(FullScale * Math.Min(1, power * share)));
            Violations += left < 0 ? 1 : 0;
        }

        Steps += 4 * users.Count;
    }
}
