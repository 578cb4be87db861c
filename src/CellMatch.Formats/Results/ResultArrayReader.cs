using CellMatch.Formats.Arrays;
using CellMatch.Formats.Claims;
using CellMatch.Formats.Frames;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Results;

/// <summary>Reads results from array files: those that <see cref="ResultArrays"/> lays out, or a bare <c>serving_cell</c>.</summary>
internal sealed class ResultArrayReader(string path, ResultReading reading)
{
    private const string Rewrite = ResultVariables.Rewrite;

    private readonly ResultVariables file = new(path);

    public static IEnumerable<StoredResult> Read(string path, ResultReading reading)
    {
        var reader = new ResultArrayReader(path, reading);
        return reader.file.Has("format_version") && reader.file.Has("user_index") ? reader.Ours() : reader.Bare();
    }

    private IEnumerable<StoredResult> Bare()
    {
        string? name = file.Has(CellNumbering.Variable) ? CellNumbering.Variable : null;
        if (name is null && file.All.Count(array => array.HasNumbers) > 1)
        {
            throw new InputException(path, null, $"None of its arrays is named {CellNumbering.Variable}.",
                "Name the network first and the result second, and save each user's cell under that name.");
        }

        DenseArray array = file.Dense(name);
        CellNumbering numbering = file.Has("index_base") && reading.IndexBase is null ? StatedNumbering() : reading.Numbering(path, array.IsMatlab ? 1 : 0);
        return Rows(array, numbering, UserAxis(array)).Select(cells => new StoredResult { Numbered = new NumberedAnswer(numbering, cells) });
    }

    private StoredResult[] Ours()
    {
        double version = file.Numbers("format_version", 1)[0];
        if (version != ResultArrays.FormatVersion)
        {
            throw new InputException(path, "format_version", $"The version {NumberText.Brief(version)} is not known.",
                $"This release reads version {ResultArrays.FormatVersion}: update CellMatch.");
        }

        CellNumbering numbering = StatedNumbering();
        double[] objectives = file.Numbers("objective", null, double.MinValue, double.MaxValue);
        int count = objectives.Length;
        double[] bounds = file.Numbers("bound", count, double.MinValue, double.MaxValue);
        int[] served = file.Integers("served", count, 0, int.MaxValue);
        Rules[] rules = RulesOf(numbering.First, count);
        ILookup<int, Assignment> links = Links(numbering.First, count);
        int[][]? servingCells = file.Has(CellNumbering.Variable) ? ServingCells(numbering, count) : null;
        StoredFrame[]? frames = file.Has("goal_index") ? Frames(numbering.First, count) : null;
        string[]? statuses = file.Words("status", count);
        StoredResult[] results = [.. Enumerable.Range(0, count).Select(network => new StoredResult
        {
            Status = statuses is null ? null : StoredResult.StatusOf(statuses[network])
                ?? throw new InputException(path, "status", $"{Names.Quote(statuses[network])} is no status.", "Write optimal, feasible or infeasible."),
            Frame = frames?[network],
            Objective = objectives[network],
            Bound = bounds[network],
            Served = served[network],
            RecordedRules = rules[network],
            Numbered = new NumberedAnswer(numbering, servingCells?[network], [.. links[network]]),
        })];
        new ArrayClaims(file, numbering.First, results).Read();
        return results;
    }

    private CellNumbering StatedNumbering() => new(path, file.Integers("index_base", 1, 0, 1)[0], IsStated: true);

    private Rules[] RulesOf(int first, int count)
    {
        int[]? channels = file.Has("channels") ? file.Integers("channels", count, 1, Rules.MaxChannels) : null;
        double[]? reliabilities = file.Has("reliability") ? file.Numbers("reliability", count) : null;
        if (reliabilities is not null && Array.Exists(reliabilities, reliability => reliability is <= 0 or >= 1))
        {
            throw new InputException(path, "reliability", "It is not above 0 and below 1.", Rewrite);
        }

        int[]? pairings = file.Has("pairing_index") ? file.Integers("pairing_index", count, first, first + (int)Pairing.Strongest) : null;
        RateModel?[]? rates = file.Has("rate_table_index") ? RateModels(first, count) : null;
        bool hasPowers = file.Has("power_dbm");
        return [.. Enumerable.Range(0, count).Select(network => new Rules
        {
            PowerControl = hasPowers,
            Reliability = reliabilities is null || double.IsNaN(reliabilities[network]) ? null : reliabilities[network],
            Channels = channels?[network] ?? 1,
            Pairing = pairings is null ? Pairing.Free : (Pairing)(pairings[network] - first),
            Rate = rates?[network],
        })];
    }

    private RateModel?[] RateModels(int first, int count)
    {
        int[] owners = file.Integers("step_table_index", null, first, int.MaxValue);
        double[] sinrs = file.Numbers("step_sinr_db", owners.Length);
        double[] rates = file.Numbers("step_rate", owners.Length);
        double[] gaps = file.Numbers("snr_gap_db", count);
        int[] chosen = file.Integers("rate_table_index", count, first - 1, int.MaxValue);
        try
        {
            ILookup<int, RateStep> steps = Enumerable.Range(0, owners.Length).ToLookup(step => owners[step], step => new RateStep(Ratio.FromDb(sinrs[step]), rates[step]));
            Dictionary<int, RateModel> tables = chosen.Where(table => table >= first).Distinct().ToDictionary(table => table, table => Named(RateModel.FromTable(steps[table])));
            return [.. chosen.Zip(gaps, (table, gap) => double.IsNaN(gap) ? tables.GetValueOrDefault(table) : RateModel.Shannon(Ratio.FromDb(gap)))];
        }
        catch (ArgumentException error)
        {
            throw new InputException(path, null, "Its snr_gap_db or its table of rates is not valid.", Rewrite, error);
        }

        static RateModel Named(RateModel table) => RateModel.BuiltIn.Append(BuiltInRates.FirstWifiMcs).FirstOrDefault(table.Equals) ?? table;
    }

    private ILookup<int, Assignment> Links(int first, int networkCount)
    {
        int[] users = file.Integers("user_index", null, first, int.MaxValue);
        int count = users.Length;
        int[] cells = file.Integers("cell_index", count, first, int.MaxValue);
        int[] networks = file.Integers("network_index", count, first, first + networkCount - 1);
        int[]? channels = file.Has("channel") ? file.Integers("channel", count, first, int.MaxValue - 1) : null;
        double[]? powers = file.Has("power_dbm") ? file.Numbers("power_dbm", count, -StoredLink.LevelLimit, StoredLink.LevelLimit) : null;
        return Enumerable.Range(0, count).ToLookup(link => networks[link] - first, link => new Assignment(users[link] - first, cells[link] - first)
        {
            Channel = channels is null ? 0 : channels[link] - first,
            Power = powers is null ? null : StoredLink.PowerOf(powers[link]),
        });
    }

    private StoredFrame[] Frames(int first, int networkCount)
    {
        int[] goals = file.Integers("goal_index", networkCount, first, first + (int)FrameGoal.Proportional);
        StoredFrame[] frames = Array.ConvertAll(goals, goal => new StoredFrame { Goal = (FrameGoal)(goal - first) });
        double[] lengths = file.Numbers("slot_length", null);
        int[] owners = file.Integers("slot_network_index", lengths.Length, first, first + networkCount - 1);
        var places = new int[lengths.Length];
        for (int slot = 0; slot < lengths.Length; slot++)
        {
            places[slot] = frames[owners[slot] - first].Lengths.Count;
            frames[owners[slot] - first].Lengths.Add(lengths[slot]);
        }

        int[] networks = file.Integers("network_index", null, first, first + networkCount - 1);
        foreach (var (network, slot) in networks.Zip(file.Integers("slot_index", networks.Length, first, first + lengths.Length - 1)))
        {
            frames[network - first].SlotOfLink.Add(owners[slot - first] == network ? places[slot - first]
                : throw new InputException(path, "slot_index", "A link is in a slot of another network.", Rewrite));
        }

        return frames;
    }

    // SciPy saves a loaded MAT result again with the same axes, so the index base tells their order and the format does not.
    private int[][] ServingCells(CellNumbering numbering, int networkCount)
    {
        DenseArray array = file.Dense(CellNumbering.Variable);
        int userAxis = networkCount == 1 ? Array.IndexOf(array.Shape, array.Shape.DefaultIfEmpty().Max()) : 1 - numbering.First;
        int[][] rows = userAxis >= 0 && userAxis < array.Shape.Length ? [.. Rows(array, numbering, userAxis)] : [];
        return rows.Length == networkCount ? rows : throw new InputException(path, CellNumbering.Variable, "Its size does not fit the other arrays.", Rewrite);
    }

    /// <summary>MATLAB has users first and NumPy last, unless only the other axis fits the network.</summary>
    private int UserAxis(DenseArray array)
    {
        int[] axes = [.. Enumerable.Range(0, array.Shape.Length).Where(axis => array.Shape[axis] == reading.Users)];
        if (axes.Length == 0)
        {
            string size = array.Shape.Length == 0 ? "one number" : string.Join(" x ", array.Shape);
            throw new InputException(path, $"array '{array.Name}'", $"It is {size}, and the network has {Names.Count(reading.Users, "user")}.",
                "Give a cell for each user in the network's order, protected users included.");
        }

        return array.IsMatlab ? axes[0] : axes[^1];
    }

    private IEnumerable<int[]> Rows(DenseArray array, CellNumbering numbering, int userAxis)
    {
        int[] otherAxes = [.. Enumerable.Range(0, array.Shape.Length).Where(axis => axis != userAxis && array.Shape[axis] > 1)];
        if (otherAxes.Length > 1)
        {
            throw new InputException(path, $"array '{array.Name}'", "It has more axes than users and networks.",
                "Name the network first and the result second. The result holds one number for each user: its cell.");
        }

        int networkStride = otherAxes.Length == 0 ? 0 : array.Strides[otherAxes[0]];
        int users = array.Shape[userAxis];
        return Enumerable.Range(0, array.Real.Length / users).Select(network => Enumerable.Range(0, users)
            .Select(user => numbering.IndexOf(array.Real[(network * networkStride) + (user * array.Strides[userAxis])])).ToArray());
    }
}
