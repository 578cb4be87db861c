using System.Globalization;
using CellMatch.Studies;

namespace CellMatch.Reports.Paper;

/// <summary>The paper's Table I, with measured times beside it.</summary>
internal static class ComplexityTable
{
    private const double K = 10, N = 20, T = 1000;

    public static IReadOnlyList<Row> Rows { get; } =
    [
        new("UBF", "K^3 N^(K+2)", Math.Pow(K, 3) * Math.Pow(N, K + 2), "4e18", "brute-force", "none"),
        new("WBF", "K^4 N^(K+3)", Math.Pow(K, 4) * Math.Pow(N, K + 3), "8e20", "brute-force", "users"),
        new("UMRCG", "K^2 N^2", K * K * N * N, "4e4", "mrcg", "none"),
        new("WMRCG", "N K T + K^2 N^2", (N * K * T) + (K * K * N * N), "24e4", "mrcg", "users"),
    ];

    /// <summary>The header and the rows. Brute force refuses the table's size, so every algorithm is also timed at one that it takes.</summary>
    public static IEnumerable<string[]> Of(IReadOnlyDictionary<PaperStudy, Measurements> studies)
    {
        return
        [
            ["Paper's name", "Algorithm", "Order", "Steps at N = 20", "Microseconds at N = 20", "Microseconds at N = 10"],
            .. Rows.Select(row => Line(row.Name, row.Algorithm, row.Fairness, row.Order, row.Steps.ToString("0.0e0", CultureInfo.InvariantCulture))),
            Line("UB&B", "milp", "none"), Line("WB&B", "milp", "users"), Line("UB&B", "exact", "none"), Line("WB&B", "exact", "users"),
        ];

        string[] Line(string name, string algorithm, string fairness, string order = "exponential", string steps = "") =>
        [
            name, algorithm, order, steps,
            algorithm == Algorithm.BruteForce.Name ? "refused" : Time(PaperStudies.Complexity, algorithm, fairness),
            Time(PaperStudies.Enumeration, algorithm, fairness),
        ];

        string Time(PaperStudy study, string algorithm, string fairness) => studies[study].Of(Metric.Seconds, algorithm, fairness).Times(1e6).ToString();
    }

    /// <summary>A row of the paper: its order of growth, our evaluation of that, the paper's, and what we run for it.</summary>
    internal sealed record Row(string Name, string Order, double Steps, string Stated, string Algorithm, string Fairness)
    {
        public double StatedSteps => double.Parse(Stated, CultureInfo.InvariantCulture);

        /// <summary>Half a unit of the last digit that the paper gives.</summary>
        public double Rounding => double.Parse("0.5e" + Stated.Split('e')[1], CultureInfo.InvariantCulture);
    }
}
