using CellMatch.Formats;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Readings;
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
    private readonly List<string> warnings = [];
    private readonly Network first;

    /// <summary>Takes the request's last keywords, refuses any others, and makes the first network.</summary>
    public Networks(Request request, Rules rules)
    {
        gains = new GainArray(request);
        options = ReadOptionsOf(request) with { ForRates = rules.Rate is not null };
        roles = new Roles(request, gains);
        bool isGenerated = request.Flag("_generated");
        string[] ownFields = request.Text("_fields")?.Split(',') ?? [];
        request.RefuseOthers();

        ValueScale scale = NewScale();
        SparseRows values = gains.Read(0, scale);
        if (!isGenerated)
        {
            Review(values, scale);
        }

        first = roles.AreGiven || !gains.IsSmall ? Make(0, values, scale) : MakeLikeLast(values, scale);
        RefuseIdleKeywords(request, rules, ownFields);
    }

    public int Users => gains.Users;

    public int Cells => gains.Cells;

    /// <inheritdoc cref="GainArray.Batch"/>
    public int? Batch => gains.Batch;

    public int Count => Batch ?? 1;

    /// <summary>A reply for these networks, with the doubts about the first.</summary>
    public Reply StartReply()
    {
        var reply = new Reply(Batch);
        if (warnings.Count > 0)
        {
            reply.Text("warnings", string.Join('\n', warnings));
        }

        return reply;
    }

    /// <summary>Safe from several threads.</summary>
    public Network At(int index)
    {
        if (index == 0)
        {
            return first;
        }

        ValueScale scale = NewScale();
        SparseRows values = gains.Read(index, scale);
        return roles.DifferByNetwork ? Make(index, values, scale) : Draft(values, scale, [], []).Like(first);
    }

    private static T[] Plain<T>(Member<T> kind, int count) => [.. Enumerable.Range(0, count).Select(index => kind.Create(Selection.Number(index)))];

    private static ReadOptions ReadOptionsOf(Request request)
    {
        var options = new ReadOptions
        {
            Unit = request.Value("unit", OptionValues.Unit),
            Power = request.ValueIfSingle("power_dbm", OptionValues.Level) is double power ? Power.FromDbm(power) : null,
            Noise = request.ValueIfSingle("noise_dbm", OptionValues.Level) is double noise ? Power.FromDbm(noise) : null,
            Threshold = request.ValueIfSingle("threshold_db", OptionValues.Level) is double threshold ? Ratio.FromDb(threshold) : null,
            Missing = MarkersOf(request),
            Paper = request.Flag("paper"),
            IsFaded = request.Flag("faded"),
        };
        return options.Paper ? PaperMatrix.WithDefaults(options) : options;
    }

    private static string[] MarkersOf(Request request)
    {
        if (request.Array("missing") is { } list)
        {
            return Array.ConvertAll(list.All.ToArray(), NumberText.Exact);
        }

        return request.Text("missing") is string marker ? [marker] : [];
    }

    private static NetworkDraft Draft(SparseRows values, ValueScale scale, Cell[] cells, User[] users) => new(GainArray.Name, cells, users, values) { Scale = scale };

    // A generated network's own fields are like a table's columns: they describe it, whatever is asked of it.
    private void RefuseIdleKeywords(Request request, Rules rules, string[] ownFields)
    {
        if (!roles.AreGiven && options.Power is null)
        {
            return;
        }

        var use = new NetworkUse(rules.PowerControl || request.WasGiven("link_power_dbm"), IsFrame: request.WasGiven("goal"))
        {
            IgnoresUserWeights = request.WasGiven("goal") && !request.WasGiven("goal", "proportional") && !roles.GivesWeightOfZero,
        };
        if (roles.AreGiven)
        {
            use.RefuseIdleOptions(IsGiven);
        }

        if (use.IdlePower(IsGiven, options.Unit) is { } refusal)
        {
            throw refusal;
        }

        bool IsGiven(string option)
        {
            string keyword = option[2..].Replace('-', '_');
            return request.WasGiven(keyword) && !ownFields.Contains(keyword);
        }
    }

    private ValueScale NewScale() => new(GainArray.Name, options, gains.IsComplex);

    private Network Make(int index, SparseRows values, ValueScale scale)
    {
        Cell[] cells = Cells <= KeptMembers ? PlainCells[..Cells] : Plain(Member.Cells, Cells);
        User[] users = Users <= KeptMembers ? PlainUsers[..Users] : Plain(Member.Users, Users);
        return Draft(values, scale, cells, users).Finish(roles.AddTo(options, index));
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

    private void Review(SparseRows values, ValueScale scale)
    {
        Doubt? strays = scale.HasRealLevels ? ValueDoubts.OfColumns(values, scale, cell => Selection.Number(cell), _ => []) : null;
        warnings.AddRange(ValueDoubts.Of(scale).Append(strays).OfType<Doubt>().Select(doubt => doubt.Refusal(GainArray.Name).Message.ReplaceLineEndings(" ")));
    }

    private sealed record Template(ReadOptions Options, Network Network);
}
