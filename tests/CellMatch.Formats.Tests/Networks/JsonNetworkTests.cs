using System.Text;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Tests.Networks;

public sealed class JsonNetworkTests
{
    private const string Clean = """
        {"version": 1, "noise_dbm": -3, "threshold_db": 1,
        "cells": [{"id": "m", "power_dbm": 40, "always_on": true}, {"id": "é", "power_dbm": 20, "weight": 3, "x": 1.5, "y": 2}],
        "users": [{"id": "mu", "served_by": "m", "threshold_db": 0}, {"id": "u", "weight": 2, "noise_dbm": 3}],
        "gains": [[0.1, 0], [1e-4, 10]]}
        """;

    private static readonly string OneLine = Clean.ReplaceLineEndings(" ");

    [Theory]
    [InlineData("", "")]
    [InlineData("\n", "\r")]
    [InlineData("[[0.1, 0], [1e-4, 10]]", """[{"m": 0.1}, {"\u00e9": 10, "m": 1e-4}]""")]
    [InlineData("[[0.1, 0], [1e-4, 10]]", """[{"m": 0.1, "é": 0}, [1e-4, 10],], // both forms""" + "\n")]
    [InlineData("\"power_dbm\"", "\" Power_dBm\"")]
    [InlineData("\"served_by\": \"m\"", "\"served_by\": \" M\"")]
    [InlineData("\"weight\": 2", "\"served_by\": null,\u00A0\"weight\": 2")]
    [InlineData("-", "\u2212")]
    [InlineData("\"version\": 1", "\"version\": 1.0")]
    public void Every_spelling_gives_the_same_network(string from, string to) =>
        AssertIsTheSample(Reading.Of(from == "" ? Clean : Clean.Replace(from, to, StringComparison.Ordinal), name: "n.JSON").Network);

    [Fact]
    public void Gains_may_stand_before_the_cells() => AssertIsTheSample(Reading.Of(
        """{"gains": [{"m": 0.1}, [1e-4, 10]], """ + Clean[1..Clean.IndexOf(",\n\"gains", StringComparison.Ordinal)] + "}", name: "n.json").Network);

    [Fact]
    public void Other_encodings_and_extensions_work()
    {
        AssertIsTheSample(Reading.Of([.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(Clean)], name: "n.json").Network);
        AssertIsTheSample(Reading.Of(Encoding.Latin1.GetBytes(Clean), new ReadOptions { Encoding = Encoding.Latin1 }, "n.json").Network);
        AssertIsTheSample(Reading.Of(Clean, new ReadOptions(), "n.txt").Network);
    }

    [Theory]
    [InlineData("1e-4", "NaN", "line 4, column 22", "NaN")]
    [InlineData("1e-4", "-Infinity", "line 4, column 22", "Infinity")]
    [InlineData("1e-4", "-1e-4", "line 4, column 22", "a gain in row 2")]
    [InlineData("1e-4", "1e999", "line 4, column 22", "1e50")]
    [InlineData("1e-4", "null", "line 4, column 22", "0 where")]
    [InlineData("1e-4", "\"1e-4\"", "line 4, column 22", "quoted")]
    [InlineData("1e-4, ", "", "line 4, column 21", "1 value for 2 cells")]
    [InlineData("[0.1, 0], ", "", "line 4, column 10", "1 row for 2 users")]
    [InlineData("[0.1, 0]", "{\"n\": 1}", "line 4, column 12", "no cell")]
    [InlineData("[0.1, 0]", "{\"m\": 1, \"m\": 2}", "line 4, column 20", "twice")]
    [InlineData("\"id\": \"u\"", "\"id\": \"mu\"", "line 3, column 62", "repeated")]
    [InlineData("\"id\": \"u\"", "\"id\": \"\\ud800\"", "line 3, column 69", "surrogate")]
    [InlineData("\"noise_dbm\": -3", "\"noise\": -3", "line 1, column 16", "Did you mean 'noise_dbm'?")]
    [InlineData("\"noise_dbm\": -3", "\"threshold_db\": 3", "line 1, column 35", "twice")]
    [InlineData("\"noise_dbm\": -3,", "", null, "--noise-dbm")]
    [InlineData("\"version\": 1", "\"version\": 2", "line 1, column 13", "version '2'")]
    [InlineData("\"version\": 1,", "", "line 1, column 1", "version")]
    [InlineData("\"weight\": 2", "\"weight\": -2", "line 3, column 84", "weight")]
    [InlineData("\"weight\": 2", "\"demand\": -2", "line 3, column 84", "demand")]
    [InlineData(", \"always_on\": true", "", null, "not always on")]
    [InlineData(", \"y\": 2", "", "line 2, column 110", "only one")]
    [InlineData("]]}", "]", "line 4, column 31", "cut short")]
    [InlineData("]]}", "]]} x", "line 4, column 34", "not valid")]
    public void A_fault_is_refused_with_its_place_and_cause(string from, string to, string? place, string words)
    {
        InputException error = Reading.Refusal(Clean.Replace(from, to, StringComparison.Ordinal), name: "n.json");
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
        Assert.Equal(place, error.Place);
    }

    [Fact]
    public void Deep_nesting_and_empty_files_are_refused()
    {
        using var folder = new TempFolder();
        string deep = folder.Write("r.json", "{\"other\":" + new string('[', 100_000));
        InputException error = Assert.Throws<InputException>(() => ResultFile.ReadOne(deep, Reading.Of(Clean, name: "n.json").Network));
        Assert.Contains("depth of 32", error.Cause, StringComparison.Ordinal);
        Assert.All(["", " \n", "[]"], text => Assert.Equal("It is empty.", Reading.Refusal(text, name: "n.json").Cause));
    }

    [Fact]
    public void Options_override_the_defaults_but_not_a_users_own()
    {
        Network network = Reading.Of(
            Clean, new ReadOptions { Noise = Power.FromDbm(10), Threshold = Ratio.FromDb(20), Power = Power.FromDbm(30) }, "n.json").Network;
        Assert.Equal([10, Math.Pow(10, 0.3)], network.UserNoise);
        Assert.Equal([1, 100], network.UserThreshold);
        Assert.Equal([10_000, 1000], network.CellPower);
    }

    [Theory]
    [InlineData("\n", "{]")]
    [InlineData("\r\n", "rubbish")]
    [InlineData("\n", "\0")]
    [InlineData("\n", "{\"cells\": [{\"id\": \"\0")]
    public void A_bad_line_keeps_the_networks_before_it(string end, string bad)
    {
        using var folder = new TempFolder();
        string path = folder.Write("n.jsonl", string.Concat(Enumerable.Repeat(OneLine + end, 700)) + end + bad + end + OneLine);
        var read = new List<Network>();
        InputException error = Assert.Throws<InputException>(() => read.AddRange(NetworkFile.ReadAll(path)));
        Assert.StartsWith("line 702", error.Place, StringComparison.Ordinal);
        Assert.Equal(700, read.Count);
        Assert.All(read, AssertIsTheSample);
    }

    [Fact]
    public void A_demand_in_the_options_is_for_users_without_their_own() => Assert.Equal(
        [5, 1],
        Reading.Of(Clean.Replace("\"weight\": 2", "\"demand\": 1", StringComparison.Ordinal), new ReadOptions { Demand = 5 }, "n.json")
            .Network.Users.Select(user => user.Demand));

    [Fact]
    public void A_million_users_are_read_back_together_with_a_macros_user()
    {
        using var folder = new TempFolder();
        NetworkFile.Write(folder["n.jsonl"], new Network(
            [new Cell("c", Power.FromDbm(0))], Enumerable.Range(0, 1_000_001).Select(user => new User($"{user}")),
            GainMatrix.FromEntries(1_000_001, 1, [(1_000_000, 0, 0.5)]), Power.FromDbm(0), Ratio.FromDb(0)));
        Assert.Equal(0.5, NetworkFile.Read(folder["n.jsonl"]).Gains[1_000_000, 0]);
    }

    [Fact]
    public void A_document_of_any_size_is_read_in_little_memory()
    {
        using var folder = new TempFolder();
        using (FileStream file = File.Create(folder["n.json"]))
        {
            byte[] spaces = [.. Enumerable.Repeat((byte)' ', 1 << 20)];
            file.Write("{"u8);
            for (int megabytes = 0; megabytes < 260; megabytes++)
            {
                file.Write(spaces);
            }

            file.Write(Encoding.UTF8.GetBytes(Clean[1..]));
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertIsTheSample(NetworkFile.Read(folder["n.json"]));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8_000_000);
    }

    [Fact]
    public void A_batch_is_not_taken_for_one_network()
    {
        Assert.Contains("--network", Reading.Refusal($"[{Clean},{Clean}]", name: "n.json").Remedy, StringComparison.Ordinal);
        string second = OneLine.Replace("\"threshold_db\": 1", "\"threshold_db\": 7", StringComparison.Ordinal);
        Assert.Equal(7, Reading.Of($"{OneLine}\n{second}\n", new ReadOptions { Only = 2 }, "n.jsonl").Network.Threshold.Db);
        Assert.Equal("It holds only 1 network.", Reading.Refusal(OneLine, new ReadOptions { Only = 2 }, "n.jsonl").Cause);
    }

    [Theory]
    [InlineData(30, "n.json", "[0,")]
    [InlineData(30, "n.jsonl", "[0,")]
    [InlineData(2500, "n.json", "{\"<c0>=\\\"\":")]
    public void A_written_network_comes_back_to_the_last_bit(int size, string name, string form)
    {
        using var folder = new TempFolder();
        var random = new Random(size);
        var network = new Network(
            Enumerable.Range(0, size).Select(n => new Cell($"<c{n}>=\"", Power.FromDbm(random.NextDouble())) { Weight = random.NextDouble() }),
            Enumerable.Range(0, size).Select(k => new User($"用户\n{k}") { Position = new Position(random.NextDouble(), -k), Demand = k / 3.0 }),
            GainMatrix.FromEntries(size, size, Enumerable.Range(0, size).Select(k => (k, k, Math.Pow(10, -30 * random.NextDouble())))),
            Power.FromDbm(-94.1), Ratio.FromDb(0.1));
        NetworkFile.Write(folder[name], network);
        Network back = NetworkFile.Read(folder[name]);
        Assert.Contains(form, File.ReadAllText(folder[name]), StringComparison.Ordinal);
        Assert.Equal(network.Cells.ToArray(), back.Cells.ToArray());
        Assert.Equal(network.Users.ToArray(), back.Users.ToArray());
        Assert.Equal(network.Gains.EntryGains, back.Gains.EntryGains);
        Assert.Equal(network.Gains.EntryCells, back.Gains.EntryCells);
    }

    [Theory]
    [InlineData("network-v1.json")]
    [InlineData("network-v1.jsonl")]
    [InlineData("network-sparse-v1.json")]
    public void Files_of_the_first_release_still_open(string name) => AssertIsTheSample(NetworkFile.Read(Fixture(name)));

    // The text is read in blocks, whose edge is put inside every token, comment and line end in turn.
    [Theory]
    [InlineData("n.json")]
    [InlineData("n.jsonl")]
    public void Neither_a_network_nor_a_refusal_depends_on_where_a_block_ends(string name)
    {
        using var folder = new TempFolder();
        string early = "{\"gains\": [{\"m\": 1e\u22121}, /* \" */ [1e-4,\u00A010],], " + OneLine[1..OneLine.IndexOf(", \"gains", StringComparison.Ordinal)] + "}";
        string text = name == "n.json" ? $"[{early}, // \"\r\n{early}]" : $"{early}\r\n{early} // \"\n";
        for (int edge = 0; edge <= text.Length; edge++)
        {
            string padded = new string(' ', StrictReader.BlockLength - edge - 1) + "\n" + text;
            File.Delete(folder[name]);
            Network[] networks = [.. NetworkFile.ReadAll(folder.Write(name, padded))];
            Assert.Equal(2, networks.Length);
            Assert.All(networks, AssertIsTheSample);
            InputException error = Reading.Refusal(padded.Replace("-3", "x", StringComparison.Ordinal), name: name);
            Assert.Equal($"line 2, column {text.IndexOf("-3", StringComparison.Ordinal) + 1}", error.Place);
        }
    }

    [Fact]
    public void A_Unicode_minus_in_an_id_stays() =>
        Assert.Equal("u\"\u22121", Reading.Of(Clean.Replace("\"u\"", "\"u\\\"\u22121\"", StringComparison.Ordinal), name: "n.json").Network.Users[1].Id);

    [Theory]
    [InlineData("n.json")]
    [InlineData("n.txt")]
    public void A_last_comment_does_not_make_a_batch(string name)
    {
        using var folder = new TempFolder();
        Assert.False(NetworkFile.Load(folder.Write(name, OneLine + "\n// the end\n"), new ReadOptions()).Single().IsInBatch);
    }

    [Fact]
    public void A_text_past_the_limit_is_refused() => Assert.Contains(
        "4,194,304 bytes", Reading.Refusal("{\"" + new string('k', 5 << 20), name: "n.json").Cause, StringComparison.Ordinal);

    internal static string Fixture(string name) => Path.Combine(Outside.RepositoryRoot, "tests", "CellMatch.Formats.Tests", "Fixtures", "solve", name);

    private static void AssertIsTheSample(Network network)
    {
        Assert.Equal((-3.0, 1.0), (network.Noise.Dbm, network.Threshold.Db));
        Assert.Equal(
            [new Cell("m", Power.FromDbm(40)) { AlwaysOn = true }, new Cell("é", Power.FromDbm(20)) { Weight = 3, Position = new Position(1.5, 2) }],
            network.Cells.ToArray());
        Assert.Equal([new User("mu") { ServedBy = "m", Threshold = Ratio.FromDb(0) }, new User("u") { Weight = 2, Noise = Power.FromDbm(3) }],
            network.Users.ToArray());
        Assert.Equal([0.1, 0, 1e-4, 10], [network.Gains[0, 0], network.Gains[0, 1], network.Gains[1, 0], network.Gains[1, 1]]);
    }
}
