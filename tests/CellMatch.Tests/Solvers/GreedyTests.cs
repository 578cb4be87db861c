namespace CellMatch.Tests.Solvers;

/// <summary>The greedy rules against a literal reading: rank every pair, visit each once, keep it if all still holds.</summary>
public class GreedyTests
{
    [Theory]
    [InlineData("mrcg")]
    [InlineData("max-sinr")]
    [InlineData("sum-interference")]
    public void It_admits_the_same_pairs_as_the_plain_rule(string name)
    {
        for (int seed = 0; seed < 400; seed++)
        {
            Network network = RandomNetworks.Make(seed, 12, 10);
            var rules = new Rules { Channels = seed % 4 == 0 ? 2 : 1, Reliability = seed % 3 == 0 ? 0.6 : null };
            List<(Assignment Pair, double Score)> ranked = Rank(network, name);

            // Scores that are equal on paper may round either way.
            if (!Oracle.IsFeasible(network, [], rules) || ranked.Zip(ranked.Skip(1)).Any(next => Math.Abs((next.First.Score / next.Second.Score) - 1) < 1e-9))
            {
                continue;
            }

            List<Assignment> admitted = [];
            foreach (Assignment pair in Enumerable.Range(0, rules.Channels).SelectMany(channel => ranked.Select(entry => entry.Pair with { Channel = channel })))
            {
                admitted = Oracle.IsFeasible(network, [.. admitted, pair], rules) ? [.. admitted, pair] : admitted;
            }

            Assert.Equal(admitted.OrderBy(pair => pair.User), Contract.Solve(network, Contract.Named(name), rules).Assignments);
        }
    }

    [Fact]
    public void A_cell_that_no_other_user_hears_ranks_first_and_the_stronger_of_two_such_wins()
    {
        // User 0 alone hears cells 0 and 1. Cell 2 is far stronger for it, but user 1 hears that one faintly.
        Solution solution = Contract.Solve(RandomNetworks.Plain(new[,] { { 2, 3, 1000 }, { 0, 0, 1e-6 } }, 0), Algorithm.Mrcg);
        Assert.Equal([new Assignment(0, 1)], solution.Assignments);
    }

    private static List<(Assignment Pair, double Score)> Rank(Network network, string name)
    {
        int[] users = [.. Enumerable.Range(0, network.Users.Length).Where(k => network.Users[k].ServedBy is null)];
        int[] cells = [.. Enumerable.Range(0, network.Cells.Length)], switchable = [.. cells.Where(n => !network.Cells[n].AlwaysOn)];
        double Received(int k, int n) => network.Cells[n].Power.Milliwatts * network.Gains[k, n];
        double Score(int k, int n) => name switch
        {
            "mrcg" => Oracle.Value(network, [new(k, n)]) * network.Gains[k, n] / users.Where(other => other != k).Sum(other => network.Gains[other, n]),
            "max-sinr" => switchable.MaxBy(other => Received(k, other)) == n ? Received(k, n) : -1,
            _ => Received(k, n) / (Oracle.Noise(network, k) + cells.Where(other => other != n).Sum(other => Received(k, other))),
        };

        return
        [
            .. users.SelectMany(k => switchable.Select(n => (Pair: new Assignment(k, n), Score: Score(k, n))))
                .Where(entry => entry.Score > 0 && Oracle.Value(network, [entry.Pair]) > 0)
                .OrderByDescending(entry => entry.Score).ThenByDescending(entry => Received(entry.Pair.User, entry.Pair.Cell)),
        ];
    }
}
