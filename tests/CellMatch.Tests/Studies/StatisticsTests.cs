using CellMatch.Studies;

namespace CellMatch.Tests.Studies;

public class StatisticsTests
{
    [Fact]
    public void A_sum_keeps_what_doubles_would_lose()
    {
        var tally = new Tally(isRatio: false);
        Array.ForEach([1e100, 1, -1e100, 1e-30, 1, -1e-30, 1, 3], tally.Add);

        Assert.Equal(0.75, tally.Estimate().Mean);
    }

    [Fact]
    public void An_estimate_is_the_same_to_the_bit_in_any_order_and_grouping()
    {
        var random = new Random(1);
        (double Value, double Base)[] samples = [.. Enumerable.Range(0, 2000).Select(_ => (Math.Exp(40 * (random.NextDouble() - 0.5)), random.NextDouble()))];
        HashSet<Estimate> estimates = [];
        for (int trial = 0; trial < 20; trial++)
        {
            random.Shuffle(samples);
            Tally total = new(isRatio: true), part = new(isRatio: true);
            foreach (var chunk in samples.Chunk(random.Next(1, 300)))
            {
                Array.ForEach(chunk, sample => part.Add(sample.Value, sample.Base));
                total.Absorb(part);
            }

            estimates.Add(total.Estimate());
        }

        Assert.Equal(samples.Sum(sample => sample.Value) / samples.Sum(sample => sample.Base), Assert.Single(estimates).Mean, 1e-6);
    }

    // The quantiles are from tables of Student's t.
    [Theory]
    [InlineData(2, 12.7062)]
    [InlineData(6, 2.5706)]
    [InlineData(7, 2.4469)]
    [InlineData(11, 2.2281)]
    [InlineData(31, 2.0423)]
    [InlineData(1001, 1.9623)]
    public void The_interval_of_a_mean_is_Students(int count, double quantile)
    {
        Estimate estimate = Tally.MeanOf(Enumerable.Range(1, count).Select(value => 1e9 + value));

        Assert.Equal(1e9 + ((count + 1) / 2.0), estimate.Mean);
        Assert.Equal(quantile, estimate.Ci95 / Math.Sqrt((count + 1) / 12.0), 2e-4);
    }

    [Fact]
    public void A_constant_has_no_spread_and_one_drop_has_no_interval()
    {
        Assert.Equal(new Estimate(0.1, 0, 1000), Tally.MeanOf(Enumerable.Repeat(0.1, 1000)));
        Assert.Equal(new Estimate(5, double.NaN, 1), Tally.MeanOf([5]));
    }

    [Fact]
    public void The_interval_of_a_ratio_covers_the_truth_95_times_in_100()
    {
        var random = new Random(2);
        int covered = Enumerable.Range(0, 1000).Count(_ =>
        {
            var tally = new Tally(isRatio: true);
            for (int i = 0; i < 200; i++)
            {
                double whole = random.Next(1, 9);
                tally.Add(whole * random.NextDouble(), whole);
            }

            return Math.Abs(tally.Estimate().Mean - 0.5) <= tally.Estimate().Ci95;
        });

        Assert.InRange(covered, 925, 975);
    }

    [Fact]
    public void A_range_set_agrees_with_a_plain_set()
    {
        var random = new Random(3);
        long[][] pieces = [.. Enumerable.Range(0, 300).Select(number => (long)number).Chunk(3)];
        random.Shuffle(pieces);
        var (ranges, plain) = (new RangeSet(), new HashSet<long>());
        foreach (long[] piece in pieces)
        {
            ranges.Add(piece[0], piece[^1] + 1);
            plain.UnionWith(piece);
            int start = random.Next(300), end = random.Next(start, 310);

            Assert.Equal(Numbers(start, end).Except(plain), ranges.Missing(start, end).SelectMany(gap => Numbers(gap.Start, gap.End)));
        }

        Assert.Equal([(0, 300)], ranges.Ranges);
    }

    [Theory]
    [InlineData(1, 3, 5)]
    [InlineData(7, 3, 10)]
    [InlineData(40, 4, 3)]
    public void Shards_hold_every_drop_once(int count, int points, int drops)
    {
        IEnumerable<(int, long)> dealt =
            from shard in Shard.All(count)
            from point in Enumerable.Range(0, points)
            from unit in Numbers(shard.UnitsAmong(point * drops), shard.UnitsAmong((point + 1) * drops))
            select (point, shard.DropOf(unit, drops));

        Assert.Equal(Enumerable.Range(0, points).SelectMany(point => Numbers(0, drops).Select(drop => (point, drop))), dealt.Order());
    }

    private static IEnumerable<long> Numbers(long start, long end) => Enumerable.Range((int)start, (int)(end - start)).Select(number => (long)number);
}
