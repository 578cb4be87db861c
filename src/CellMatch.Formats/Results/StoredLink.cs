namespace CellMatch.Formats.Results;

/// <summary>An assignment as a file states it. Its channel counts from 1.</summary>
internal readonly record struct StoredLink(string User, string Cell, Power? Power, int? Channel)
{
    /// <summary>The range of a power in dBm. One that serves a link can lie far below any level that a network may state, and a silent link has none.</summary>
    public static (double Min, double Max) Levels => (double.NegativeInfinity, 4 * Decibels.Limit);

    /// <summary>Whether its power is JSON's null, which is how many programs write the level of a power of 0.</summary>
    public bool HasNullPower { get; init; }

    /// <summary>Only continuous powers have silent links. Elsewhere null is no statement.</summary>
    public Power? PowerUnder(Rules rules) => HasNullPower && rules.HasContinuousPowers ? CellMatch.Power.FromMilliwatts(0) : Power;

    public static Power PowerOf(double dbm) =>
        Math.Abs(dbm) <= Decibels.Limit ? CellMatch.Power.FromDbm(dbm) : CellMatch.Power.FromMilliwatts(Decibels.ToLinear(dbm));
}
