using static CellMatch.Tests.Radio.Statistics;

namespace CellMatch.Tests.Radio;

public class LayoutTests
{
    private static readonly Scenario Poisson = Scenario.Paper.With("layout", "poisson");
    private static readonly Scenario Coverage = Poisson.With("cells", 200).With("users", 1);

    // With this law the gain is one over the squared distance, so tests can read the distance that was used.
    private static readonly Scenario Ranging = Scenario.Paper.With("path_loss", "power-law")
        .With("exponent", 2).With("reference_distance_m", 1).With("fading", "none");

    [Fact]
    public void Poisson_counts_have_the_mean_and_variance_of_their_density()
    {
        int[] counts = [.. Poisson.With("cells_per_km2", 2500).With("users", 2).Drops(5000).Select(network => network.Cells.Length)];
        AssertMean(4, counts.Select(count => (double)count));
        AssertMean(4, counts.Select(count => (count - 4.0) * (count - 4)));
        AssertShare(Math.Exp(-4), counts.Select(count => count == 0));
    }

    [Fact]
    public void On_the_torus_the_nearest_cell_is_as_far_as_on_the_plane() => AssertFollows(
        distance => 1 - Math.Exp(-30.0 / 1200 * Math.PI * distance * distance),
        Ranging.With("layout", "poisson").With("depth_m", 30).With("cells", 30).With("users", 2).Drops(5000)
            .Where(network => network.Users.Length > 0).Select(network => Math.Pow(network.Gains.HeardGains(0).ToArray().Max(), -0.5)));

    // Andrews, Baccelli and Ganti's coverage with exponent 4, Rayleigh fading and no noise: 1 / (1 + pi/4) at 0 dB.
    [Fact]
    public void Poisson_coverage_meets_its_closed_form() => AssertShare(
        1 / (1 + (Math.PI / 4)),
        from drop in Enumerable.Range(0, 8000)
        let drawn = Coverage.Generator.Draw(1, drop)
        where drawn.Mean.Users.Length > 0
        let nearest = drawn.Mean.Gains.HeardGains(0).ToArray().Index().MaxBy(cell => cell.Item).Index
        let gains = drawn.Slot(0).Gains.HeardGains(0).ToArray()
        select gains[nearest] >= gains.Sum() - gains[nearest]);

    [Fact]
    public void Poisson_drops_without_users_or_cells_can_be_solved_and_scheduled()
    {
        Network[] networks = [.. Poisson.With("cells", 1).With("users", 1).With("macros", 1).With("heard", 1).Drops(100)];
        Assert.Contains(networks, network => network.Cells.IsEmpty);
        Assert.Contains(networks, network => network.Users.IsEmpty);
        Assert.All(networks, network => Assert.InRange(Scheduler.Run(network, new() { Slots = 2 }, TestContext.Current.CancellationToken).MeanServed,
            0, Math.Min(network.Users.Length, network.Cells.Length)));
    }

    [Theory]
    [InlineData(7)]
    [InlineData(19)]
    [InlineData(37)]
    public void Wrap_around_gives_every_user_the_macros_of_an_endless_grid(int macros)
    {
        Network network = Ranging.With("layout", "hexagonal").With("macros", macros).With("clusters", 0).With("users", 300).Drop(1);
        Position[] grid =
            [.. from q in Enumerable.Range(-8, 17) from r in Enumerable.Range(-8, 17) select new Position(500 * (q + (r / 2.0)), 500 * r * Math.Sqrt(0.75))];
        int compared = macros == 7 ? 4 : 12;
        Assert.Equal(macros, network.Cells.Where(cell => cell.AlwaysOn && grid.Any(site => Distance(site, cell.Position) < 1e-6))
            .DistinctBy(cell => cell.Position).Count());
        Assert.All(network.Users, (user, row) => Assert.Equal(
            grid.Select(site => Distance(site, user.Position)).Order().Take(compared),
            Enumerable.Range(0, macros).Select(macro => Math.Pow(network.Gains[row, macro], -0.5)).Order().Take(compared),
            (left, right) => Math.Abs(left - right) < 1e-6));
    }

    // A uniform point of a hexagon lies in the inscribed circle with probability pi / (2 sqrt 3); its mean squared radius is 5/36 of the width squared.
    [Fact]
    public void Users_outside_clusters_are_uniform_over_the_hexagons()
    {
        Network network = Scenario.Preset("hetnet").With("cluster_share", 0).With("users", 10_000).With("cells", 1).Drop(1);
        var nearest = network.Users.Select(user =>
            network.Cells[..7].Select(macro => (Distance: Distance(macro.Position, user.Position), macro.Id)).Min()).ToList();
        AssertShare(Math.PI / (2 * Math.Sqrt(3)), nearest.Select(macro => macro.Distance < 250));
        AssertMean(5.0 / 36 * 500 * 500, nearest.Select(macro => macro.Distance * macro.Distance));
        AssertShare(1.0 / 7, nearest.Select(macro => macro.Id == "macro7"));
    }

    [Fact]
    public void Cells_and_a_share_of_the_users_stand_in_clusters()
    {
        Network network = Scenario.Preset("hetnet").With("cluster_radius_m", 1).With("clusters", 2)
            .With("cells", 42).With("users", 4000).With("cluster_share", 0.3).Drop(1);
        Cell[] cells = [.. network.Cells[7..]];
        Assert.All(cells, cell => Assert.Equal(3, cells.Count(other => Distance(cell.Position, other.Position) <= 2)));
        Assert.All(cells.CountBy(cell => network.Cells[..7].MinBy(macro => Distance(macro.Position, cell.Position))!.Id), perMacro =>
            Assert.Equal(6, perMacro.Value));
        AssertShare(0.3, network.Users[7..].Select(user => cells.Any(cell => Distance(cell.Position, user.Position) <= 2)));
    }

    [Fact]
    public void A_protected_user_is_served_by_the_macro_that_it_hears_best() => Assert.All(Scenario.Preset("hetnet").Drops(20), network => Assert.All(
        Enumerable.Range(0, 7), user =>
            Assert.Equal(network.Cells[Enumerable.Range(0, 7).MaxBy(macro => network.Gains[user, macro])].Id, network.Users[user].ServedBy)));

    [Fact]
    public void The_indoor_grid_covers_the_floor_in_even_rows()
    {
        Assert.Equal(
            from y in new[] { 12.5, 37.5 } from x in new[] { 10, 30, 50, 70, 90, 110 } select (Position?)new Position(x, y),
            Scenario.Preset("indoor").Drop(1).Cells.Select(cell => cell.Position));
        Assert.All(Enumerable.Range(1, 40), cells =>
            Assert.Equal(cells, Scenario.Preset("indoor").With("cells", cells).Drop(1).Cells.DistinctBy(cell => cell.Position).Count()));
        Network crowd = Scenario.Preset("indoor").With("users", 5000).Drop(1);
        AssertFollows(x => x / 120, crowd.Users.Select(user => user.Position!.Value.X));
        AssertFollows(y => y / 50, crowd.Users.Select(user => user.Position!.Value.Y));
    }

    [Theory]
    [InlineData("paper", "disc", 1)]
    [InlineData("paper", "disc", 32)]
    [InlineData("paper", "poisson", 5)]
    [InlineData("paper", "poisson", 190)]
    [InlineData("poisson", "poisson", 8)]
    [InlineData("hetnet", "hexagonal", 1)]
    [InlineData("hetnet", "hexagonal", 20)]
    public void Heard_keeps_the_strongest_gains_of_the_full_network(string preset, string layout, int heard)
    {
        Scenario scenario = Scenario.Preset(preset).With("layout", layout).With("users", 1100).With("cells", 220).With("fading", "none");
        Network full = scenario.Drop(1), sparse = scenario.With("heard", heard).Drop(1);
        Assert.Equal<User>(full.Users, sparse.Users);
        for (int user = 0; user < full.Users.Length; user++)
        {
            int[] expected = [.. Enumerable.Range(0, full.Cells.Length)
                .OrderByDescending(cell => cell == full.ServingCell[user] ? double.PositiveInfinity : full.CellPower[cell] * full.Gains[user, cell])
                .Take(heard).Order()];
            Assert.Equal(expected, sparse.Gains.HeardCells(user).ToArray());
            Assert.Equal(expected.Select(cell => full.Gains[user, cell]), sparse.Gains.HeardGains(user).ToArray());
        }
    }

    [Fact]
    public void Heard_among_limits_the_choice_to_the_nearest_cells()
    {
        Scenario scenario = Scenario.Paper.With("macros", 0).With("users", 50).With("cells", 600).With("shadowing_db", 20).With("fading", "none");
        Network full = scenario.Drop(1), sparse = scenario.With("heard", 4).With("heard_among", 10).Drop(1);
        Assert.All(full.Users, (user, row) => Assert.Equal(
            Enumerable.Range(0, 600).OrderBy(cell => Distance(full.Cells[cell].Position, user.Position))
                .Take(10).OrderByDescending(cell => full.Gains[row, cell]).Take(4).Order(),
            sparse.Gains.HeardCells(row).ToArray()));
    }
}
