using System.Globalization;
using System.Text.RegularExpressions;
using CellMatch.Milp;
using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Milp;

/// <summary>Exported models in the hands of glpsol and cbc.</summary>
public partial class ExportTests
{
    [Theory]
    [InlineData("glpsol", "lp")]
    [InlineData("glpsol", "mps")]
    [InlineData("cbc", "lp")]
    [InlineData("cbc", "mps")]
    public void Another_solver_finds_the_same_optimum(string solver, string format)
    {
        string program = Outside.Program(solver);
        using var folder = new TempFolder();
        string model = folder["model." + format], report = folder["report.txt"];
        for (int seed = 0; seed < 60; seed++)
        {
            Network network = RandomNetworks.Make(seed, 10, 9);
            Rules rules = (seed % 6) switch { 3 => new() { PowerControl = true }, 4 => new() { Reliability = 0.8 }, 5 => new() { Channels = 2 }, _ => Rules.Default };
            using (var writer = new StreamWriter(model))
            {
                (format == "lp" ? (Action<Network, TextWriter, Rules>)IntegerProgram.WriteLp : IntegerProgram.WriteMps)(network, writer, rules);
            }

            ProgramRun run = Outside.Run(program, solver == "cbc" ? [model, "solve", "solu", report] : [format == "lp" ? "--lp" : "--freemps", model, "-o", report]);
            Assert.True(run.ExitCode == 0, run.Output);
            Match optimum = Optimum().Match(File.ReadAllText(report));
            Solution ours = Contract.Solve(network, Algorithm.Exact, rules);
            Assert.True(optimum.Success == (ours.Status == SolveStatus.Optimal), $"seed {seed}: {run.Output}");
            double theirs = optimum.Success ? double.Parse(optimum.Groups[1].Value, CultureInfo.InvariantCulture) : 0;
            Assert.True(Math.Abs(ours.Objective - (format == "lp" ? theirs : -theirs)) < 1e-6, $"seed {seed}: {ours.Objective} against {theirs}");
        }
    }

    [Fact]
    public void Coefficients_keep_every_digit()
    {
        Network plain = RandomNetworks.Plain(new[,] { { 5.0 } }, 0);
        var network = new Network(plain.Cells, [new User("u") { Weight = 1.0 / 3 }], plain.Gains, plain.Noise, plain.Threshold);
        using StringWriter lp = new(), mps = new();
        IntegerProgram.WriteLp(network, lp);
        IntegerProgram.WriteMps(network, mps);
        Assert.Contains("+ 0.3333333333333333 x_1_1", lp.ToString(), StringComparison.Ordinal);
        Assert.Contains("x_1_1 minus_served -0.3333333333333333", mps.ToString(), StringComparison.Ordinal);
    }

    [GeneratedRegex(@"(?:^Optimal - objective value|INTEGER OPTIMAL\s+Objective:\s+\w+ =) (\S+)")]
    private static partial Regex Optimum();
}
