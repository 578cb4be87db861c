using CellMatch.Solvers;
using CellMatch.Solvers.Anytime;
using CellMatch.Tests.Frames;
using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Rates;

/// <summary>Rates where floats and products run out, and at sizes where the bounds of the search decide.</summary>
public class RateRangeTests
{
    private const int Seeds = 40;

    [Theory]
    [InlineData("shannon", false, 1)]
    [InlineData("shannon", false, 2)]
    [InlineData("steps", false, 1)]
    [InlineData("steps", false, 2)]
    [InlineData("steps", true, 1)]
    [InlineData("steps", true, 2)]
    [InlineData("none", true, 1)]
    public void Weights_and_gains_of_any_size_agree_with_enumeration(string rate, bool powerControl, int channels)
    {
        var posed = new Rules { Rate = RateCases.Named(rate), PowerControl = powerControl, Channels = channels };
        for (int seed = 0; seed < Seeds; seed++)
        {
            var (plain, rules) = RateCases.Make(seed + 5000, posed, powerControl ? 4 : 5, 6 - channels - (powerControl ? 1 : 0));
            CheckSearches(Stretched(plain, new Random(seed)), rules, seed);
        }
    }

    [Theory]
    [InlineData("shannon", false, 1, 11)]
    [InlineData("shannon", false, 2, 7)]
    [InlineData("lte-cqi", false, 1, 10)]
    [InlineData("steps", true, 1, 6)]
    public void Fixed_pairs_agree_with_enumeration(string rate, bool powerControl, int channels, int links)
    {
        var rules = new Rules { Rate = RateCases.Named(rate), PowerControl = powerControl, Channels = channels };
        for (int seed = 0; seed < Seeds / 10; seed++)
        {
            var random = new Random(seed);
            Scenario scenario = Scenario.Preset("d2d").With("users", links).With("width_m", 140 + random.Next(400)).With("depth_m", 140);
            Network network = scenario.With("threshold_db", seed % 2 == 0 ? -200 : 3).Drop(seed).Weighted(_ => seed % 3 == 0 ? 1 : random.NextDouble());
            CheckSearches(seed % 4 == 1 ? network.Guarded(_ => random.NextDouble() / 2) : network, rules, seed);
        }
    }

    [Theory]
    [InlineData("none", false)]
    [InlineData("shannon", false)]
    [InlineData("steps", false)]
    [InlineData("steps", true)]
    public void Weights_whose_product_is_too_small_for_a_double_still_count(string rate, bool powerControl)
    {
        Network network = RandomNetworks.Apart(3).Weighted(_ => 1e-170, _ => 1e-170);
        var rules = new Rules { Rate = RateCases.Named(rate), PowerControl = powerControl };
        foreach (Algorithm algorithm in Contract.All.Append(Algorithm.FpLinQ).Where(one => one.Refusal(network, rules) is null))
        {
            Solution solution = Contract.Solve(network, algorithm, rules);
            Assert.True(
                solution is { Served: 3, Objective: > 0, Gap: >= 0 and <= 1 } && solution.Bound >= solution.Objective,
                $"{algorithm}: {solution.Served} served, {solution.Objective} to {solution.Bound}");
        }
    }

    // The noise is raised by the first number, for all users or for every other one.
    [Theory]
    [InlineData(110, 1, 0, 1)]
    [InlineData(175, 1, 0, 2)]
    [InlineData(175, 2, 3, 1)]
    [InlineData(420, 1, 100, 1)]
    [InlineData(420, 2, 100, 2)]
    public void Faint_links_agree_with_enumeration(double noisierDb, int every, double gapDb, int channels)
    {
        var posed = new Rules { Rate = RateModel.Shannon(Ratio.FromDb(gapDb)), Channels = channels };
        for (int seed = 0; seed < Seeds; seed++)
        {
            var (plain, rules) = RateCases.Make(seed + 6000, posed, 5, 6 - channels);
            IEnumerable<User> users = plain.Users.Select((user, at) => user.ServedBy is not null || at % every != 0 ? user : user with
            {
                Noise = Power.FromDbm((user.Noise ?? plain.Noise).Dbm + noisierDb),
                Threshold = Ratio.FromDb(seed % 2 == 0 ? -500 : -noisierDb),
                Weight = seed % 3 == 0 ? 1 : Math.Pow(10, noisierDb / 10),
            });
            CheckSearches(new Network(plain.Cells, users, plain.Gains, plain.Noise, plain.Threshold), rules, seed);
        }
    }

    // Each link is worth 1 / ln 2 alone. The second cell leaves the first user an SINR of 1e-42, and breaks the third.
    [Fact]
    public void Interference_beyond_the_range_of_a_float_agrees_with_enumeration()
    {
        Network network = RandomNetworks.Plain(new[,] { { 1e-12, 1e30, 0 }, { 0, 1e-12, 0 }, { 0, 1e40, 1e-12 } }, thresholdDb: -500).Weighted(_ => 1e12);
        CheckSearches(network, new Rules { Rate = RateModel.Shannon(), Pairing = Pairing.Diagonal }, seed: 0);
    }

    // Two users share a cell, at an SINR of x and 3x. A rate is then x / ln 2 to every digit.
    [Theory]
    [InlineData(1e-17, -200, FrameGoal.MaxMin, 0.75)]
    [InlineData(1e-40, -500, FrameGoal.MaxMin, 0.75)]
    [InlineData(1e-17, -200, FrameGoal.Proportional, 0.8660254037844386)]
    [InlineData(1e-40, -500, FrameGoal.Proportional, 0.8660254037844386)]
    public void A_frame_serves_faint_users(double sinr, double thresholdDb, FrameGoal goal, double share)
    {
        Network network = RandomNetworks.Plain(new[,] { { sinr }, { 3 * sinr } }, thresholdDb);
        Frame frame = FrameCases.Plan(network, FrameCases.Options(goal, rules: new Rules { Rate = RateModel.Shannon() }));

        Assert.Equal((SolveStatus.Optimal, 2), (frame.Status, frame.Users.Count));
        Assert.Equal(share, frame.Objective * Math.Log(2) / sinr, 2e-6);
    }

    private static void CheckSearches(Network network, Rules rules, int seed)
    {
        double? optimum = RateOracle.Optimum(network, rules);
        foreach (Algorithm algorithm in new[] { Algorithm.Auto, Contract.Dolls, Algorithm.Search, Algorithm.FpLinQ }.Where(one => one.Refusal(network, rules) is null))
        {
            RateCases.Check(Contract.Solve(network, algorithm, rules), optimum, Contract.Proves(algorithm), $"seed {seed}");
        }

        var sizes = new Sizes(FewLinks: 0, Direct: 1 + (seed % 2 * 40), DirectLinks: 0, Neighbourhood: 3, Cluster: 2 + (seed % 5));
        var shrunk = new SolveOptions { Algorithm = new AnytimeAlgorithm("shrunk", Tactics.Prove | Tactics.Improve, sizes), Rules = rules, Threads = 1, WorkLimit = 1000 };
        RateCases.Check(Contract.Solve(network, shrunk), optimum, mustProve: false, $"seed {seed}");
    }

    /// <summary>Spreads weights, gains or both over tens of decades, or makes the weights nearly equal.</summary>
    private static Network Stretched(Network network, Random random)
    {
        double Spread(int decades) => Math.Pow(10, random.Next(-decades, decades + 1));
        int weightDecades = random.GetItems([0, 3, 9, 40], 1)[0];
        int gainDecades = random.GetItems([0, 4, 15, 35], 1)[0];
        var gains = new double[network.Users.Length, network.Cells.Length];
        for (int user = 0; user < network.Users.Length; user++)
        {
            double level = Spread(gainDecades / 2);
            for (int cell = 0; cell < network.Cells.Length; cell++)
            {
                gains[user, cell] = network.Gains[user, cell] * (network.Users[user].ServedBy is null ? level * Spread(gainDecades / 2) : 1);
            }
        }

        return new Network(network.Cells, network.Users, GainMatrix.FromDense(gains), network.Noise, network.Threshold)
            .Weighted(_ => Spread(weightDecades) * (1 + (1e-7 * random.Next(3))), _ => Spread(weightDecades));
    }
}
