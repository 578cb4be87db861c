using static CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio.PathLoss;

/// <summary>TR 38.901 RMa: tall masts in open country.</summary>
internal sealed class RuralMacro : PathLossModel
{
    private const double MostGigahertz = 30;

    public RuralMacro()
        : base("rma") => (Keys[BuildingHeight], Keys[StreetWidth]) = (5, 20);

    public override KeyValues Keys { get; } = Tr38901.SharedKeys();

    public override Heights SiteHeights => new(35, 10, 150);

    public override Heights UserHeights => new(1.5, 1, 10);

    public override LinkModel Prepare(Scenario scenario) => scenario.Number(Frequency) <= MostGigahertz
        ? new Formulas(scenario, scenario.Number(BuildingHeight), scenario.Number(StreetWidth))
        : throw new ScenarioException(Frequency.Name,
            $"The rma model holds up to {MostGigahertz} GHz. Lower 'frequency_ghz', or choose another 'path_loss'.");

    private sealed class Formulas(Scenario scenario, double buildings, double streets) : Tr38901(scenario)
    {
        private readonly double clutter = Math.Pow(buildings, 1.72), logBuildings = Math.Log10(buildings), logStreets = Math.Log10(streets);

        protected override double SightProbability(in Link link) => link.Ground <= 10 ? 1 : Math.Exp(-(link.Ground - 10) / 1000);

        protected override double LossInSight(in Link link, double logDistance, ref RandomStream random)
        {
            double breakpoint = Breakpoint(link);
            return link.Ground <= breakpoint ? NearLoss(Math.Sqrt(link.DirectSquared))
                : NearLoss(breakpoint) + (40 * (logDistance - Math.Log10(breakpoint)));
        }

        protected override double LossOutOfSight(in Link link, double logDistance)
        {
            double logMast = Math.Log10(link.SiteHeight);
            return 161.04 - (7.1 * logStreets) + (7.5 * logBuildings) - ((24.37 - (3.7 * Math.Pow(buildings / link.SiteHeight, 2))) * logMast)
                + ((43.42 - (3.1 * logMast)) * (logDistance - 3))
                + (20 * LogGigahertz) - ((3.2 * Math.Pow(Math.Log10(11.75 * link.UserHeight), 2)) - 4.97);
        }

        protected override double Deviation(in Link link, bool inSight) => !inSight ? 8 : link.Ground <= Breakpoint(link) ? 4 : 6;

        protected override double CorrelationLength(bool inSight) => inSight ? 37 : 120;

        private double Breakpoint(in Link link) => 2 * Math.PI * link.SiteHeight * link.UserHeight / Wavelength;

        private double NearLoss(double distance) => (20 * Math.Log10(40 * Math.PI * distance * Gigahertz / 3))
            + (Math.Min(0.03 * clutter, 10) * Math.Log10(distance)) - Math.Min(0.044 * clutter, 14.77) + (0.002 * distance * logBuildings);
    }
}
