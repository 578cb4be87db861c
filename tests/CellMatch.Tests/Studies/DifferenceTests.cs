namespace CellMatch.Tests.Studies;

public class DifferenceTests
{
    /// <summary>The 97.5% points of Student's t, from tables, by the number of drops.</summary>
    private static readonly Dictionary<long, double> Student = new() { [11] = 2.228139, [31] = 2.042272 };

    [Fact]
    public void Each_is_the_mean_and_interval_of_the_drops_own_differences()
    {
        var study = new Study { Drops = 31, Algorithms = [Algorithm.Exact, Algorithm.Distributed, Algorithm.Mrcg], KeepsDrops = true };
        study = study with { FewerDrops = study.FewerDrops.Add(Algorithm.Distributed, 11) };
        StudyResult result = Run(study.Sweep("cells", 2, 4, 8).Sweep("widest_margin", false, true).Sweep("users", 5));
        ILookup<string, StudyDrop> drops = result.Drops.ToLookup(drop => Key(drop.Point, drop.Algorithm));

        Assert.All(result.Differences, row =>
        {
            string other = row.Against.Split('=') is [string key, string value]
                ? Key(new Dictionary<string, object>(row.Point) { [key] = value }, row.Algorithm) : Key(row.Point, row.Against);
            double[] differences = [.. drops[Key(row.Point, row.Algorithm)].Zip(drops[other], (first, second) => first.Metrics[row.Metric] - second.Metrics[row.Metric])];
            double mean = differences.Average(), variance = differences.Sum(one => (one - mean) * (one - mean)) / (differences.Length - 1);

            Assert.Equal(differences.Length, row.Drops);
            Assert.Equal(mean, row.Mean, 1e-10);
            Assert.Equal(Student[row.Drops] * Math.Sqrt(variance / row.Drops), row.Ci95, 1e-4 * row.Ci95);
        });
        Assert.Equal(
            ["distributed", "mrcg", "cells=2", "cells=4", "widest_margin=false"],
            result.Differences.Where(row => row is { Algorithm: "exact", Metric: "served" } && Key(row.Point, "") == "8 true 5 ").Select(row => row.Against));
    }

    [Fact]
    public void Of_many_values_each_is_compared_with_the_first_and_the_one_before()
    {
        StudyResult result = Run(new Study { Drops = 1, Algorithms = [Algorithm.Mrcg] }.Sweep("cells", 1, 2, 3, 4, 5, 6, 7));
        StudyDifference[] served = [.. result.Differences.Where(row => row.Metric == "served")];

        Assert.Equal(11, served.Length);
        Assert.Equal(["cells=1", "cells=6"], served[^2..].Select(row => row.Against));
        Assert.All(served, row => Assert.Equal((1, double.NaN), (row.Drops, row.Ci95)));
        Assert.Empty(result.Drops);
    }

    [Fact]
    public void The_choice_of_keys_changes_no_other_figure()
    {
        Study study = new Study { Drops = 20, KeepsDrops = true }.Sweep("cells", 2, 4, 8).Sweep("users", 3, 6);
        StudyResult all = Run(study);
        foreach (string[] keys in new string[][] { [], ["cells"], ["users"] })
        {
            StudyResult some = Run(study with { DifferenceKeys = keys });

            Assert.Equal(all.Rows.Select(row => (row.Mean, row.Ci95)), some.Rows.Select(row => (row.Mean, row.Ci95)));
            Assert.Equal(all.Drops.SelectMany(drop => drop.Metrics.Values), some.Drops.SelectMany(drop => drop.Metrics.Values));
            Assert.Equal(
                all.Differences.Where(row => row.Against == "mrcg" || keys.Contains(row.Against.Split('=')[0])).Select(row => (row.Against, row.Mean)),
                some.Differences.Select(row => (row.Against, row.Mean)));
        }

        Assert.Equal("radius_m", Assert.Throws<ScenarioException>(() => Run(study with { DifferenceKeys = ["radius_m"] })).Key);
    }

    [Fact]
    public void A_delay_is_compared_only_on_drops_where_both_have_one()
    {
        StudyResult result = Run(new Study { Drops = 5, Algorithms = [Algorithm.Mrcg] }.With("slots", 20).Sweep("arrivals", 0, 0.5));
        StudyDifference delay = Assert.Single(result.Differences, row => row.Metric == "mean_delay");

        Assert.Equal((0, double.NaN), (delay.Drops, delay.Mean));
        Assert.Equal(5, Assert.Single(result.Differences, row => row.Metric == "throughput").Drops);
    }

    [Theory]
    [InlineData("max-min", "equal-time", "least_throughput")]
    [InlineData("coverage", "all-on", "served")]
    public void Frames_and_plans_are_compared_with_their_baselines(string goal, string baseline, string metric)
    {
        StudyResult result = Run(new Study { Drops = 4, Algorithms = [Algorithm.Auto] }.With("cells", 3).With("users", 5).With("goal", goal));
        double[] means = [.. result.Rows.Where(row => row.Metric == metric).Select(row => row.Mean)];

        Assert.Equal(means[0] - means[1], Assert.Single(result.Differences, row => row.Against == baseline && row.Metric == metric).Mean, 1e-12);
    }

    private static string Key(IReadOnlyDictionary<string, object> point, string algorithm) =>
        FormattableString.Invariant($"{point["cells"]} {point["widest_margin"]} {point["users"]} {algorithm}").ToLowerInvariant();

    private static StudyResult Run(Study study) => study.Run(null, null, TestContext.Current.CancellationToken);
}
