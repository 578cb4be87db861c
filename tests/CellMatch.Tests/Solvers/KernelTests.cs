using CellMatch.Solvers.Exact;

namespace CellMatch.Tests.Solvers;

public class KernelTests
{
    [Fact]
    public void The_vector_and_scalar_lane_subtractions_agree_with_plain_arithmetic()
    {
        var random = new Random(1);
        for (int round = 0; round < 200; round++)
        {
            short[] slack = [.. Enumerable.Range(0, 64).Select(_ => (short)random.Next(short.MinValue, short.MaxValue))];
            short[] load = [.. slack.Select(value => (short)(random.Next(4) == 0 ? Math.Max(0, (int)value) : random.Next(short.MaxValue + 1)))];
            short[] expected = [.. slack.Zip(load, (left, right) => (short)Math.Max(short.MinValue, left - right))], vector = new short[64], scalar = new short[64];
            ulong alive = expected.Select((value, lane) => value >= 0 ? 1UL << lane : 0).Aggregate((all, bit) => all | bit);
            Assert.Equal(alive, Kernels.SubtractLanes(ref slack[0], ref load[0], ref vector[0]));
            Assert.Equal(alive, Kernels.SubtractLanesOneByOne(ref slack[0], ref load[0], ref scalar[0]));
            Assert.Equal(expected, vector);
            Assert.Equal(expected, scalar);
        }
    }

    [Fact]
    public void An_option_is_covered_only_if_every_set_that_it_stands_is_stood_by_the_other()
    {
        var random = new Random(2);
        int covered = 0;
        for (int round = 0; round < 20_000; round++)
        {
            double[] weak = [.. Enumerable.Range(0, 8).Select(_ => Math.Min(2, 3 * Math.Pow(random.NextDouble(), 3)))];
            double[] strong = [.. weak.Select(load => Math.Min(2, load * random.NextDouble() * (random.Next(5) == 0 ? 4 : 1)))];
            if (Dominance.Dominates(strong, weak))
            {
                covered++;
                double Sum(double[] loads, int set) => loads.Where((_, carrier) => ((set >> carrier) & 1) == 1).Sum();
                Assert.All(Enumerable.Range(0, 256), set => Assert.True(Sum(weak, set) > 1 || Sum(strong, set) <= 1 + 1e-12));
            }
        }

        Assert.InRange(covered, 1000, 19_000);
    }

    [Fact]
    public void Under_power_control_an_option_is_covered_only_if_the_other_never_needs_more()
    {
        var random = new Random(4);
        int covered = 0;
        for (int round = 0; round < 5000; round++)
        {
            double[] weak = [.. Enumerable.Range(0, 4).Select(_ => 5 * Math.Pow(random.NextDouble(), 4))];
            double[] strong = [.. weak.Select(load => load * random.NextDouble() * (random.Next(3) == 0 ? 3 : 1))];
            double weakFloor = random.NextDouble(), strongFloor = weakFloor * 1.2 * random.NextDouble();
            if (Dominance.DominatesAtEveryPower(strong, strongFloor, weak, weakFloor))
            {
                covered++;
                for (int draw = 0; draw < 30; draw++)
                {
                    double[] shares = [.. weak.Select(load => random.Next(2) * Math.Min(1, (1 - weakFloor) / load) * Math.Sqrt(random.NextDouble()))];
                    double Need(double floor, double[] loads) => floor + loads.Zip(shares, (load, share) => load * share).Sum();
                    Assert.True(Need(weakFloor, weak) > 1 || Need(strongFloor, strong) <= Need(weakFloor, weak) + 1e-12);
                }
            }
        }

        Assert.InRange(covered, 500, 4500);
    }

    [Fact]
    public void The_matching_is_the_heaviest_that_serves_every_carrier()
    {
        var random = new Random(3);
        var matching = new Matching(mostCarriers: 5, userCount: 6, Scratch.None);
        for (int round = 0; round < 3000; round++)
        {
            int carriers = random.Next(1, 6), users = random.Next(1, 7);
            var lanes = Enumerable.Range(0, carriers).Select(_ => Enumerable.Range(0, users).Shuffle(random).Take(random.Next(1, 5))
                .Select(user => (User: user, Weight: (double)random.Next(1, round % 2 == 0 ? 3 : 50))).OrderByDescending(lane => lane.Weight).ToArray()).ToArray();
            double Best(int carrier, int taken) => carrier == carriers ? 0
                : lanes[carrier].Max(lane => ((taken >> lane.User) & 1) == 1 ? double.NegativeInfinity : lane.Weight + Best(carrier + 1, taken | (1 << lane.User)));

            var all = lanes.SelectMany(group => group).ToArray();
            var choices = new Matching.Choices(
                [.. Enumerable.Range(0, carriers)], [.. Enumerable.Range(0, carriers + 1).Select(carrier => lanes.Take(carrier).Sum(group => group.Length))], [(1UL << all.Length) - 1],
                [.. all.Select(lane => lane.User)], [.. all.Select(lane => lane.Weight)]);
            Assert.Equal(Math.Max(-1, Best(0, 0)), matching.Solve(choices, new int[carriers]));
        }
    }

    [Fact]
    public void A_warm_exact_solve_allocates_little_more_than_its_answer()
    {
        Network network = RandomNetworks.Field(0, 50);
        var options = new SolveOptions { Algorithm = Algorithm.Exact, TimeLimit = null };
        CancellationToken token = TestContext.Current.CancellationToken;
        _ = Solver.Solve(network, options, token);
        long before = GC.GetAllocatedBytesForCurrentThread();
        _ = Solver.Solve(network, options, token);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 1, 4000);
    }
}

file static class Shuffling
{
    public static int[] Shuffle(this IEnumerable<int> values, Random random)
    {
        int[] all = [.. values];
        random.Shuffle(all);
        return all;
    }
}
