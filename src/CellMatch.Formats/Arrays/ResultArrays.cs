namespace CellMatch.Formats.Arrays;

/// <summary>Lays results out as the variables that docs/arrays.md lists. The .mat and .npz files differ only in their index base.</summary>
internal sealed class ResultArrays
{
    /// <summary>Raised when a variable changes its meaning or goes; new variables may join without it.</summary>
    public const int FormatVersion = 1;

    private readonly IReadOnlyList<Solution> solutions;
    private readonly long indexBase;
    private readonly bool hasPowers, hasProbabilities, hasChannels;

    private ResultArrays(IReadOnlyList<Solution> solutions, int indexBase)
    {
        (this.solutions, this.indexBase) = (solutions, indexBase);
        hasPowers = solutions.Any(solution => solution.Rules.PowerControl);
        hasProbabilities = solutions.Any(solution => solution.Rules.Reliability is not null);
        hasChannels = solutions.Any(solution => solution.Rules.Channels > 1);
    }

    /// <summary>The variables, each made when it is reached, so that a large batch is never held twice.</summary>
    public static IEnumerable<ResultVariable> Of(IReadOnlyList<Solution> solutions, int indexBase)
    {
        var result = new ResultArrays(solutions, indexBase);
        return result.Summary().Concat(result.Association())
            .Concat(result.Links("", solution => solution.Links))
            .Concat(result.Links("protected_", solution => solution.ProtectedLinks))
            .Concat(result.Unserved()).Concat(result.Learning());
    }

    private static ResultVariable Column<TRow, T>(string name, TRow[] rows, Func<TRow, T> value) =>
        new(name, [rows.Length], Array.ConvertAll(rows, row => value(row)));

    private IEnumerable<ResultVariable> Summary()
    {
        yield return new("format_version", [], new long[] { FormatVersion });
        yield return new("index_base", [], new[] { indexBase });
        yield return PerNetwork("status", solution => ResultWords.Of(solution.Status));
        yield return PerNetwork("algorithm", solution => solution.Algorithm);
        yield return PerNetwork("objective", solution => solution.Objective);
        yield return PerNetwork("bound", solution => solution.Bound);
        yield return PerNetwork("gap", solution => solution.Gap);
        yield return PerNetwork("served", solution => (long)solution.Served);
        yield return PerNetwork("solve_seconds", solution => solution.SolveSeconds);
        if (hasPowers)
        {
            yield return PerNetwork("power_saved_mw", solution => solution.PowerSaved.Milliwatts);
        }

        if (hasProbabilities)
        {
            yield return PerNetwork("reliability", solution => solution.Rules.Reliability ?? double.NaN);
        }

        if (hasChannels)
        {
            yield return PerNetwork("channels", solution => (long)solution.Rules.Channels);
        }
    }

    // Networks of different sizes make no matrix; the links tell the same.
    private IEnumerable<ResultVariable> Association()
    {
        if (solutions.Select(solution => solution.Network.Users.Length).Distinct().ToArray() is not [int users])
        {
            yield break;
        }

        var serving = new long[solutions.Count * users];
        Array.Fill(serving, indexBase - 1);
        foreach (var (network, _, link) in Rows(solution => solution.Links.Concat(solution.ProtectedLinks)))
        {
            serving[(network * users) + link.User] = link.Cell + indexBase;
        }

        yield return new("serving_cell", solutions.Count == 1 ? [users] : [solutions.Count, users], serving);
    }

    private IEnumerable<ResultVariable> Links(string prefix, Func<Solution, IEnumerable<LinkReport>> select)
    {
        var links = Rows(select);
        yield return Column(prefix + "network_index", links, row => row.Index + indexBase);
        yield return Column(prefix + "user_index", links, row => row.Item.User + indexBase);
        yield return Column(prefix + "cell_index", links, row => row.Item.Cell + indexBase);
        yield return Column(prefix + "user_id", links, row => row.Network.Users[row.Item.User].Id);
        yield return Column(prefix + "cell_id", links, row => row.Network.Cells[row.Item.Cell].Id);
        yield return Column(prefix + "sinr_db", links, row => row.Item.Sinr.Db);
        yield return Column(prefix + "margin_db", links, row => row.Item.Margin.Db);
        yield return Column(prefix + "signal_dbm", links, row => row.Item.Signal.Dbm);
        yield return Column(prefix + "interference_dbm", links, row => row.Item.Interference.Dbm);
        if (hasPowers)
        {
            yield return Column(prefix + "power_dbm", links, row => row.Item.TransmitPower.Dbm);
        }

        if (hasProbabilities)
        {
            yield return Column(prefix + "probability", links, row => row.Item.Probability ?? double.NaN);
        }

        if (hasChannels)
        {
            yield return Column(prefix + "channel", links, row => row.Item.Channel + indexBase);
        }
    }

    private IEnumerable<ResultVariable> Unserved()
    {
        var users = Rows(solution => solution.Unserved);
        yield return Column("unserved_network_index", users, row => row.Index + indexBase);
        yield return Column("unserved_user_index", users, row => row.Item.User + indexBase);
        yield return Column("unserved_user_id", users, row => row.Network.Users[row.Item.User].Id);
        yield return Column("unserved_reason", users, row => ResultWords.Of(row.Item.Reason));
    }

    private IEnumerable<ResultVariable> Learning()
    {
        if (solutions.Any(solution => solution.Learning is not null))
        {
            var rounds = Rows(solution => solution.Learning?.ObjectiveByRound ?? []);
            yield return PerNetwork("rounds", solution => (long)(solution.Learning?.Rounds ?? 0));
            yield return PerNetwork("messages", solution => solution.Learning?.Messages ?? 0);
            yield return Column("round_network_index", rounds, row => row.Index + indexBase);
            yield return Column("round_objective", rounds, row => row.Item);
        }
    }

    private ResultVariable PerNetwork<T>(string name, Func<Solution, T> value) =>
        new(name, solutions.Count == 1 ? [] : [solutions.Count], solutions.Select(value).ToArray());

    private (int Index, Network Network, T Item)[] Rows<T>(Func<Solution, IEnumerable<T>> select) =>
        [.. solutions.SelectMany((solution, index) => select(solution).Select(item => (index, solution.Network, item)))];
}
