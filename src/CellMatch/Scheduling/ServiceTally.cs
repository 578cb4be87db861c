namespace CellMatch.Scheduling;

/// <summary>Running totals of a schedule, in memory that does not grow with the slots.</summary>
internal sealed class ServiceTally(Network network)
{
    private readonly Account[] users = new Account[network.Users.Length], cells = new Account[network.Cells.Length];

    public int Slots { get; private set; }

    public int OutageSlots { get; private set; }

    public long Links { get; private set; }

    public void Add(Solution solution)
    {
        foreach (Assignment pair in solution.Pairs)
        {
            users[pair.User].Serve(Slots);
            cells[pair.Cell].Serve(Slots);
        }

        Links += solution.Served;
        OutageSlots += solution.Status == SolveStatus.Infeasible ? 1 : 0;
        Slots++;
    }

    public ServiceShare[] FreeUsers() => Shares(users, user => network.ServingCell[user] < 0, 1);

    public ServiceShare[] SwitchableCells(int channels) => Shares(cells, cell => !network.IsAlwaysOn[cell], channels);

    private ServiceShare[] Shares(Account[] accounts, Func<int, bool> takesPart, int linksPerSlot) =>
    [
        .. Enumerable.Range(0, accounts.Length).Where(takesPart).Select(at =>
            new ServiceShare(at, accounts[at].Links, accounts[at].Links / Math.Max(1, (double)Slots * linksPerSlot), accounts[at].LongestWait(Slots))),
    ];

    private struct Account
    {
        private int waitingSince, longestWait;

        public long Links { get; private set; }

        public readonly int LongestWait(int now) => Math.Max(longestWait, now - waitingSince);

        public void Serve(int slot) => (Links, longestWait, waitingSince) = (Links + 1, LongestWait(slot), slot + 1);
    }
}
