using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using static CellMatch.Cli.Tests.Solving.SolveCommandTests;

namespace CellMatch.Cli.Tests.Solving;

/// <summary>Each number that a result or frame holds is made false in turn, in each format, and <c>verify</c> must find it.</summary>
public sealed class StatedFigureTests : IDisposable
{
    /// <summary>What poses the problem or gives the answer, and what nothing can confirm. Any other number that is written must be checked.</summary>
    private static readonly string[] NoFigures =
    [
        "version", "format_version", "solve_seconds", "rules", "reliability", "channels", "snr_gap_db", "step_sinr_db", "step_rate", "index_base", "network",
        "slot", "repeat", "share", "slot_length", "serving_cell", "channel", "protected_channel", "power_dbm", "demand",
    ];

    private readonly TempFolder folder = new();

    public static TheoryData<string> Runs { get; } =
    [
        "solve --rate shannon", "solve --rate lte-cqi --power-control --channels 2", "solve --reliability 0.6 --algorithm mrcg", "frame --demand 2",
        "frame --goal max-min --rate nr-cqi --channels 2 --work-limit 20000", "frame --goal proportional --rate shannon --work-limit 20000",
        "frame --goal max-min --reliability 0.6",
    ];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Runs))]
    public void A_false_figure_in_json_is_found(string run)
    {
        string text = File.ReadAllText(Written(run, "json"));
        string[] paths = [.. Numbers(JsonNode.Parse(text)).GroupBy(node => string.Concat(node.GetPath().Where(letter => !char.IsDigit(letter))), node => node.GetPath())
            .Select(alike => alike.Last())];
        Assert.True(paths.Length > 10);
        Assert.All(paths, path =>
        {
            JsonNode root = JsonNode.Parse(text)!;
            JsonNode number = Numbers(root).Single(node => node.GetPath() == path);
            number.ReplaceWith(Falsified(number.GetPropertyName(), number.GetValue<double>()));
            AssertVerdict(1, folder.Write("false.json", root.ToJsonString()));
        });
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void A_false_figure_in_any_row_of_a_table_is_found(string run)
    {
        string[][] rows = [.. File.ReadLines(Written(run, "csv")).Select(line => line.Split(','))];
        int found = 0;
        foreach (var (column, name) in rows[0].Index().Where(column => !NoFigures.Contains(column.Item)))
        {
            if (double.TryParse(rows[2][column], CultureInfo.InvariantCulture, out double value))
            {
                string[] changed = [.. rows[2][..column], Falsified(name, value).ToString(CultureInfo.InvariantCulture), .. rows[2][(column + 1)..]];
                AssertVerdict(1, folder.Write(name + ".csv", Joined([.. rows[..2], changed, .. rows[3..]])));
                found++;
            }
        }

        Assert.True(found >= 6);
        AssertVerdict(0, folder.Write("sorted.csv", Joined([rows[0], .. Enumerable.Reverse(rows[1..])])));

        static string Joined(string[][] rows) => string.Concat(rows.Select(row => string.Join(',', row) + "\n"));
    }

    [Theory]
    [InlineData("solve --rate lte-cqi --power-control --algorithm mrcg")]
    [InlineData("frame --goal max-min --reliability 0.6")]
    public void A_false_figure_or_word_in_an_array_file_is_found(string run)
    {
        const string Script = """
            import os, sys, numpy as np, scipy.io
            os.chdir(sys.argv[1])
            npz = dict(np.load("r.npz"))
            mat = {name: value for name, value in scipy.io.loadmat("r.mat").items() if not name.startswith("__")}
            def save(name, change):
                np.savez(name + ".npz", **{**npz, **change(npz)})
                scipy.io.savemat(name + ".mat", {**mat, **change(mat)})
            save("same", lambda _: {})
            for name, value in npz.items():
                if value.dtype.kind in "if" and np.isfinite(value).any() and not name.endswith("_index") and name not in sys.argv[2:]:
                    save("false-" + name, lambda arrays: {name: -arrays[name] - 1 if name == "bound" else arrays[name] + 2})
                elif name.endswith("reason"):
                    save("false-" + name, lambda _: {name: ["outage"] * len(value)})
            save("false-status", lambda _: {"status": "infeasible"})
            """;
        _ = Written(run, "npz");
        _ = Written(run, "mat");
        _ = Python.Output(Script, [folder.Path, .. NoFigures]);

        string[] falsified = Directory.GetFiles(folder.Path, "false-*");
        Assert.True(falsified.Length > 30);
        Assert.All(falsified, path => AssertVerdict(1, path));
        Assert.All(Directory.GetFiles(folder.Path, "same.*"), path => AssertVerdict(0, path));
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void Rounded_figures_are_true(string run)
    {
        string text = File.ReadAllText(Written(run, "json"));
        foreach (string format in (string[])["G6", "G4", "G3", "F4"])
        {
            JsonNode root = JsonNode.Parse(text)!;
            foreach (JsonNode number in Numbers(root).Where(node => node.GetValue<double>() > 1e-4).ToArray())
            {
                number.ReplaceWith(double.Parse(number.GetValue<double>().ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
            }

            AssertVerdict(0, folder.Write(format + ".json", root.ToJsonString()));
        }
    }

    // Three users have a cell to themselves in turn, at an SINR of 100 and so at log2(101) = 6.658 bit/s/Hz.
    [Theory]
    [InlineData("0.333", """ "objective": 2.219, "jain": 1, "users": [{"user": "1", "throughput": 2.22, "longest_wait": 0.667}] """, null)]
    [InlineData("0.333", """ "status": "optimal", "bound": 2.2194, "gap": 0 """, null)]
    [InlineData("0.333", """ "users": 3, "cells": ["its own"], "baseline": "none", "jain": {"mine": 2} """, null)]
    [InlineData("0.333", """ "users": [{"throughput": 2.23, "user": 1}] """, "throughput 2.23 for user '1'")]
    [InlineData("0.333", """ "users": [{"user": "1", "throughput": "2"}] """, "throughput 2 for user '1'")]
    [InlineData("0.333", """ "users": [{"user": "9", "throughput": 1}] """, "not in the network")]
    [InlineData("0.25", """ "jain": 0.99 """, "jain 0.99")]
    [InlineData("0.25", """ "objective": 1.67 """, "objective 1.67")]
    [InlineData("0.25", """ "unused_cells": ["a"] """, "users 0 for cell 'a'")]
    [InlineData("0.25", """ "left_out": [{"user": "2", "reason": "tired"}] """, "it is served")]
    [InlineData("0.25", """ "baseline": {"keeps_protected": false} """, "keeps_protected false")]
    [InlineData("1e308", """ "jain": 1 """, "share")]
    public void A_frame_from_elsewhere_counts_to_the_digits_that_it_shows(string share, string claims, string? violation)
    {
        IEnumerable<string> slots = Enumerable.Range(1, 3).Select(user => $$"""{"share": {{share}}, "assignments": [{"user": "{{user}}", "cell": "a", "rate": 6.66}]}""");
        AssertOfThree(violation, $$"""{"goal": "max-min", "slots": [{{string.Join(',', slots)}}], {{claims}}}""", "--rate", "shannon");
    }

    [Theory]
    [InlineData("3", null)]
    [InlineData("1e308", "repeated")]
    [InlineData("4e15", "too many")]
    public void Repeats_must_be_few_enough_to_count(string repeat, string? violation)
    {
        IEnumerable<string> slots = Enumerable.Range(1, 3).Select(user => $$"""{"repeat": {{repeat}}, "assignments": [{"user": "{{user}}", "cell": "a"}]}""");
        AssertOfThree(violation, $$"""{"slots": [{{string.Join(',', slots)}}]}""");
    }

    [Fact]
    public void A_frame_that_serves_only_users_without_demand_has_no_baseline() => AssertOfThree(
        null, """{"slots": [{"repeat": 1, "assignments": [{"user": "1", "cell": "a"}]}], "baseline": {"starved": 0}}""", "--demand", "0");

    [Fact]
    public void A_rate_without_its_model_is_not_passed() => AssertOfThree("Give --rate", """{"assignments": [{"user": "1", "cell": "a", "rate": 6.66}]}""");

    private static IEnumerable<JsonNode> Numbers(JsonNode? node) => node switch
    {
        JsonObject members => members.Where(member => !NoFigures.Contains(member.Key)).SelectMany(member => Numbers(member.Value)),
        JsonArray items => items.SelectMany(Numbers),
        _ => node?.GetValueKind() == JsonValueKind.Number ? [node] : [],
    };

    // A weaker bound may be true, but the gap then is not. A price is only held to the frame's own slots.
    private static double Falsified(string name, double value) => name == "price" ? value + 2 : double.IsInteger(value) ? value + 1 : (value * 1.0021) + 0.0023;

    private static void AssertVerdict(int exitCode, string path)
    {
        ProgramRun run = Tool.Run("verify", Office, path);
        Assert.True(run.ExitCode == exitCode, $"{path}: {run.Output}{run.Error}");
    }

    private void AssertOfThree(string? violation, string result, params string[] options)
    {
        string network = folder.Write("n.json", """
            {"version": 1, "noise_dbm": 0, "threshold_db": 0, "cells": [{"id": "a", "power_dbm": 20}], "users": [{"id": "1"}, {"id": "2"}, {"id": "3"}], "gains": [[1], [1], [1]]}
            """);
        ProgramRun run = Tool.Run(["verify", network, folder.Write("own.json", result), "--json", .. options]);
        Assert.True(run.ExitCode == (violation is null ? 0 : 1), run.Output + run.Error);
        Assert.Contains(violation ?? "", string.Concat(JsonElement.Parse(run.Output).GetProperty("violations").EnumerateArray()), StringComparison.Ordinal);
    }

    private string Written(string run, string extension)
    {
        string path = folder["r." + extension];
        _ = Tool.Output([.. run.Split(' '), Office, "--out", path]);
        AssertVerdict(0, path);
        return path;
    }
}
