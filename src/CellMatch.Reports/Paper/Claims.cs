using CellMatch.Studies;

namespace CellMatch.Reports.Paper;

/// <summary>Every claim that the paper's text makes about its figures and its table. K counts users and N small cells, as there.</summary>
internal static class Claims
{
    private const string Exact = "exact", Mrcg = "mrcg", None = "none";

    public static Claim[] Of(IReadOnlyDictionary<PaperStudy, Measurements> studies) =>
    [
        .. Optimal(studies[PaperStudies.Optimal]),
        .. Greedy(studies[PaperStudies.Greedy]),
        .. Powers(studies[PaperStudies.Powers]),
        .. Thresholds(studies[PaperStudies.Thresholds]),
        .. Weighted(studies[PaperStudies.Weighted]),
        .. Fairness(studies[PaperStudies.Fairness]),
        .. LoadBalance(studies[PaperStudies.LoadBalance]),
        .. Complexity(studies[PaperStudies.Enumeration]),
    ];

    private static Estimate Served(this Measurements study, params object[] point) => study.Of(Metric.Served, Exact, point);

    private static Estimate LargestGap(this Measurements study) => study.Everywhere(Metric.Gap, Mrcg).MaxBy(gap => gap.Mean).Times(100);

    /// <summary>Where a claim is about several curves, the one that supports it least decides.</summary>
    private static Estimate Least(IEnumerable<Estimate> differences) => differences.MinBy(difference => difference.Low);

    private static Claim[] Optimal(Measurements study) =>
    [
        Claim.Near("Fig. 2", "UB&B is 0.009% below UBF at N = 6", "gap of milp (%)", study.Of(Metric.Gap, "milp", 6).Times(100), 0.009, 0.0005),
        Claim.Positive("Fig. 2", "UB&B takes less time than UBF", "time of brute-force less milp at N = 6 (ms)",
            study.Of(Metric.Seconds, "brute-force", 6).Minus(study.Of(Metric.Seconds, "milp", 6)).Times(1000)),
    ];

    private static Claim[] Greedy(Measurements study)
    {
        return
        [
            Claim.Near("Fig. 3", "UMRCG is 0.958% below the optimum at N = 16", "gap of mrcg (%)", study.Of(Metric.Gap, Mrcg, 16).Times(100), 0.958, 0.0005),
            Claim.Positive("Fig. 3", "UMRCG beats max-SINR", "gap of max-sinr less mrcg's at N = 16 (%)", LeadOver("max-sinr")),
            Claim.Positive(
                "Fig. 3", "UMRCG beats the sum-of-interference rule", "gap of sum-interference less mrcg's at N = 16 (%)", LeadOver("sum-interference")),
        ];

        Estimate LeadOver(string baseline) => study.Of(Metric.Gap, baseline, 16).Minus(study.Of(Metric.Gap, Mrcg, 16)).Times(100);
    }

    private static Claim[] Powers(Measurements study)
    {
        return
        [
            Claim.Positive("Fig. 4", "Service rises and then dips as γ grows", "peak less the higher end, least over γ0", Least(study.Swept(1).Select(Hump))),
            Claim.Positive(
                "Fig. 4", "At high γ, a higher γ0 serves more", "served at γ0 = 40 less 10 dB, γ = 40 dB", study.Served(40, 40).Minus(study.Served(40, 10))),
            Claim.Near("Fig. 4", "0.6 users at γ = 40 dB, γ0 = 10 dB", "served", study.Served(40, 10), 0.6, 0.05),
            Claim.Near("Fig. 4", "About 5 users at γ = 40 dB, γ0 = 40 dB", "served", study.Served(40, 40), 5, 0.5),
            Claim.Positive(
                "Fig. 4", "At low γ, a higher γ0 serves fewer", "served at γ0 = 10 less 40 dB, γ = 0 dB", study.Served(0, 10).Minus(study.Served(0, 40))),
            Claim.Positive("Fig. 4", "The same, between higher γ0", "served at γ0 = 25 less 40 dB, γ = 0 dB", study.Served(0, 25).Minus(study.Served(0, 40))),
            Claim.AtMost("Fig. 4", "UMRCG is at most 5% below the optimum", "largest gap of mrcg (%)", study.LargestGap(), 5),
        ];

        Estimate Hump(object macroPower)
        {
            Estimate[] curve = [.. study.Swept(0).Select(power => study.Served(power, macroPower))];
            return curve.MaxBy(point => point.Mean).Minus(new[] { curve[0], curve[^1] }.MaxBy(point => point.Mean));
        }
    }

    private static Claim[] Thresholds(Measurements study)
    {
        IReadOnlyList<object> protectedOnes = study.Swept(0), free = study.Swept(1);
        return
        [
            Claim.Positive("Fig. 5", "A higher β serves fewer", "served at the lowest β less the highest, least over β0",
                Least(protectedOnes.Select(threshold => study.Served(threshold, free[0]).Minus(study.Served(threshold, free[^1]))))),
            Claim.Positive("Fig. 5", "A high β0 cuts service sharply, whatever β", "half of served at the lowest β0 less served at the highest, least over β",
                Least(free.Select(threshold => study.Served(protectedOnes[0], threshold).Times(0.5).Minus(study.Served(protectedOnes[^1], threshold))))),
            Claim.AtMost("Fig. 5", "UMRCG's gap stays small (read as at most 5%)", "largest gap of mrcg (%)", study.LargestGap(), 5),
        ];
    }

    private static Claim[] Weighted(Measurements study) =>
    [
        Claim.Positive("Fig. 6", "WMRCG serves slightly more than WB&B", "served by WMRCG less WB&B, mean over N",
            study.Lead(Metric.Served, (Mrcg, "users"), (Exact, "users"))),
        Claim.Positive("Fig. 6", "Weights cost served users", "served without weights less with, mean over N, lesser of exact and mrcg",
            Least(new[] { Exact, Mrcg }.Select(algorithm => study.Lead(Metric.Served, (algorithm, None), (algorithm, "users"))))),
    ];

    private static Claim[] Fairness(Measurements study) =>
    [
        Claim.Positive("Fig. 7", "WB&B is the fairest to users", "Jain's index of WB&B less the next, mean over K",
            Least(new (string, object)[] { (Mrcg, "users"), (Exact, None), (Mrcg, None) }.Select(other =>
                study.Lead(Metric.JainUsers, (Exact, "users"), other)))),
        Claim.Positive("Fig. 7", "WMRCG is fair too (read as fairer than UMRCG)", "Jain's index of WMRCG less UMRCG, mean over K",
            study.Lead(Metric.JainUsers, (Mrcg, "users"), (Mrcg, None))),
        Claim.Positive("Fig. 7", "UB&B and UMRCG are the least fair", "Jain's index, worse weighted less better unweighted, mean over K",
            WeightedLead(study, Metric.JainUsers, "users")),
        Claim.Positive("Fig. 7", "Fairness falls as users are added", "Jain's index at the least K less the greatest, least of the four",
            Change(study, Metric.JainUsers, study.Swept(0)[^1], study.Swept(0)[0])),
    ];

    private static Claim[] LoadBalance(Measurements study) =>
    [
        Claim.Positive("Fig. 8", "More users balance the load", "Jain's index at the greatest K less the least, least of the four",
            Change(study, Metric.JainCells, study.Swept(0)[0], study.Swept(0)[^1])),
        Claim.Positive("Fig. 8", "WB&B and WMRCG balance the load best", "Jain's index, worse weighted less better unweighted, mean over K",
            WeightedLead(study, Metric.JainCells, "cells")),
    ];

    private static Claim[] Complexity(Measurements study)
    {
        return
        [
            .. ComplexityTable.Rows.Select(row => Claim.Near(
                "Table I", $"{row.Name} takes {row.Stated} steps", $"{row.Order} at K = 10, N = 20, T = 1000", new Estimate(row.Steps, double.NaN, 0),
                row.StatedSteps, row.Rounding)),
            Claim.Positive("Table I", "UMRCG takes less time than UBF", "time of brute-force less mrcg at N = 10 (ms)", Saving(None)),
            Claim.Positive("Table I", "WMRCG takes less time than WBF", "time of brute-force less mrcg at N = 10, with weights (ms)", Saving("users")),
        ];

        Estimate Saving(string fairness) => study.Of(Metric.Seconds, "brute-force", fairness).Minus(study.Of(Metric.Seconds, Mrcg, fairness)).Times(1000);
    }

    private static Estimate WeightedLead(Measurements study, Metric metric, string fairness) => Least(
        from weighted in new[] { Exact, Mrcg }
        from unweighted in new[] { Exact, Mrcg }
        select study.Lead(metric, (weighted, fairness), (unweighted, None)));

    private static Estimate Change(Measurements study, Metric metric, object before, object after) => Least(
        from algorithm in new[] { Exact, Mrcg }
        from fairness in study.Swept(1)
        select study.Of(metric, algorithm, after, fairness).Minus(study.Of(metric, algorithm, before, fairness)));
}
