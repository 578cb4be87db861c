namespace CellMatch.Radio.PathLoss;

/// <summary>A user's place in a building, which is the same toward every site: TR 38.901, 7.4.3.</summary>
/// <param name="IsHighLoss">Whether the building has coated glass and more of it.</param>
/// <param name="Depth">The distance from the outer wall, in metres.</param>
/// <param name="Height">The height of the user's antenna on its floor, in metres.</param>
/// <param name="Spread">Its own standard normal term.</param>
internal sealed record Indoors(bool IsHighLoss, double Depth, double Height, double Spread)
{
    /// <summary>The standard deviation in dB of shadowing toward a user indoors.</summary>
    public const double ShadowingDeviation = 7;

    private const double Deepest = 25, FloorHeight = 3, AboveFloor = 1.5, LossEachMetre = 0.5;
    private const int FewestFloors = 4, MostFloors = 8;

    public static Indoors Draw(ref RandomStream random, double highLossShare)
    {
        bool isHighLoss = random.NextDouble() < highLossShare;
        double depth = Deepest * Math.Min(random.NextDouble(), random.NextDouble());
        int floors = FewestFloors + random.Next(MostFloors - FewestFloors + 1);
        double height = (FloorHeight * random.Next(floors)) + AboveFloor;
        return new Indoors(isHighLoss, depth, height, random.NextNormal());
    }

    /// <summary>The loss in dB of each kind of outer wall. Coated glass has its value from before Release 19, as in the calibration.</summary>
    public static (double Low, double High) WallLosses(double gigahertz)
    {
        double glass = Decibels.ToLinear(-2 - (0.2 * gigahertz));
        double coatedGlass = Decibels.ToLinear(-23 - (0.3 * gigahertz));
        double concrete = Decibels.ToLinear(-5 - (4 * gigahertz));
        return (5 - Decibels.FromLinear((0.3 * glass) + (0.7 * concrete)), 5 - Decibels.FromLinear((0.7 * coatedGlass) + (0.3 * concrete)));
    }

    /// <summary>What the building adds to the loss, in dB.</summary>
    public double Loss((double Low, double High) walls) => (LossEachMetre * Depth) + (IsHighLoss ? walls.High + (6.5 * Spread) : walls.Low + (4.4 * Spread));

    /// <summary>The part of a link that lies outside the building.</summary>
    public Link Outside(in Link link)
    {
        double ground = Math.Max(0, link.Ground - Depth);
        return link with { GroundSquared = ground * ground };
    }
}
