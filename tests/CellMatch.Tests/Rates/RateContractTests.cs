using CellMatch.Milp;
using CellMatch.Solvers;
using CellMatch.Solvers.Anytime;
using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Rates;

/// <summary>Every algorithm against enumeration, for free and fixed pairing, under each rule that combines with rates.</summary>
public class RateContractTests
{
    public static TheoryData<string, bool, int, double?> Problems { get; } = new()
    {
        { "none", false, 1, null }, { "none", false, 2, 0.4 }, { "none", true, 1, null }, { "none", true, 2, null },
        { "shannon", false, 1, null }, { "shannon", false, 2, null },
        { "steps", false, 1, null }, { "steps", false, 2, null }, { "steps", true, 1, null }, { "steps", true, 2, null }, { "lte-cqi", false, 1, null },
    };

    [Theory]
    [MemberData(nameof(Problems))]
    public void Answers_and_bounds_agree_with_enumeration(string rate, bool powerControl, int channels, double? reliability)
    {
        var posed = new Rules { Rate = RateCases.Named(rate), PowerControl = powerControl, Channels = channels, Reliability = reliability };
        int most = 6 - channels - (powerControl ? 1 : 0);
        for (int seed = 0; seed < 60; seed++)
        {
            var (network, rules) = RateCases.Make(seed, posed, most + channels - 1, most);
            double? optimum = RateOracle.Optimum(network, rules);
            foreach (Algorithm algorithm in Contract.All.Append(Algorithm.FpLinQ).Where(one => one.Refusal(network, rules) is null))
            {
                if (algorithm != IntegerProgram.Scip || seed % 4 == 0)
                {
                    RateCases.Check(Contract.Solve(network, algorithm, rules), optimum, Contract.Proves(algorithm), $"seed {seed}");
                }
            }

            // The methods for large networks, shrunk until they run here.
            var sizes = new Sizes(FewLinks: 0, Direct: 1 + (seed % 2 * 20), DirectLinks: 0, Neighbourhood: 3, Cluster: 2 + (seed % 3));
            var shrunk = new SolveOptions { Algorithm = new AnytimeAlgorithm("shrunk", Tactics.Prove | Tactics.Improve, sizes), Rules = rules, Threads = 1, WorkLimit = 500 };
            if (shrunk.Algorithm.Refusal(network, rules) is null)
            {
                RateCases.Check(Contract.Solve(network, shrunk), optimum, mustProve: false, $"seed {seed}");
            }
        }
    }
}
