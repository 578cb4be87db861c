namespace CellMatch;

/// <summary>What people are told beside the gap of an unproved answer. It is measured to a bound, and would be read as the distance from the optimum.</summary>
internal static class GapNote
{
    public static string OfBatch => "Each gap is measured to a bound, and a heuristic's is a loose bound. The true gap may be far smaller: " + Remedy;

    private static string Remedy => OptionText.In(OptionText.IsPython ? "verify with compare=True" : "'cellmatch verify `compare`'")
        + " seeks the optimum, and gives the true gap.";

    /// <param name="algorithm">The name of the algorithm that gave the bound.</param>
    public static string Of(string algorithm) => algorithm is "auto" or "exact" or "milp"
        ? OptionText.In("The gap is measured to a bound that may be loose, so the true gap may be smaller. A longer `time-limit` can narrow it.")
        : $"The gap is measured to a loose bound, the only one that {algorithm} gives. The true gap may be far smaller: {Remedy}";
}
