using System.Runtime.CompilerServices;
using static CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio.PathLoss;

/// <summary>The paper's model: the gain is (reference distance / distance) to the exponent, also inside the reference distance.</summary>
internal sealed class PowerLaw() : PathLossModel("power-law")
{
    public override KeyValues Keys { get; } = new() { [Exponent] = 4, [ReferenceDistance] = 5, [ReferenceLoss] = 0, [ShadowingDeviation] = 0 };

    public override Heights SiteHeights => new(0, 0, double.PositiveInfinity);

    public override Heights UserHeights => SiteHeights;

    public override bool IsAbsolute(Scenario scenario) => scenario.Number(ReferenceLoss) != 0;

    public override LinkModel Prepare(Scenario scenario) => new Law(
        scenario.Number(Exponent),
        Math.Pow(scenario.Number(ReferenceDistance), 2),
        Decibels.ToLinear(-scenario.Number(ReferenceLoss)),
        scenario.Number(ShadowingDeviation));

    private sealed class Law(double exponent, double referenceSquared, double referenceGain, double deviation) : LinkModel
    {
        public override bool IsRandom => deviation > 0;

        public override double Gain(in Link link, in LinkSeed seed)
        {
            double nearness = referenceSquared / link.DirectSquared;
            double gain = referenceGain * (exponent == 4 ? nearness * nearness : Math.Pow(nearness, exponent / 2));
            return deviation > 0 ? gain * Shadow(seed) : gain;
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private double Shadow(in LinkSeed seed) => Decibels.ToLinear(-deviation * seed.Open().NextNormal());
    }
}
