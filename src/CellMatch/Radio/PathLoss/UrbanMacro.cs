namespace CellMatch.Radio.PathLoss;

/// <summary>TR 38.901 UMa: antennas above the rooftops of a city.</summary>
internal sealed class UrbanMacro() : PathLossModel("uma")
{
    public override KeyValues Keys { get; } = Tr38901.UrbanKeys();

    public override Heights SiteHeights => new(25, 1.5, 300);

    public override Heights UserHeights => new(1.5, 1.5, 22.5);

    public override LinkModel Prepare(Scenario scenario) => new Formulas(scenario);

    private sealed class Formulas(Scenario scenario) : Tr38901(scenario)
    {
        protected override double SightProbability(in Link link) => UrbanSight(link.Ground, 63) * (1 + HighUserTerm(link));

        protected override double LossInSight(in Link link, double logDistance, ref RandomStream random)
        {
            double breakpointSquared = UrbanBreakpointSquared(link, EnvironmentHeight(link, ref random));
            return 28 + (20 * LogGigahertz) + (link.GroundSquared <= breakpointSquared
                ? 22 * logDistance
                : (40 * logDistance) - (9 * Math.Log10(breakpointSquared + link.RiseSquared)));
        }

        protected override double LossOutOfSight(in Link link, double logDistance) =>
            13.54 + (39.08 * logDistance) + (20 * LogGigahertz) - (0.6 * (link.UserHeight - 1.5));

        protected override double Deviation(in Link link, bool inSight) => inSight ? 4 : 6;

        protected override double CorrelationLength(bool inSight) => inSight ? 37 : 50;

        private static double HighUserTerm(in Link link) => link.UserHeight <= 13 || link.Ground <= 18 ? 0
            : Math.Pow((link.UserHeight - 13) / 10, 1.5) * 1.25 * Math.Pow(link.Ground / 100, 3) * Math.Exp(-link.Ground / 150);

        // 1 m, or for a high user sometimes a rooftop: one of 12, 15, ... up to 1.5 m below the lower antenna.
        private static double EnvironmentHeight(in Link link, ref RandomStream random)
        {
            int rooftops = (int)Math.Floor((Math.Min(link.UserHeight, link.SiteHeight) - 1.5 - 12) / 3) + 1;
            return rooftops < 1 || random.NextDouble() < 1 / (1 + HighUserTerm(link)) ? 1 : 12 + (3 * random.Next(rooftops));
        }
    }
}
