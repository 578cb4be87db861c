using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Model;

/// <summary>New weights and single users' new gains give the network that building it anew would.</summary>
public class NetworkChangeTests
{
    [Fact]
    public void Changes_one_after_another_equal_a_new_network_and_leave_the_old_one_alone()
    {
        const int Users = 70, Cells = 6;
        var random = new Random(0);
        var gains = new double[Users, Cells];
        Network first = RandomNetworks.Plain(gains, thresholdDb: 3), network = first;
        for (int tick = 0; tick < 200; tick++)
        {
            int user = random.Next(Users);
            double[] row = [.. Enumerable.Range(0, Cells).Select(cell => gains[user, cell] = tick % 2 == 0 && random.Next(2) == 0 ? 0 : Math.Exp(6 * random.NextDouble()))];
            double[] userWeights = [.. Enumerable.Range(0, Users).Select(_ => random.NextDouble())];
            double[] cellWeights = [.. Enumerable.Range(0, Cells).Select(_ => random.NextDouble())];
            network = network.WithUserWeights(userWeights).WithGains(network.Gains.WithUser(user, row)).WithCellWeights(cellWeights);
            Network anew = RandomNetworks.Plain(gains, thresholdDb: 3).Weighted(index => userWeights[index], index => cellWeights[index]);

            // The network has copies.
            Array.Clear(row);
            Array.Clear(userWeights);
            Assert.Equal<User>(anew.Users, network.Users);
            Assert.Equal<Cell>(anew.Cells, network.Cells);
            Assert.Equal(anew.Gains.RowStart, network.Gains.RowStart);
            Assert.Equal(anew.Gains.EntryCells, network.Gains.EntryCells);
            Assert.Equal(anew.Gains.EntryGains, network.Gains.EntryGains);
            Assert.Equal(Contract.Solve(anew, Algorithm.Auto).Assignments, Contract.Solve(network, Algorithm.Auto).Assignments);
        }

        Assert.Equal(0, first.Gains.EntryCount);
        Assert.All(first.Users, user => Assert.Equal(1, user.Weight));
    }

    [Fact]
    public void Bad_weights_and_gains_are_refused()
    {
        Network network = RandomNetworks.Apart(2);
        Assert.Contains("2 users", Assert.Throws<ArgumentException>(() => network.WithUserWeights([1])).Message, StringComparison.Ordinal);
        Assert.Contains("'u1'", Assert.Throws<ArgumentException>(() => network.WithUserWeights([1, double.NaN])).Message, StringComparison.Ordinal);
        Assert.Contains("'c0'", Assert.Throws<ArgumentException>(() => network.WithCellWeights([-1, 1])).Message, StringComparison.Ordinal);
        _ = Assert.Throws<ArgumentException>(() => network.Gains.WithUser(0, [1]));
        _ = Assert.Throws<ArgumentException>(() => network.Gains.WithUser(0, [1, -1]));
        _ = Assert.Throws<ArgumentException>(() => network.Gains.WithUser(0, [0, double.NaN]));
        _ = Assert.Throws<ArgumentOutOfRangeException>(() => network.Gains.WithUser(2, [1, 1]));
    }
}
