using System.Reflection;
using CellMatch.Solvers.Distributed;

namespace CellMatch.Tests.Solvers;

/// <summary>What reliability, channels and distributed play promise beyond the common contract.</summary>
public class ExtensionTests
{
    [Fact]
    public void Drawn_fading_confirms_each_reported_probability()
    {
        const int Samples = 100_000;
        var random = new Random(4);
        Network network = Enumerable.Range(0, 100).Select(drop => Scenario.Paper.With("power_dbm", 30).With("fading", "none").Drop(4, drop))
            .First(candidate => Contract.Solve(candidate, Algorithm.Exact, new Rules { Reliability = 0.7 }).Served >= 4);
        Solution solution = Contract.Solve(network, Algorithm.Exact, new Rules { Reliability = 0.7 });
        int[] on = [.. solution.Links.Concat(solution.ProtectedLinks).Select(link => link.Cell)];
        foreach (LinkReport link in solution.Links.Concat(solution.ProtectedLinks))
        {
            double Faded(int cell) => network.Cells[cell].Power.Milliwatts * network.Gains[link.User, cell] * -Math.Log(1 - random.NextDouble());
            int held = Enumerable.Range(0, Samples).Count(_ => Faded(link.Cell) >= link.Threshold.Linear * (link.Noise.Milliwatts + on.Where(cell => cell != link.Cell).Sum(Faded)));
            double probability = link.Probability!.Value;
            Assert.True(probability >= 0.7);
            Assert.Equal(probability, (double)held / Samples, (4 * Math.Sqrt(probability * (1 - probability) / Samples)) + 1e-5);
        }
    }

    [Fact]
    public void Channels_chosen_together_beat_channels_filled_in_turn()
    {
        Network network = RandomNetworks.Field(6, 150);
        var options = new SolveOptions { WorkLimit = 150_000 };
        User[] users = [.. network.Users];
        double inTurn = 0;
        for (int channel = 0; channel < 3; channel++)
        {
            Solution one = Contract.Solve(new Network(network.Cells, users, network.Gains, network.Noise, network.Threshold), options);
            inTurn += one.Objective;
            one.Assignments.ToList().ForEach(pair => users[pair.User] = users[pair.User] with { Weight = 0 });
        }

        Assert.True(Contract.Solve(network, options with { WorkLimit = 450_000, Rules = new Rules { Channels = 3 } }).Objective > inTurn);
    }

    [Fact]
    public void More_channels_than_users_serve_everyone_in_reach()
    {
        Network network = RandomNetworks.Field(2, 20);
        int inReach = network.Users.Length - Contract.Solve(network, Algorithm.Mrcg).Unserved.Count(user => user.Reason == UnservedReason.OutOfReach);
        Solution solution = Contract.Solve(network, Algorithm.Auto, new Rules { Channels = 1024 });
        Assert.Equal((SolveStatus.Optimal, inReach), (solution.Status, solution.Served));
    }

    [Fact]
    public void Distributed_play_reaches_95_percent_of_the_optimum_on_the_papers_drops()
    {
        double learned = 0, optimum = 0;
        for (int drop = 0; drop < 1000; drop++)
        {
            Network network = Scenario.Paper.Drop(11, drop);
            Solution solution = Contract.Solve(network, Algorithm.Distributed);
            (learned, optimum) = (learned + solution.Objective, optimum + Contract.Solve(network, Algorithm.Exact).Objective);
            if (solution.Learning is { } trace)
            {
                Assert.InRange(trace.Rounds, 1, 200);
                Assert.Equal(solution.Objective, trace.ObjectiveByRound[^1]);
                Assert.True(trace.Messages >= trace.ObjectiveByRound.Sum());
            }
        }

        Assert.True(learned >= 0.95 * optimum, $"{learned / optimum:P1}");
    }

    [Fact]
    public void An_agent_can_hold_and_be_handed_nothing_but_numbers_and_its_observation()
    {
        const BindingFlags Everything = BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        Type[] local = [typeof(CellAgent), typeof(Observation), typeof(UserReport)];
        IEnumerable<Type> reachable = local.SelectMany(type => type.GetFields(Everything)).Select(field => field.FieldType)
            .Concat(typeof(CellAgent).GetMethods(Everything).SelectMany(method => method.GetParameters()).Select(parameter => parameter.ParameterType));
        Assert.All(reachable, type => Assert.True(
            type.IsPrimitive || type == typeof(RandomStream) || type == typeof(ReadOnlySpan<UserReport>) || type == typeof(Observation).MakeByRefType(), type.Name));
    }
}
