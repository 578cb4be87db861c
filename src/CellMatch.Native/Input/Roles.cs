using CellMatch.Formats;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Text;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Input;

/// <summary>The keywords that give single cells and users their roles, levels and weights. A member's id is its index.</summary>
internal sealed class Roles
{
    private const string CellNoun = "cell", UserNoun = "user", Protect = "protect", Allowed = "allowed_cells", Channels = "allowed_channels";

    private readonly Request request;
    private readonly GainArray gains;
    private readonly List<Func<int, Edit<Cell>>> cellEdits = [];
    private readonly List<Func<int, Edit<User>>> userEdits = [];
    private readonly MemberValues? offsets;

    public Roles(Request request, GainArray gains)
    {
        this.request = request;
        this.gains = gains;
        if (request.IsSpent)
        {
            return;
        }

        AddProtected();
        AddAllowed();
        AddAllowedChannels();

        // An array for a level of the network is taken for that of its members. A single value went to the read options.
        _ = AddNumbers(cellEdits, MemberProperties.CellPower, "power_dbm");
        MemberValues? noise = AddNumbers(userEdits, MemberProperties.Noise, "noise_dbm");
        _ = AddNumbers(userEdits, MemberProperties.Threshold, "threshold_db");
        FirstNoise = FirstLevel(noise);

        // Flags come first, since a least power is only for the cells that are not always on.
        AddFlags(cellEdits, MemberProperties.OfCells);
        AddFlags(userEdits, MemberProperties.OfUsers);
        foreach (MemberProperty<Cell> property in MemberProperties.OfCells)
        {
            _ = AddNumbers(cellEdits, property, property.Keyword);
        }

        foreach (MemberProperty<User> property in MemberProperties.OfUsers)
        {
            MemberValues? values = AddNumbers(userEdits, property, property.Keyword);
            FirstNoise ??= ReferenceEquals(property, MemberProperties.Noise) ? FirstLevel(values) : null;
            GivesWeightOfZero |= ReferenceEquals(property, MemberProperties.UserWeight) && values?.HasZero == true;
        }

        // The first network's powers are no longer those of its values, so the others cannot be made like it.
        offsets = Values("cell_offset_db", gains.Cells, CellNoun, OptionValues.Level);
        DifferByNetwork |= offsets is not null;
    }

    public bool AreGiven => cellEdits.Count + userEdits.Count > 0 || offsets is not null;

    /// <summary>The first user's own noise, if it has one.</summary>
    public Power? FirstNoise { get; }

    public bool GivesWeightOfZero { get; }

    public bool DifferByNetwork { get; private set; }

    public ReadOptions AddTo(ReadOptions options, int network) => options with
    {
        CellEdits = cellEdits.ConvertAll(edit => edit(network)),
        UserEdits = userEdits.ConvertAll(edit => edit(network)),
        CellOffsets = offsets is null ? null : (_, _) => offsets.In(network).ToArray(),
    };

    private static Func<int, Edit<T>> Each<T>(string name, MemberValues values, string noun, Func<T, double, T> set) => network => (members, _) =>
    {
        ReadOnlySpan<double> numbers = values.In(network);
        for (int i = 0; i < members.Length; i++)
        {
            try
            {
                members[i] = double.IsNaN(numbers[i]) ? members[i] : set(members[i], numbers[i]);
            }
            catch (ArgumentException error)
            {
                throw new InputException(name, $"{noun} {i}", $"It is {NumberText.Brief(numbers[i])}.", Refusals.Sentence(error), error);
            }
        }

        return [];
    };

    private static Power? FirstLevel(MemberValues? values) =>
        values?.In(0)[0] is >= -Decibels.Limit and <= Decibels.Limit and double dbm ? Power.FromDbm(dbm) : null;

    // A level is checked by its own type.
    private static T WithNumber<T>(T member, MemberProperty<T> property, double value, string noun)
    {
        var (min, max) = property.Range;
        if (property.Kind == PropertyKind.Amount && !(property.Limits?.Admits(value) ?? (value >= min && value <= max)))
        {
            string range = property.Limits?.InWords ?? $"from {NumberText.Brief(min)} to {NumberText.Brief(max)}";
            throw new ArgumentException($"The {property.Name} of {noun} '{(member as Cell)?.Id ?? (member as User)!.Id}' must be {range}.");
        }

        return member is Cell { AlwaysOn: true } && ReferenceEquals(property, MemberProperties.MinPower) ? member : property.Set(member, value);
    }

    private (int Count, string Noun) Members<T>() => typeof(T) == typeof(Cell) ? (gains.Cells, CellNoun) : (gains.Users, UserNoun);

    /// <summary>Null if the keyword is not given, or the property is no number.</summary>
    private MemberValues? AddNumbers<T>(List<Func<int, Edit<T>>> edits, MemberProperty<T> property, string name)
    {
        var (count, noun) = Members<T>();
        MemberValues? values = property.Kind is PropertyKind.Level or PropertyKind.Amount ? Values(name, count, noun, text => OptionValues.Of(property, text))
            : null;
        if (values is not null)
        {
            edits.Add(Each<T>(name, values, noun, (member, value) => WithNumber(member, property, value, noun)));
        }

        return values;
    }

    private MemberValues? Values(string name, int count, string noun, Func<string, double> parse)
    {
        if (request.Array(name) is { } array)
        {
            return Values(array, count, noun);
        }

        return request.Value(name, parse) is double value ? MemberValues.ForAll(value, count) : null;
    }

    private MemberValues Values(ArrayView array, int count, string noun)
    {
        var values = MemberValues.Of(array, count, noun, gains.Batch);
        DifferByNetwork |= values.DiffersByNetwork;
        return values;
    }

    private int CellIndex(string name, double number) => MemberValues.IndexOf(name, number, gains.Cells, CellNoun);

    private string CellId(string name, double number) => Selection.Number(CellIndex(name, number));

    // Each user's cell, with -1 for a free user. That cell is then always on.
    private void AddProtected()
    {
        if (request.Array(Protect) is not { } array)
        {
            return;
        }

        MemberValues serving = array.Kind == ArrayKind.Mask ? throw array.Misfit("each user's cell or -1, not a mask") : Values(array, gains.Users, UserNoun);
        userEdits.Add(Each<User>(Protect, serving, UserNoun, (user, cell) => cell == -1 ? user : user with { ServedBy = CellId(Protect, cell) }));
        cellEdits.Add(network => (cells, _) =>
        {
            foreach (double number in serving.In(network))
            {
                if (number is not (-1 or double.NaN))
                {
                    int index = CellIndex(Protect, number);
                    cells[index] = cells[index] with { AlwaysOn = true };
                }
            }

            return [];
        });
    }

    private void AddFlags<T>(List<Func<int, Edit<T>>> edits, MemberProperty<T>[] properties)
    {
        var (count, noun) = Members<T>();
        foreach (MemberProperty<T> property in Array.FindAll(properties, property => property.Kind == PropertyKind.Flag))
        {
            string name = property.Keyword;
            MemberValues? marks = request.Array(name) switch
            {
                { Kind: ArrayKind.Real, Shape.Length: 1 } list => MemberValues.Listed(name, list.All, count, noun),
                { Kind: ArrayKind.Real } other => throw other.Misfit("a list of indices, or a mask of True and False"),
                { } mask => Values(mask, count, noun),
                null => request.Integer(name, 0) is long index ? MemberValues.Listed(name, [index], count, noun) : null,
            };
            if (marks is not null)
            {
                edits.Add(Each<T>(name, marks, noun, (member, mark) => mark == 0 ? member : property.Set(member, true)));
            }
        }
    }

    private void AddAllowed()
    {
        switch (request.Array(Allowed))
        {
            case { Kind: ArrayKind.Mask } mask:
                AddAllowedByMask(mask);
                break;
            case { Kind: ArrayKind.Pairs } pairs:
                AddAllowedByPairs(pairs);
                break;
            case { } only:
                MemberValues cells = Values(only, gains.Users, UserNoun);
                userEdits.Add(Each<User>(Allowed, cells, UserNoun, (user, cell) => cell == -1 ? user : user with { AllowedCells = [CellId(Allowed, cell)] }));
                break;
        }
    }

    private void AddAllowedByMask(ArrayView mask)
    {
        bool differs = gains.Batch is int networks && mask.HasShape(networks, gains.Users, gains.Cells);
        if (!differs && !mask.HasShape(gains.Users, gains.Cells))
        {
            throw mask.Misfit($"a mask of users by cells, in the shape {ArrayView.Describe(gains.Users, gains.Cells)}");
        }

        DifferByNetwork |= differs;
        userEdits.Add(network => (users, _) =>
        {
            for (int user = 0; user < users.Length; user++)
            {
                double[] marks = mask.Part(((differs ? network : 0L) * users.Length) + user, gains.Cells).ToArray();
                IEnumerable<int> allowed = Enumerable.Range(0, marks.Length).Where(cell => marks[cell] == 1);
                users[user] = users[user] with { AllowedCells = [.. allowed.Select(cell => Selection.Number(cell))] };
            }

            return [];
        });
    }

    private void AddAllowedByPairs(ArrayView pairs)
    {
        Func<int, IEnumerable<(int Member, double[] Values)>> listsOf = Lists(pairs, gains.Users, UserNoun);
        userEdits.Add(network => (users, _) =>
        {
            var limited = new AllowedCellLists(Allowed);
            foreach (var (user, cells) in listsOf(network))
            {
                users[user] = users[user] with { AllowedCells = limited.Of(cells.Select(cell => CellId(Allowed, cell))) };
            }

            return [];
        });
    }

    // The numbers of each cell's channels, or one list for all.
    private void AddAllowedChannels()
    {
        if (!request.Has(Channels))
        {
            return;
        }

        Func<int, IEnumerable<(int Member, double[] Values)>> listsOf = request.Array(Channels) switch
        {
            { Kind: ArrayKind.Pairs } pairs => Lists(pairs, gains.Cells, CellNoun),
            { Kind: ArrayKind.Real, Shape.Length: 1 } list => ForAll(list.All.ToArray()),
            { } other => throw other.Misfit("a list of channels for all cells, or a dict with a list for some"),
            null => ForAll([request.Value(Channels, PlanValues.Channel)!.Value]),
        };
        cellEdits.Add(network => (cells, _) =>
        {
            foreach (var (cell, numbers) in listsOf(network))
            {
                cells[cell] = cells[cell] with
                {
                    AllowedChannels = [.. numbers.Select(number => Request.Parsed(Channels, NumberText.Exact(number), PlanValues.Channel))],
                };
            }

            return [];
        });

        Func<int, IEnumerable<(int, double[])>> ForAll(double[] numbers) => _ => Enumerable.Range(0, gains.Cells).Select(cell => (cell, numbers));
    }

    /// <summary>The lists of a dict, for each network. An empty list comes as NaN.</summary>
    private Func<int, IEnumerable<(int Member, double[] Values)>> Lists(ArrayView pairs, int count, string noun)
    {
        int width = (int)pairs.Shape[1];
        bool differs = width > 2;
        DifferByNetwork |= differs;
        ILookup<int, double[]> rows = Enumerable.Range(0, (int)pairs.Shape[0]).Select(row => pairs.Part(row, width).ToArray()).ToLookup(row => differs ? (int)row[0] : 0);
        return network => rows[differs ? network : 0].GroupBy(row => MemberValues.IndexOf(pairs.Name, row[^2], count, noun), row => row[^1])
            .Select(list => (list.Key, list.Where(value => !double.IsNaN(value)).ToArray()));
    }
}
