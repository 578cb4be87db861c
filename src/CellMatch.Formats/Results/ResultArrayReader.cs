using CellMatch.Formats.Arrays;
using CellMatch.Formats.Fields;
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

    /// <summary>A choice is read from its index, since the text of some formats is not read.</summary>
    private static string VariableOf(Field field) => field.Measure == Measure.Choice ? field.FlatName + "_index" : field.FlatName;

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
        if (version != ResultFile.Version)
        {
            throw new InputException(path, "format_version", $"The version {NumberText.Brief(version)} is not known.",
                $"This release reads version {ResultFile.Version}: update CellMatch.");
        }

        CellNumbering numbering = StatedNumbering();
        int first = numbering.First, count = file.Numbers(CommonFields.Objective.FlatName, null).Length;
        ILookup<int, Assignment> links = Links(first, count);
        int[][]? servingCells = file.Has(CellNumbering.Variable) ? ServingCells(numbering, count) : null;
        bool isPlan = file.Has(PlanFields.ChannelNumbers.FlatName);
        StoredFrame[]? frames = file.Has("goal_index") && !isPlan ? Frames(first, count) : null;
        RateModel?[]? rates = file.Has("rate_table_index") ? RateModels(first, count) : null;
        bool hasPowers = file.Has("power_dbm");
        StoredResult[] results = [.. Enumerable.Range(0, count).Select(network => new StoredResult
        {
            Frame = frames?[network],
            RecordedRules = new Rules { PowerControl = hasPowers, Rate = rates?[network] },
            Numbered = new NumberedAnswer(numbering, servingCells?[network], [.. links[network]]),
        })];
        if (reading.WantsIds)
        {
            NameLinks(results, links);
        }

        foreach (Field field in new[] { Subject.Result, Subject.Rules, Subject.Baseline }.SelectMany(subject => StoredResult.ValuesOf(subject, isPlan))
            .Concat(reading.MoreFields).Where(field => field.Key is "bound" or "served" || file.Has(VariableOf(field))))
        {
            ReadOfResults(field, results, first);
        }

        foreach (Field list in (isPlan ? StoredResult.FieldsOfPlans : StoredResult.Fields)
            .Where(field => field is { Measure: Measure.List, IsBare: false, Subject: not Subject.Slot }))
        {
            ReadFigures(list, results, first);
        }

        return results;
    }

    /// <summary>Gives the results their links by id, if the file has ids. Links lie network after network.</summary>
    private void NameLinks(StoredResult[] results, ILookup<int, Assignment> links)
    {
        int count = links.Sum(own => own.Count());
        string[] users = [.. file.Words(CommonFields.UserId.FlatName, count) ?? []];
        string[] cells = [.. file.Words(CommonFields.CellId.FlatName, count) ?? []];
        foreach (var ((network, link), user, cell) in links.SelectMany(own => own.Select(link => (own.Key, link))).Zip(users, cells))
        {
            results[network].Links.Add(new StoredLink(user, cell, link.Power, link.Channel + 1));
        }
    }

    private void ReadOfResults(Field field, StoredResult[] results, int first)
    {
        if (field.StoreText is { } store)
        {
            Array.ForEach([.. results.Zip(file.Words(field.FlatName, results.Length)!)], own => store(own.First, own.Second));
            return;
        }

        foreach (var (result, value) in results.Zip(Values(field, results.Length, first)))
        {
            result.Add(field, value);
        }
    }

    private CellNumbering StatedNumbering() => new(path, file.Integers("index_base", 1, 0, 1)[0], IsStated: true);

    // The first two parts of a list are the indices of each row's network and of its user or cell. A link is known by its place instead.
    private void ReadFigures(Field list, StoredResult[] results, int first)
    {
        // A list of unserved users says that much even without their reasons.
        Field[] figures = Array.FindAll(list.Parts, field => field is { IsRead: true, Store: null, Text: null }
            && file.Has(field.Measure == Measure.Reason ? list.Parts[1].FlatName : field.FlatName));
        if (figures.Length == 0)
        {
            return;
        }

        int[] networks = file.Integers(list.Parts[0].FlatName, null, first, first + results.Length - 1);
        var links = new int[results.Length];
        int[] indices = list.Subject == Subject.Link ? Array.ConvertAll(networks, network => first + links[network - first]++)
            : file.Integers(list.Parts[1].FlatName, networks.Length, first, int.MaxValue);
        foreach (Field field in figures)
        {
            foreach (var (network, index, value) in networks.Zip(indices, Values(field, networks.Length, first)))
            {
                results[network - first].Add(field, value, index - first);
            }
        }
    }

    // NaN fills a column where a network of the batch has no such figure or rule.
    private IEnumerable<double> Values(Field field, int count, int first) => field switch
    {
        { Measure: Measure.Choice } =>
            file.Integers(VariableOf(field), count, first, first + field.Choices!.Length - 1).Select(place => (double)(place - first)),
        { IsText: true } => (file.Words(field.FlatName, count) ?? Enumerable.Repeat("", count))
            .Select(word => field.PlaceOf(word) is var place && (place >= 0 || field.Store is null)
            ? (double)place : throw new InputException(path, field.FlatName, $"{Names.Quote(word)} is no {field.Key}.", $"Write {field.ChoicesInWords}.")),
        { Store: null } => file.Numbers(field.FlatName, count),
        { Measure: Measure.Count or Measure.Flag } =>
            file.Integers(field.FlatName, count, (int)field.Range.Min, (int)field.Range.Max).Select(whole => (double)whole),
        _ => file.Numbers(field.FlatName, count, field.Range.Min, field.Range.Max, mayLack: field.Subject == Subject.Rules),
    };

    private RateModel?[] RateModels(int first, int count)
    {
        int[] owners = file.Integers("step_table_index", null, first, int.MaxValue);
        double[] sinrs = file.Numbers("step_sinr_db", owners.Length);
        double[] rates = file.Numbers("step_rate", owners.Length);
        double[] gaps = file.Numbers("snr_gap_db", count);
        int[] chosen = file.Integers("rate_table_index", count, first - 1, int.MaxValue);
        try
        {
            ILookup<int, RateStep> steps = Enumerable.Range(0, owners.Length)
                .ToLookup(step => owners[step], step => new RateStep(Ratio.FromDb(sinrs[step]), rates[step]));
            Dictionary<int, RateModel> tables = chosen.Where(table => table >= first).Distinct()
                .ToDictionary(table => table, table => Named(RateModel.FromTable(steps[table])));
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
        double[]? powers = file.Has("power_dbm") ? file.Numbers("power_dbm", count, StoredLink.Levels.Min, StoredLink.Levels.Max) : null;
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
