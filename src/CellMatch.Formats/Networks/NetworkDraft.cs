using CellMatch.Formats.Readings;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Networks;

/// <summary>What a reader found. Every format goes from here to a <see cref="Network"/> in the same way.</summary>
/// <param name="path">The file.</param>
/// <param name="cells">The cells. One whose power the file does not give has 0 mW.</param>
/// <param name="users">The users.</param>
/// <param name="values">Users by cells: linear gains or, where the file has received powers, milliwatts.</param>
internal sealed class NetworkDraft(string path, Cell[] cells, User[] users, SparseRows values)
{
    /// <summary>The offers after the first are tried on a large table's beginning, so that a refusal stays quick.</summary>
    private const long MostFieldsOfFirstOffer = 50_000_000, MostFieldsOfOthers = 2_000_000;

    /// <summary>The line of a JSON network that is one of several.</summary>
    public long? Line { get; init; }

    /// <summary>Whether another network follows in the file.</summary>
    public bool HasMore { get; set; }

    /// <summary>Whether only the file's beginning was read.</summary>
    public bool IsPartial { get; set; }

    /// <summary>Whether the file may give users demands of their own. Its reader has then given the others <see cref="ReadOptions.Demand"/>.</summary>
    public bool HasDemands { get; set; }

    public bool IsEmpty => values.EntryCount == 0;

    public Power? Noise { get; init; }

    public Ratio? Threshold { get; init; }

    public bool IsFaded { get; init; }

    /// <inheritdoc cref="Network.RateThreshold"/>
    public Ratio? RateThreshold { get; init; }

    public Ground Ground { get; set; } = Ground.Unknown;

    /// <summary>The unit and range of a table or an array; null for JSON.</summary>
    public ValueScale? Scale { get; init; }

    /// <summary>Sentences on what was skipped or assumed.</summary>
    public IEnumerable<string> Notes { get; set; } = [];

    /// <summary>A draft from a matrix as its file holds it, which <see cref="ReadOptions.Transpose"/> turns round.</summary>
    public static NetworkDraft OfMatrix(string path, Cell[] cells, User[] users, SparseRows values, ValueScale scale, ReadOptions options)
    {
        if (users.Length > Limits.Users)
        {
            throw Limits.Exceeded(path, null, Limits.Users, "users");
        }

        if (cells.Length > Limits.Cells)
        {
            throw Limits.Exceeded(path, null, Limits.Cells, "cells");
        }

        return new(path, cells, users, options.Transpose ? values.Transposed() : values) { Scale = scale };
    }

    /// <summary>A network that was made from this file in another way, for options to change. The two share their gains.</summary>
    public static NetworkDraft Of(string path, Network network)
    {
        GainMatrix gains = network.Gains;
        return new(path, [.. network.Cells], [.. network.Users], new SparseRows(gains.CellCount, gains.RowStart, gains.EntryCells, gains.EntryGains))
        {
            Noise = network.Noise,
            Threshold = network.Threshold,
            RateThreshold = network.RateThreshold,
            Ground = network.Ground,
        };
    }

    /// <summary>The refusal with only the offers that give a network in which somebody hears something.</summary>
    /// <param name="refusal">The refusal.</param>
    /// <param name="options">The user's options.</param>
    /// <param name="read">Reads the first network again with other options.</param>
    public static InputException Tried(InputException refusal, ReadOptions options, Func<ReadOptions, NetworkDraft> read)
    {
        long mostFields = MostFieldsOfFirstOffer;
        return new OfferTrial<ReadOptions>(ReadOption.Changed, Size).Tried(refusal, options);

        string? Size(ReadOptions changed)
        {
            NetworkDraft draft = read(changed with { MostFields = mostFields });
            GainMatrix? gains = draft.IsPartial ? null : draft.Finish(changed).Gains;
            mostFields = gains?.EntryCount == 0 ? throw draft.Error("It would have no reading at all.", "Check the choice of rows and columns.")
                : MostFieldsOfOthers;
            return gains is null ? null
                : $"{Names.Count(gains.UserCount, "user")}, {Names.Count(gains.CellCount, "cell")}, {Names.Count(gains.EntryCount, "heard pair")}";
        }
    }

    /// <summary>The doubt about cells that look like one radio, unless the options settle that.</summary>
    public Doubt? DoubtOfRadios(ReadOptions options) => options is { Literal: false, JoinBssids: false, RadioTable: null } ? Bssids.Doubt(cells, values) : null;

    public Network Finish(ReadOptions options)
    {
        JoinRadios(options);
        ApplyOptions(options);
        FindNamedCells();
        if (Scale is { IsReceivedPower: true })
        {
            values.DivideColumns([.. cells.Select(cell => cell.Power.Milliwatts)]);
        }

        ApplyOffsets(options.CellOffsets?.Invoke(cells, path) ?? []);
        Power noise = options.Noise ?? Noise ?? Shared(user => user.Noise, "noise_dbm");
        Ratio threshold = options.Threshold ?? (options.ForRates ? RateThreshold : null) ?? Threshold
            ?? (options.ForRates || options.MayLackThreshold ? ThresholdForRates() : Shared(user => user.Threshold, "threshold_db"));
        return Checked(() => new Network(cells, users, values.ToGains(), noise, threshold)
        {
            IsFaded = IsFaded || options.IsFaded,
            RateThreshold = options.Threshold is null ? RateThreshold : null,
            Ground = Ground,
        });
    }

    /// <summary>These values for the members and levels of a network finished without offsets, which is far quicker than <see cref="Finish"/>.</summary>
    public Network Like(Network finished)
    {
        if (Scale is { IsReceivedPower: true })
        {
            values.DivideColumns(finished.CellPower);
        }

        return Checked(() => finished.WithGains(values.ToGains(), finished.IsFaded));
    }

    /// <summary>The statement of what was read.</summary>
    public List<string> Describe(Network network, int number)
    {
        string source = (path == InputFile.StandardInput ? "standard input" : path) + (HasMore || number > 1 ? $", network {number - 1 + OptionText.First}" : "");
        string counts = $"{Count(users.Length, "user", network.ProtectedUsers.Length, "protected")}, "
            + $"{Count(cells.Length, "cell", cells.Count(cell => cell.AlwaysOn), "always on")}, {Names.Count(values.EntryCount, "heard pair")}";
        string noise = Default($"noise {NumberText.Brief(network.Noise.Dbm)} dBm", "noise", user => user.Noise is not null);
        string threshold = Default(
            network.Threshold.Db == RateModel.NoThresholdDb ? "no threshold" : $"threshold {NumberText.Brief(network.Threshold.Db)} dB", "threshold",
                user => user.Threshold is not null);
        return [$"Read {source}: {counts}; {Scale?.Describe() ?? DescribeGains()}{(network.IsFaded ? ", faded" : "")}; {noise}, {threshold}.", .. Notes];

        // A protected user usually has a threshold of its own, which goes without saying.
        string Default(string level, string noun, Func<User, bool> hasOwn) => users.Count(user => user.ServedBy is null && hasOwn(user)) switch
        {
            0 => level,
            _ when users.All(hasOwn) => $"each user's own {noun}",
            int own => $"{level} (but for {Names.Count(own, "user")})",
        };

        static string Count(int count, string noun, int special, string role) => Names.Count(count, noun) + (special > 0 ? $" ({special} {role})" : "");
    }

    private Network Checked(Func<Network> make)
    {
        try
        {
            return make();
        }
        catch (ArgumentException error)
        {
            // The network words its own faults, and .NET adds the name of a parameter.
            throw Error(error.Message.Replace($" (Parameter '{error.ParamName}')", "", StringComparison.Ordinal), "Check the unit, the powers and the ids.",
                error);
        }
    }

    private string DescribeGains()
    {
        double min = double.PositiveInfinity, max = 0;
        foreach (double gain in values.Values.AsSpan(0, values.EntryCount))
        {
            min = Math.Min(min, gain);
            max = Math.Max(max, gain);
        }

        return ValueScale.Describe(ValueUnit.Linear, min, max);
    }

    private void JoinRadios(ReadOptions options)
    {
        if (options.RadioTable is string table)
        {
            Join(RadioTable.Read(table, cells, options), options.Merge);
        }

        if (options.JoinBssids)
        {
            int[]? radios = Bssids.Radios(cells, values);
            Join([.. cells.Select((_, cell) => cells[radios?[cell] ?? cell].Id)], options.Merge);
        }
    }

    /// <summary>Makes one cell of all that have the same new id. It has the properties of the first, and their readings count as repeats.</summary>
    private void Join(string[] ids, MergeRule rule)
    {
        var radios = new IdIndex(path, Member.Cells, Limits.Written(Limits.Cells));
        int[] numbers = Array.ConvertAll(ids, id => radios.FindOrAdd(id));
        foreach (ref int column in values.Columns.AsSpan(0, values.EntryCount))
        {
            column = numbers[column];
        }

        values = values with { ColumnCount = radios.Ids.Count };
        _ = RepeatedReadings.Merge(values, rule, (user, radio) => Error(
            $"The user {Names.Quote(users[user].Id)} has several readings of the radio {Names.Quote(radios.Ids[radio])}.", OptionText.In("Choose another `merge`.")));
        Notes = [.. Notes, $"Took {Names.Count(cells.Length, "id")} for {Names.Count(radios.Ids.Count, "radio")}, and merged the readings of each by {RepeatedReadings.Describe(rule)}."];
        cells = [.. cells.Zip(ids, (cell, id) => cell with { Id = id }).DistinctBy(cell => cell.Id)];
    }

    private void ApplyOptions(ReadOptions options)
    {
        if (options.Paper)
        {
            PaperMatrix.MarkMacroPair(cells, users);
        }

        Power? given = options.Power ?? (Scale is { IsReceivedPower: true } ? Power.FromDbm(0) : null);
        for (int i = 0; given is not null && i < cells.Length; i++)
        {
            if (cells[i].Power == default || (Scale is null && !cells[i].AlwaysOn))
            {
                cells[i] = cells[i] with { Power = given.Value };
            }
        }

        for (int i = 0; options.Demand is not null && !HasDemands && i < users.Length; i++)
        {
            users[i] = users[i] with { Demand = options.Demand.Value };
        }

        Apply(cells, options.CellEdits, options.ConfigureCell);
        Apply(users, options.UserEdits, options.ConfigureUser);
        if (Array.Find(cells, cell => cell.Power == default) is Cell silent)
        {
            throw Error($"The cell {Names.Quote(silent.Id)} has no transmit power, which gains need.", Remedy("power_dbm"));
        }
    }

    private void ApplyOffsets(double[] offsetsDb)
    {
        for (int i = 0; i < offsetsDb.Length; i++)
        {
            if (offsetsDb[i] is 0 or double.NaN)
            {
                continue;
            }

            double dbm = cells[i].Power.Dbm + offsetsDb[i];
            cells[i] = Math.Abs(dbm) <= Decibels.Limit ? cells[i] with { Power = Power.FromDbm(dbm) }
                : throw Error($"The offset takes the cell {Names.Quote(cells[i].Id)} to {NumberText.Brief(dbm)} dBm.", "Keep it from -500 to 500 dBm.");
        }
    }

    private void FindNamedCells()
    {
        if (!users.Any(user => user.ServedBy is not null || user.AllowedCells is not null))
        {
            return;
        }

        Func<string, string?> find = Spellings.Finder(cells.Select(cell => cell.Id));
        HashSet<string> alwaysOn = [.. cells.Where(cell => cell.AlwaysOn).Select(cell => cell.Id)];
        foreach (ref User user in users.AsSpan())
        {
            string name = Names.Quote(user.Id);
            if (user.ServedBy is string id)
            {
                string claim = $"The user {name} is served_by", serving = find(id) ?? throw NoSuchCell(claim, id);
                user = alwaysOn.Contains(serving) ? user with { ServedBy = serving }
                    : throw Error($"{claim} {Names.Quote(id)}, which is not always on.",
                        $"Give that cell always_on ({OptionText.Name("--always-on")}), or leave the user free.");
            }

            if (user.AllowedCells is { } allowed)
            {
                user = user with { AllowedCells = [.. allowed.Select(one => find(one) ?? throw NoSuchCell($"The allowed_cells of user {name} name", one))] };
            }
        }
    }

    private InputException NoSuchCell(string claim, string id) =>
        Error($"{claim} {Names.Quote(id)}, which is no cell.", Names.Suggest(id, cells.Select(cell => cell.Id)));

    // A protected user without a threshold would be protected from nothing.
    private Ratio ThresholdForRates() => Array.Find(users, user => user is { ServedBy: not null, Threshold: null }) is User guarded
        ? throw Error($"The protected user {Names.Quote(guarded.Id)} has no threshold_db.",
            $"Give it one with {OptionText.Name("--user-threshold-db")}, or give {OptionText.Name("--threshold-db")} for all users.")
        : Ratio.FromDb(RateModel.NoThresholdDb);

    private void Apply<T>(T[] members, IReadOnlyList<Edit<T>> edits, Func<T, T>? configure)
    {
        foreach (Edit<T> edit in edits)
        {
            Notes = [.. Notes, .. edit(members, path)];
        }

        for (int i = 0; configure is not null && i < members.Length; i++)
        {
            members[i] = configure(members[i]);
        }
    }

    // Where every user has a level of its own, the network's is never used.
    private T Shared<T>(Func<User, T?> own, string key)
        where T : struct =>
        users.Length > 0 && users.All(user => own(user) is not null) ? own(users[0])!.Value
        : throw Error($"It gives no {key}.", Remedy(key) + (Scale is null ? "" : " A matrix needs both a noise power and a threshold."));

    private string Remedy(string key) => $"Give {OptionText.Name("--" + key.Replace('_', '-'))}{(Scale is null ? $", or add \"{key}\" to the file" : "")}.";

    private InputException Error(string cause, string remedy, Exception? inner = null) =>
        new(path, Line is null ? null : $"line {Line}", cause, remedy, inner);
}
