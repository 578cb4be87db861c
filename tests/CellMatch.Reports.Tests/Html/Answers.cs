namespace CellMatch.Reports.Tests.Html;

/// <summary>Answers whose figures can be worked out by hand. They are put together here, so that no solver's choice among ties matters.</summary>
internal static class Answers
{
    /// <summary>
    /// Every cell sends 0 dBm, the noise is -100 dBm and the threshold 10 dB. User u10 stands in the middle of the map.
    /// Cell c would break the protected user, and only u3 could use it.
    /// </summary>
    public static Network Street(bool withPositions)
    {
        const double None = double.NegativeInfinity;
        double[] receivedDbm =
        [
            // macro, a, b, c
            -50, -80, -80, -50,
            -90, -60, -80, -70,
            -100, -90, -55, None,
            None, None, None, -60,
            None, -70, -75, None,
            None, -95, None, None,
        ];
        Position? At(double x, double y) => withPositions ? new Position(x, y) : null;
        Cell Cell(string id, double x, double y) => new(id, Power.FromDbm(0)) { Position = At(x, y), AlwaysOn = id == "macro" };
        User User(string id, double x, double y) => new(id) { Position = At(x, y), ServedBy = id == "mu" ? "macro" : null };
        return new Network(
            [Cell("macro", -100, -100), Cell("a", 50, -50), Cell("b", 20, 20), Cell("c", -60, -30)],
            [User("mu", -80, -80), User("u2", 60, -60), User("u10", 0, 0), User("u3", -50, -20), User("u4", 40, -20), User("u5", 100, 100)],
            GainMatrix.FromRowMajor(6, 4, [.. receivedDbm.Select(dbm => Math.Pow(10, dbm / 10))]),
            Power.FromDbm(-100),
            Ratio.FromDb(10));
    }

    public static Solution OnStreet(bool withPositions) => Of(Street(withPositions), Rules.Default, [new(1, 1), new(2, 2)]);

    /// <summary>Cell n serves user 5n on a square lattice. Each user hears its own cell at -50 dBm and the next seven at -80 dBm and below.</summary>
    public static Solution OnLattice(int users, bool withPositions)
    {
        int cells = users / 5, side = (int)Math.Sqrt(cells);
        Position? At(int cell, int offset) =>
            withPositions ? new Position((100 * (cell % side)) + (15 * offset), (100 * (cell / side)) + (offset * offset * 3)) : null;
        var network = new Network(
            Enumerable.Range(0, cells).Select(cell => new Cell($"c{cell}", Power.FromDbm(0)) { Position = At(cell, 0) }),
            Enumerable.Range(0, users).Select(user => new User($"u{user}") { Position = At(user / 5, 1 + (user % 5)) }),
            GainMatrix.FromEntries(
                users, cells, Enumerable.Range(0, 8 * users).Select(i => (i / 8, ((i / 40) + (i % 8)) % cells, i % 8 == 0 ? 1e-5 : 1e-8 / (i % 8)))),
            Power.FromDbm(-100),
            Ratio.FromDb(10));
        return Of(network, Rules.Default, [.. Enumerable.Range(0, cells).Select(cell => new Assignment(5 * cell, cell))]);
    }

    public static Solution Of(Network network, Rules rules, Assignment[] pairs, LearningTrace? learning = null)
    {
        Assert.Empty(Verifier.Verify(network, pairs, rules).Violations);
        return new Solution(network, rules, "search", SolveStatus.Feasible, pairs, pairs.Length, 2 * pairs.Length) { Learning = learning };
    }
}
