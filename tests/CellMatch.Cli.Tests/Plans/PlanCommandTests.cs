using System.Text.Json;
using System.Text.Json.Nodes;

namespace CellMatch.Cli.Tests.Plans;

public sealed class PlanCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    /// <summary>At 10 dB u3 hears a and b too equally, so it is covered only if they differ in channel. Nobody reaches u5.</summary>
    public PlanCommandTests()
    {
        _ = folder.Write("t.csv", "user,x,y,a,b,c\nu1,0,0,-60,-88,\nu2,9,0,-88,-60,\nu3,5,0,-70,-72,\nu4,20,5,,-90,-60\nu5,40,9,,,-92\n");
        _ = folder.Write("today.csv", "cell,channel,power_dbm\na,1,\nb,1,\nc,,\n");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_summary_has_usual_practice_the_changes_and_the_holes()
    {
        string summary = Tool.Output(Words("plan TABLE --channels 1,6 --from FOLDER/today.csv --max-changes 1 --user-weight u3=2"));

        Assert.StartsWith("A plan for coverage serves 3 of 5 users with 2 of 3 cells on 2 channels: optimal (proved).", summary, StringComparison.Ordinal);
        Assert.Contains("With today's settings: 2 of the 5 in reach (40%), at a cost of 2.", summary, StringComparison.Ordinal);
        Assert.Matches(@"[ab] +channel 1 at 0 dBm +channel 6 at 0 dBm +2\n", summary);
        Assert.Contains("1 out of reach of every cell, even alone: 'u5'\n  1 too weak from the cells that are on: 'u4'", summary, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--channels 1,6 --power-steps-db 0,-6 --budget 2 --min-signal-dbm -75", "plan for coverage: 3 users served, objective 3.")]
    [InlineData("--goal cheapest --cover 0.75 --channels 2 --always-on c", "plan for cheapest: 3 users served, objective 1.")]
    [InlineData("--goal balance --rate lte-cqi", "plan for balance with lte-cqi rates: 3 users served")]
    [InlineData("--required b --max-users b=0", "plan for coverage: 2 users served, objective 2.")]
    public void Every_format_is_verified_and_gives_the_settings_back(string options, string verdict)
    {
        string network =
            string.Join(' ', options.Split(' ').Chunk(2).Where(pair => pair[0] is "--always-on" or "--required" or "--max-users").SelectMany(pair => pair));
        foreach (string extension in (string[])["json", "jsonl", "csv", "mat", "npz"])
        {
            JsonNode plan = JsonNode.Parse(Tool.Output(Words($"plan TABLE {options} --json --out FOLDER/p.{extension} --settings-out FOLDER/s.csv")))!;

            Assert.Contains(verdict, Tool.Output(Words($"verify TABLE FOLDER/p.{extension} {network} --compare")), StringComparison.Ordinal);
            foreach (string from in (string[])[$"p.{extension}", "s.csv"])
            {
                JsonNode again = JsonNode.Parse(Tool.Output(Words($"plan TABLE {options} --json --from FOLDER/{from}")))!;
                Assert.Equal(plan["cells"]!.ToJsonString(), again["cells"]!.ToJsonString());
                Assert.Empty(again["changes"]!.AsArray());
            }
        }
    }

    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("mat")]
    [InlineData("npz")]
    public void A_stored_plan_of_the_first_version_is_valid(string extension) => Assert.StartsWith(
        "Valid plan for coverage",
        Tool.Output("verify", "tests/CellMatch.Formats.Tests/Fixtures/plans/network.json", $"tests/CellMatch.Formats.Tests/Fixtures/plans/coverage-v1.{extension}"),
        StringComparison.Ordinal);

    [Fact]
    public void The_table_of_users_has_the_holes_and_the_positions()
    {
        _ = Tool.Output(Words("plan TABLE --out FOLDER/p.csv"));
        string[][] rows = [.. File.ReadLines(folder["p.csv"]).Select(line => line.Split(','))];
        string[] Column(string name) => [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], name)])];

        Assert.Equal(["u1", "u2", "u3", "u4", "u5"], Column("user"));
        Assert.Equal(["0", "9", "5", "20", "40"], Column("x"));
        Assert.Equal("out-of-reach", Column("reason")[4]);
        Assert.Equal(Column("cell").Select(cell => cell == ""), Column("reason").Select(reason => reason != ""));
    }

    [Theory]
    [InlineData("objective", 5, "It claims the objective 5")]
    [InlineData("bound", 3, "It claims the bound 3")]
    [InlineData("cost", 1, "It claims the cost 1, but that is 3")]
    [InlineData("lost_if_down", 9, "It claims the lost_if_down 9 for cell 'a'")]
    [InlineData("channel", 7, "Cell 'a' is on channel 7, which it may not use")]
    [InlineData("power_dbm", -3, "none of the steps")]
    public void Verify_finds_a_false_figure(string key, double value, string violation)
    {
        JsonNode plan = JsonNode.Parse(Tool.Output(Words("plan TABLE --channels 2 --json")))!;
        (plan[key] is null ? plan["cells"]![0]! : plan)[key] = value;
        _ = folder.Write("p.json", plan.ToJsonString());
        ProgramRun run = Tool.Run(Words("verify TABLE FOLDER/p.json"));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(violation, run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Verify_compares_a_bare_plan_from_elsewhere()
    {
        _ = folder.Write("p.json", """{"assignments": [{"user": "u1", "cell": "a"}], "cells": [{"cell": "a"}]}""");

        Assert.Contains("The optimum is 4, so the gap is 75%.", Tool.Output(Words("verify TABLE FOLDER/p.json --goal coverage --channels 2 --compare")),
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_share_that_cannot_be_met_is_an_answer()
    {
        JsonElement plan = JsonDocument.Parse(
            Tool.Output(Words("plan TABLE --goal cheapest --channels 2 --max-users *=1 --json --out FOLDER/p.csv --out FOLDER/p.npz --out FOLDER/p.html"))).RootElement;

        Assert.Equal(("infeasible", 0.75), (plan.GetProperty("status").GetString(), plan.GetProperty("most_share").GetDouble()));
        Assert.Contains("The most is 0.75 of", plan.GetProperty("obstacle").GetString(), StringComparison.Ordinal);
        Assert.Equal(0, Tool.Run(Words("verify TABLE FOLDER/p.csv --max-users *=1 --compare")).ExitCode);
        Assert.Contains("The status is 'infeasible', but a plan", Tool.Run(Words("verify TABLE FOLDER/p.npz --compare")).Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--channels 1,1", "has a channel twice")]
    [InlineData("--channels 1,x", "'x' is no channel")]
    [InlineData("--channels 0", "not a whole number from 1")]
    [InlineData("--power-steps-db 0,3", "'3' is not a step from -200 to 0 dB")]
    [InlineData("--goal cheapest --cover 95", "such as 0.95 for 95%")]
    [InlineData("--cell-cost a=-1", "is not a number from 0")]
    [InlineData("--max-users a=1.5", "is no max_users")]
    [InlineData("--min-signal-dbm 67", "Give --min-signal-dbm -67.")]
    [InlineData("--cover 0.5", "--cover has no effect here")]
    [InlineData("--max-changes 1", "needs today's settings")]
    [InlineData("--power-control", "has no power control")]
    [InlineData("--reliability 0.9", "has no reliability")]
    [InlineData("--rate shannon", "rates play no part")]
    [InlineData("--algorithm mrcg", "makes no plan")]
    [InlineData("--goal balance --algorithm milp", "needs a linear objective")]
    public void A_bad_option_is_refused(string options, string cause) => AssertRefused($"plan TABLE {options}", cause);

    [Theory]
    [InlineData("--from", "cell,channel\nd,1\n", "The network has no cell 'd'.")]
    [InlineData("--from", "cell,channel\na,1.5\n", "'1.5' is no channel")]
    [InlineData("--from", "cell,channel,power_dbm\na,1,20\n", "above its own power")]
    [InlineData("--from", "cell,channel\na,1\na,6\n", "another setting")]
    [InlineData("--from", "name,band\na,1\n", "lacks the column 'cell'")]
    [InlineData("--cell-table", "id,allowed_channels\na,6;11\n", "allows the channels 6, 11, and the plan has only 1")]
    [InlineData("--cell-table", "id,allowed_channels\na,six\n", "is no list of channels")]
    public void A_bad_table_is_refused(string option, string table, string cause)
    {
        _ = folder.Write("bad.csv", table);
        AssertRefused($"plan TABLE {option} FOLDER/bad.csv", cause);
    }

    [Theory]
    [InlineData("FOLDER/s.csv --unit dbm --noise-dbm -95", "user,cell,rssi,channel\nu1,a,-60,1\nu1,b,-62,6\nu2,b,-60,6\nu2,c,-61,6\n")]
    [InlineData("FOLDER/s.csv --unit dbm --noise-dbm -95", "user,cell,rssi,frequency\nu1,a,-60,2412\nu1,b,-62,2437\nu2,b,-60,2437\nu2,c,-61,2437\n")]
    [InlineData("FOLDER/s.csv --unit dbm --noise-dbm -95 --transpose", "cell,channel,u1,u2\na,1,-60,\nb,6,-62,-60\nc,6,,-61\n")]
    [InlineData("--sites-file FOLDER/s.csv --users 5", "id,x,y,channel\na,0,0,1\nb,300,0,6\nc,0,300,6\n")]
    public void The_channels_of_one_band_are_todays_settings(string input, string table)
    {
        _ = folder.Write("s.csv", table);
        ProgramRun run = Tool.Run(Words($"plan {input} --threshold-db 10 --max-changes 0 --json --out FOLDER/p.json"));
        JsonNode plan = JsonNode.Parse(run.Output)!;

        Assert.Matches("(channels from|Also used 'id',) '(channel|frequency)'", run.Error);
        Assert.DoesNotContain("Skipped", run.Error, StringComparison.Ordinal);
        Assert.Equal(["a 1", "b 6", "c 6"], plan["cells"]!.AsArray().Select(cell => $"{cell!["cell"]} {cell["channel"]}"));
        Assert.Equal("today", (string?)plan["baselines"]![0]!["method"]);
        Assert.StartsWith("Valid plan", Tool.Output(Words($"verify {input} FOLDER/p.json --threshold-db 10")), StringComparison.Ordinal);
        AssertRefused($"solve {input} --threshold-db 10", "The cells differ in");
    }

    [Theory]
    [InlineData("frequency_ghz", "2.412", "2.437", "1 6 6")]
    [InlineData("frequency_mhz", "3510", "3530", "3510 3530 3530")]
    [InlineData("frequency_ghz", "2", "2", "1 1 1")]
    public void The_carriers_of_one_band_are_todays_channels(string column, string first, string second, string channels)
    {
        _ = folder.Write("s.csv", $"id,x,y,{column},required\na,0,0,{first},true\nb,300,0,{second},true\nc,0,300,{second},true\n");
        string limit = first == second ? "" : "--max-changes 0";
        JsonNode plan = JsonNode.Parse(Tool.Output(Words($"plan --sites-file FOLDER/s.csv --users 5 --json {limit}")))!;

        Assert.Equal(channels, string.Join(' ', plan["cells"]!.AsArray().Select(cell => cell!["channel"])));
    }

    [Theory]
    [InlineData("frequency_ghz", "2", "6")]
    [InlineData("frequency_mhz", "1800", "2100")]
    [InlineData("earfcn", "1", "6")]
    public void Carriers_of_two_bands_or_of_an_unknown_one_remain_a_doubt(string column, string first, string second)
    {
        _ = folder.Write("s.csv", $"id,x,y,{column}\na,0,0,{first}\nb,300,0,{second}\n");
        AssertRefused("plan --sites-file FOLDER/s.csv --users 5", "The cells differ in");
    }

    [Fact]
    public void Two_bands_remain_a_doubt()
    {
        _ = folder.Write("s.csv", "user,cell,rssi,channel\nu1,a,-60,1\nu1,b,-62,36\nu2,b,-60,36\n");
        AssertRefused("plan FOLDER/s.csv --unit dbm --noise-dbm -95 --threshold-db 10", "The cells differ in");
    }

    [Fact]
    public void The_properties_of_cells_survive_an_export()
    {
        _ = folder.Write("cells.csv", "id,cost,required,max_users,allowed_channels\na,2.5,true,4,1;6\n");
        _ = Tool.Output(Words("export TABLE --cell-table FOLDER/cells.csv --out FOLDER/n.json"));
        Cell cell = Formats.NetworkFile.Read(folder["n.json"]).Cells[0];

        Assert.Equal((2.5, true, 4, "1 6"), (cell.Cost, cell.Required, cell.MaxUsers, string.Join(' ', cell.AllowedChannels!)));
    }

    [Theory]
    [InlineData("coverage", "lp", 4)]
    [InlineData("coverage", "mps", -4)]
    [InlineData("cheapest", "lp", 3)]
    [InlineData("cheapest", "mps", 3)]
    public void Another_solver_solves_the_exported_model(string goal, string format, int optimum)
    {
        _ = Tool.Output(Words($"export TABLE --goal {goal} --channels 1,6 --out FOLDER/m.{format}"));

        Assert.Matches($@"Objective value: +{optimum}\.0", Outside.Run(Outside.Program("cbc"), [folder[$"m.{format}"], "solve"]).Output);
    }

    [Fact]
    public void The_independent_checker_accepts_every_goal()
    {
        const string Script = """
            import json, math, subprocess, sys
            sys.path.insert(0, sys.argv[1])
            import networks, planning
            def plan(network, *options):
                run = subprocess.run([sys.argv[2], "plan", "-", "--json", *options], input=json.dumps(network), capture_output=True, text=True, check=True)
                return json.loads(run.stdout)
            floor, tiers = networks.floor(0, 5), networks.tiers(0, 1)
            outcomes = list(planning.outcomes(floor, 2))
            most = plan(floor, "--channels", "2")
            assert planning.covered(floor, most, 2) == most["objective"] == max(covered for _, _, covered in outcomes)
            least, needed = plan(floor, "--channels", "2", "--goal", "cheapest", "--cover", "0.6"), 0.6 * planning.reach(floor, 2)
            assert planning.covered(floor, least, 2) >= needed and least["objective"] == min(cost for _, cost, covered in outcomes if covered >= needed)
            even, rate = plan(tiers, "--goal", "balance", "--rate", "shannon"), lambda sinr: math.log2(1 + sinr)
            assert math.isclose(planning.mean_throughput(tiers, even, rate), planning.best_balance(tiers, even["cells"], rate))
            print(most["status"], least["status"], even["status"])
            """;

        Assert.Equal("optimal optimal optimal", Python.Output(Script, Outside.Shared("tools"), Tool.Path).Trim());
    }

    [Fact]
    public void A_study_has_the_optimum_beside_both_baselines()
    {
        _ = Tool.Output(Words("study examples/studies/range-expansion.toml --drops 2 --out FOLDER/study"));
        Dictionary<string, double> means = File.ReadLines(folder["study/summary.csv"]).Select(line => line.Split(','))
            .Where(row => row is [_, _, "geometric_mean", ..])
                .ToDictionary(row => $"{row[0]} {row[1]}", row => double.Parse(row[3], System.Globalization.CultureInfo.InvariantCulture));

        Assert.Equal(means["0 strongest-cell"], means["0 range-expansion"]);
        Assert.NotEqual(means["0 range-expansion"], means["6 range-expansion"]);
        Assert.Equal(means.Values.Max(), means["6 auto"]);
    }

    private void AssertRefused(string command, string cause)
    {
        ProgramRun run = Tool.Run(Words(command));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    private string[] Words(string command) =>
    [
        .. command.Replace("TABLE", "FOLDER/t.csv --unit dbm --noise-dbm -95 --threshold-db 10", StringComparison.Ordinal)
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => word.StartsWith("FOLDER/", StringComparison.Ordinal) ? folder[word["FOLDER/".Length..]] : word),
    ];
}
