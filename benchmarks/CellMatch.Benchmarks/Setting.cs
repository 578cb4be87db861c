namespace CellMatch.Benchmarks;

/// <summary>What every benchmark is given.</summary>
/// <param name="Output">Where its Markdown goes.</param>
/// <param name="Seed">The first seed of each family.</param>
/// <param name="Scratch">A folder that is removed afterwards.</param>
/// <param name="Only">The one family to run, or null for all.</param>
/// <param name="Networks">How many networks of a family to take, or null for the usual number.</param>
/// <param name="Survey">The path of UJIIndoorLoc's validationData.csv, or null to leave out the rows that need it.</param>
internal sealed record Setting(TextWriter Output, long Seed, string Scratch, string? Only, int? Networks, string? Survey)
{
    /// <summary>The path of the UJI library survey's trn01rss.csv, or null to leave out the row that needs it.</summary>
    public string? Library { get; init; }

    /// <summary>The folder of the EUA data set's two Melbourne files, or null to leave out the row that needs them.</summary>
    public string? Melbourne { get; init; }

    /// <summary>The folder of the <see cref="Benchmarks.Yardsticks"/>, or null to leave out their columns.</summary>
    public string? Yardsticks { get; init; }

    /// <summary>The path of the stored record.</summary>
    public required string Record { get; init; }

    /// <summary>Whether the record is rewritten.</summary>
    public bool Rewrites { get; init; }

    public IEnumerable<T> Select<T>(T[] rows, Func<T, string> family) => rows.Where(row => Wants(family(row)));

    public bool Wants(string family) => Only is null || Only == family;
}
