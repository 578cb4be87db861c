using static CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio.PathLoss;

/// <summary>What the models of 3GPP TR 38.901 share: a line-of-sight draw, a loss for each state, and log-normal shadowing.</summary>
internal abstract class Tr38901(Scenario scenario) : LinkModel
{
    private const double SpeedOfLight = 299_792_458;
    private readonly bool? fixedSight = scenario.Text(LineOfSight) switch { "always" => true, "never" => false, _ => null };
    private readonly bool hasShadowing = scenario.Flag(Shadowing), isCorrelated = scenario.Flag(CorrelatedShadowing);
    private readonly (double Low, double High) walls = Indoors.WallLosses(scenario.Number(Frequency));

    public override bool IsRandom => true;

    protected double Gigahertz { get; } = scenario.Number(Frequency);

    protected double LogGigahertz { get; } = Math.Log10(scenario.Number(Frequency));

    protected double Wavelength => SpeedOfLight / (Gigahertz * 1e9);

    public static KeyValues SharedKeys() => new() { [Frequency] = 3.5, [LineOfSight] = "random", [Shadowing] = true, [CorrelatedShadowing] = false };

    /// <summary>The keys of the models whose users may be indoors.</summary>
    public static KeyValues UrbanKeys()
    {
        KeyValues keys = SharedKeys();
        keys[IndoorShare] = 0;
        keys[HighLossShare] = 0.5;
        return keys;
    }

    public override double Gain(in Link link, in LinkSeed seed)
    {
        // The same draws in the same order whatever the keys, so that switching one effect off keeps the others.
        RandomStream random = seed.Open();
        double sightDraw = random.NextDouble(), shadow = random.NextNormal();
        bool inSight = fixedSight ?? sightDraw < SightProbability(link.Indoors?.Outside(link) ?? link);
        if (isCorrelated)
        {
            shadow = ShadowField.At(seed.UserPosition, CorrelationLength(inSight), seed.OpenForCell(inSight ? 1 : 0));
        }

        Link valid = Nearest(link);
        double logDistance = Math.Log10(valid.DirectSquared) / 2, loss = LossInSight(valid, logDistance, ref random);
        loss = inSight ? loss : Math.Max(loss, LossOutOfSight(valid, logDistance));
        loss += link.Indoors?.Loss(walls) ?? 0;
        double deviation = link.Indoors is null ? Deviation(valid, inSight) : Indoors.ShadowingDeviation;
        return Decibels.ToLinear(-loss - (hasShadowing ? shadow * deviation : 0));
    }

    /// <summary>The outdoor chance of line of sight in a city, which falls off over <paramref name="decay"/> metres.</summary>
    protected static double UrbanSight(double ground, double decay) =>
        ground <= 18 ? 1 : (18 / ground) + ((1 - (18 / ground)) * Math.Exp(-ground / decay));

    /// <summary>The urban breakpoint, from the antennas' heights above the environment's.</summary>
    protected double UrbanBreakpointSquared(in Link link, double environment) =>
        Math.Pow(4 * (link.SiteHeight - environment) * (link.UserHeight - environment) / Wavelength, 2);

    /// <summary>The link, moved out to where the formulas begin to hold: 10 m along the ground, outdoors.</summary>
    protected virtual Link Nearest(in Link link) => link with { GroundSquared = Math.Max(link.GroundSquared, 100) };

    protected abstract double SightProbability(in Link link);

    /// <summary>The loss in dB with line of sight; <paramref name="logDistance"/> is the decimal logarithm of the direct distance.</summary>
    protected abstract double LossInSight(in Link link, double logDistance, ref RandomStream random);

    /// <summary>The loss in dB without line of sight, before it is raised to the loss with it.</summary>
    protected abstract double LossOutOfSight(in Link link, double logDistance);

    /// <summary>The standard deviation of shadowing in dB.</summary>
    protected abstract double Deviation(in Link link, bool inSight);

    /// <summary>The distance in metres over which the correlation of shadowing falls to 1/e.</summary>
    protected abstract double CorrelationLength(bool inSight);
}
