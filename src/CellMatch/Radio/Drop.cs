namespace CellMatch.Radio;

/// <summary>One draw of positions, line of sight and shadowing. Fading is drawn on top of it, slot by slot.</summary>
/// <param name="roles">The cells and users; its own gains are not used.</param>
/// <param name="means">The gains without fading.</param>
/// <param name="fading">The fading.</param>
/// <param name="streams">The drop's random streams.</param>
internal sealed class Drop(Network roles, GainRows means, Fading fading, DropStreams streams)
{
    private readonly long fadingSeed = streams.SeedFor(Purpose.Fading);

    /// <summary>Takes the gains of a measured network as the means.</summary>
    public Drop(Network network, Fading fading, long seed)
        : this(network, new(network.Gains.RowStart, network.Gains.EntryCells, network.Gains.EntryGains), fading, new(seed, 0)) => Mean = network;

    /// <summary>The network without fading.</summary>
    public Network Mean { get => field ??= means.Into(roles); private init; }

    /// <summary>The network in a slot, counted from 0.</summary>
    public Network Slot(long slot) => fading == Fading.None ? Mean : fading.Apply(roles, means, fadingSeed, slot);

    /// <summary>The stream of a user's packets.</summary>
    public RandomStream ArrivalsOf(int user) => new(streams.SeedFor(Purpose.Arrivals), user);
}
