using CellMatch.Studies;

namespace CellMatch.Reports.Paper;

/// <summary>A statement of the paper beside what we measure. It agrees or differs by a fixed rule, never by judgement.</summary>
/// <param name="Source">The figure or table that the paper's text discusses.</param>
/// <param name="Statement">What the paper says.</param>
/// <param name="Quantity">What is measured to test it.</param>
/// <param name="Measured">The measurement; without an interval if it is calculated.</param>
/// <param name="Agrees">The verdict.</param>
internal sealed record Claim(string Source, string Statement, string Quantity, Estimate Measured, bool Agrees)
{
    public string Verdict => Agrees ? "agrees" : "differs";

    /// <summary>A number agrees if our interval reaches what the paper's rounding covers.</summary>
    public static Claim Near(string source, string statement, string quantity, Estimate measured, double stated, double rounding) =>
        new(source, statement, quantity, measured, Math.Abs(measured.Mean - stated) <= rounding + (double.IsNaN(measured.Ci95) ? 0 : measured.Ci95));

    /// <summary>A limit agrees unless our whole interval lies above it.</summary>
    public static Claim AtMost(string source, string statement, string quantity, Estimate measured, double limit) =>
        new(source, statement, quantity, measured, measured.Low <= limit);

    /// <summary>An ordering agrees only if the whole interval of the difference lies above 0.</summary>
    public static Claim Positive(string source, string statement, string quantity, Estimate difference) =>
        new(source, statement, quantity, difference, difference.Low > 0);
}
