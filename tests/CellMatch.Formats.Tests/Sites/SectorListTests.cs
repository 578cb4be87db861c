namespace CellMatch.Formats.Tests.Sites;

public sealed class SectorListTests : IDisposable
{
    private const string Users = "id,x,y,height\nnorth,0,100,10\neast,100,0,10\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // The second site of the mast has no antenna, and the user is level with both. The sector loses 12 (angle / 10)² dB off its tilt.
    [Theory]
    [InlineData("azimuth", "0", 14)]
    [InlineData("Azimuth (°)", "360", 14)]
    [InlineData("antenna_bearing", "35", 11)]
    [InlineData("cell_azimuth_deg", "325", 11)]
    [InlineData("azimuth,downtilt", "0,5", 11)]
    [InlineData("azimuth,M-Tilt,E-Tilt", "0,2,3", 11)]
    [InlineData("azimuth,tilt,electrical_tilt", "0,5,3", 11)]
    [InlineData("azimuth,eirp_dbm", "35,60", -3)]
    [InlineData("azimuth", "omni", 0)]
    public void Columns_point_an_antenna(string header, string fields, double db)
    {
        Network network = Load($"x,y,{header}\n0,0,{fields}\n0,0,{new string(',', header.Count(letter => letter == ','))}\n").Drop(7);

        Assert.Equal(db, 10 * Math.Log10(network.Gains[0, 0] / network.Gains[0, 1]), 1e-9);
    }

    [Theory]
    [InlineData("Tx Power (W)", 20, 43.0103)]
    [InlineData("power_mw", 100, 20)]
    [InlineData("eirp_dbw", 17, 47)]
    [InlineData("cell_txpwr_dbm", 43, 43)]
    public void Powers_are_read_in_the_unit_of_their_name(string column, int value, double dbm) =>
        Assert.Equal(dbm, Load($"x,y,{column}\n0,0,{value}\n").Drop(0).Cells[0].Power.Dbm, 1e-4);

    // With line of sight UMi loses 32.4 + 21 lg d + 20 lg f, and here d is 100 m.
    [Theory]
    [InlineData("frequency_ghz", "2")]
    [InlineData("Freq (MHz)", "2000")]
    [InlineData("frequency", "2000")]
    [InlineData("carrier_frequency_hz", "2e9")]
    public void The_carrier_of_the_list_holds_for_every_site(string column, string value)
    {
        Network network = Load($"x,y,{column}\n0,0,{value}\n0,200,\n").With("line_of_sight", "always").With("shadowing", false).Drop(0);

        Assert.All([0, 1], cell => Assert.Equal(-80.4206, 10 * Math.Log10(network.Gains[0, cell]), 1e-4));
    }

    [Fact]
    public void A_mast_shares_its_shadowing_and_changes_no_other_site()
    {
        Scenario mast = Load("x,y\n0,0\n0,0\n300,0\n");
        Network shared = mast.Drop(4), apart = Load("x,y\n0,0\n0,1\n300,0\n").Drop(4), faded = mast.With("fading", "rayleigh").Drop(4);

        Assert.Equal([apart.Gains[1, 0], apart.Gains[1, 0], apart.Gains[1, 2]], shared.Gains.HeardGains(1).ToArray());
        Assert.NotEqual(faded.Gains[1, 0], faded.Gains[1, 1]);
    }

    [Fact]
    public void A_list_puts_single_users_indoors()
    {
        Scenario scenario = Load("x,y\n0,0\n", "x,y,height,indoor\n100,0,2,yes\n100,0,2,no\n").With("line_of_sight", "always").With("shadowing", false);
        double[] losses = [.. Enumerable.Range(0, 2000).Select(drop => scenario.With("high_loss_share", 0).Drop(0, drop).Gains)
            .Select(gains => 10 * Math.Log10(gains[1, 0] / gains[0, 0]))];

        // At 3.5 GHz a wall of low loss takes 12.70 dB, and the mean depth is 25 / 3 m.
        Assert.Equal(12.70 + (0.5 * 25 / 3), losses.Average(), 0.4);
        Assert.Contains("indoor=none", Assert.Throws<ScenarioException>(scenario.With("path_loss", "rma").Validate).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_grid_covers_the_sites_and_their_margin()
    {
        Scenario sites = Load("x,y\n0,0\n100,15\n", users: null).With("margin_m", 10);
        Position[] points = [.. sites.With("grid_m", 20).Drop(0).Users.Select(user => user.Position!.Value)];

        Assert.Equal(from y in new[] { -2.5, 17.5 } from x in new[] { 0, 20, 40, 60, 80, 100 } select new Position(x, y), points);
        Assert.Contains(
            "the limit is 1,100,000", Assert.Throws<ScenarioException>(sites.With("margin_m", 1e6).With("grid_m", 0.1).Validate).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_strongest_cells_on_a_grid_are_those_of_the_whole_matrix()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 60).Select(at => $"{at / 3 * 377 % 1000},{at / 3 * 611 % 1000},{(at % 7 == 0 ? "" : at % 3 * 120)},{20 + (at % 4 * 8)}\n");
        Scenario grid = Load("x,y,azimuth,power_dbm\n" + string.Concat(rows), users: null).With("grid_m", 25);
        Network whole = grid.Drop(1), strongest = grid.With("heard", 4).Drop(1);

        Assert.All(Enumerable.Range(0, whole.Users.Length), user => Assert.Equal(Received(whole, user).Take(4), Received(strongest, user)));

        static IEnumerable<double> Received(Network network, int user) =>
            network.Gains.HeardCells(user).ToArray().Select(cell => network.Gains[user, cell] * network.Cells[cell].Power.Milliwatts).OrderDescending();
    }

    [Fact]
    public void A_grid_seeks_the_strongest_among_the_nearest_cells()
    {
        Scenario grid = Load("x,y\n" + string.Concat(Enumerable.Range(0, 90).Select(at => $"{at * 377 % 1009},{at * 611 % 997}.5\n")), users: null);
        Network network = grid.With("grid_m", 31).With("heard", 5).With("heard_among", 5).Drop(1);

        Assert.All(network.Users.Index(), user => Assert.Equal(
            Enumerable.Range(0, 90).Select(cell => Distance(user.Item, cell)).Order().Take(5),
            network.Gains.HeardCells(user.Index).ToArray().Select(cell => Distance(user.Item, cell)).Order()));

        double Distance(User user, int cell) =>
            double.Hypot(user.Position!.Value.X - network.Cells[cell].Position!.Value.X, user.Position.Value.Y - network.Cells[cell].Position!.Value.Y);
    }

    [Theory]
    [InlineData("x,y,azimuth\n0,0,400\n", "line 2, column 3 ('azimuth'): '400' is out of range. Write a number from 0 to 360.")]
    [InlineData("x,y,azimuth,tilt\n0,0,0,102\n", "from -90 to 90")]
    [InlineData("x,y,azimuth,pattern\n0,0,0,absent.msi\n", "There is no file")]
    [InlineData("x,y,power_w\n0,0,0\n", "out of range")]
    public void A_bad_field_is_refused_with_its_place(string sites, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(sites)).Message, StringComparison.Ordinal);

    [Fact]
    public void Each_carrier_of_a_list_has_its_offer()
    {
        int[] carriers = [700, 800, 900, 1800, 2100, 2600, 3500];
        InputException refusal = Assert.Throws<InputException>(() => Load("x,y,frequency_mhz\n" + string.Concat(carriers.Select(mhz => $"0,0,{mhz}\n"))));

        Assert.Equal(
            carriers.Select(mhz => $"--sites-where frequency_mhz={mhz}").Append("--literal"), refusal.Offers.Select(offer => string.Join(' ', offer.Changes)));
    }

    private Scenario Load(string sites, string? users = Users)
    {
        Scenario scenario = Scenario.Paper.With("sites_file", folder.Write("sites.csv", sites));
        return SiteFiles.Load(users is null ? scenario : scenario.With("users_file", folder.Write("users.csv", users)));
    }
}
