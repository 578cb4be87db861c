using System.Globalization;
using System.Text;
using CellMatch.Formats.Studies;
using CellMatch.Studies;

namespace CellMatch.Formats.Tests.Studies;

public sealed class StudyFileTests : IDisposable
{
    private const string Plain = """
        drops = 50
        algorithms = ["exact", "max-sinr"]
        [scenario]
        threshold_db = -1.5
        [sweep]
        cells = [4, 6, 8]
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("drops = 5\n[scenario]\nusres = 4", "line 3", "Did you mean 'users'?")]
    [InlineData("drops = 5\n\n[sweep]\nradius = [4]", "line 4", "Did you mean 'radius_m'?")]
    [InlineData("dorps = 5", "line 1", "Did you mean 'drops'?")]
    [InlineData("[scenario]\nnumber_of_cells = 4", "line 2", "The nearest valid key is")]
    [InlineData("[scenario]\nusers = 4\ndrops = 5", "line 3", "belongs at the top")]
    [InlineData("users = 4", "line 1", "belongs in [scenario]")]
    [InlineData("drops = 5\n[swep]\ncells = [4]", "line 2", "Did you mean 'sweep'?")]
    [InlineData("algorithms = [\"mrgc\"]", "line 1", "Did you mean 'mrcg'?")]
    [InlineData("algorithms = []", "line 1", "is empty")]
    [InlineData("algorithms = [\"mrcg\", \"MRCG\"]", "line 1", "twice")]
    [InlineData("drops = 0", "line 1", "from 1 to")]
    [InlineData("drops = 2.5", "line 1", "whole number")]
    [InlineData("drops = 5\nDrops = 6", "line 2", "set twice")]
    [InlineData("[scenario]\nusers = 4\n[sweep]\ncells = [4]\n[scenario]\nradius_m = 9", "line 5", "defined twice, first on line 1")]
    [InlineData("[sweep]\n[Sweep]", "line 2", "defined twice")]
    [InlineData("scenario.users = 4\n[scenario]\ncells = 4", "line 2", "defined twice")]
    [InlineData("scenario = { users = 4 }\nscenario.cells = 4", "line 2", "defined twice")]
    [InlineData("sweep = { users = [4] }\n[sweep.cells]\nfrom = 1\nto = 2", "line 2", "defined twice")]
    [InlineData("seed = 9223372036854775808", "line 1", "64 bits")]
    [InlineData("seed = -9_223_372_036_854_775_809", "line 1", "64 bits")]
    [InlineData("seed = 0xFFFFFFFFFFFFFFFF", "line 1", "64 bits")]
    [InlineData("seed = 0o1000000000000000000000", "line 1", "64 bits")]
    [InlineData("drops = 18446744073709551621", "line 1", "64 bits")]
    [InlineData("[sweep]\nthreshold_db = [1, 18446744073709551615]", "line 2", "64 bits")]
    [InlineData("drops = 1979-05-27", "line 1", "no dates")]
    [InlineData("version = 2\nnew_key = 1", "line 1", "newer CellMatch")]
    [InlineData("reliability = 1", "line 1", "'reliability' must be")]
    [InlineData("[scenario]\nthreshold_db = 1,5", "line 2", "decimal mark")]
    [InlineData("[scenario]\nthreshold_db = nan", "line 2", "must be a number")]
    [InlineData("[scenario]\ncells = [4, 8]", "line 2", "[sweep]")]
    [InlineData("[scenario]\nusers = 4\nrician_k_db = 3", "line 3", "has no effect")]
    [InlineData("[scenario.users]\nmost = 4", "line 1", "is not a setting")]
    [InlineData("[[sweep]]\ncells = [4]", "line 1", "single brackets")]
    [InlineData("[sweep]\ncells = []", "line 2", "no values")]
    [InlineData("[sweep]\ncells = [4, -1]", "line 2", "not '-1'")]
    [InlineData("[sweep]\ncells = { from = 4, to = 2 }", "line 2", "never lead")]
    [InlineData("[sweep]\ncells = { from = 4 }", "line 2", "'to'")]
    [InlineData("[sweep]\ncells = { from = 1, to = 200 }\nusers = { from = 1, to = 1e15 }", "line 3", "more than 10000 points")]
    [InlineData("drops = 5\nalgorithms = [\"brute-force\"]", "line 2", "associations")]
    [InlineData("[fewer_drops]\nsearch = 5", "line 2", "'exact', 'mrcg'")]
    [InlineData("[output]\nfigures = [\"jain_users\"]", "line 2", "cannot stand")]
    [InlineData("[scenario]\npreset = \"paper\\", "line 2", "not valid TOML")]
    [InlineData("estimate_error_db = -1", "line 1", "from 0 to 50")]
    [InlineData("[sweep]\nmargin_db = [0, inf]", "line 2", "from 0 to 50")]
    [InlineData("goal = 'max-min'\nestimate_error_db = 3", "line 2", "single slots")]
    [InlineData("goal = 'coverage'\nwidest_margin = true", "line 2", "single slots")]
    [InlineData("widest_margin = true\nsweep.reliability = ['none', 0.9]", "line 1", "no one SINR")]
    [InlineData("rate = 'shannon'\nsweep.widest_margin = [false, true]", "line 2", "no ties")]
    [InlineData("algorithms = ['mrcg']\nwidest_margin = true", "line 2", "does not seek")]
    [InlineData("differences = ['users']\nsweep.cells = [2, 3]", "line 1", "'cells'")]
    [InlineData("output.width_in = 89", "line 1", "from 2 to 20 inches")]
    [InlineData("output.intervals = 'bar'", "line 1", "Did you mean 'bars'?")]
    [InlineData("output.x_range = [0, 4]", "line 1", "has no range")]
    [InlineData("output.x_range = [5, 9]\nsweep.cells = [2, 3]", "line 1", "No value of 'cells'")]
    [InlineData("output.y_range.served = [4, 0]", "line 1", "the lower one first")]
    [InlineData("output.y_range.served = [0, nan]", "line 1", "makes no sense")]
    [InlineData("output.y_range.served = [1, 1.000000001]", "line 1", "too narrow")]
    [InlineData("output.y_range.served = [-4, -1]", "line 1", "below 0")]
    [InlineData("output.y_range.served = [0, 1, 2]", "line 1", "two numbers")]
    [InlineData("output.y_range = [0, 4]", "line 1", "y_range.served = [0, 4]")]
    [InlineData("output.y_label.held = 'Held'", "line 1", "cannot stand")]
    [InlineData("output.x_label = \"a\\nb\"", "line 1", "one line")]
    [InlineData("[output.names]\nmrcg = 'A'\nmrgc = 'B'", "line 3", "'exact' or 'mrcg'")]
    [InlineData("[output.names]\n'exact, mrcg' = 'A'", "line 2", "No curve")]
    [InlineData("sweep.cells = [2, 3]\n[output.names]\n'cells=2' = 'A'", "line 3", "along the x axis")]
    [InlineData("sweep.fading = ['none']\n[output.names]\n'fading=none' = 'A'\n'fading = none' = 'B'", "line 4", "second name")]
    [InlineData("# nothing", null, "no settings")]
    public void A_mistake_is_refused_with_its_line_and_a_remedy(string text, string? place, string expected)
    {
        InputException error = Assert.Throws<InputException>(() => StudyFile.Read(folder.Write("study.toml", text)));

        Assert.Equal(place, error.Place?.Split(',')[0]);
        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("9223372036854775807", long.MaxValue)]
    [InlineData("-9223372036854775808", long.MinValue)]
    [InlineData("+1_000", 1000)]
    [InlineData("0xFF", 255)]
    [InlineData("0o17", 15)]
    [InlineData("0b101", 5)]
    public void Every_integer_of_64_bits_is_read(string text, long expected) =>
        Assert.Equal(expected, StudyFile.Read(folder.Write("study.toml", $"seed = {text}\nscenario.users = 3\nscenario.cells = 2")).Seed);

    [Fact]
    public void A_file_names_an_algorithm_of_your_own_whose_name_stays_text_in_the_summary()
    {
        var idle = Algorithm.From("=idle, v2", _ => []);
        Study study = StudyFile.Read(folder.Write("study.toml", "drops = 2\nalgorithms = ['=idle, v2']"), idle);

        StudyFile.WriteSummary(folder["summary.csv"], study.Run(cancellation: TestContext.Current.CancellationToken));

        Assert.Equal("\"'=idle, v2\",served,0,0,2", File.ReadAllLines(folder["summary.csv"])[1]);
    }

    [Theory]
    [InlineData("[")]
    [InlineData("{a=")]
    [InlineData("a.")]
    public void Absurd_nesting_is_refused(string opening) =>
        Assert.Throws<InputException>(() =>
            StudyFile.Read(folder.Write("study.toml", (opening == "a." ? "" : "drops = ") + string.Concat(Enumerable.Repeat(opening, 200_000)))));

    [Theory]
    [InlineData("drops = 5e1\nalgorithms = ['EXACT', 'max_sinr']\nscenario.threshold-db = -1.5\nsweep = { cells = [4, 6, 8.0] }")]
    [InlineData("Drops\u00A0= 50\r\nalgorithms = [\u201Cexact\u201D, \u201Cmax-sinr\u201D]\r\n[Sweep]\r\ncells = { from = 4, to = 9, step = 2 }\r\n[scenario]\r\nthreshold_db = \u22121.5")]
    [InlineData("drops = 50\nalgorithms = ['exact', 'max-sinr']\n[scenario]\ncells = 3\nthreshold_db = -1.5\n[sweep.cells]\nfrom = 4\nto = 8\nstep = 2")]
    public void Other_spellings_and_encodings_give_the_same_study(string text)
    {
        File.WriteAllText(folder["other.toml"], text, Encoding.Unicode);

        Assert.Equal(Settings(folder.Write("plain.toml", Plain)), Settings(folder["other.toml"]));
    }

    [Fact]
    public void A_range_of_tenths_lands_on_tenths() =>
        Assert.Equal(
            [0.3, 0.2, 0.1, 0.0], StudyFile.Read(folder.Write("study.toml", "sweep.threshold_db = { from = 0.3, to = 0, step = -0.1 }")).Axes[0].Values);

    [Theory]
    [InlineData(Plain)]
    [InlineData("reliability = 0.9\n[schedule]\n[fewer_drops]\nexact = 3\n[output]\nfigures = []\nper_drop = true")]
    [InlineData("[sweep]\npreset = ['paper', 'hetnet', 'indoor']\npower_control = [true, false]")]
    [InlineData("[scenario]\nrician_k_db = 3\n[sweep]\nfading = ['rayleigh', 'rician']\nmacros = [0, 1]\nfairness = ['none', 'cells']")]
    [InlineData("[scenario]\nsites_file = \"it's \u2212 sites.csv\"")]
    public void Resolved_settings_are_the_same_study_from_any_folder_and_locale(string text)
    {
        folder.Write("it's \u2212 sites.csv", "x_m,y_m\n0,0\n100,0\n0,100\n");
        StudySettings first = Settings(folder.Write("study.toml", text));
        using var elsewhere = new TempFolder();
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "\u2212" } };

        Assert.Equal(first, Settings(elsewhere.Write("settings.toml", first.Text)));
        Assert.Equal(first, StudySettings.Load(elsewhere["settings.toml"]));
    }

    [Fact]
    public void The_fingerprint_follows_what_decides_the_result_and_nothing_else()
    {
        const string Sites = "[scenario]\nsites_file = 'sites.csv'\n";
        folder.Write("sites.csv", "x_m,y_m\n0,0\n100,50\n");
        string before = Fingerprint(Sites);

        Assert.Equal(before, Fingerprint("# A remark\ndrops = 1000\n" + Sites + "[output]\nfigures = ['gap']\nper_drop = true"));
        Assert.Equal((before, before), (Fingerprint(Sites + "literal = true"), Fingerprint(Sites + "literal = false")));
        Assert.NotEqual(Fingerprint(Sites + "[sweep]\nliteral = [true]"), Fingerprint(Sites + "[sweep]\nliteral = [true, false]"));
        Assert.NotEqual(before, Fingerprint("seed = 1\n" + Sites));
        folder.Write("sites.csv", "x_m,y_m\n0,0\n100,51\n");
        Assert.NotEqual(before, Fingerprint(Sites));

        string Fingerprint(string text) => Settings(folder.Write("study.toml", text)).Fingerprint;
    }

    // The fingerprints are those that the first release wrote.
    [Theory]
    [InlineData("pairing = 'free'\nrate = 'shannon'\nsnr_gap_db = 3\n[scenario]\npreset = 'hetnet'\n[schedule]", "a53137d90603affe7fe9cfdf182fd6fa")]
    [InlineData("[scenario]\nsites_file = 'sites.csv'\nsites_where = 'on=1'\nsites_header_row = 1\nmargin_m = 5\nheard = 2", "674faac7fddd64a8635cdc8a9418aa8a")]
    public void A_study_keeps_the_fingerprint_of_the_first_release(string text, string fingerprint)
    {
        folder.Write("sites.csv", "x_m,y_m,on,weight,power_dbm\n0,0,1,2,20\n100,50,1,,25\n50,90,0,1,20\n");

        Assert.Equal(fingerprint, Settings(folder.Write("study.toml", text)).Fingerprint);
    }

    [Fact]
    public void The_look_of_figures_is_stored_and_makes_no_other_study()
    {
        const string Sweeps = "[sweep]\ncells = [4, 6, 8]\nthreshold_db = [-1.5, 3]\n";
        StudySettings styled = Settings(folder.Write("styled.toml", Sweeps + """
            [output]
            names = { "mrcg, cells=4" = 'Ours "γ"' }
            x_range = [-2, 1e1]
            x_axis = "threshold_db"
            y_range.gap = [0, 2.5]
            y_label = { served = "Users" }
            width_in = 3.5
            intervals = "bars"
            """));
        FigureStyle style = StudyFile.Read(folder.Write("stored.toml", styled.Text)).Output.StyleOf(Metric.Gap);

        Assert.Equal(Settings(folder.Write("plain.toml", Sweeps)).Fingerprint, styled.Fingerprint);
        Assert.Equal(styled, Settings(folder["stored.toml"]));
        Assert.Equal(new FigureStyle { WidthInches = 3.5, Intervals = IntervalStyle.Bars, XAxis = "threshold_db", XRange = (-2, 10), YRange = (0, 2.5) }.ToString(), style.ToString());
        Assert.Equal("Ours \"γ\"", style.Names["mrcg, cells=4"]);
    }

    [Fact]
    public void Every_example_is_a_study_that_can_run()
    {
        string[] files = Directory.GetFiles(Path.Combine(Outside.RepositoryRoot, "examples", "studies"), "*.toml");

        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.NotEmpty(new StudyPlan(StudyFile.Read(file)).Points));
    }

    private static StudySettings Settings(string path)
    {
        StudyReader reader = StudyFile.Open(path, Algorithm.BuiltIn);
        return StudySettings.Of(reader.Prepare(reader.Study), reader.Folder);
    }
}
