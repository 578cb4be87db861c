namespace CellMatch.Formats.Readings;

/// <summary>A sign that a file does not mean what it is read as, in a way that would change the answer.</summary>
/// <param name="Cause">The sign, as a sentence.</param>
/// <param name="Remedy">What settles it, as a sentence that names no option.</param>
/// <param name="Offers">The options that settle it, the likeliest first.</param>
internal sealed record Doubt(string Cause, string Remedy, params IReadOnlyList<Offer> Offers)
{
    public string? Place { get; init; }

    /// <summary>What stays the same when the doubt comes up again under other options. Set it where the cause has figures that may then change.</summary>
    public string Kind { get; init; } = Cause;

    /// <summary>What the file is read as under <see cref="ReadOptions.Literal"/>; null where that cannot be right.</summary>
    public string? Literal { get; init; }

    /// <summary>The refusal where the file cannot be taken as it stands.</summary>
    public InputException Refusal(string path) => new(path, Place, Cause, Remedy) { Offers = Offers };
}

/// <summary>Collects the doubts about one file, and refuses it for all of them together.</summary>
internal sealed class Doubts(string path, bool isLiteral)
{
    private readonly List<Doubt> found = [];

    /// <summary>Whether there is a doubt that an option settles.</summary>
    public bool AreOpen => found.Exists(doubt => doubt.Offers.Count > 0);

    public void Add(params IEnumerable<Doubt?> doubts) => found.AddRange(isLiteral ? [] : doubts.OfType<Doubt>());

    /// <summary>Offers what settles the first doubt that an option can. <see cref="OfferTrial{T}"/> then meets the others, and completes each offer.</summary>
    /// <exception cref="InputException">There is a doubt.</exception>
    public void ThrowIfAny()
    {
        if (found.Count == 0)
        {
            return;
        }

        List<Offer> offers = [.. found.Find(doubt => doubt.Offers.Count > 0)?.Offers ?? []];
        if (found.TrueForAll(doubt => doubt.Literal is not null))
        {
            offers.Add(new Offer($"As it stands, {string.Join(", and ", found.Select(doubt => doubt.Literal))}", OptionChange.Literal));
        }

        string causes = string.Join(' ', found.Select(doubt => doubt.Cause));
        throw new InputException(path, found[0].Place, causes, string.Join(' ', found.Select(doubt => doubt.Remedy).Distinct()))
        {
            Offers = offers,
            Doubts = found,
        };
    }
}
