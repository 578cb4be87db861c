using CellMatch.Solvers;
using CellMatch.Solvers.Anytime;
using Google.OrTools.LinearSolver;
using Glop = Google.OrTools.LinearSolver.Solver;

namespace CellMatch.Tests.Solvers;

/// <summary>Power control against enumeration, with a linear program (GLOP) for each set of links.</summary>
public class PowerControlTests
{
    private static readonly Rules PowerControl = new() { PowerControl = true };

    [Fact]
    public void Every_algorithm_agrees_with_enumeration_and_returns_the_least_powers()
    {
        Algorithm[] algorithms =
        [
            .. Contract.All.Where(algorithm => algorithm != Algorithm.Distributed),
            new AnytimeAlgorithm("shrunk", Tactics.Prove | Tactics.Improve, new Sizes(Direct: 0, Neighbourhood: 2, Cluster: 2, StepsBeforeCliques: 0)),
        ];
        int gains = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            Rules rules = PowerControl with { Channels = seed % 8 == 0 ? 2 : 1 };
            Network network = RandomNetworks.Make(seed, 5, rules.Channels > 1 ? 2 : 4);
            double? optimum = Oracle.Optimum(network, rules, pairs => LeastTotalPower(network, pairs) is not null);
            foreach (Algorithm algorithm in algorithms)
            {
                Solution solution = Contract.Solve(network, new SolveOptions { Algorithm = algorithm, Rules = rules, Threads = 1, WorkLimit = algorithm.Name == "shrunk" ? 2000 : null });
                Contract.Check(solution, optimum, Contract.Proves(algorithm), $"seed {seed}");
                double used = solution.Assignments.Sum(pair => pair.Power!.Value.Milliwatts), full = solution.Assignments.Sum(pair => network.Cells[pair.Cell].Power.Milliwatts);
                Assert.Equal(solution.Served == 0 ? 0 : LeastTotalPower(network, solution.Assignments)!.Value, used, 1e-5 * used);
                Assert.Equal(full - used, solution.PowerSaved.Milliwatts, 1e-9 * full);
            }

            gains += optimum > Oracle.Optimum(network, rules with { PowerControl = false }) ? 1 : 0;
        }

        Assert.True(gains > 20);
    }

    [Fact]
    public void The_search_over_sets_of_cells_agrees_with_brute_force_at_any_noise()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            Network field = RandomNetworks.Crowd(seed, cells: 5, users: 9).Weighted(user => seed % 2 == 0 ? 1 : 1 + (0.2 * (user % 3)));
            var network = new Network(field.Cells, field.Users, field.Gains, Power.FromDbm(10 - (40 * (seed % 3))), Ratio.FromDb(9));
            network = seed % 5 == 0 ? network.Guarded(cell => 10 + cell) : network;
            double optimum = Contract.Solve(network, Algorithm.BruteForce, PowerControl).Objective;
            Contract.Check(Contract.Solve(network, Contract.Dolls, PowerControl), optimum, mustProve: true, $"seed {seed}");
        }
    }

    [Fact]
    public void Two_links_get_the_powers_of_the_closed_form()
    {
        // p = 2 (1 + 5 p) / 50 for both links, so p = 0.05 mW.
        Solution solution = Contract.Solve(RandomNetworks.Plain(new[,] { { 50.0, 5 }, { 5, 50 } }, 10 * Math.Log10(2)), Algorithm.Exact, PowerControl);
        Assert.All(solution.Links, link => Assert.Equal(0.05, link.TransmitPower.Milliwatts, 1e-12));
        Assert.Equal(1.9, solution.PowerSaved.Milliwatts, 1e-12);
    }

    [Fact]
    public void On_a_large_network_it_beats_fixed_power_and_every_link_ends_at_its_threshold()
    {
        Network network = RandomNetworks.Field(5, 500);
        var options = new SolveOptions { WorkLimit = 400_000 };
        Solution fixedPower = Contract.Solve(network, options), controlled = Contract.Solve(network, options with { Rules = PowerControl });
        Assert.True(controlled.Objective > fixedPower.Objective && controlled.Served > 300);
        Assert.True(Oracle.IsFeasible(network, controlled.Assignments, PowerControl));
        Assert.All(controlled.Links, link => Assert.Equal(0, link.Margin.Db, 1e-5));
    }

    [Fact]
    public void Combinations_without_a_method_are_refused_with_the_reason()
    {
        Network network = RandomNetworks.Small(1);
        Assert.All(Contract.All, algorithm => Assert.Throws<UnsupportedProblemException>(() => Contract.Solve(network, algorithm, PowerControl with { Reliability = 0.9 })));
        Assert.Contains("full power", Assert.Throws<UnsupportedProblemException>(() => Contract.Solve(network, Algorithm.Distributed, PowerControl)).Message, StringComparison.Ordinal);
    }

    /// <summary>Each variable is a power in units of what its link needs against noise alone, which keeps the rows well scaled.</summary>
    private static double? LeastTotalPower(Network network, IReadOnlyList<Assignment> pairs)
    {
        double[] unit = [.. pairs.Select(pair => Oracle.Threshold(network, pair.User) * Oracle.Noise(network, pair.User) / network.Gains[pair.User, pair.Cell])];
        if (pairs.Index().Any(pair => unit[pair.Index] > network.Cells[pair.Item.Cell].Power.Milliwatts))
        {
            return null;
        }

        using Glop solver = Glop.CreateSolver("GLOP");
        Variable[] power = [.. pairs.Select((pair, i) => solver.MakeNumVar(0, network.Cells[pair.Cell].Power.Milliwatts / unit[i], "p" + i))];
        foreach (Assignment link in pairs.Concat(pairs.SelectMany(pair => Oracle.Guards(network).Select(guard => guard with { Channel = pair.Channel })).Distinct()))
        {
            double Coefficient(int cell) => network.Gains[link.User, cell] / Oracle.Noise(network, link.User) * (cell == link.Cell ? 1 / Oracle.Threshold(network, link.User) : -1);
            Constraint row = solver.MakeConstraint(
                1 - network.Cells.Index().Where(cell => cell.Item.AlwaysOn).Sum(cell => cell.Item.Power.Milliwatts * Coefficient(cell.Index)), double.PositiveInfinity);
            foreach (var (i, pair) in pairs.Index().Where(pair => pair.Item.Channel == link.Channel))
            {
                row.SetCoefficient(power[i], unit[i] * Coefficient(pair.Cell));
            }
        }

        Array.ForEach(power, variable => solver.Objective().SetCoefficient(variable, 1));
        return solver.Solve() == Glop.ResultStatus.OPTIMAL ? power.Select((variable, i) => variable.SolutionValue() * unit[i]).Sum() : null;
    }
}
