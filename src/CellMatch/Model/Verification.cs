namespace CellMatch;

/// <summary>What <see cref="Verifier"/> found. An answer that partly fails is scored by the links that hold.</summary>
public sealed class Verification
{
    internal Verification(double objective, IReadOnlyList<string> violations, IReadOnlyList<LinkReport> links, IReadOnlyList<LinkReport> protectedLinks)
    {
        Objective = objective;
        WorthOfAllLinks = objective;
        Violations = violations;
        Links = links;
        ProtectedLinks = protectedLinks;
    }

    /// <summary>Whether there is no violation.</summary>
    public bool IsFeasible => Violations.Count == 0;

    /// <summary>The summed weight of the links that hold, each times its rate under <see cref="Rules.Rate"/>.</summary>
    public double Objective { get; }

    /// <summary>The number of <see cref="Links"/> that hold while all of the answer's cells transmit.</summary>
    public int Held => Links.Count(link => link.Holds);

    /// <summary>The number of protected users that fail, but would hold with every switchable cell silent.</summary>
    public int ProtectedBroken { get; internal init; }

    /// <summary>One sentence for each broken rule. They quote ids as they are: escape them for a page or a terminal.</summary>
    public IReadOnlyList<string> Violations { get; }

    /// <summary>A report for each assignment, in their order. Empty if an assignment names no usable user, cell or channel.</summary>
    public IReadOnlyList<LinkReport> Links { get; }

    /// <summary>A report for each protected user, on the channel where it fares worst.</summary>
    public IReadOnlyList<LinkReport> ProtectedLinks { get; }

    /// <summary>The objective with the links that fail, which is what the answer's author would state.</summary>
    internal double WorthOfAllLinks { get; init; }

    internal Verification WithViolations(IReadOnlyList<string> violations) =>
        new(Objective, violations, Links, ProtectedLinks) { WorthOfAllLinks = WorthOfAllLinks, ProtectedBroken = ProtectedBroken };

    internal Verification Less(double cost) =>
        new(Objective - cost, Violations, Links, ProtectedLinks) { WorthOfAllLinks = WorthOfAllLinks - cost, ProtectedBroken = ProtectedBroken };
}
