namespace CellMatch;

/// <summary>Which problem is posed. The default is the paper's: fixed powers, known gains, one channel.</summary>
public sealed record Rules
{
    /// <summary>The most channels that a problem may have.</summary>
    internal const int MaxChannels = 1024;

    internal const double LeastTolerance = 1e-6, UsualTolerance = 1e-3, MostTolerance = 0.5;

    /// <summary>Fixed powers, known gains and one channel.</summary>
    internal static Rules Default { get; } = new();

    /// <summary>Whether each active cell may use any power up to its own. Always-on cells keep theirs.</summary>
    public bool PowerControl { get; init; }

    /// <summary>
    /// If set, the gains are means, and every served or protected user must hold its threshold with this probability
    /// under Rayleigh fading. Above 0 and below 1.
    /// </summary>
    public double? Reliability
    {
        get;
        init => field = value is null or (> 0 and < 1) ? value
            : throw new ArgumentOutOfRangeException(nameof(Reliability), value, "The reliability must be above 0 and below 1.");
    }

    /// <summary>The number of orthogonal channels, from 1 to 1024. A cell serves one user on each; a user takes one link in all.</summary>
    public int Channels
    {
        get;
        init => field = value is >= 1 and <= MaxChannels ? value
            : throw new ArgumentOutOfRangeException(nameof(Channels), value, "The number of channels must be from 1 to 1024.");
    } = 1;

    /// <summary>Which cells may serve a user; any that it allows, by default.</summary>
    public Pairing Pairing
    {
        get;
        init => field = value is >= Pairing.Free and <= Pairing.Strongest ? value
            : throw new ArgumentOutOfRangeException(nameof(Pairing), value, "There is no such pairing.");
    }

    /// <summary>If set, a link is worth its weight times its rate, and needs a rate above 0 besides its threshold. Otherwise each link counts 1.</summary>
    public RateModel? Rate { get; init; }

    /// <summary>
    /// Under Shannon rates with power control, the share of its bound by which an optimal answer may fall short: from 1e-6 to 0.5, or null for 0.001.
    /// Other problems are proved exactly, and ignore it.
    /// </summary>
    public double? Tolerance
    {
        get;
        init => field = value is null or (>= LeastTolerance and <= MostTolerance) ? value
            : throw new ArgumentOutOfRangeException(nameof(Tolerance), value, "The tolerance must be from 1e-6 to 0.5.");
    }

    /// <summary>Whether every change of a power changes the objective, so that there is no finite set of answers.</summary>
    internal bool HasContinuousPowers => PowerControl && Rate is { IsShannon: true };

    /// <summary>The tolerance that applies; null for a problem that is proved exactly.</summary>
    internal double? ProofTolerance => HasContinuousPowers ? Tolerance ?? UsualTolerance : null;

    /// <summary>The SINR that a free user with this threshold needs for a link.</summary>
    internal double LeastSinr(double threshold) => Rate is null ? threshold : Math.Max(threshold, Rate.LeastSinr);

    /// <summary>Why these rules define no problem, with a remedy; null if they define one.</summary>
    internal string? Contradiction => Rate is not null && Reliability is not null
        ? "Rates and a reliability do not combine: under fading a link has no one SINR to take its rate from. Use one of the two, or draw the "
            + "fading slot by slot in a schedule."
        : null;
}
