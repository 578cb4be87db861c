using System.Numerics;

namespace CellMatch.Tests.Hardness;

/// <summary>Set Cover to 0-Valid Max Ones to association, solved and mapped back.</summary>
public class SetCoverTests
{
    // Taking the largest set first ends with three.
    [Fact]
    public void The_instance_that_misleads_the_greedy_rule_is_covered_by_its_two_rows() => Assert.Equal(
        [3, 4], Cover(14, [[0, 1, 2, 3, 7, 8, 9, 10], [4, 5, 11, 12], [6, 13], [0, 1, 2, 3, 4, 5, 6], [7, 8, 9, 10, 11, 12, 13]]));

    [Fact]
    public void Three_lines_cover_the_Fano_plane() =>
        Assert.Equal(3, Cover(7, [.. Enumerable.Range(0, 7).Select(shift => new[] { shift, (shift + 1) % 7, (shift + 3) % 7 })]).Length);

    // The Steiner triple covering problem on 9 points: each point is a set, which covers the triples that it lies in.
    [Fact]
    public void Five_points_meet_every_line_of_the_affine_plane_of_order_three()
    {
        int[][] lines = [.. from a in Enumerable.Range(0, 9) from b in Enumerable.Range(0, a) from c in Enumerable.Range(0, b)
                            where (a + b + c) % 3 == 0 && ((a / 3) + (b / 3) + (c / 3)) % 3 == 0 select new[] { a, b, c }];
        Assert.Equal(12, lines.Length);
        Assert.Equal(5, Cover(12,
            [.. Enumerable.Range(0, 9).Select(point => Enumerable.Range(0, 12).Where(line => lines[line].Contains(point)).ToArray())]).Length);
    }

    [Fact]
    public void An_element_in_no_set_is_an_outage() => Assert.Equal(
        SolveStatus.Infeasible,
        Solver.Solve(Reductions.ToNetwork(Reductions.FromSetCover(3, [[0], [0, 1]])), null, TestContext.Current.CancellationToken).Status);

    [Fact]
    public void Random_instances_match_enumeration_and_keep_exactly_the_covers_feasible()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            int[][] drawn = [.. Enumerable.Range(0, random.Next(1, 9)).Select(_ => Enumerable.Range(0, 10).Where(_ => random.Next(3) == 0).ToArray())];
            int[] universe = [.. drawn.SelectMany(set => set).Distinct()];
            int[][] sets = [.. drawn.Select(set => set.Select(element => Array.IndexOf(universe, element)).ToArray())];
            Network network = Reductions.ToNetwork(Reductions.FromSetCover(universe.Length, sets));
            int least = sets.Length;
            for (uint taken = 0; taken < 1 << sets.Length; taken++)
            {
                ILookup<bool, int> isTaken = Enumerable.Range(0, sets.Length).ToLookup(set => ((taken >> set) & 1) == 1);
                bool covers = isTaken[true].SelectMany(set => sets[set]).Distinct().Count() == universe.Length;
                Assert.Equal(covers, Verifier.Verify(network, [.. isTaken[false].Select(set => new Assignment(set, set))]).IsFeasible);
                least = covers ? Math.Min(least, BitOperations.PopCount(taken)) : least;
            }

            Assert.Equal(least, Cover(universe.Length, sets).Length);
        }
    }

    private static int[] Cover(int elements, int[][] sets)
    {
        MaxOnes problem = Reductions.FromSetCover(elements, sets);
        int[] ones = Reductions.ActiveCells(Reductions.ToNetwork(problem)), cover = [.. Enumerable.Range(0, sets.Length).Except(ones)];
        Assert.All(problem.Clauses, clause => Assert.NotEmpty(clause.Except(ones)));
        Assert.Equal(Enumerable.Range(0, elements), cover.SelectMany(set => sets[set]).Distinct().Order());
        return cover;
    }
}
