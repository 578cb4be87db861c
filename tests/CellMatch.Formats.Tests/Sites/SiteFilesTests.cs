using System.Globalization;
using System.Text;

namespace CellMatch.Formats.Tests.Sites;

public sealed class SiteFilesTests : IDisposable
{
    private const string TwoSites = "id,x,y\na,0,0\nb,100.5,-50\n", InDegrees = "id,lat,lon\na,48.2,16.37\nb,48.201,16.372\n";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Melbourne_has_the_sites_and_users_of_its_source_note()
    {
        string sites = Outside.Shared("data/eua-melbourne/site-optus-melbCBD.csv"),
            users = Outside.Shared("data/eua-melbourne/users-melbcbd-generated.csv");
        Network network = SiteFiles.Load(Scenario.Paper.With("sites_file", sites).With("users_file", users)).Drop(0);
        Assert.Equal((125, 816, "10003026", "1", "816"),
            (network.Cells.Length, network.Users.Length, network.Cells[0].Id, network.Users[0].Id, network.Users[^1].Id));

        // Latitude -37.821 to -37.808 and longitude 144.952 to 144.975, at 111.0 and 88.05 km a degree, each rounded to 0.001.
        Position[] all = [.. network.Users.Select(user => user.Position!.Value), .. network.Cells.Select(cell => cell.Position!.Value)];
        Assert.Equal(1443, all.Max(at => at.Y) - all.Min(at => at.Y), 111.0);
        Assert.Equal(2025, all.Max(at => at.X) - all.Min(at => at.X), 88.0);

        double[] site = Fields(File.ReadLines(sites).ElementAt(1), 1);
        Assert.All(File.ReadLines(users).Skip(1).Select(line => Fields(line, 0)), (user, row) =>
            Assert.Equal(1, Distance(network.Cells[0].Position, network.Users[row].Position) / Haversine(site, user), 0.003));

        static double[] Fields(string line, int first) =>
            [.. line.Split(',').Skip(first).Take(2).Select(field => double.DegreesToRadians(double.Parse(field, CultureInfo.InvariantCulture)))];

        static double Haversine(double[] a, double[] b) =>
            2 * 6_371_009 * Math.Asin(
                Math.Sqrt(Math.Pow(Math.Sin((a[0] - b[0]) / 2), 2) + (Math.Cos(a[0]) * Math.Cos(b[0]) * Math.Pow(Math.Sin((a[1] - b[1]) / 2), 2))));
    }

    // On WGS 84 a degree is 111,319.5 m along the equator and 110,574.3 m across it, 55,800.0 m along latitude 60, and 111,694.0 m at a pole.
    [Theory]
    [InlineData("0,10", "0,10.01", 1113.195, 0)]
    [InlineData("0,10", "0.01,10", 0, 1105.743)]
    [InlineData("60,179.995", "60,-179.995", 558.000, 0)]
    [InlineData("60,359.995", "60,0.005", 558.000, 0)]
    [InlineData("-89.99,0", "-89.98,0", 0, 1116.940)]
    public void Degrees_become_metres_east_and_north(string first, string second, double east, double north)
    {
        Network network = Load($"lat,lon\n{first}\n{second}\n").Drop(0);
        Assert.Equal(east, network.Cells[1].Position!.Value.X - network.Cells[0].Position!.Value.X, 0.01);
        Assert.Equal(north, network.Cells[1].Position!.Value.Y - network.Cells[0].Position!.Value.Y, 0.01);
    }

    [Fact]
    public void Optional_columns_override_the_keys_and_empty_fields_do_not()
    {
        Network network = Load(
            "Site ID,X (m),Y (m),Height (m),Power (dBm),Always on,Weight\nm,0,0,40,,yes,\n'=1+1,30,0,,17,no,2\n<b>,0,3,4,,,\n",
            "name,x,y,height,weight,threshold_db,served_by\np,0,0,10,,,m\nq,0,0,,3,7,\n")
            .With("path_loss", "power-law").With("exponent", 2).With("reference_distance_m", 1)
            .With("min_distance_m", 0).With("macro_threshold_db", -2).Drop(0);
        Assert.Equal([("m", 46, true, 1), ("=1+1", 17, false, 2), ("<b>", 30.0, false, 1.0)],
            network.Cells.Select(cell => (cell.Id, cell.Power.Dbm, cell.AlwaysOn, cell.Weight)));
        Assert.Equal([("p", "m", -2, 1), ("q", null, 7.0, 3.0)],
            network.Users.Select(user => (user.Id, user.ServedBy, user.Threshold!.Value.Db, user.Weight)));
        Assert.Equal([1 / 900.0, 1 / 1000.0, 1 / 45.0, 1 / 1600.0, 1 / 900.0, 1 / 25.0], network.Gains.EntryGains);
    }

    [Theory]
    [InlineData("id;x;y\r\na;0;0\r\nb;100,5;-50\r\n", "utf-8")]
    [InlineData("Sites of 2026\n\n ID , Y , X \na,0,0\n,,\nb, −50 ,100.5\n", "utf-8")]
    [InlineData("id\tx\ty\na\t0\t0\nb\t100.5\t-50\n", "utf-16")]
    [InlineData(",name,easting,northing\n0,a,0.0,0.0\n1,b,100.5,-50.0\n", "utf-32")]
    public void Tables_as_people_save_them_give_the_same_sites(string text, string encoding)
    {
        File.WriteAllText(folder["saved.csv"], text, Encoding.GetEncoding(encoding));
        Scenario saved = SiteFiles.Load(Scenario.Paper.With("sites_file", "saved.csv"), folder.Path);
        Assert.Equal([("a", new Position(0, 0)), ("b", new Position(100.5, -50))], saved.Drop(0).Cells.Select(cell => (cell.Id, cell.Position!.Value)));
        Assert.Equal(Load(TwoSites).Survey!.Fingerprint, saved.Survey!.Fingerprint);
        Assert.NotEqual(Load(TwoSites.Replace("100.5", "100.6", StringComparison.Ordinal)).Survey!.Fingerprint, saved.Survey.Fingerprint);
    }

    [Fact]
    public void GeoJSON_gives_the_same_network_as_a_table()
    {
        Network table = Load("id,lat,lon,power_dbm,always_on\n7,48.2,16.37,,1\nb,48.201,16.372,24,0\n").Drop(3), features = Load("""
            {"type": "FeatureCollection", "features": [
              {"type": "Feature", "id": 7, "geometry": {"type": "Point", "coordinates": [16.37, 48.2, 171]},
                  "properties": {"always_on": true, "power_dbm": null}},
              {"type": "Feature", "geometry": {"type": "MultiPoint", "coordinates": [[16.372, 48.201]]},
              "properties": {"ID": "b", "Power_dBm": "24", "colour": [1]}}]}
            """).Drop(3);
        Assert.Equal<Cell>(table.Cells, features.Cells);
        Assert.Equal(table.Gains.EntryGains, features.Gains.EntryGains);
    }

    [Fact]
    public void Users_are_dropped_over_the_sites_and_their_margin()
    {
        Position[] users = [.. Load(TwoSites).With("users", 5000).With("margin_m", 10).Drop(0).Users.Select(user => user.Position!.Value)];
        Assert.Equal([-10, 110.5, -60, 10], [users.Min(at => at.X), users.Max(at => at.X), users.Min(at => at.Y), users.Max(at => at.Y)],
            (left, right) => Math.Abs(left - right) < 0.3);
    }

    [Fact]
    public void A_protected_user_keeps_its_named_macro_among_the_cells_heard()
    {
        Network network = Load("id,x,y,always_on\nnear,0,0,1\nfar,900,0,1\nc,5,5,0\n", "x,y,served_by\n1,1,far\n")
            .With("path_loss", "power-law").With("heard", 1).Drop(0);
        Assert.Equal([1], network.Gains.HeardCells(0).ToArray());
    }

    [Theory]
    [InlineData("LATITUDE,LONGITUDE\n4864920.5,-7541.2\n4864934.5,-7536.2\n", "metres", 14.866)]
    [InlineData("x,y\n16.37,0\n16.38,0\n", "degrees", 1113.195)]
    [InlineData("x,y\n16.37,0\n16.38,0\n", "metres", 0.01)]
    [InlineData("lat,lon,x,y\n0,16.37,0,0\n0,16.38,30,40\n", "metres", 50)]
    [InlineData("lat,lon,x,y\n0,16.37,0,0\n0,16.38,30,40\n", "auto", 1113.195)]
    [InlineData("x,y\n0,0\n1.5,2\n", "auto", 2.5)]
    public void The_coordinates_key_settles_what_names_leave_open(string sites, string coordinates, double distance)
    {
        Network network = Load(sites, coordinates: coordinates).Drop(0);
        Assert.Equal(distance, Distance(network.Cells[0].Position, network.Cells[1].Position), 0.001);
    }

    [Theory]
    [InlineData("LATITUDE,LONGITUDE\n4864920.5,-7541.2\n", null, "line 2", "--coordinates metres")]
    [InlineData("latitude,longitude\n144.96,-37.8\n", null, "line 2", "swapped")]
    [InlineData("latitude,longitude\n3,5\n40,22\n", null, "km from the middle", "--coordinates metres")]
    [InlineData("lat,lon\n48.2,16.3\n48.3,16.4\n0,0\n", null, "latitude 0 and longitude 0", "stray")]
    [InlineData("x,y\n144.96,-37.81\n144.97,-37.82\n", null, "look like longitude", "--coordinates degrees")]
    [InlineData(TwoSites, "x,y\n16.37,48.2\n16.38,48.21\n", "users.csv", "look like longitude")]
    [InlineData(InDegrees, "x,y\n5,5\n", "read as metres", "as degrees")]
    [InlineData(InDegrees, "lat,lon\n16.37,48.2\n", "users.csv", "swapped")]
    [InlineData(TwoSites, "x,y\n320000,5812000\n", "users.csv", "one coordinate system")]
    [InlineData("1,2\n3,4\n", null, "no header", "x and y")]
    [InlineData("id,a,b\ns,1,2\n", null, "'id', 'a', 'b'", "x and y")]
    [InlineData("x,y\n", null, "no sites", "Add")]
    [InlineData("x,y\n,2\n3,\n", null, "no sites with a position", "Add")]
    [InlineData("x,y\n1,2\n3,1e300\n", null, "line 3", "million kilometres")]
    [InlineData("id,x,y\na,1,2\na,30,4\n", null, "line 3", "used twice")]
    [InlineData("id,x,y\na,1,2\n,30,4\n", null, "line 3", "empty")]
    [InlineData("id,x,y\na,1,2\nb,30,4\nTotal,31,6\n", null, "line 4", "totals")]
    [InlineData("x,y,power\n1,2,20\n", null, "'power'", "power_dbm")]
    [InlineData("x,y,weight\n1,2,-1\n", null, "line 2", "out of range")]
    [InlineData("x,y,always_on\n1,2,perhaps\n", null, "line 2", "neither true nor false")]
    [InlineData(TwoSites, "x,y,served_by\n1,2,a\n", "user '1'", "not an always-on site")]
    [InlineData("{\"cells\": []}", null, "not a GeoJSON", "Export")]
    [InlineData("{\"features\": [\n{]}", null, "line 2", "JSON is not valid")]
    [InlineData("{\"features\": [3]}", null, "feature 1", "no geometry")]
    [InlineData("{\"geometry\": {\"type\": \"Polygon\", \"coordinates\": []}}", null, "feature 1", "Polygon")]
    [InlineData("{\"geometry\": {\"type\": \"Point\", \"coordinates\": [1, null]}}", null, "feature 1", "not a pair")]
    [InlineData("{\"geometry\": {\"type\": \"Point\", \"coordinates\": [320000, 5812000]}}", null, "feature 1", "--coordinates metres")]
    [InlineData("{\"id\": \"\\ud800\", \"geometry\": {\"type\": \"Point\", \"coordinates\": [1, 2]}}", null, "JSON is not valid", "Correct it")]
    public void Doubtful_and_bad_files_are_refused_with_place_and_remedy(string sites, string? users, string first, string second)
    {
        string message = Assert.Throws<InputException>(() => Load(sites, users)).Message;
        Assert.Contains(first, message, StringComparison.Ordinal);
        Assert.Contains(second, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x,y,power_dbm\n0,0,20\n", "power_dbm", "the file gives each its own")]
    [InlineData(TwoSites, "macro_power_dbm", "no macros")]
    [InlineData("id,x,y,height\nlow,0,0,0.5\n", "threshold_db", "the height of 'low' is 0.5")]
    public void Keys_are_checked_against_what_the_files_hold(string sites, string key, string cause) =>
        Assert.Contains(cause, Assert.Throws<ScenarioException>(Load(sites).With(key, 3).Validate).Message, StringComparison.Ordinal);

    [Fact]
    public void GeoJSON_of_countless_short_values_is_refused_before_it_is_parsed()
    {
        string values = string.Concat(Enumerable.Repeat("0,", 6_000_000));
        Assert.Contains("6,000,000 values", Assert.Throws<InputException>(() => Load($"{{\"bbox\": [{values}0]}}")).Message, StringComparison.Ordinal);
    }

    private static double Distance(Position? from, Position? to) => double.Hypot(from!.Value.X - to!.Value.X, from.Value.Y - to.Value.Y);

    private Scenario Load(string sites, string? users = null, string coordinates = "auto")
    {
        Scenario scenario = Scenario.Paper.With("sites_file", folder.Write("sites.csv", sites)).With("coordinates", coordinates);
        return SiteFiles.Load(users is null ? scenario : scenario.With("users_file", folder.Write("users.csv", users)));
    }
}
