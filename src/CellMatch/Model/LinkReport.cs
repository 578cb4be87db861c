namespace CellMatch;

/// <summary>What a served or protected user receives on one channel.</summary>
public sealed record LinkReport
{
    internal LinkReport()
    {
    }

    /// <summary>The index in <see cref="Network.Users"/>.</summary>
    public int User { get; internal init; }

    /// <summary>The index in <see cref="Network.Cells"/>.</summary>
    public int Cell { get; internal init; }

    /// <summary>The channel, counted from 0.</summary>
    public int Channel { get; internal init; }

    /// <summary>The power that the cell transmits.</summary>
    public Power TransmitPower { get; internal init; }

    /// <summary>The power received from the cell.</summary>
    public Power Signal { get; internal init; }

    /// <summary>The power received from the other cells that are on, without the noise.</summary>
    public Power Interference { get; internal init; }

    /// <summary>The user's noise power.</summary>
    public Power Noise { get; internal init; }

    /// <summary>The user's threshold.</summary>
    public Ratio Threshold { get; internal init; }

    /// <summary>The probability of holding the threshold under Rayleigh fading; null without <see cref="Rules.Reliability"/>.</summary>
    public double? Probability { get; internal init; }

    /// <summary>The link's rate; null without <see cref="Rules.Rate"/>, and for a protected user, whose rate does not count.</summary>
    public double? Rate { get; internal init; }

    /// <summary>
    /// Whether it meets its threshold, under a reliability with that probability, and under rates reaches one. A link that the rules forbid
    /// does not hold: one at a wrong power, of a pair that is not allowed, or that shares its cell and channel.
    /// </summary>
    public bool Holds { get; internal init; } = true;

    /// <summary>The signal over noise plus interference.</summary>
    public Ratio Sinr => Ratio.FromLinear(new LinkLevels(Signal.Milliwatts, Interference.Milliwatts, Noise.Milliwatts).Sinr);

    /// <summary>The SINR over the threshold.</summary>
    public Ratio Margin => Ratio.FromLinear(Sinr.Linear / Threshold.Linear);
}
