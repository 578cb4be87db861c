using System.Text;
using System.Text.Json.Nodes;
using CellMatch.Formats;

namespace CellMatch.Cli.Tests;

public sealed class QueueCommandTests : IDisposable
{
    private const string OneCell = """
        {"version": 1, "noise_dbm": 0, "threshold_db": 0, "cells": [{"id": "c", "power_dbm": 0}, {"id": "m", "power_dbm": 0, "always_on": true}],
         "users": [{"id": "a"}, {"id": "2"}, {"id": "far"}, {"id": "mu", "served_by": "m"}], "gains": [[10, 0], [100, 0], [0.1, 0], [0, 10]]}
        """;

    // One cell delivers these packets after 1, 2, 1, 2 and 1 slots.
    private const string Trace = "slot,user,packets\n1,a,2\n3,2,2\n6,a,1\n";

    private readonly TempFolder folder = new();
    private readonly string network;

    public QueueCommandTests() => network = folder.Write("net.json", OneCell);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_output_has_the_queues()
    {
        string[] words = ["schedule", network, "--trace", folder.Write("t.csv", Trace), "--fairness", "queue"];
        JsonNode result = JsonNode.Parse(Tool.Output([.. words, "--json", "--out", folder["s.json"], "--out", folder["s.csv"]]))!;

        Assert.Equal((1.4, 2, 0, 5), ((double)result["mean_delay"]!, (int)result["delay_p95"]!, (int)result["backlog"]!, (int)result["delivered"]!));
        Assert.Equal([1, 0, 1, 0, 0, 0], result["slots"]!.AsArray().Select(slot => (int)slot!["backlog"]!));
        Assert.Equal([(0.5, 4 / 3.0), (1 / 3.0, 1.5), (0, null)], result["users"]!.AsArray().Select(user => ((double)user!["throughput"]!, (double?)user["mean_delay"])));
        Assert.Equal("""[{"user":"far","reason":"out-of-reach"}]""", result["left_out"]!.ToJsonString());
        Assert.True(JsonNode.DeepEquals(result, JsonNode.Parse(File.ReadAllText(folder["s.json"]))));
        Assert.Equal(
            ["arrived,backlog,packets", "2,1,1", "0,0,1", "2,1,1", "0,0,1", "0,0,", "1,0,1"],
            File.ReadLines(folder["s.csv"]).Select(line => string.Join(',', line.Split(',')[^3..])));
        Assert.Contains("Delay of those delivered: 1.40 slots on average, and at most 2 for 95% of them.", Tool.Output(words), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(".json")]
    [InlineData(".csv")]
    public void The_library_writes_the_tool_s_file_from_kept_slots_and_slot_by_slot(string extension)
    {
        _ = Tool.Output("schedule", network, "--load", "0.7", "--fading", "rayleigh", "--out", folder["tool" + extension]);
        var options = new ScheduleOptions { Traffic = Traffic.AtLoad(0.7), Fading = Fading.Rayleigh };

        ScheduleFile.Write(folder["kept" + extension], Scheduler.Run(NetworkFile.Read(network), options, TestContext.Current.CancellationToken));
        Schedule streamed = ScheduleFile.Run(folder["streamed" + extension], NetworkFile.Read(network), options, TestContext.Current.CancellationToken);

        Assert.All(["kept", "streamed"], name => Assert.Equal(File.ReadAllText(folder["tool" + extension]), File.ReadAllText(folder[name + extension])));
        Assert.Throws<ArgumentException>(() => ScheduleFile.Write(folder["empty" + extension], streamed));
    }

    [Fact]
    public void A_schedule_that_is_cancelled_before_its_first_slot_is_whole_JSON_beside_the_earlier_file()
    {
        _ = ScheduleFile.Run(folder.Write("s.json", "earlier"), NetworkFile.Read(network), new() { Traffic = Traffic.AtLoad(0.5) }, new CancellationToken(true));

        JsonNode result = JsonNode.Parse(File.ReadAllText(folder["s.partial.json"]))!;
        Assert.Equal(("earlier", 0, true, null), (File.ReadAllText(folder["s.json"]), result["slots"]!.AsArray().Count, (bool)result["interrupted"]!, result["mean_delay"]));
    }

    [Theory]
    [InlineData("\uFEFFSlot;User;Packets;\r\n1;a;2,0;\r\n3;2;2;\r\n6;a;1;\r\n;;;\r\n")]
    [InlineData("Trace of Monday\n\nuser\tslot\tpackets\tbytes\na\t6\t1\t90\n2\t3\t1\t40\na\t1\t2\t10\n2\t3\t1\t10\n")]
    [InlineData(",slot,user\n0,0,a\n1,0,a\n2,2,2\n3,2,2\n4,5,a\n")]
    [InlineData("slot,a,2\n1,2,\n2,,\n3,,2\n\n6,1,0\n")]
    [InlineData("slot,2,a,far\n1,0,2,0\n3,2,0,0\n6,0,1,0\n")]
    [InlineData(",a,2\n0,2.0,\n1,,\n2,,2.0\n3,,\n4,,\n5,1.0,\n")]
    [InlineData("\"\",\"slot\",\"user\",\"count\"\n\"1\",1,\"a\",2\n\"2\",3,\"2\",2\n\"3\",6,\"a\",1\n")]
    public void A_trace_as_people_save_it_is_the_clean_one(string saved)
    {
        string expected = Tool.Output("schedule", network, "--trace", folder.Write("clean.csv", Trace), "--json");
        File.WriteAllText(folder["wide.txt"], saved.TrimStart('\uFEFF'), Encoding.Unicode);

        Assert.All([folder.Write("saved.csv", saved), folder["wide.txt"]], path => Assert.Equal(expected, Tool.Output("schedule", network, "--trace", path, "--json")));
    }

    [Theory]
    [InlineData("slot,1,2,3\n1,0,2,1\n2,1,0,0\n")]
    [InlineData("slot,user,packets\n1,2,2\n1,3,1\n2,1,1\n")]
    [InlineData(",1,2,3\n0,0,2,1\n1,1,0,0\n")]
    public void Users_without_names_go_by_their_numbers(string trace)
    {
        JsonNode result = JsonNode.Parse(Tool.Output(
            "schedule", folder.Write("g.csv", "-60,-90\n-61,-90\n-90,-62\n"), "--unit", "dbm", "--noise-dbm", "-95", "--threshold-db", "5",
            "--trace", folder.Write("t.csv", trace), "--json"))!;

        Assert.Equal([1, 2, 1], result["users"]!.AsArray().Select(user => (int)user!["arrived"]!));
    }

    [Theory]
    [InlineData("slot,user,packets\n1,a,1\n2,fat,1\n", "line 3", "Did you mean 'far'?")]
    [InlineData("slot,user,packets\n1,mu,1\n", "line 2", "protected user")]
    [InlineData("slot,user,packets\n1,a,1\n2,,1\n", "line 3", "The user is missing.")]
    [InlineData("slot,user,packets\n1,a,1\n2,a,\n", "line 3", "The number of packets is missing.")]
    [InlineData("slot,user,packets\n1,a,-1\n", "line 2", "'-1' is no number of packets.")]
    [InlineData("slot,user,packets\n1,a,0.5\n", "line 2", "'0.5' is no number of packets.")]
    [InlineData("slot,user,packets\n1,a,1\n0.002,a,1\n", "line 3", "'0.002' is no slot.")]
    [InlineData("slot,user,packets\n1,a,1\n1e10,a,1\n", "line 3", "'1e10' is no slot.")]
    [InlineData("slot,user,packets\n1,a,1e15\n2,a,1\n", "line 3", "more than 1e15 packets")]
    [InlineData("slot,user,bytes\n1,a,1500\n", "line 1", "name it 'packets'")]
    [InlineData("time,user\n1,a\n", "line 1", "no column 'slot'")]
    [InlineData("slot,packets\n1,1\n", "line 1", "no column 'user'")]
    [InlineData("slot,a,a\n1,1,1\n", "line 1", "Two columns are named 'a'.")]
    [InlineData("slot,a,Total\n1,1,1\n", "line 1", "no user 'Total'")]
    [InlineData("slot,a,2\n1,1,1\n2,1,1\nTotal,2,2\n", "line 4", "'Total' is no slot.")]
    [InlineData("1,0,1\n2,1,1\n", "t.csv", "no header")]
    [InlineData("slot,user\n1700000003,a\n1700000000,a\n", "t.csv", "starts in slot 1700000000")]
    [InlineData("slot,user,packets\n", "t.csv", "holds no packet")]
    [InlineData("", "t.csv", "empty")]
    public void A_bad_trace_is_refused_with_its_place(string trace, string place, string cause) =>
        AssertRefused(Tool.Run("schedule", network, "--trace", folder.Write("t.csv", trace), "--json"), place, cause);

    [Theory]
    [InlineData("--fairness queue", "Add --arrivals, --load or --trace.")]
    [InlineData("--arrivals 1 --load 1", "Leave one out.")]
    [InlineData("--load 1 --trace TRACE", "Leave one out.")]
    [InlineData("--load -0.1", "--load")]
    [InlineData("--arrivals nan", "--arrivals")]
    [InlineData("--arrivals 1e14", "at most 1e15")]
    [InlineData("--load 0.5 --fairness queue --window 5 --json", "--window has no effect")]
    [InlineData("--trace TRACE --demand 2", "--demand has no effect")]
    [InlineData("--trace TRACE --out TRACE", "also an input")]
    [InlineData("--load 0.5 --user-threshold-db mu=20", "none: a protected user fails")]
    [InlineData("--load 0.5 --user-threshold-db a=30 --user-threshold-db 2=30", "none: no cell can serve any free user")]
    [InlineData("--load 0.5 --demand 0", "has a demand of 0")]
    public void Options_that_cannot_work_are_refused(string options, string cause) => AssertRefused(
        Tool.Run(["schedule", network, .. options.Split(' ').Select(word => word == "TRACE" ? folder.Write("t.csv", Trace) : word)]), cause);

    [Theory]
    [InlineData("[schedule]\nfairness = 'queue'", "line 2", "without traffic")]
    [InlineData("[schedule]\narrivals = 1\n[sweep]\nload = [1, 2]", "line 4", "Leave one out.")]
    [InlineData("goal = 'max-min'\n[schedule]\nload = 1", "line 1", "Leave one out.")]
    [InlineData("[schedule]\nload = 1\nfairness = 'queue'\nwindow = 3", "line 4", "has no effect")]
    [InlineData("[schedule]\nslots = 5\ntrace = 't.csv'", "line 3", "Set slots = 6")]
    [InlineData("[schedule]\ntrace = 't.csv'", "line 2", "names 'a'")]
    [InlineData("load = 1", "line 1", "belongs in [schedule]")]
    public void A_study_refuses_keys_that_are_at_odds(string text, string place, string cause)
    {
        _ = folder.Write("t.csv", Trace);
        AssertRefused(Tool.Run("study", folder.Write("s.toml", text), "--out", folder["out"]), place, cause);
    }

    [Theory]
    [InlineData("[sweep]\nload = [0, 0.5, 1.5]\nfairness = ['queue', 'users']")]
    [InlineData("trace = 't.csv'")]
    public void Shards_and_the_stored_settings_give_the_results_of_one_run(string traffic)
    {
        _ = folder.Write("t.csv", "slot,u1,u2,u3\n1,2,1,4\n9,0,3,1\n");
        string study = folder.Write("s.toml", $"drops = 12\n[output]\nfigures = []\nper_drop = true\n[schedule]\nslots = 40\n{traffic}");

        _ = Tool.Output("study", study, "--out", folder["whole"], "--threads", "1");
        _ = Tool.Output("study", study, "--out", folder["parts"], "--shard", "2/2");
        _ = Tool.Output("study", Path.Combine(folder["whole"], "settings.toml"), "--out", folder["parts"], "--shard", "1/2");
        _ = Tool.Output("merge", folder["parts"]);

        Assert.All(["summary.csv", "drops.csv"], name => Assert.Equal(Read("whole", name), Read("parts", name)));
        Assert.Contains("exact,mean_delay,", Read("whole", "summary.csv"), StringComparison.Ordinal);

        // Other arrivals make another study, and the same in another layout do not.
        _ = folder.Write("t.csv", "slot,user,packets\n9,u3,1\n9,u2,3\n1,u1,2\n1,u2,1\n1,u3,4\n");
        Assert.Equal(0, Tool.Run("study", study, "--out", folder["whole"]).ExitCode);
        _ = folder.Write("t.csv", "slot,u1,u2,u3\n1,2,1,4\n8,0,3,1\n");
        Assert.Equal(traffic.StartsWith("trace", StringComparison.Ordinal) ? 2 : 0, Tool.Run("study", study, "--out", folder["whole"]).ExitCode);

        string Read(string output, string name) => File.ReadAllText(Path.Combine(folder[output], name));
    }

    // With one user there are no equal answers to choose among, so these change only if a seed's arrivals or a figure's meaning do.
    [Fact]
    public void A_stored_schedule_with_queues_is_still_written_with_the_same_values()
    {
        _ = Tool.Output("schedule", Stored("network.json"), "--arrivals", "0.8", "--slots", "12", "--fairness", "queue",
            "--out", folder["s.json"], "--out", folder["s.csv"]);

        JsonNode written = JsonNode.Parse(File.ReadAllText(folder["s.json"]))!;
        Assert.All(JsonNode.Parse(File.ReadAllText(Stored("schedule.json")))!.AsObject(), pair =>
            Assert.True(JsonNode.DeepEquals(pair.Value, written[pair.Key]), pair.Key));
        Assert.Equal(File.ReadLines(Stored("schedule.csv")), File.ReadLines(folder["s.csv"]), (stored, line) => line.StartsWith(stored, StringComparison.Ordinal));
    }

    [Fact]
    public void A_stored_shard_with_queues_merges_with_a_new_one()
    {
        _ = Directory.CreateDirectory(folder["study/checkpoints"]);
        Array.ForEach(["study/settings.toml", "study/checkpoints/shard-1-of-2.ckpt"], name => File.Copy(Stored(name), folder[name]));

        _ = Tool.Output("study", Stored("study/settings.toml"), "--out", folder["study"], "--shard", "2/2");
        _ = Tool.Output("merge", folder["study"]);

        Assert.Equal(RowsOf(Stored("study/summary.csv")), RowsOf(folder["study/summary.csv"]));

        // A later release may prove the same capacity with another bound.
        static IEnumerable<string> RowsOf(string path) => File.ReadLines(path).Where(line => !line.Contains("capacity_bound", StringComparison.Ordinal));
    }

    private static string Stored(string name) => Path.Combine(Outside.RepositoryRoot, "tests", "CellMatch.Cli.Tests", "Fixtures", "queues-v1", name);

    private static void AssertRefused(ProgramRun run, params string[] parts)
    {
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.All(parts, part => Assert.Contains(part, run.Error, StringComparison.Ordinal));
    }
}
