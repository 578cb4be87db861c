using System.Numerics;

namespace CellMatch.Tests.Hardness;

/// <summary>Independent set to the paper's problem with one macro pair, solved and mapped back.</summary>
public class IndependentSetTests
{
    [Theory]
    [InlineData(5, 2)]
    [InlineData(12, 6)]
    [InlineData(17, 8)]
    public void A_cycle_has_half_its_vertices(int vertices, int size) =>
        Assert.Equal(size, Largest(vertices, (a, b) => a - b == 1 || a - b == vertices - 1));

    [Fact]
    public void A_complete_graph_has_one_and_an_empty_graph_all() => Assert.Equal((1, 8), (Largest(8, (_, _) => true), Largest(8, (_, _) => false)));

    // The Erdős-Ko-Rado theorem gives n - 1 for the Kneser graph K(n, 2); K(5, 2) is the Petersen graph.
    [Theory]
    [InlineData(5)]
    [InlineData(7)]
    public void A_Kneser_graph_has_one_star(int points)
    {
        int[] pairs = [.. Enumerable.Range(0, 1 << points).Where(set => BitOperations.PopCount((uint)set) == 2)];
        Assert.Equal(points - 1, Largest(pairs.Length, (a, b) => (pairs[a] & pairs[b]) == 0));
    }

    // This graph is the witness that the Ramsey number R(4, 4) is above 17.
    [Fact]
    public void The_Paley_graph_of_order_17_has_three() => Assert.Equal(3, Largest(17, (a, b) => a - b is 1 or 2 or 4 or 8 or 9 or 13 or 15 or 16));

    [Theory]
    [InlineData(3, 2)]
    [InlineData(6, 6)]
    public void Queens_that_attack_no_other_are_found(int side, int queens) => Assert.Equal(queens, Largest(side * side, (a, b) =>
        (Math.Abs((a / side) - (b / side)), Math.Abs((a % side) - (b % side))) is var (rows, columns)
            && (rows == 0 || columns == 0 || rows == columns)));

    [Fact]
    public void Random_graphs_match_enumeration()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            var (vertices, density) = (random.Next(1, 13), random.NextDouble());
            var edges = Edges(vertices, (_, _) => random.NextDouble() < density);
            int most = Enumerable.Range(0, 1 << vertices).Where(set => edges.All(edge => ((set >> edge.From) & (set >> edge.To) & 1) == 0))
                .Max(int.PopCount);
            Assert.Equal(most, Largest(vertices, (a, b) => edges.Contains((a, b))));
        }
    }

    private static (int From, int To)[] Edges(int vertices, Func<int, int, bool> joined) =>
        [.. from a in Enumerable.Range(0, vertices) from b in Enumerable.Range(0, a) where joined(a, b) select (a, b)];

    private static int Largest(int vertices, Func<int, int, bool> joined)
    {
        var edges = Edges(vertices, joined);
        Network network = Reductions.FromGraph(vertices, edges);
        Assert.Single(network.ProtectedUsers);
        int[] chosen = Reductions.ActiveCells(network);
        Assert.DoesNotContain(edges, edge => chosen.Contains(edge.From) && chosen.Contains(edge.To));
        return chosen.Length;
    }
}
