namespace CellMatch.Radio.PathLoss;

/// <summary>TR 38.901 InH: antennas on the ceiling of an open or a mixed office.</summary>
internal sealed class IndoorOffice : PathLossModel
{
    public IndoorOffice()
        : base("inh") => Keys[ScenarioKeys.Office] = "open";

    public override KeyValues Keys { get; } = Tr38901.SharedKeys();

    public override string MacroModelName => "uma";

    public override Heights SiteHeights => new(3, 0, 50);

    public override Heights UserHeights => new(1, 0, 50);

    public override LinkModel Prepare(Scenario scenario) => new Formulas(scenario, scenario.Text(ScenarioKeys.Office) == "open");

    private sealed class Formulas(Scenario scenario, bool isOpen) : Tr38901(scenario)
    {
        // Indoors the formulas begin at a direct distance of 1 m.
        protected override Link Nearest(in Link link) => link with { GroundSquared = Math.Max(link.GroundSquared, 1 - link.RiseSquared) };

        protected override double SightProbability(in Link link) => (isOpen, link.Ground) switch
        {
            (true, <= 5) or (false, <= 1.2) => 1,
            (true, <= 49 and var ground) => Math.Exp(-(ground - 5) / 70.8),
            (true, var ground) => 0.54 * Math.Exp(-(ground - 49) / 211.7),
            (false, < 6.5 and var ground) => Math.Exp(-(ground - 1.2) / 4.7),
            (false, var ground) => 0.32 * Math.Exp(-(ground - 6.5) / 32.6),
        };

        protected override double LossInSight(in Link link, double logDistance, ref RandomStream random) =>
            32.4 + (17.3 * logDistance) + (20 * LogGigahertz);

        protected override double LossOutOfSight(in Link link, double logDistance) => 17.3 + (38.3 * logDistance) + (24.9 * LogGigahertz);

        protected override double Deviation(in Link link, bool inSight) => inSight ? 3 : 8.03;

        protected override double CorrelationLength(bool inSight) => inSight ? 10 : 6;
    }
}
