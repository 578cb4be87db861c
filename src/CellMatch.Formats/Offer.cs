namespace CellMatch.Formats;

/// <summary>A way to read a file that was refused. The tool prints it as the user's own command with these changes, and Python as keywords.</summary>
/// <param name="Reading">What the file is then read as, without a full stop, such as "Users from 'spot', cells from 'pci'".</param>
/// <param name="Changes">What to change in the command.</param>
internal sealed record Offer(string Reading, params IReadOnlyList<OptionChange> Changes)
{
    public bool IsLiteral => Changes.Contains(OptionChange.Literal);

    /// <summary>This offer together with a further one. Where both set an option, the further one's value holds.</summary>
    public Offer Then(Offer next) => new(
        next.Reading == Reading ? Reading : $"{Reading}; {char.ToLowerInvariant(next.Reading[0])}{next.Reading[1..]}",
        [.. Changes.Where(change => !next.Changes.Any(later => later.Replaces && later.Option == change.Option)), .. next.Changes]);

    /// <summary>Whether it would only make another offer of the same kind as an earlier one, by setting all that offer's options anew.</summary>
    public bool Undoes(Offer earlier) => earlier.Changes.All(change => Changes.Any(later => later.Overrides(change)));

    public override string ToString() => $"{Reading}: {string.Join(' ', Changes)}";
}
