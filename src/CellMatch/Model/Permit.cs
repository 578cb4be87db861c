namespace CellMatch;

/// <summary>The one definition of which cells may serve a free user: its allowed cells, narrowed by the pairing.</summary>
internal readonly struct Permit
{
    private const int AnyCell = -2, NoCell = -1;

    private readonly int[]? allowed;
    private readonly int only;

    public Permit(Network network, Pairing pairing, int user)
    {
        allowed = network.AllowedCells?[user];
        only = pairing switch
        {
            Pairing.Diagonal => user,
            Pairing.Strongest => StrongestCell(network, user),
            _ => AnyCell,
        };
    }

    /// <summary>Whether anything limits who may serve whom.</summary>
    public static bool AreNeeded(Network network, Rules rules) => network.AllowedCells is not null || rules.Pairing != Pairing.Free;

    /// <summary>The allowed switchable cell that a user receives best, the first among equals; -1 if it hears none.</summary>
    public static int StrongestCell(Network network, int user)
    {
        ReadOnlySpan<int> heard = network.Gains.HeardCells(user);
        ReadOnlySpan<double> gains = network.Gains.HeardGains(user);
        int[]? allowed = network.AllowedCells?[user];
        int strongest = NoCell;
        double most = 0;
        for (int i = 0; i < heard.Length; i++)
        {
            double received = network.CellPower[heard[i]] * gains[i];
            if (received > most && !network.IsAlwaysOn[heard[i]] && IsAmong(allowed, heard[i]))
            {
                most = received;
                strongest = heard[i];
            }
        }

        return strongest;
    }

    /// <summary>The network with a pairing written into its users' allowed cells, so that it outlasts other gains and other indices.</summary>
    public static Network Fix(Network network, Pairing pairing)
    {
        if (pairing == Pairing.Free)
        {
            return network;
        }

        IEnumerable<User> users = network.Users.Select(
            (user, index) => network.ServingCell[index] >= 0 ? user : user with { AllowedCells = new Permit(network, pairing, index).OnlyCellId(network) });
        return network.WithUsers(users);
    }

    public bool Allows(int cell) => (only == AnyCell || only == cell) && IsAmong(allowed, cell);

    private static bool IsAmong(int[]? allowed, int cell) => allowed is null || Array.BinarySearch(allowed, cell) >= 0;

    private string[] OnlyCellId(Network network) => (uint)only < (uint)network.Cells.Length && Allows(only) ? [network.Cells[only].Id] : [];
}
