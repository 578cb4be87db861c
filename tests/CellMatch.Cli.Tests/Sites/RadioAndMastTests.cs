using System.Text.Json;
using CellMatch.Cli.Tests.Tables;
using CellMatch.Formats;

namespace CellMatch.Cli.Tests.Sites;

public sealed class RadioAndMastTests : IDisposable
{
    private const string Levels = "--unit dbm --noise-dbm -95 --threshold-db 10", Campus = "--sites-file examples/campus-sites.csv --users 30";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_first_offer_joins_the_BSSIDs_of_a_radio()
    {
        string[] offers = Offers($"solve INPUTS/bssids-one-radio.csv {Levels} --json");
        ProgramRun joined = Run(offers[0]);

        Assert.Contains("3 users, 2 cells, 5 heard pairs", joined.Error, StringComparison.Ordinal);
        Assert.Contains("\"served\":2", joined.Output, StringComparison.Ordinal);
        Assert.EndsWith("--literal", offers[^1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("00:11:22:33:44:5f", "00:11:22:33:44:60", -62, 1)]
    [InlineData("00:11:22:33:44:50", "06-11-22-33-44-50", -58, 1)]
    [InlineData("00:11:22:33:44:50", "04:11:22:33:44:50", -60, 2)]
    [InlineData("00:11:22:33:44:50", "00:11:22:33:44:60", -60, 2)]
    [InlineData("00:11:22:33:44:50", "00:11:22:33:44:51", -75, 2)]
    public void BSSIDs_are_one_radio_if_addresses_and_levels_are_alike(string first, string second, int level, int radios) =>
        Assert.Equal(radios, Attempt.Of(folder, $"user,{first},{second}\nu1,-60,{level}\nu2,-70,\n").Followed().Size.Cells);

    [Fact]
    public void A_table_joins_anonymous_ids()
    {
        string radios = folder.Write("radios.csv", "id,radio\nwap1,hall\nWAP3,hall\nWAP9,attic\n");

        // The mean of -60 and -70 dBm in milliwatts is -62.6 dBm.
        Assert.Equal(
            "u1:hall=-62.6 u1:WAP2=-80 u2:hall=-75", Attempt.Of(folder, "user,WAP1,WAP2,WAP3\nu1,-60,-80,-70\nu2,,,-75\n", $"--unit dbm --radio-table '{radios}'").Pairs);
    }

    [Fact]
    public void Each_user_is_served_by_the_sector_that_faces_it()
    {
        JsonElement result = JsonElement.Parse(Run("solve --sites-file INPUTS/sectors.csv --users-file INPUTS/sectors-users.csv --json").Output);

        Assert.Equal(
            ["north m1-n", "southeast m1-se", "southwest m1-sw"],
            result.GetProperty("assignments").EnumerateArray().Select(link => $"{link.GetProperty("user")} {link.GetProperty("cell")}"));
    }

    [Fact]
    public void Without_azimuths_the_gains_of_a_mast_are_equal()
    {
        Network network = Exported("--sites-file INPUTS/sectors.csv --users-file INPUTS/sectors-users.csv --sites-columns azimuth_deg=none");

        Assert.All([0, 1, 2], user => Assert.Single(network.Gains.HeardGains(user).ToArray().Distinct()));
    }

    [Fact]
    public void Power_height_and_frequency_are_read_under_other_names()
    {
        string plain = folder.Write("plain.csv", "id,lat,lon,power_dbm,height_m\nc1,10.501,20.301,43,28\nc2,10.507,20.309,24,6\n");
        Network listed = Exported("--sites-file INPUTS/sites-radio.csv");

        Assert.Equal([43, 24], listed.Cells.Select(cell => cell.Power.Dbm));
        Assert.Equal(Exported($"--sites-file '{plain}' --frequency-ghz 0.8").Gains.EntryGains, listed.Gains.EntryGains);
        Assert.Contains("Also used 'cell_id', 'hTx', 'cell_txpwr_dbm', 'cell_carrier_freq_mhz'.", Run("generate --sites-file INPUTS/sites-radio.csv").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_power_without_a_unit_is_also_offered_as_watts()
    {
        _ = Run(Offers("export --sites-file INPUTS/sites-watts.csv --out FOLDER/n.json").Single(offer => offer.Contains("power_w=", StringComparison.Ordinal)));

        Assert.Equal([43.01, 36.99], NetworkFile.Read(folder["n.json"]).Cells.Select(cell => Math.Round(cell.Power.Dbm, 2)));
    }

    [Fact]
    public void Taking_out_a_site_is_the_same_in_every_command_and_keeps_the_other_gains()
    {
        Network whole = Exported(Campus), rest = Exported($"{Campus} --off library,dorm-*");
        _ = Run($"generate {Campus} --off library --off dorm-* --out FOLDER/drawn.json");

        Assert.Equal(["tower", "canteen", "lecture-hall", "labs", "quad", "sports"], rest.Cells.Select(cell => cell.Id));
        Assert.Equal(from user in Enumerable.Range(0, 30) from cell in new[] { 0, 2, 3, 4, 5, 6 } select whole.Gains[user, cell], rest.Gains.EntryGains[..180]);
        Assert.Equal(File.ReadAllText(folder["n.json"]), File.ReadAllText(folder["drawn.json"]));
    }

    [Fact]
    public void Settings_of_today_may_name_a_cell_that_is_taken_out()
    {
        string today = folder.Write("today.csv", "cell,channel\nlibrary,1\nlabs,2\n");
        JsonElement plan = JsonElement.Parse(Run($"plan {Campus} --channels 2 --from '{today}' --off library --max-changes 0 --json").Output);

        Assert.Equal(["labs 2"], plan.GetProperty("cells").EnumerateArray().Select(cell => $"{cell.GetProperty("cell")} {cell.GetProperty("channel")}"));
    }

    [Fact]
    public void A_plan_takes_the_frequencies_of_one_band_as_settings_where_a_solve_offers_each()
    {
        string sites = folder.Write("wifi.csv", "id,x,y,frequency_mhz\na,0,0,2412\nb,40,0,2437\n");
        JsonElement plan = JsonElement.Parse(Run($"plan --sites-file '{sites}' --max-changes 0 --json").Output);

        Assert.Equal(["a 1", "b 6"], plan.GetProperty("cells").EnumerateArray().Select(cell => $"{cell.GetProperty("cell")} {cell.GetProperty("channel")}"));
        Assert.Equal(3, Offers($"solve --sites-file '{sites}'").Length);
    }

    [Theory]
    [InlineData("--off libary", "Did you mean 'library'?")]
    [InlineData("--off library --pairing diagonal", "goes by the cells' order")]
    [InlineData("--tilt-deg 3", "no site has an azimuth")]
    [InlineData("--grid-m 10", "--users has no effect here, because --grid-m is set")]
    public void An_option_that_does_not_fit_is_refused(string options, string message) =>
        Assert.Contains(message, Run($"solve {Campus} {options}", status: 2).Error, StringComparison.Ordinal);

    [Fact]
    public void Options_for_single_cells_and_users_work_with_lists()
    {
        Network network = Exported($"{Campus} --cell-offset-db labs=-6 --protect u2=quad --user-weight u3=4");

        Assert.Equal((24, "quad", 4), (Math.Round(network.Cells[4].Power.Dbm, 9), network.Users[1].ServedBy, network.Users[2].Weight));
        Assert.Equal(Exported(Campus).Gains.EntryGains, network.Gains.EntryGains);
    }

    // The folder was written by a release that skipped the list's azimuths.
    [Fact]
    public void A_stored_study_of_a_list_that_now_reads_otherwise_merges_but_does_not_resume()
    {
        string stored = Path.Combine(Outside.RepositoryRoot, "tests", "CellMatch.Cli.Tests", "Fixtures", "sites", "study-v1");
        foreach (string file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
        {
            string copy = folder[Path.GetRelativePath(stored, file)];
            _ = Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        string[] before = Contents();
        Assert.Contains("read them otherwise", Run("study FOLDER/study.toml --out FOLDER/out", status: 2).Error, StringComparison.Ordinal);
        Assert.Equal(before, Contents());
        _ = Run("merge FOLDER/out");
        Assert.True(File.Exists(folder["out/summary.csv"]));

        string[] Contents() =>
            [.. Directory.GetFiles(folder.Path, "*", SearchOption.AllDirectories).Order().Select(file => file + Convert.ToHexString(File.ReadAllBytes(file)))];
    }

    private Network Exported(string input)
    {
        _ = Run($"export {input} --out FOLDER/n.json");
        return NetworkFile.Read(folder["n.json"]);
    }

    private string[] Offers(string command) =>
        [.. Run(command, status: 2).Error.Split('\n').Where(line => line.StartsWith("  cellmatch ", StringComparison.Ordinal)).Select(line => line[12..])];

    private ProgramRun Run(string command, int status = 0)
    {
        ProgramRun run = Tool.Run([.. Attempt.Split(command).Select(word => word
            .Replace("INPUTS", "tests/CellMatch.Cli.Tests/Fixtures/sites", StringComparison.Ordinal).Replace("FOLDER", folder.Path, StringComparison.Ordinal))]);
        Assert.True(run.ExitCode == status, run.Error);
        return run;
    }
}
