using CellMatch.Formats.Studies;

namespace CellMatch.Formats.Tests.Fuzzing;

/// <summary>
/// One way of reading a user's file. Whatever its bytes, reading must return or throw <see cref="InputException"/>.
/// The mutation tests and the coverage-guided harness in fuzz/ share this file.
/// </summary>
/// <param name="Name">Its name, and that of its folder of seeds and findings under Fixtures/fuzz.</param>
/// <param name="Extension">The extension that leads to its reader.</param>
/// <param name="Read">Reads the file at a path to its end.</param>
internal sealed record FuzzTarget(string Name, string Extension, Action<string> Read)
{
    public static IReadOnlyList<FuzzTarget> All { get; } =
    [
        new("mat", ".mat", ReadArrays) { MoreSeeds = "arrays/good" },
        new("npy", ".npy", ReadArrays) { MoreSeeds = "arrays/good" },
        new("npz", ".npz", ReadArrays) { MoreSeeds = "arrays/good" },
        new("hdf5", ".h5", ReadArrays) { MoreSeeds = "arrays/good" },
        new("chunks", ".h5", ReadArrays) { MoreSeeds = "arrays/chunked" },
        new("netcdf", ".nc", path => ReadNetworks(path, Levels)) { MoreSeeds = "arrays/netcdf" },
        new("cells", ".mat", path => ReadNetworks(path, Gains with { Variable = "c{4}{1}" })),
        new("table", ".csv", path => ReadNetworks(path, Levels)),
        new("long-table", ".csv", path => ReadNetworks(path, Levels with { UserColumns = ["x", "y"], CellColumns = ["cell"], ValueColumn = "rsrp" })),
        new("records", ".jsonl", path => ReadNetworks(path, Levels)),
        new("workbook", ".xlsx", path => ReadNetworks(path, Levels)),
        new("gzip", ".csv.gz", path => ReadNetworks(path, Levels)),
        new("zip", ".zip", path => ReadNetworks(path, Levels)),
        new("parquet", ".parquet", path => ReadNetworks(path, Levels)) { MoreSeeds = "parquet/good" },
        new("network", ".json", path => ReadNetworks(path, new ReadOptions { Log = _ => { } })),
        new("network-lines", ".jsonl", path => ReadNetworks(path, new ReadOptions())),
        new("result", ".json", VerifyResult),
        new("result-table", ".csv", VerifyResult),
        new("sites", ".txt", path => ReadSites(Scenario.Paper.With("sites_file", path))),
        new("pattern", ".msi", ReadPattern),
        new("result-arrays", ".mat", VerifyResult),
        new("study", ".toml", path => StudyFile.Read(path)),
        new("checkpoint", ".ckpt", RestoreCheckpoint),
    ];

    /// <summary>A further folder under Fixtures whose files with this extension are seeds.</summary>
    private string? MoreSeeds { get; init; }

    private static ReadOptions Levels =>
        new() { Unit = ValueUnit.Dbm, Noise = Power.FromDbm(-95), Threshold = Ratio.FromDb(10), Missing = ["100"], Log = _ => { } };

    private static ReadOptions Gains => Levels with { Unit = ValueUnit.Linear, Power = Power.FromDbm(20) };

    public string[] Seeds(string fixtures)
    {
        string own = Path.Combine(fixtures, "fuzz", Name);
        IEnumerable<string> more = MoreSeeds is null ? [] : Directory.GetFiles(Path.Combine(fixtures, MoreSeeds), "*" + Extension);
        return [.. more.Concat(Directory.Exists(own) ? Directory.GetFiles(own) : []).Order(StringComparer.Ordinal)];
    }

    /// <summary>Reads the bytes from a file in this folder. Returns whether they were accepted; any exception is a finding.</summary>
    public bool Accepts(byte[] input, string folder)
    {
        string path = Path.Combine(folder, "input" + Extension);

        // Some file systems go to the disk whenever a file is overwritten, but not for a new one.
        File.Delete(path);
        File.WriteAllBytes(path, input);
        try
        {
            Read(path);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static void ReadArrays(string path) => ReadNetworks(path, Gains with { Noise = Power.FromDbm(0) });

    // A doubtful file goes on to be read as it stands, so that the code behind the doubts is reached too.
    private static void ReadNetworks(string path, ReadOptions options)
    {
        try
        {
            _ = NetworkFile.ReadAll(path, options).Count();
        }
        catch (InputException refusal) when (refusal.Offers.Count > 0 && options is { Unit: not null, Literal: false })
        {
            ReadNetworks(path, options with { Literal = true });
        }
    }

    private static void ReadSites(Scenario scenario)
    {
        try
        {
            _ = SiteFiles.Load(scenario);
        }
        catch (InputException refusal) when (refusal.Offers.Count > 0)
        {
            _ = SiteFiles.Load(scenario.With("literal", true));
        }
    }

    private static void ReadPattern(string path)
    {
        var pattern = Formats.Sites.PatternFile.Read(path);
        for (double angle = -180; angle <= 180; angle += 22.5)
        {
            if (!(pattern.GainDb(angle, angle / 2, tilt: 6) <= pattern.PeakDb + 1e-9))
            {
                throw new InvalidOperationException($"The gain at {angle} degrees is no number, or above the peak.");
            }
        }
    }

    // The seed is of this study.
    private static void RestoreCheckpoint(string path)
    {
        var study = new StudyReader("drops = 3\nalgorithms = ['mrcg']", path, Algorithm.BuiltIn);
        Checkpoint checkpoint = Checkpoint.Load(path) ?? throw new InputException(path, null, "It is damaged.", "It will be redone.");
        _ = checkpoint.Fits(study.Prepare(study.Study));
    }

    // A file may hold the result of one slot or a frame.
    private static void VerifyResult(string path)
    {
        var network = new Network(
            [new Cell("macro", Power.FromDbm(40)) { AlwaysOn = true }, new Cell("c1", Power.FromDbm(20))],
            [new User("mu") { ServedBy = "macro" }, new User("u1") { Weight = 2 }, new User("u2")],
            GainMatrix.FromRowMajor(3, 2, [0.5, 0.001, 0.0001, 2, 0, 0]),
            Power.FromDbm(0),
            Ratio.FromDb(1));
        Formats.Results.StoredResult result = ResultFile.ReadOne(path, network);
        _ = result.Verify(network, result.Rules);
    }
}
