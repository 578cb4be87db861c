namespace CellMatch.Radio.PathLoss;

/// <summary>
/// Shadowing that nearby users share: for each cell a random field over the ground, standard normal at every place, whose
/// correlation falls as exp(-distance / length). It is a sum of plane waves drawn again from the cell's stream for each
/// link, so it needs no memory and no order of evaluation.
/// </summary>
internal static class ShadowField
{
    private const int Waves = 32;

    public static double At(Position place, double length, RandomStream random)
    {
        double sum = 0;
        for (int wave = 0; wave < Waves; wave++)
        {
            // In the plane, that correlation has wave numbers k with the distribution 1 - 1 / sqrt(1 + (k length)^2).
            double tail = 1 - random.NextDouble(), number = Math.Sqrt((1 / (tail * tail)) - 1) / length;
            var (north, east) = Math.SinCos(2 * Math.PI * random.NextDouble());

            // A Rayleigh amplitude at a uniform phase is exactly normal.
            double phase = (number * ((east * place.X) + (north * place.Y))) + (2 * Math.PI * random.NextDouble());
            sum += Math.Sqrt(2 * random.NextExponential()) * Math.Cos(phase);
        }

        return sum / Math.Sqrt(Waves);
    }
}
