using CellMatch.Formats.Text;

namespace CellMatch.Formats.Networks;

/// <summary>What a reader found. Every format goes from here to a <see cref="Network"/> in the same way.</summary>
/// <param name="path">The file.</param>
/// <param name="cells">The cells. One whose power the file does not give has 0 mW.</param>
/// <param name="users">The users.</param>
/// <param name="values">Users by cells: linear gains or, where the file has received powers, milliwatts.</param>
internal sealed class NetworkDraft(string path, Cell[] cells, User[] users, SparseRows values)
{
    private ILookup<string, Cell>? cellsAlike;

    /// <summary>The line of a JSON network that is one of several.</summary>
    public long? Line { get; init; }

    /// <summary>Whether another network follows in the file.</summary>
    public bool HasMore { get; set; }

    /// <summary>Whether only the file's beginning was read.</summary>
    public bool IsPartial { get; set; }

    /// <summary>Whether the file may give users demands of their own. Its reader has then given the others <see cref="ReadOptions.Demand"/>.</summary>
    public bool HasDemands { get; set; }

    public string Size => $"{Names.Count(users.Length, "user")}, {Names.Count(cells.Length, "cell")}, {Names.Count(values.EntryCount, "heard pair")}";

    public Power? Noise { get; init; }

    public Ratio? Threshold { get; init; }

    public bool IsFaded { get; init; }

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

    public Network Finish(ReadOptions options)
    {
        ApplyOptions(options);
        FindNamedCells();
        if (Scale is { IsReceivedPower: true })
        {
            values.DivideColumns([.. cells.Select(cell => cell.Power.Milliwatts)]);
        }

        ApplyOffsets(options.CellOffsets?.Invoke(cells, path) ?? []);
        Power noise = options.Noise ?? Noise ?? Shared(user => user.Noise, "noise_dbm");
        Ratio threshold = options.Threshold ?? Threshold ?? (options.ForRates ? ThresholdForRates() : Shared(user => user.Threshold, "threshold_db"));
        return Checked(() => new Network(cells, users, values.ToGains(), noise, threshold) { IsFaded = IsFaded || options.IsFaded });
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
        string source = (path == InputFile.StandardInput ? "standard input" : path) + (HasMore || number > 1 ? $", network {number}" : "");
        string counts = $"{Count(users.Length, "user", network.ProtectedUsers.Length, "protected")}, "
            + $"{Count(cells.Length, "cell", cells.Count(cell => cell.AlwaysOn), "always on")}, {Names.Count(values.EntryCount, "heard pair")}";
        string threshold = network.Threshold.Db == RateModel.NoThresholdDb ? "no threshold" : $"threshold {NumberText.Brief(network.Threshold.Db)} dB";
        string levels = $"noise {NumberText.Brief(network.Noise.Dbm)} dBm, {threshold}";
        string fading = network.IsFaded ? ", faded" : "";
        List<string> lines = [$"Read {source}: {counts}; {Scale?.Describe() ?? DescribeGains()}{fading}; {levels}.", .. Notes, .. Scale?.MarkerWarnings() ?? []];
        if (Scale is not null && values.EntryCount == 0)
        {
            lines.Add(Warning.Of("it has no reading at all, so nobody can be served. Check --missing, --where and the choice of columns."));
        }

        return lines;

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
            throw Error(error.Message.Replace($" (Parameter '{error.ParamName}')", "", StringComparison.Ordinal), "Check the unit, the powers and the ids.", error);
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
        for (int i = 0; i < users.Length; i++)
        {
            User user = users[i];
            if (user.ServedBy is string id)
            {
                string claim = $"The user {Names.Quote(user.Id)} is served_by";
                Cell serving = CellNamed(id) ?? throw NoSuchCell(claim, id);
                users[i] = serving.AlwaysOn ? user with { ServedBy = serving.Id }
                    : throw Error($"{claim} {Names.Quote(id)}, which is not always on.", "Give that cell always_on (--always-on), or leave the user free.");
            }

            if (user.AllowedCells is { } allowed)
            {
                IEnumerable<string> ids = allowed.Select(one => CellNamed(one)?.Id ?? throw NoSuchCell($"The allowed_cells of user {Names.Quote(user.Id)} name", one));
                users[i] = users[i] with { AllowedCells = [.. ids] };
            }
        }
    }

    // A cell's id in another letter case or with stray spaces is still that cell's, unless two cells are that alike.
    private Cell? CellNamed(string id)
    {
        cellsAlike ??= cells.ToLookup(cell => cell.Id.Trim(), StringComparer.OrdinalIgnoreCase);
        Cell[] found = [.. cellsAlike[id.Trim()]];
        return found.Length == 1 ? found[0] : Array.Find(found, cell => cell.Id == id);
    }

    private InputException NoSuchCell(string claim, string id) =>
        Error($"{claim} {Names.Quote(id)}, which is no cell.", Names.Suggest(id, cells.Select(cell => cell.Id)));

    // A protected user without a threshold would be protected from nothing.
    private Ratio ThresholdForRates() => Array.Find(users, user => user is { ServedBy: not null, Threshold: null }) is User guarded
        ? throw Error($"The protected user {Names.Quote(guarded.Id)} has no threshold_db.", "Give it one with --user-threshold-db, or give --threshold-db for all users.")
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
        : throw Error($"It gives no {key}.", Remedy(key) + (Scale is null ? "" : " A matrix needs both --noise-dbm and --threshold-db."));

    private string Remedy(string key) => $"Give --{key.Replace('_', '-')}{(Scale is null ? $", or add \"{key}\" to the file" : "")}.";

    private InputException Error(string cause, string remedy, Exception? inner = null) =>
        new(path, Line is null ? null : $"line {Line}", cause, remedy, inner);
}
