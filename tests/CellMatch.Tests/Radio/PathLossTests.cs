using System.Globalization;
using CellMatch.Radio.PathLoss;
using static CellMatch.Tests.Radio.Statistics;

namespace CellMatch.Tests.Radio;

/// <summary>Inline values come from a Python program written from the formulas of TR 38.901, tables 7.4.1-1 and 7.4.2-1.</summary>
public class PathLossTests
{
    [Fact]
    public void The_losses_meet_the_vectors_of_ns3()
    {
        string[][] rows = [.. File.ReadLines(Outside.Shared("cases/pathloss-vectors.csv")).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(32, rows.Length);
        Assert.All(rows, row =>
        {
            double At(int column) => double.Parse(row[column], CultureInfo.InvariantCulture);
            Assert.Equal(At(6), Losses(Model(row[0], row[5] == "LOS" ? "always" : "never", At(2)), At(1), At(3), At(4)).First(), 0.01);
        });
    }

    [Theory]
    [InlineData("uma", 300, 2, 25, 10, 88.5292, 111.2877)]
    [InlineData("uma", 4000, 0.8, 30, 7.5, 110.6785, 148.7706)]
    [InlineData("umi", 150, 28, 10, 12, 107.0419, 126.8919)]
    [InlineData("umi", 2500, 2, 6, 4.5, 123.6213, 147.8592)]
    [InlineData("inh", 20, 60, 4, 1, 90.5544, 111.5905)]
    [InlineData("rma", 800, 0.7, 60, 4, 89.2348, 103.0487)]
    [InlineData("rma", 4500, 0.7, 20, 8, 112.2521, 140.7814)]
    public void Heights_and_frequency_enter_the_losses(string name, double ground, double gigahertz,
        double site, double user, double inSight, double outOfSight)
    {
        Assert.Equal(inSight, Losses(Model(name, "always", gigahertz), ground, site, user).First(), 0.001);
        Assert.Equal(outOfSight, Losses(Model(name, "never", gigahertz), ground, site, user).First(), 0.001);
    }

    [Theory]
    [InlineData("always", 120.0751)]
    [InlineData("never", 144.9146)]
    public void Buildings_and_streets_enter_the_rural_loss(string sight, double expected) =>
        Assert.Equal(expected, Losses(Model("rma", sight).With("building_height_m", 40).With("street_width_m", 10), 900, 35, 1.5).First(), 0.001);

    [Theory]
    [InlineData("uma", 18, 1.5, 1)]
    [InlineData("uma", 100, 1.5, 0.34767)]
    [InlineData("uma", 100, 22.5, 0.55427)]
    [InlineData("umi", 18, 1.5, 1)]
    [InlineData("umi", 100, 1.5, 0.23098)]
    [InlineData("inh", 30, 1, 0.70250)]
    [InlineData("inh", 100, 1, 0.42439)]
    [InlineData("inh", 6, 1, 0.36013, "mixed")]
    [InlineData("inh", 30, 1, 0.15563, "mixed")]
    [InlineData("rma", 800, 1.5, 0.45384)]
    public void Line_of_sight_has_the_models_probability(string name, double ground, double user, double probability, string office = "open")
    {
        double site = PathLossModel.Named(name).SiteHeights.Usual, outOfSight = Losses(Model(name, "never"), ground, site, user).First();
        AssertShare(probability, Losses(Model(name, "random").With("office", office), ground, site, user).Select(loss => loss < outOfSight));
    }

    [Theory]
    [InlineData("uma", "always", 100, 4)]
    [InlineData("uma", "never", 100, 6)]
    [InlineData("umi", "always", 100, 4)]
    [InlineData("umi", "never", 100, 7.82)]
    [InlineData("inh", "always", 20, 3)]
    [InlineData("inh", "never", 20, 8.03)]
    [InlineData("rma", "always", 3800, 4)]
    [InlineData("rma", "always", 3900, 6)]
    [InlineData("rma", "never", 100, 8)]
    public void Shadowing_has_the_models_deviation(string name, string sight, double ground, double deviation)
    {
        double site = PathLossModel.Named(name).SiteHeights.Usual, median = Losses(Model(name, sight), ground, site, 1.5).First();
        double[] scores = [.. Losses(Model(name, sight).With("shadowing", true), ground, site, 1.5).Select(loss => (loss - median) / deviation)];
        AssertFollows(Normal, scores.Take(5000));
        AssertMean(1, scores.Select(score => score * score));
    }

    [Theory]
    [InlineData("uma", "always", 37, 4)]
    [InlineData("uma", "never", 50, 6)]
    [InlineData("umi", "always", 10, 4)]
    [InlineData("umi", "never", 13, 7.82)]
    [InlineData("inh", "always", 10, 3)]
    [InlineData("inh", "never", 6, 8.03)]
    [InlineData("rma", "always", 37, 4)]
    [InlineData("rma", "never", 120, 8)]
    public void Correlated_shadowing_stays_normal_and_decays_over_the_models_length(string name, string sight, double length, double deviation)
    {
        Scenario scenario = Model(name, sight).With("shadowing", true).With("correlated_shadowing", true);
        LinkModel model = scenario.CellModel.Prepare(scenario);
        double median = Losses(Model(name, sight), 100, 25, 1.5).First();
        double[] Scores(int user, Position place) => [.. Enumerable.Range(0, 6000).Select(cell =>
            ((-10 * Math.Log10(model.Gain(new Link(1e4, 25, 1.5), new LinkSeed(1, user, cell, place)))) - median) / deviation)];

        double[] here = Scores(0, new(7, -3));
        AssertFollows(Normal, here);
        AssertMean(0, here.Zip(here.Skip(1), (left, right) => left * right));
        foreach (double lengths in new[] { 0.2, 1.5 })
        {
            double[] there = Scores(1, new(7 + (0.6 * lengths * length), -3 + (0.8 * lengths * length)));
            AssertMean(2 * (1 - Math.Exp(-lengths)), here.Zip(there, (left, right) => (left - right) * (left - right)));
        }
    }

    [Fact]
    public void A_high_user_sometimes_has_a_rooftop_as_its_environment()
    {
        double[] losses = [.. Losses(Model("uma", "always", 0.5), 600, 25, 17).Select(loss => Math.Round(loss, 2))];
        const double AtStreetLevel = 1 / 2.25105;
        Assert.Equal([83.10, 85.64, 94.84], losses.Distinct().Order());
        AssertShare(AtStreetLevel, losses.Select(loss => loss == 83.10));
        AssertShare((1 - AtStreetLevel) / 2, losses.Select(loss => loss == 94.84));
    }

    [Theory]
    [InlineData("umi", 10)]
    [InlineData("inh", 1)]
    public void A_user_closer_than_the_formulas_reach_gets_the_loss_at_their_start(string name, double start) =>
        Assert.Equal(Losses(Model(name, "always"), start, 3, 3).First(), Losses(Model(name, "always"), 0, 3, 3).First());

    [Fact]
    public void A_drop_gives_macros_and_small_cells_their_own_model_and_height()
    {
        Network network = Scenario.Preset("hetnet").With("wrap_around", false).With("shadowing", false)
            .With("line_of_sight", "never").With("frequency_ghz", 2).Drop(1);
        double Direct(int cell, double height) => double.Hypot(Distance(network.Users[0].Position, network.Cells[cell].Position), height - 1.5);
        Assert.Equal(13.54 + (39.08 * Math.Log10(Direct(1, 25))) + (20 * Math.Log10(2)), -10 * Math.Log10(network.Gains[0, 1]), 1e-9);
        Assert.Equal(22.4 + (35.3 * Math.Log10(Direct(8, 10))) + (21.3 * Math.Log10(2)), -10 * Math.Log10(network.Gains[0, 8]), 1e-9);
    }

    private static Scenario Model(string name, string sight, double gigahertz = 3.5) =>
        Scenario.Paper.With("path_loss", name).With("line_of_sight", sight).With("frequency_ghz", gigahertz).With("shadowing", false);

    private static IEnumerable<double> Losses(Scenario scenario, double ground, double site, double user)
    {
        LinkModel model = scenario.CellModel.Prepare(scenario);
        return Enumerable.Range(0, 100_000)
            .Select(link => -10 * Math.Log10(model.Gain(new Link(ground * ground, site, user), new LinkSeed(1, link / 100, link % 100, default))));
    }
}
