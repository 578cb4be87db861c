using CellMatch.Formats.Results;

namespace CellMatch.Formats.Tests.Results;

/// <summary>Results in array files: ours, and bare arrays as NumPy and SciPy save them.</summary>
public sealed class ResultArrayReadingTests(ResultArrayReadingTests.BareFiles bare) : IClassFixture<ResultArrayReadingTests.BareFiles>, IDisposable
{
    // Each user hears only its own cell.
    private static readonly Network Apart = new(
        [new Cell("macro", Power.FromDbm(0)) { AlwaysOn = true }, new Cell("a", Power.FromDbm(0)), new Cell("b", Power.FromDbm(0))],
        [new User("mu") { ServedBy = "macro" }, new User("u1"), new User("u2") { Weight = 2 }],
        GainMatrix.FromRowMajor(3, 3, [1, 0, 0, 0, 1, 0, 0, 0, 1]), Power.FromDbm(-20), Ratio.FromDb(0));

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("r.mat", false, null, 1)]
    [InlineData("r.npz", false, 0.8, 1)]
    [InlineData("r.mat", true, null, 2)]
    [InlineData("r.npz", true, null, 3)]
    public void Our_results_come_back_with_their_rules_and_links(string name, bool powerControl, double? reliability, int channels)
    {
        var rules = new Rules { PowerControl = powerControl, Reliability = reliability, Channels = channels };

        // Fading puts some drops in outage. Their gains stand for means here.
        Solution[] solutions = [.. Enumerable.Range(0, 11).Select(drop => Scenario.Paper.With("cells", 4).With("macro_threshold_db", 15).Drop(1, drop))
            .Select(drop => Solver.Solve(drop.WithGains(drop.Gains, isFaded: false), new SolveOptions { Rules = rules, Algorithm = Algorithm.Mrcg }))];
        ResultFile.Write(folder[name], solutions);

        StoredResult[] stored = [.. ResultFile.Read(folder[name], new ResultReading(11))];
        Verification[] found = [.. stored.Zip(solutions, (result, solution) => result.Verify(solution.Network, result.Rules).Whole)];

        Assert.Contains(solutions, solution => solution.Status == SolveStatus.Infeasible);
        Assert.All(stored, result => Assert.Equal(rules, result.Rules));
        Assert.All(found, each => Assert.Empty(each.Violations));
        Assert.Equal(solutions.SelectMany(solution => solution.Links).Select(Brief), found.SelectMany(each => each.Links).Select(Brief));

        static (int, int, int, double) Brief(LinkReport link) => (link.User, link.Cell, link.Channel, Math.Round(link.TransmitPower.Dbm, 9));
    }

    [Theory]
    [InlineData("r.mat")]
    [InlineData("r.npz")]
    public void One_result_that_serves_nobody_and_one_of_another_network_are_judged(string name)
    {
        ResultFile.Write(folder[name], Solver.Solve(Apart, new SolveOptions { Algorithm = Algorithm.From("idle", _ => []) }, TestContext.Current.CancellationToken));
        Assert.True(ResultFile.Verify(folder[name], Apart).IsFeasible);

        ResultFile.Write(folder[name], Solver.Solve(Apart, null, TestContext.Current.CancellationToken));
        Network crossed = Apart.WithGains(GainMatrix.FromRowMajor(3, 3, [1, 0, 0, 0, 0, 1, 0, 1, 0]));
        Assert.Equal((3, 2), (ResultFile.Verify(folder[name], Apart).Objective, ResultFile.Verify(folder[name], crossed).Violations.Count));
    }

    [Theory]
    [InlineData("one.npy", null, "3")]
    [InlineData("nan.npy", null, "2")]
    [InlineData("batch.npy", null, "3 1")]
    [InlineData("transposed.npy", null, "3 1")]
    [InlineData("square.npy", null, "3 1 2")]
    [InlineData("beside.npz", null, "3")]
    [InlineData("stated.npz", null, "2")]
    [InlineData("row.mat", null, "3")]
    [InlineData("square.mat", null, "3 1 2")]
    [InlineData("from0.mat", 0, "2")]
    [InlineData("minus.mat", 1, "2")]
    public void A_bare_array_is_read_by_its_formats_custom(string name, int? indexBase, string objectives)
    {
        Verdict[] verdicts = [.. ResultFile.Read(bare[name], new ResultReading(3) { IndexBase = indexBase }).Select(result => result.Verify(Apart, result.Rules))];

        Assert.All(verdicts, verdict => Assert.Empty(verdict.Whole.Violations));
        Assert.Equal(objectives, string.Join(' ', verdicts.Select(verdict => verdict.Association.Objective)));
    }

    [Theory]
    [InlineData("from0.mat", "--index-base 0")]
    [InlineData("short.npy", "protected users included")]
    [InlineData("gains.npy", "not the number of a cell")]
    [InlineData("cube.npy", "more axes")]
    [InlineData("unnamed.npz", "None of its arrays")]
    public void A_bare_array_in_doubt_is_refused(string name, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => ResultFile.Verify(bare[name], Apart)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("past.npy", "There is no cell 3: the network has 3 cells, counted from 0.")]
    [InlineData("moved.npy", "is protected")]
    [InlineData("edited.npz", "does not agree")]
    public void A_wrong_number_is_a_violation(string name, string words) =>
        Assert.Contains(words, ResultFile.Verify(bare[name], Apart).Violations[0], StringComparison.Ordinal);

    /// <summary>Made by one run of Python, on first use.</summary>
    public sealed class BareFiles : IDisposable
    {
        private readonly TempFolder folder = new();
        private bool areMade;

        public string this[string name]
        {
            get
            {
                areMade = areMade || Make();
                return folder[name];
            }
        }

        public void Dispose() => folder.Dispose();

        private bool Make()
        {
            ResultFile.Write(folder["ours.npz"], Solver.Solve(Apart));
            _ = Python.Output("""
                import os, sys, numpy as np, scipy.io
                os.chdir(sys.argv[1])
                square = np.array([[0, 1, 2], [-1, 1, -1], [0, -1, 2]])
                for name, value in dict(one=square[0], nan=[np.nan, np.nan, 2], batch=square[:2], transposed=square[:2].T, square=square, short=[1, 2],
                                        gains=[0.5, 1, 2], cube=np.zeros((2, 2, 3)), past=[0, 1, 3], moved=[1, -1, -1]).items():
                    np.save(name, value)
                np.savez("beside", serving_cell=square[0], objective=7, channel=np.ones(5))
                np.savez("stated", serving_cell=[1, 0, 3], index_base=1)
                np.savez("unnamed", a=square[0], b=square[1])
                np.savez("edited", **{**np.load("ours.npz"), "serving_cell": square[1]})
                for name, value in dict(row=square[0] + 1, square=square.T + 1, from0=square[2], minus=[1, -1, 3]).items():
                    scipy.io.savemat(name + ".mat", {"serving_cell": value})
                """, folder.Path);
            return true;
        }
    }
}
