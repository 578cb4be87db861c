namespace CellMatch.Radio.PathLoss;

/// <summary>TR 38.901 UMi: antennas below the rooftops, in a street canyon.</summary>
internal sealed class UrbanMicro() : PathLossModel("umi")
{
    public override KeyValues Keys { get; } = Tr38901.UrbanKeys();

    public override string MacroModelName => "uma";

    public override Heights SiteHeights => new(10, 1.5, 300);

    public override Heights UserHeights => new(1.5, 1.5, 22.5);

    public override LinkModel Prepare(Scenario scenario) => new Formulas(scenario);

    private sealed class Formulas(Scenario scenario) : Tr38901(scenario)
    {
        protected override double SightProbability(in Link link) => UrbanSight(link.Ground, 36);

        protected override double LossInSight(in Link link, double logDistance, ref RandomStream random)
        {
            double breakpointSquared = UrbanBreakpointSquared(link, 1);
            return 32.4 + (20 * LogGigahertz) + (link.GroundSquared <= breakpointSquared
                ? 21 * logDistance
                : (40 * logDistance) - (9.5 * Math.Log10(breakpointSquared + link.RiseSquared)));
        }

        protected override double LossOutOfSight(in Link link, double logDistance) =>
            22.4 + (35.3 * logDistance) + (21.3 * LogGigahertz) - (0.3 * (link.UserHeight - 1.5));

        protected override double Deviation(in Link link, bool inSight) => inSight ? 4 : 7.82;

        protected override double CorrelationLength(bool inSight) => inSight ? 10 : 13;
    }
}
