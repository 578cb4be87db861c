using CellMatch.Studies;

namespace CellMatch.Reports.Paper;

/// <summary>A statement of the paper beside what we measure. The verdict follows a fixed rule, never judgement.</summary>
/// <param name="Source">The figure or table that the paper's text discusses.</param>
/// <param name="Statement">What the paper says.</param>
/// <param name="Quantity">What is measured to test it.</param>
/// <param name="Measured">The measurement; without an interval if it is calculated.</param>
/// <param name="Agrees">Null if the drops are too few to tell.</param>
internal sealed record Claim(string Source, string Statement, string Quantity, Estimate Measured, bool? Agrees)
{
    public string Verdict => Agrees switch { true => "agrees", false => "differs", null => "undecided" };

    /// <summary>A number agrees if our interval reaches what the paper's rounding covers.</summary>
    public static Claim Near(string source, string statement, string quantity, Estimate measured, double stated, double rounding) =>
        new(source, statement, quantity, measured, Math.Abs(measured.Mean - stated) <= rounding + (double.IsNaN(measured.Ci95) ? 0 : measured.Ci95));

    /// <summary>A limit is decided if our whole interval lies on one side of it.</summary>
    public static Claim AtMost(string source, string statement, string quantity, Estimate measured, double limit) =>
        new(source, statement, quantity, measured, !IsAbove(measured, limit));

    /// <summary>An ordering is decided if the whole interval of the difference lies on one side of 0.</summary>
    public static Claim Positive(string source, string statement, string quantity, Estimate difference) =>
        new(source, statement, quantity, difference, IsAbove(difference, 0));

    private static bool? IsAbove(Estimate measured, double value) => measured.Low > value ? true : measured.Mean + measured.Ci95 <= value ? false : null;
}
