using CellMatch.Formats;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Text;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Input;

/// <summary>The networks of a request. They are made from the values by the same steps as those of a file.</summary>
internal sealed class Networks
{
    /// <summary>Members are immutable, so the first few of each kind serve every call.</summary>
    private const int KeptMembers = 512;

    private static readonly Cell[] PlainCells = Plain(Member.Cells, KeptMembers);
    private static readonly User[] PlainUsers = Plain(Member.Users, KeptMembers);

    /// <summary>A loop poses the same members again and again, and making them takes longer than reading the values.</summary>
    private static Template? last;

    private readonly GainArray gains;
    private readonly ReadOptions options;
    private readonly Roles roles;
    private readonly GainReading reading;
    private readonly Lazy<InputException?> refusal;
    private readonly Network first;
    private readonly NetworkDetails? details;

    /// <summary>Takes the request's last keywords, refuses any others, and makes the first network.</summary>
    /// <param name="request">The request.</param>
    /// <param name="rules">Those of the call; null to take the networks that the request poses, whatever else it asks for.</param>
    /// <param name="use">What the call makes of the networks; null for slots or frames, as its keywords tell.</param>
    public Networks(Request request, Rules? rules, NetworkUse? use = null)
    {
        gains = new GainArray(request);
        options = ReadOptionsOf(request) with { ForRates = rules?.Rate is not null, MayLackThreshold = rules is null };
        roles = new Roles(request, gains);
        details = request.Has("_details") ? new NetworkDetails(request) : null;
        if (rules is not null)
        {
            string[] ownFields = request.Text("_fields")?.Split(',') ?? [];
            request.RefuseOthers(FileKeywords.AdviceOn);
            RefuseIdleKeywords(request, rules, ownFields, use);
        }

        reading = ReadingOf(options);
        refusal = new(FindRefusal);
        var (values, scale) = Read(0);
        first = roles.AreGiven || !gains.IsSmall ? Make(0, values, scale) : MakeLikeLast(values, scale);
        if (reading.NeedsCheckAhead() && refusal.Value is { } doubted)
        {
            throw doubted;
        }
    }

    public int Users => gains.Users;

    public int Cells => gains.Cells;

    /// <inheritdoc cref="GainArray.Batch"/>
    public int? Batch => gains.Batch;

    public int Count => Batch ?? 1;

    /// <summary>Safe from several threads.</summary>
    public Network At(int index) => details is null ? Unnamed(index) : details.AppliedTo(Unnamed(index), index);

    /// <inheritdoc cref="NetworkDetails.WithRemoval"/>
    public Network WithRemoval(Network network) => details?.WithRemoval(network) ?? network;

    private static T[] Plain<T>(Member<T> kind, int count) => [.. Enumerable.Range(0, count).Select(index => kind.Create(Selection.Number(index)))];

    private static ReadOptions ReadOptionsOf(Request request)
    {
        ReadOptions options = FileKeywords.Levels(request) with
        {
            Unit = request.Value("unit", OptionValues.Unit),
            Missing = Listed(request, "missing"),
            SkipColumns = Listed(request, "skip_columns"),
            Negate = request.Flag("negate"),
            Paper = request.Flag("paper"),
            IsFaded = request.Flag("faded"),
        };
        return options.Paper ? PaperMatrix.WithDefaults(options) : options;
    }

    private static string[] Listed(Request request, string name)
    {
        if (request.Array(name) is { } list)
        {
            return list.Kind == ArrayKind.Real ? Array.ConvertAll(list.All.ToArray(), NumberText.Exact) : throw list.Misfit("a list of numbers, not a mask");
        }

        return request.Text(name) is string one ? [one] : [];
    }

    private static NetworkDraft Draft(SparseRows values, ValueScale scale, Cell[] cells, User[] users) => new(GainArray.Name, cells, users, values) { Scale = scale };

    private Network Unnamed(int index)
    {
        if (index == 0)
        {
            return first;
        }

        var (values, scale) = Read(index);
        return roles.DifferByNetwork ? Make(index, values, scale) : Draft(values, scale, [], []).Like(first);
    }

    // A generated network's own fields are like a table's columns: they describe it, whatever is asked of it.
    private void RefuseIdleKeywords(Request request, Rules rules, string[] ownFields, NetworkUse? known)
    {
        if (!roles.AreGiven && options.Power is null)
        {
            return;
        }

        NetworkUse use = known ?? new NetworkUse(rules.PowerControl || request.WasGiven("link_power_dbm"), IsFrame: request.WasGiven("goal"))
        {
            IgnoresUserWeights = request.WasGiven("goal") && !request.WasGiven("goal", "proportional") && !roles.GivesWeightOfZero,
        };
        if (roles.AreGiven)
        {
            use.RefuseIdleOptions(IsGiven);
        }

        if (use.IdlePower(IsGiven, options.Unit) is { } idle)
        {
            throw idle;
        }

        bool IsGiven(string option)
        {
            string keyword = OptionText.Keyword(option);
            return request.WasGiven(keyword) && !ownFields.Contains(keyword);
        }
    }

    private Network Make(int index, SparseRows values, ValueScale scale) => PlainDraft(values, scale).Finish(roles.AddTo(options, index));

    private NetworkDraft PlainDraft(SparseRows values, ValueScale scale)
    {
        Cell[] cells = Cells <= KeptMembers ? PlainCells[..Cells] : Plain(Member.Cells, Cells);
        User[] users = Users <= KeptMembers ? PlainUsers[..Users] : Plain(Member.Users, Users);
        return Draft(values, scale, cells, users);
    }

    private Network MakeLikeLast(SparseRows values, ValueScale scale)
    {
        if (last is { } template && template.Options == options && template.Network.Users.Length == Users && template.Network.Cells.Length == Cells)
        {
            return Draft(values, scale, [], []).Like(template.Network);
        }

        Network network = Make(0, values, scale);
        last = new Template(options, network);
        return network;
    }

    /// <summary>One network's values. A doubt about them is settled by judging the whole batch, once.</summary>
    private (SparseRows Values, ValueScale Scale) Read(int index)
    {
        ValueScale scale = reading.NewScale();
        SparseRows values;
        try
        {
            values = reading.Read(index, scale);
        }
        catch (InputException untried) when (untried.Offers.Count > 0)
        {
            throw refusal.Value ?? untried;
        }

        return reading.IsInDoubt(values, scale) && refusal.Value is { } doubted ? throw doubted : (values, scale);
    }

    /// <summary>The refusal of the values, with the offers that work; null if there is no cause for one.</summary>
    private InputException? FindRefusal()
    {
        try
        {
            reading.Check();
            return null;
        }
        catch (InputException untried)
        {
            return NetworkDraft.Tried(untried, roles.AddTo(options, 0), Trial);
        }

        NetworkDraft Trial(ReadOptions changed)
        {
            GainReading other = ReadingOf(changed);
            other.Check();
            ValueScale scale = other.NewScale();
            return PlainDraft(other.Read(0, scale), scale);
        }
    }

    // The noise tells real levels from normalised ones, also where each user has its own.
    private GainReading ReadingOf(ReadOptions given) => new(gains, given.Noise is null ? given with { Noise = roles.FirstNoise } : given);

    private sealed record Template(ReadOptions Options, Network Network);
}
