using System.Text.Json;

namespace CellMatch.Cli.Tests.Sites;

public sealed class GeoJsonTests : IDisposable
{
    private const string Sites = "id,lat,lon,azimuth,power_dbm\n1,-37.81,144.95,90,30\n2,-37.812345678,144.953,270,30\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("solve", "sinr_db: Real|channel: Integer|cell: String|reason: String")]
    [InlineData("plan", "sinr_db: Real|channel: Integer|power_dbm: Real|served_users: Integer")]
    [InlineData("frame", "throughput: Real|demand: Real|users: Integer|load: Real")]
    public void GDAL_opens_a_map_with_its_extent_and_typed_fields(string command, string fields)
    {
        string users = folder.Write("u.csv", "lat,lon\n-37.8101,144.9505\n-37.813,144.952\n-37.809,144.951\n-37.811,144.951\n-37.8102,144.9506\n");
        _ = Map(command, "--sites-file", folder.Write("s.csv", Sites), "--users-file", users, "--channels", "2");
        ProgramRun info = Outside.Run(Outside.Program("ogrinfo"), ["-ro", "-al", "-so", folder["m.geojson"]]);

        Assert.Equal((0, ""), (info.ExitCode, info.Error));
        Assert.All(
            [
                "Feature Count: 7", "Extent: (144.950000, -37.813000) - (144.953000, -37.809000)", "id: String", "on: Integer(Boolean)", "azimuth_deg: Real",
                "max_power_dbm: Real", "best_cell: String", "best_sinr_db: Real", .. fields.Split('|'),
            ],
            line => Assert.Contains("\n" + line, info.Output, StringComparison.Ordinal));
    }

    [Fact]
    public void Degrees_come_back_as_they_were_also_through_a_network_file()
    {
        _ = Tool.Output("generate", "--sites-file", folder.Write("s.csv", Sites + "3,-36.5,146.25,,\n"), "--out", folder["n.json"]);
        JsonElement[] features = Map("solve", folder["n.json"]);

        Assert.Equal(["[144.95,-37.81]", "[144.953,-37.812345678]", "[146.25,-36.5]"], features[..3].Select(feature => Coordinates(feature).GetRawText()));
        Assert.Equal(270, Property(features[1], "azimuth_deg").GetDouble());
    }

    // Along the equator a degree is 111,319.5 m, and across it 110,574.3 m.
    [Fact]
    public void A_grid_is_squares_that_run_anticlockwise_and_are_cut_at_the_antimeridian()
    {
        JsonElement[] features = Map("solve", "--sites-file", folder.Write("s.csv", "x,y\n0,0\n"), "--origin", "0,180", "--margin-m", "150", "--grid-m", "100");
        double[][] first = Coordinates(features[1])[0].Deserialize<double[][]>()!;
        double[][][][] middle = Coordinates(features[5]).Deserialize<double[][][][]>()!;

        Assert.Equal(10, features.Length);
        Assert.Equal([-150, -50, -50, -150, -150], first.Select(corner => Math.Round((corner[0] - 180) * 111_319.5, 2)));
        Assert.Equal([-150, -150, -50, -50, -150], first.Select(corner => Math.Round(corner[1] * 110_574.3, 2)));
        Assert.Equal([(179.99955, 180), (-180, -179.99955)], middle.Select(part => (Math.Round(part[0].Min(at => at[0]), 5), Math.Round(part[0].Max(at => at[0]), 5))));
        Assert.Contains("Feature Count: 10", Outside.Run(Outside.Program("ogrinfo"), ["-ro", "-al", "-so", folder["m.geojson"]]).Output, StringComparison.Ordinal);
    }

    // Both cells are on, so the third place has -70 dBm over -80 and the noise of -80.
    [Theory]
    [InlineData("spot,lat,lon,a,b\np,48.2,16.37,-50,-90\nq,48.201,16.37,-90,-50\nr,48.202,16.371,-80,-70\n")]
    [InlineData("lat,lon,cell,rssi\n48.2,16.37,a,-50\n48.2,16.37,b,-90\n48.201,16.37,a,-90\n48.201,16.37,b,-50\n48.202,16.371,a,-80\n48.202,16.371,b,-70\n")]
    public void A_survey_without_the_positions_of_its_cells_is_a_map_of_its_users(string survey)
    {
        JsonElement[] features = Map("solve", folder.Write("t.csv", survey), "--unit", "dbm", "--noise-dbm", "-80", "--threshold-db", "10");

        Assert.Equal(JsonValueKind.Null, features[0].GetProperty("geometry").ValueKind);
        Assert.Equal("[16.371,48.202]", Coordinates(features[4]).GetRawText());
        Assert.Equal(["served", "served", "unserved"], features[2..].Select(feature => Property(feature, "state").GetString()));
        Assert.Equal(("b", 6.99), (Property(features[4], "best_cell").GetString(), Math.Round(Property(features[4], "best_sinr_db").GetDouble(), 2)));
    }

    [Theory]
    [InlineData("--sites-file examples/campus-sites.csv", "no place on the earth")]
    [InlineData("--sites-file examples/campus-sites.csv --origin 144,-37", "not a latitude and a longitude")]
    [InlineData("--sites-file examples/harbour-sites.geojson --origin -37,144", "--origin has no effect here")]
    [InlineData("examples/paper-g.csv --paper", "no positions")]
    public void A_network_without_one_place_on_the_earth_is_refused(string input, string message)
    {
        ProgramRun run = Tool.Run(["solve", .. input.Split(' '), "--out", folder["m.geojson"]]);

        Assert.Equal((2, "", false), (run.ExitCode, run.Output, File.Exists(folder["m.geojson"])));
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    private static JsonElement Coordinates(JsonElement feature) => feature.GetProperty("geometry").GetProperty("coordinates");

    private static JsonElement Property(JsonElement feature, string name) => feature.GetProperty("properties").GetProperty(name);

    private JsonElement[] Map(params string[] words)
    {
        _ = Tool.Output([.. words, "--out", folder["m.geojson"]]);
        return [.. JsonElement.Parse(File.ReadAllText(folder["m.geojson"])).GetProperty("features").EnumerateArray()];
    }
}
