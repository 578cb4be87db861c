using CellMatch.Frames;

namespace CellMatch.Formats.Claims;

/// <summary>What is true of a feasible association or frame. Each part is worked out when a claim first asks for it.</summary>
internal sealed class Facts
{
    /// <summary>Rounded shares excuse no larger an error than this.</summary>
    private const double MostError = 0.01;

    private readonly Lazy<IReadOnlyList<LinkReport>> links;
    private readonly Lazy<IReadOnlyList<LinkReport>> protectedLinks;
    private readonly Lazy<Dictionary<int, string>?> reasons;

    /// <summary>Of one slot.</summary>
    public Facts(Network network, Rules rules, Verification found)
    {
        Network = network;
        Rules = rules;
        Objective = found.Objective;
        links = new(() => found.Links);
        protectedLinks = new(() => found.ProtectedLinks);
        reasons = new(UnservedReasons);
    }

    /// <summary>Of a frame.</summary>
    /// <param name="frame">Its slots, in the order in which they are played.</param>
    /// <param name="slotOfLink">The slot of each link, in the file's order.</param>
    public Facts(Frame frame, IReadOnlyList<int> slotOfLink)
    {
        Network = frame.Network;
        Rules = frame.Rules;
        Objective = frame.Objective;
        Frame = frame;
        links = new(() =>
        {
            Queue<LinkReport>[] bySlot = [.. frame.Slots.Select(slot => new Queue<LinkReport>(frame.LinksOf(slot)))];
            return [.. slotOfLink.Select(slot => bySlot[slot].Dequeue())];
        });
        protectedLinks = new(() => frame.ProtectedLinks);
        reasons = new(() => (frame.Status == SolveStatus.Infeasible ? frame.LeftOut : new FrameProblem(Network, Rules).LeftOut())
            .ToDictionary(user => user.User, user => ResultWords.Of(user.Reason)));
        double[] errors = [.. frame.Slots.Select(slot => frame.Goal == FrameGoal.Shortest ? 0 : Rounding.ErrorOfShare(slot.Length))];
        LengthError = Math.Min(MostError, errors.Sum());
        ThroughputError = LengthError == 0 ? 0 : Math.Min(MostError, Links.Zip(slotOfLink).GroupBy(link => link.First.User)
            .Select(own => own.Sum(link => errors[link.Second] * (link.First.Rate ?? 1)) / Users![own.Key].Throughput).DefaultIfEmpty().Max());
    }

    public Network Network { get; }

    public Rules Rules { get; }

    public double Objective { get; }

    /// <summary>The bound that the result states or, by being called optimal, implies.</summary>
    public double? Bound { get; init; }

    /// <summary>Whether the baseline and the reasons are those that the first release wrote.</summary>
    public bool IsOfFirstRelease { get; init; }

    /// <summary>Null for one slot, as are all the facts that only frames have.</summary>
    public Frame? Frame { get; }

    /// <summary>In the file's order.</summary>
    public IReadOnlyList<LinkReport> Links => links.Value;

    public Dictionary<int, LinkReport> Protected => field ??= protectedLinks.Value.ToDictionary(link => link.User);

    public Dictionary<int, UserThroughput>? Users => field ??= Frame?.Users.ToDictionary(user => user.User);

    public Dictionary<int, CellLoad>? Cells => field ??= Frame?.Cells.ToDictionary(cell => cell.Cell);

    public BaselineFigures? Baseline => field ??= Frame is null || !Frame.Users.Any(user => Network.Users[user.User] is { Demand: > 0, Weight: > 0 }) ? null
        : IsOfFirstRelease ? BaselineFigures.OfFirstRelease(Frame) : BaselineFigures.Of(Frame.Baseline!);

    /// <summary>How far rounded shares can have moved any sum of lengths.</summary>
    public double LengthError { get; }

    /// <summary>The share by which they can have moved a throughput, and so the objective.</summary>
    public double ThroughputError { get; }

    public double? Gap => Bound is not double bound ? null : bound == Objective ? 0 : Math.Abs(bound - Objective) / Math.Max(bound, Objective);

    /// <summary>How far a gap can be off that was taken from a rounded bound and objective. A whole number is taken for exact.</summary>
    public double GapSlack => ThroughputError + (Bound is double bound && !double.IsInteger(bound) ? 2 * Rounding.ErrorOf(bound) / Math.Max(bound, Objective) : 0);

    public double PowerSaved => Links.Sum(link => Math.Max(0, Network.CellPower[link.Cell] - link.TransmitPower.Milliwatts));

    private HashSet<int> Served => field ??= [.. Frame?.Users.Select(user => user.User) ?? Links.Select(link => link.User), .. Network.ProtectedUsers];

    /// <summary>The place of a user's reason in <see cref="Figures.Reasons"/>; NaN if it is served, and null if that is all that is known.</summary>
    public double? ReasonOf(int user) => Served.Contains(user) ? double.NaN : reasons.Value?.GetValueOrDefault(user) is string word ? Figures.ReasonOf(word) : null;

    // A reason does not depend on who else is served, so an empty answer has them all.
    private Dictionary<int, string>? UnservedReasons()
    {
        try
        {
            Solution nobody = Solver.Solve(Network, new SolveOptions { Rules = Rules, Algorithm = Algorithm.From("nobody", _ => []), TimeLimit = null });
            return nobody.Unserved.ToDictionary(
                user => user.User, user => ResultWords.Of(IsOfFirstRelease && user.Reason == UnservedReason.NoWeight ? UnservedReason.CrowdedOut : user.Reason));
        }
        catch (UnsupportedProblemException)
        {
            // Another program may solve under rules that we can verify but do not combine.
            return null;
        }
    }
}
