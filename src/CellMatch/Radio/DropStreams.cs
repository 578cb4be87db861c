namespace CellMatch.Radio;

/// <summary>What a stream is drawn for. The numbers are part of every seeded result: never change them.</summary>
internal enum Purpose
{
    Cells = 1,
    Users = 2,
    Macros = 3,
    MacroUsers = 4,
    Clusters = 5,
    Links = 6,
    Fading = 7,
    Arrivals = 8,
    Indoors = 9,
    Estimates = 10,
}

/// <summary>
/// The random streams of one drop. Each purpose has its own, so that a sweep over one key keeps every other draw: more
/// cells leave the users, the first cells and their links as they were (common random numbers).
/// </summary>
internal readonly record struct DropStreams(long Seed, long Drop)
{
    public RandomStream For(Purpose purpose) => new(Seed, Drop, (long)purpose);

    /// <summary>A seed for a family of streams, such as one a link.</summary>
    public long SeedFor(Purpose purpose) => (long)For(purpose).NextBits();

    /// <summary>Numbers stations within their own kind, so that adding a macro or a protected user renumbers no other.</summary>
    public static long NextKey(bool isMacro, ref (long Small, long Macro) counts) => isMacro ? -++counts.Macro : counts.Small++;
}
