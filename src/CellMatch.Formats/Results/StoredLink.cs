namespace CellMatch.Formats.Results;

/// <summary>An assignment as a file states it. Its channel counts from 1.</summary>
internal readonly record struct StoredLink(string User, string Cell, Power? Power, int? Channel)
{
    /// <summary>The least power that serves a link can lie far below any level that a network may state.</summary>
    public const double LevelLimit = 4 * Decibels.Limit;

    public static Power PowerOf(double dbm) => CellMatch.Power.FromMilliwatts(Decibels.ToLinear(dbm));
}
