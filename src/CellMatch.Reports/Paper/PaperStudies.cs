namespace CellMatch.Reports.Paper;

/// <summary>One experiment of the paper: an ordinary study file that travels inside this library.</summary>
/// <param name="Name">The file's name without its ending.</param>
/// <param name="Caption">What its first figure shows; null if it serves a table.</param>
internal sealed record PaperStudy(string Name, string? Caption)
{
    public string Text
    {
        get
        {
            using var reader = new StreamReader(typeof(PaperStudy).Assembly.GetManifestResourceStream("CellMatch.Reports.Paper." + Name)!);
            return reader.ReadToEnd();
        }
    }
}

/// <summary>The experiments of Mlika, Goonewardena, Ajib and Elbiaze (arXiv 1409.5828), numbered as its figures are.</summary>
internal static class PaperStudies
{
    public static PaperStudy System { get; } = new("fig1-system", "The system model: one drop and its optimal association");

    public static PaperStudy Optimal { get; } = new("fig2-optimal", "Brute force and branch and bound");

    public static PaperStudy Greedy { get; } = new("fig3-greedy", "The greedy rule, the optimum and two baselines");

    public static PaperStudy Powers { get; } = new("fig4-power", "Transmit powers");

    public static PaperStudy Thresholds { get; } = new("fig5-thresholds", "SINR thresholds");

    public static PaperStudy Weighted { get; } = new("fig6-weighted", "Users served with and without fairness weights");

    public static PaperStudy Fairness { get; } = new("fig7-fairness", "Fairness between users");

    public static PaperStudy LoadBalance { get; } = new("fig8-load-balance", "Load balance between small cells");

    public static PaperStudy Complexity { get; } = new("table1-complexity", null);

    public static PaperStudy Enumeration { get; } = new("table1-brute-force", null);

    public static IReadOnlyList<PaperStudy> All { get; } =
        [System, Optimal, Greedy, Powers, Thresholds, Weighted, Fairness, LoadBalance, Complexity, Enumeration];
}
