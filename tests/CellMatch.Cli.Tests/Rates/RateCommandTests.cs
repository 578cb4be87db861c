using System.Text.Json;

namespace CellMatch.Cli.Tests.Rates;

public sealed class RateCommandTests : IDisposable
{
    private const string Fixtures = "tests/CellMatch.Cli.Tests/Fixtures/rates/", Small = Fixtures + "network-v1.json", Table = "examples/rates.csv";
    private readonly TempFolder folder = new();

    // u1 has 20 dB from a. u2 weighs 2, and has 10 dB from b or 20 dB from c. Only c reaches u3, and may not serve it.
    public static TheoryData<string, double> Stored { get; } = new()
    {
        { "table-v1.json", 8.5 }, { "table-v1.csv", 8.5 }, { "table-v1.mat", 8.5 }, { "table-v1.npz", 8.5 },
        { "shannon-v1.json", 3 * Math.Log2(11) }, { "shannon-v1.npz", 3 * Math.Log2(11) },
    };

    [Theory]
    [MemberData(nameof(Stored))]
    public void Stored_results_are_verified_and_compared_under_their_own_rules(string name, double optimum)
    {
        JsonElement verdict = Json("verify", Small, Fixtures + name, "--compare");
        Assert.Equal(optimum, verdict.GetProperty("objective").GetDouble(), 1e-12);
        Assert.Equal(optimum, verdict.GetProperty("optimum").GetDouble(), 1e-12);
    }

    [Fact]
    public void A_result_gives_each_rate_the_least_powers_and_who_was_not_allowed()
    {
        JsonElement result = Json("solve", Small, "--rate", Table, "--pairing", "diagonal", "--power-control");
        JsonElement[] links = [.. result.GetProperty("assignments").EnumerateArray()];

        Assert.Equal([4.5, 2], links.Select(link => link.GetProperty("rate").GetDouble()));
        Assert.Equal([19, 18], links.Select(link => Math.Round(link.GetProperty("power_dbm").GetDouble(), 6)));
        Assert.Equal(6.5, result.GetProperty("sum_rate").GetDouble());
        Assert.Equal("not-allowed", result.GetProperty("unserved")[0].GetProperty("reason").GetString());
    }

    [Theory]
    [InlineData("solve", "json")]
    [InlineData("solve", "csv")]
    [InlineData("solve", "mat")]
    [InlineData("solve", "npz")]
    [InlineData("frame", "csv")]
    [InlineData("frame", "npz")]
    public void A_table_needs_no_threshold_to_be_solved_for_rates_or_verified(string command, string extension)
    {
        string[] network = ["examples/survey.csv", "--unit", "dbm", "--noise-dbm", "-95"];
        string[] goal = command == "frame" ? ["--goal", "max-min"] : [];
        string path = folder["result." + extension];
        JsonElement solved = Json([command, .. network, .. goal, "--rate", "nr-cqi", "--pairing", "strongest", "--out", path]);

        Assert.Equal(solved.GetProperty("objective").GetDouble(), Json(["verify", network[0], path, .. network[1..]]).GetProperty("objective").GetDouble(), 1e-9);
        Assert.Contains("nr-cqi rates, strongest pairing", Tool.Output(["verify", network[0], path, .. network[1..]]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"user": "u2", "cell": "c"}""", "--pairing diagonal")]
    [InlineData("""{"user": "u3", "cell": "c"}""", "--rate shannon")]
    [InlineData("""{"user": "u1", "cell": "a", "power_dbm": 18}""", "--power-control")]
    [InlineData("""{"user": "u2", "cell": "b", "power_dbm": 11}""", "--rate " + Table)]
    public void A_link_that_is_not_allowed_too_quiet_or_without_a_rate_is_a_violation(string link, string options) =>
        Assert.Equal(1, Tool.Run(["verify", Small, folder.Write("own.json", $$"""{"assignments": [{{link}}]}"""), .. options.Split(' ')]).ExitCode);

    [Theory]
    [InlineData("sinr_db,rate\n3,1\n2,2\n", "line 3: The steps are out of order")]
    [InlineData("sinr_db,rate\n3,2\n4,1\n", "line 3: The steps are out of order")]
    [InlineData("sinr_db,rate\n3,-1\n", "line 2: The rate -1 is negative")]
    [InlineData("sinr_db,rate\n3,1\n4,\n", "rate is missing")]
    [InlineData("sinr_db,rate\nNaN,1\n", "sinr_db is missing")]
    [InlineData("sinr_db,rate\n3,0\n", "no step with a rate above 0")]
    [InlineData("snr,rate\n3,1\n", "no column 'sinr_db'")]
    public void A_faulty_table_is_refused_with_its_cause(string table, string cause) => AssertRefused(cause, "solve", Small, "--rate", folder.Write("steps.csv", table));

    [Theory]
    [InlineData("--rate shannon --power-control --algorithm brute-force", "no steps")]
    [InlineData("--rate shannon --algorithm wmmse", "--power-control")]
    [InlineData("--rate shannon --power-control --algorithm wmmse", "fixed pairs")]
    [InlineData("--rate shannon --tolerance 0.01", "proved exactly")]
    [InlineData("--rate shannon --power-control --tolerance 0", "--tolerance")]
    [InlineData("--rate shannon --algorithm milp", "no integer linear program")]
    [InlineData("--rate lte-cqi --reliability 0.9", "no one SINR")]
    [InlineData("--rate lte-cqi --algorithm distributed", "no cell learns")]
    [InlineData("--rate lte-cqi --snr-gap-db 3", "Shannon's formula")]
    [InlineData("--rate shannon --algorithm fplinq", "several cells may serve user 'u2'")]
    [InlineData("--algorithm fplinq --pairing diagonal", "sum of rates")]
    [InlineData("--rate lte", "Did you mean 'lte-cqi'?")]
    public void What_does_not_combine_is_refused_with_the_reason(string options, string reason) => AssertRefused(reason, ["solve", Small, .. options.Split(' ')]);

    [Theory]
    [InlineData("lp", "--lp")]
    [InlineData("mps", "--freemps")]
    public void Another_solver_finds_the_optimum_of_an_exported_table(string extension, string format)
    {
        string model = folder["model." + extension];
        _ = Tool.Output("export", Small, "--rate", Table, "--pairing", "diagonal", "--power-control", "--out", model);
        _ = Outside.Run(Outside.Program("glpsol"), [format, model, "-o", folder["answer.txt"]]);
        Assert.Matches(@"Objective: .* = -?8\.5 ", File.ReadAllText(folder["answer.txt"]));
    }

    [Fact]
    public void A_schedule_gives_throughputs()
    {
        JsonElement schedule = Json("schedule", Small, "--rate", Table, "--pairing", "diagonal", "--slots", "3");
        Assert.Equal([4.5, 2, 0], schedule.GetProperty("users").EnumerateArray().Select(user => user.GetProperty("throughput").GetDouble()));
    }

    [Fact]
    public void A_study_reads_a_table_beside_its_file_and_does_not_resume_under_another()
    {
        string study = folder.Write("study.toml", "drops = 2\nrate = \"steps.csv\"\n[scenario]\npreset = \"rooms\"\ncells = 1\n[output]\nfigures = []\n");
        _ = folder.Write("steps.csv", "sinr_db,rate\n0,7\n");
        _ = Tool.Output("study", study, "--out", folder["out"]);
        Assert.Contains("exact,sum_rate,7,", File.ReadAllText(folder["out/summary.csv"]), StringComparison.Ordinal);

        _ = folder.Write("steps.csv", "sinr_db,rate\n0,8\n");
        Assert.Equal(2, Tool.Run("study", study, "--out", folder["out"]).ExitCode);
    }

    [Theory]
    [InlineData("rate = \"shanon\"", "line 1: 'shanon' names no rates")]
    [InlineData("snr_gap_db = 3", "line 1: 'snr_gap_db' is a part of Shannon's formula")]
    [InlineData("rate = \"shannon\"\nalgorithms = [\"fplinq\"]", "line 2: The algorithm 'fplinq' schedules fixed pairs")]
    public void A_study_is_refused_before_its_work(string text, string cause) => AssertRefused(cause, "study", folder.Write("study.toml", text), "--out", folder["out"]);

    public void Dispose() => folder.Dispose();

    private static JsonElement Json(params string[] arguments) => JsonElement.Parse(Tool.Output([.. arguments, "--json"]));

    private static void AssertRefused(string cause, params string[] arguments)
    {
        ProgramRun run = Tool.Run(arguments);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }
}
