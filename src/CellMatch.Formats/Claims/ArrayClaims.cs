using CellMatch.Formats.Results;

namespace CellMatch.Formats.Claims;

/// <summary>Reads the figures in an array file of our layout, and gives each to its result.</summary>
/// <param name="variables">The file.</param>
/// <param name="first">Where its indices start.</param>
/// <param name="results">One for each network.</param>
internal sealed class ArrayClaims(ResultVariables variables, int first, StoredResult[] results)
{
    public void Read()
    {
        Add(Subject.Result, EachNetwork);
        Add(Subject.Baseline, EachNetwork);
        Add(Subject.Link, Links);
        Add(Subject.ProtectedUser, () => Members("protected_", "user_index"));
        Add(Subject.ServedUser, () => Members("served_", "user_index"));
        Add(Subject.Cell, () => Members("load_", "cell_index"));
        AddReasons("unserved_");
        AddReasons("left_out_");
    }

    private void Add(Subject subject, Func<(int Network, int Index)[]> readRows)
    {
        (int Network, int Index)[]? rows = null;
        foreach (Figure figure in Figures.Of(subject).Where(figure => variables.Has(Figures.FlatName(figure))))
        {
            rows ??= readRows();
            Add(figure, rows, variables.Numbers(Figures.FlatName(figure), rows.Length));
        }
    }

    private void AddReasons(string prefix)
    {
        if (variables.Has(prefix + "user_index"))
        {
            (int, int)[] rows = Members(prefix, "user_index");
            Add(Figures.Reason, rows, (variables.Words(prefix + Figures.Reason.Key, rows.Length) ?? Enumerable.Repeat("", rows.Length)).Select(Figures.ReasonOf));
        }
    }

    // NaN fills a column where a network of the batch has no such figure.
    private void Add(Figure figure, (int Network, int Index)[] rows, IEnumerable<double> values)
    {
        foreach (var (row, value) in rows.Zip(values).Where(entry => !double.IsNaN(entry.Second)))
        {
            results[row.Network].Claims.Add(new Claim(figure, value, row.Index));
        }
    }

    private (int, int)[] EachNetwork() => [.. results.Select((_, network) => (network, 0))];

    private (int, int)[] Links()
    {
        var counts = new int[results.Length];
        return Array.ConvertAll(Networks(""), network => (network, counts[network]++));
    }

    private (int, int)[] Members(string prefix, string name)
    {
        int[] networks = Networks(prefix);
        return [.. networks.Zip(variables.Integers(prefix + name, networks.Length, first, int.MaxValue), (network, index) => (network, index - first))];
    }

    private int[] Networks(string prefix) => Array.ConvertAll(variables.Integers(prefix + "network_index", null, first, first + results.Length - 1), number => number - first);
}
