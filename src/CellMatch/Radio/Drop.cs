namespace CellMatch.Radio;

/// <summary>One draw of positions, line of sight and shadowing. Fading is drawn on top of it, slot by slot.</summary>
/// <param name="roles">The cells and users; its own gains are not used.</param>
/// <param name="means">The gains without fading.</param>
/// <param name="fading">The fading.</param>
/// <param name="streams">The drop's random streams.</param>
/// <param name="off">The cells that are taken out once gains and fading are drawn; null for none.</param>
internal sealed class Drop(Network roles, GainRows means, Fading fading, DropStreams streams, int[]? off = null)
{
    private readonly long fadingSeed = streams.SeedFor(Purpose.Fading);

    /// <summary>Takes the gains of a measured network as the means.</summary>
    public Drop(Network network, Fading fading, long seed)
        : this(network.Removal?.Whole ?? network, GainRows.Of((network.Removal?.Whole ?? network).Gains), fading, new(seed, 0))
    {
        Mean = network;
        Removal = network.Removal;
    }

    /// <summary>The network without fading.</summary>
    public Network Mean { get => field ??= off is null ? means.Into(roles) : CellRemoval.Without(means.Into(roles), off); private init; }

    private CellRemoval? Removal { get => off is null ? field : Mean.Removal; init; }

    /// <summary>The network in a slot, counted from 0.</summary>
    public Network Slot(long slot)
    {
        if (fading == Fading.None)
        {
            return Mean;
        }

        Network faded = fading.Apply(roles, means, fadingSeed, slot);
        return Removal is { } removal ? Mean.WithGains(removal.Kept(faded.Gains), isFaded: true) : faded;
    }

    /// <summary>The stream of a user's packets.</summary>
    public RandomStream ArrivalsOf(int user) => new(streams.SeedFor(Purpose.Arrivals), user);
}
