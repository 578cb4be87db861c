namespace CellMatch.Scheduling;

/// <summary>Running totals of a schedule, in memory that does not grow with the slots.</summary>
internal sealed class ServiceTally(Network network)
{
    private readonly Account[] users = new Account[network.Users.Length], cells = new Account[network.Cells.Length];

    public int Slots { get; private set; }

    public int OutageSlots { get; private set; }

    public long Links { get; private set; }

    public double MeanSumRate => users.Sum(user => user.Rates / Math.Max(1, Slots));

    /// <param name="pairs">A slot's links that held.</param>
    /// <param name="isOutage">Whether the slot was in outage.</param>
    /// <param name="rates">Those of the links; null without rates.</param>
    /// <param name="packets">What each link delivered; null without traffic.</param>
    public void Add(Assignment[] pairs, bool isOutage, double[]? rates, long[]? packets)
    {
        for (int i = 0; i < pairs.Length; i++)
        {
            double rate = rates?[i] ?? 0;
            users[pairs[i].User].Serve(Slots, rate, packets?[i] ?? rate);
            cells[pairs[i].Cell].Serve(Slots, rate, packets?[i] ?? rate);
        }

        Links += pairs.Length;
        OutageSlots += isOutage ? 1 : 0;
        Slots++;
    }

    public ServiceShare[] FreeUsers() => Shares(users, user => network.ServingCell[user] < 0, 1);

    public ServiceShare[] SwitchableCells(int channels) => Shares(cells, cell => !network.IsAlwaysOn[cell], channels);

    private ServiceShare[] Shares(Account[] accounts, Func<int, bool> takesPart, int linksPerSlot) =>
    [
        .. Enumerable.Range(0, accounts.Length).Where(takesPart).Select(at =>
            new ServiceShare(at, accounts[at].Links, accounts[at].Links / Math.Max(1, (double)Slots * linksPerSlot), accounts[at].LongestWait(Slots))
            {
                Throughput = accounts[at].Delivered / Math.Max(1, Slots),
            }),
    ];

    private struct Account
    {
        private int waitingSince, longestWait;

        public long Links { get; private set; }

        public double Rates { get; private set; }

        public double Delivered { get; private set; }

        public readonly int LongestWait(int now) => Math.Max(longestWait, now - waitingSince);

        public void Serve(int slot, double rate, double delivered)
        {
            Links++;
            Rates += rate;
            Delivered += delivered;
            longestWait = LongestWait(slot);
            waitingSince = slot + 1;
        }
    }
}
