using System.Text.Json;
using CellMatch.Formats;
using static CellMatch.Cli.Tests.Tables.MisreadTableTests;

namespace CellMatch.Cli.Tests.Solving;

/// <summary>What lists, tables and options say about users, cells and levels takes effect, or is refused.</summary>
public sealed class LevelsAndRulesTests : IDisposable
{
    private static readonly string[] Sites = ["--sites-file", Fixture("two-sites.csv"), "--shadowing", "false", "--line-of-sight", "always"];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Lists_have_every_property_that_tables_have()
    {
        const string Cells = "id,x,y,power_dbm,min_power_dbm,weight,always_on\nm,0,0,40,,,yes\nc,90,0,23,5,2,-\n";
        const string Users = "id,x,y,threshold_db,noise_dbm,weight,demand,served_by,allowed_cells\np,5,0,-3,-,,,M,\nu,80,0,4,-70,3,2.5,-,C\n";
        string cells = folder.Write("cells.csv", Cells), users = folder.Write("users.csv", Users),
            levels = folder.Write("levels.csv", "id,m,c\np,-60,-90\nu,-90,-60\n");
        _ = Tool.Output("export", "--sites-file", cells, "--users-file", users, "--out", folder["lists.json"]);
        _ = Tool.Output("export", levels, "--unit", "dbm", "--noise-dbm", "-95", "--cell-table", cells, "--user-table", users, "--out", folder["tables.json"]);
        Network listed = NetworkFile.Read(folder["lists.json"]), tabled = NetworkFile.Read(folder["tables.json"]);
        Assert.Equal<Cell>(tabled.Cells, listed.Cells);
        Assert.Equal<User>(tabled.Users, listed.Users);
        Assert.Equal((5, -70, "c"), (listed.Cells[1].MinPower!.Value.Dbm, listed.Users[1].Noise!.Value.Dbm, listed.Users[1].AllowedCells!.Single()));
    }

    [Fact]
    public void Users_get_no_cell_that_their_list_forbids()
    {
        JsonElement link = Assert.Single(Json(["solve", .. Sites, "--users-file", Fixture("allowed-users.csv")]).GetProperty("assignments").EnumerateArray());
        Assert.Matches("u1 b|u2 a", $"{link.GetProperty("user")} {link.GetProperty("cell")}");
    }

    [Theory]
    [InlineData(null, 8)]
    [InlineData("6", 11)]
    public void A_dash_is_no_demand_and_the_default_replaces_none(string? usual, int slots) => Assert.Equal(
        slots, Json(["frame", .. Sites, "--users-file", Fixture("demand-dash.csv"), .. usual is null ? [] : new[] { "--demand", usual }])
            .GetProperty("objective").GetInt32());

    [Fact]
    public void A_protected_user_or_a_macro_without_a_position_is_refused()
    {
        Assert.Contains("line 2: The protected user has no position",
            Refusal("solve", "--sites-file", Fixture("macro-sites.csv"), "--users-file", Fixture("vip-users.csv")), StringComparison.Ordinal);
        Assert.Contains("line 3: The always-on site has no position", Refusal("solve", "--sites-file", folder.Write("s.csv", "x,y,macro\n0,0,no\n,,yes\n")),
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_power_law_over_real_sites_has_thermal_noise() => Assert.Equal(2, Json(
        "solve", "--sites-file", Fixture("two-sites.csv"), "--users-file", Fixture("two-users.csv"), "--path-loss", "power-law", "--exponent", "3",
        "--reference-distance-m", "1", "--reference-loss-db", "40").GetProperty("served").GetInt32());

    // -174 dBm/Hz over 20 MHz, and a noise figure of 9 dB.
    [Theory]
    [InlineData(0, 0)]
    [InlineData(40, -91.99)]
    public void Only_the_papers_power_law_has_the_papers_noise(double loss, double noise) =>
        Assert.Equal(noise, Scenario.Paper.With("reference_loss_db", loss).Drop(1).Noise.Dbm, 0.01);

    [Fact]
    public void A_sweep_of_the_reference_loss_keeps_one_noise() => Assert.All(
        Scenario.AcrossSweep([Scenario.Paper.With("reference_loss_db", 0), Scenario.Paper.With("reference_loss_db", 40)]),
        point => Assert.Equal(-91.99, point.Drop(1).Noise.Dbm, 0.01));

    [Fact]
    public void A_default_that_everybody_overrides_is_refused_with_the_option_that_was_meant()
    {
        string[] commands = Offered(Tool.Run("solve", Fixture("own-thresholds.json"), "--threshold-db", "20", "--json"));

        // Both links hold at 7 dB, and one alone at 35.
        Assert.Equal([1, 2], commands.Select(command => JsonElement.Parse(Run(command).Output).GetProperty("served").GetInt32()));
        Assert.Contains("each user's own threshold", Tool.Run("solve", Fixture("own-thresholds.json")).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("solve", "threshold_db", "--threshold-db")]
    [InlineData("solve", "noise_dbm", "--noise-dbm")]
    [InlineData("frame", "demand", "--demand")]
    public void So_is_one_that_every_user_of_a_list_overrides(string command, string column, string option) => Assert.Contains(
        $"{option} has no effect", Refusal([command, .. Sites, "--users-file", folder.Write("u.csv", $"x,y,{column}\n10,0,2\n90,0,3\n"), option, "5"]),
            StringComparison.Ordinal);

    [Fact]
    public void A_default_that_a_later_network_of_a_batch_uses_is_not_refused()
    {
        string own = File.ReadAllText(Fixture("own-thresholds.json")).Trim();
        string batch = folder.Write("two.jsonl", $"{own}\n{own.Replace(",\"threshold_db\":3", "", StringComparison.Ordinal)}\n");
        Assert.Equal(2, Tool.Output("solve", batch, "--threshold-db", "20", "--json").Split('\n', StringSplitOptions.RemoveEmptyEntries).Length);
    }

    [Fact]
    public void A_second_block_of_rates_or_properties_is_refused()
    {
        Assert.Contains(
            "line 5: A second table", Refusal("solve", "examples/office.json", "--rate", Fixture("rates-two-blocks.csv")), StringComparison.Ordinal);
        string weights = folder.Write("w.csv", "id,weight\ndesk1,2\n\nGuests\nid,floor,weight\ndesk2,1,5\n");
        Assert.Contains("A second table", Refusal("solve", "examples/office.json", "--user-table", weights), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("generate", "--rate", "shannon")]
    [InlineData("export", "--rate", "shannon")]
    [InlineData("generate", "--channels", "1")]
    public void Sites_that_are_saved_first_give_the_same_result(string saver, string option, string value)
    {
        // The second user is below the default threshold of 1 dB even alone.
        string[] lists = [.. Sites, "--users-file", folder.Write("u.csv", "x,y,weight\n10,0,0.001\n1500,0,1000\n")];
        _ = Tool.Output([saver, .. lists, "--out", folder["saved.json"]]);
        JsonElement direct = Json(["solve", .. lists, option, value]), saved = Json("solve", folder["saved.json"], option, value);
        Assert.Equal(direct.GetProperty("objective").GetDouble(), saved.GetProperty("objective").GetDouble(), 1e-9);
        Assert.Equal(option == "--rate", saved.GetProperty("objective").GetDouble() > 1);
    }

    // The user is below the default threshold of 1 dB even alone.
    [Fact]
    public void A_study_of_sites_and_a_piped_result_have_no_threshold_under_rates()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The test needs a shell's pipe.");
        string users = folder.Write("u.csv", "x,y\n1500,0\n");
        _ = Tool.Output(["generate", .. Sites, "--users-file", users, "--out", folder["saved.json"]]);
        JsonElement result = Json("solve", folder["saved.json"], "--rate", "shannon", "--out", folder["r.json"]);
        Assert.InRange(result.GetProperty("assignments")[0].GetProperty("sinr_db").GetDouble(), -30, 0);
        Assert.Equal(0, Outside.Run("sh", ["-c", "cat r.json | \"$0\" verify saved.json -", Tool.Path], folder.Path).ExitCode);

        string study = folder.Write("study.toml", $"""
            drops = 1
            algorithms = ["exact"]
            [scenario]
            sites_file = '{Fixture("two-sites.csv")}'
            users_file = 'u.csv'
            shadowing = false
            line_of_sight = "always"
            [sweep]
            rate = ["none", "shannon"]
            """);
        StudyResult studied = StudyFile.Read(study).Run(cancellation: TestContext.Current.CancellationToken);
        Assert.Equal([0, 1], studied.Rows.Where(row => row.Metric == "served").Select(row => row.Mean));
    }

    // Each folder was begun by the first release, whose drops or figures for that study were others.
    [Theory]
    [InlineData("listed-noise")]
    [InlineData("power-law")]
    [InlineData("wifi-mcs")]
    public void A_stored_study_that_a_correction_changes_merges_but_is_not_resumed(string name)
    {
        string stored = Path.Combine(Outside.RepositoryRoot, "tests/CellMatch.Cli.Tests/Fixtures/corrected-v1"), copy = folder[name];
        foreach (string file in Directory.GetFiles(Path.Combine(stored, name), "*", SearchOption.AllDirectories))
        {
            string target = Path.Combine(folder.Path, Path.GetRelativePath(stored, file));
            File.Copy(file, Path.Combine(Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName, Path.GetFileName(target)));
        }

        string[] before = Contents();
        Assert.Contains("another study", Refusal("study", Path.Combine(stored, name + ".toml"), "--out", copy), StringComparison.Ordinal);
        Assert.Equal(before, Contents());
        string summary = File.ReadAllText(Path.Combine(copy, "summary.csv"));
        File.Delete(Path.Combine(copy, "summary.csv"));
        _ = Tool.Output("merge", copy);
        Assert.Equal(summary, File.ReadAllText(Path.Combine(copy, "summary.csv")));

        string[] Contents() =>
            [.. Directory.GetFiles(copy, "*", SearchOption.AllDirectories).Order().Select(file => file + Convert.ToHexString(File.ReadAllBytes(file)))];
    }

    private static JsonElement Json(params string[] command) => JsonElement.Parse(Tool.Output([.. command, "--json"]));

    private static string Refusal(params string[] command)
    {
        ProgramRun run = Tool.Run(command);
        Assert.True(run.ExitCode == 2, run.Error);
        return run.Error;
    }
}
