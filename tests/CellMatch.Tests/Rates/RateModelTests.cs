using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Rates;

public class RateModelTests
{
    [Fact]
    public void Shannons_formula_divides_by_the_gap() => Assert.Equal(3, RateModel.Shannon(Ratio.FromLinear(4)).RateAt(Ratio.FromLinear(28)), 1e-14);

    // The values are Python's math.log1p(10 ** (db / 10)) / math.log(2).
    [Theory]
    [InlineData(-12, 0.0882715210405921)]
    [InlineData(-13, 0.0705524440094738)]
    [InlineData(-60, 1.4426943195419239e-06)]
    [InlineData(-120, 1.4426950408882421e-12)]
    [InlineData(-170, 1.4426950408889637e-17)]
    [InlineData(-490, 1.4426950408889633e-49)]
    public void Shannon_rates_keep_their_digits_at_any_sinr(double sinrDb, double rate) => Assert.Equal(1, RateModel.Shannon().RateAt(Ratio.FromDb(sinrDb)) / rate, 1e-14);

    [Theory]
    [InlineData(-3.001, 0)]
    [InlineData(-3, 0.5)]
    [InlineData(8.999, 1.25)]
    [InlineData(9, 3)]
    [InlineData(90, 3)]
    public void A_table_gives_the_highest_rate_whose_step_is_met(double sinrDb, double rate) => Assert.Equal(rate, RateCases.Steps.RateAt(Ratio.FromDb(sinrDb)));

    [Fact]
    public void The_built_in_rates_follow_from_their_modulations_and_code_rates()
    {
        // Bits a symbol times the code rate in 1024ths, as 3GPP lists them; and for Wi-Fi, 234 carriers every 13.6 µs.
        int[] lte = [2 * 78, 2 * 120, 2 * 193, 2 * 308, 2 * 449, 2 * 602, 4 * 378, 4 * 490, 4 * 616, 6 * 466, 6 * 567, 6 * 666, 6 * 772, 6 * 873, 6 * 948];
        int[] nr = [lte[0], lte[2], lte[4], .. lte[6..], 8 * 797, 8 * 885, 8 * 948];
        double[] wifi = [0.5, 1, 1.5, 2, 3, 4, 4.5, 5, 6, 8 * 5 / 6.0, 7.5, 10 * 5 / 6.0, 9, 10];

        AssertRates(RateModel.LteCqi, lte.Select(bits => bits / 1024.0), 1e-4);
        AssertRates(RateModel.NrCqi, nr.Select(bits => bits / 1024.0), 1e-4);
        AssertRates(RateModel.WifiMcs, wifi.Select(bits => bits * 234 / 13.6), 0.05);

        static void AssertRates(RateModel table, IEnumerable<double> rates, double tolerance) =>
            Assert.Equal(rates, table.Steps.Select(step => step.Rate), (one, other) => Math.Abs(one - other) < tolerance);
    }

    [Fact]
    public void A_study_sums_the_rates_that_it_maximises()
    {
        Scenario scenario = Scenario.Preset("d2d").With("users", 6).With("width_m", 150).With("depth_m", 150);
        var rules = new Rules { Rate = RateCases.Steps };
        double mean = Enumerable.Range(0, 5).Average(drop => RateOracle.Optimum(scenario.Drop(3, drop), rules)!.Value);
        Study study = new Study { Scenario = scenario, Algorithms = [Algorithm.Exact], Drops = 5, Seed = 3 }.WithRates(RateCases.Steps);

        StudyResult result = study.Run(1, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(mean, result.Rows.Single(row => row.Metric == "sum_rate").Mean, 1e-12);
    }

    [Fact]
    public void The_greedy_rule_keeps_its_links_under_shannon_rates()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            Network network = RandomNetworks.Small(seed);
            Assert.Equal(
                Contract.Solve(network, Algorithm.Mrcg).Assignments, Contract.Solve(network, Algorithm.Mrcg, new Rules { Rate = RateModel.Shannon() }).Assignments);
        }
    }
}
