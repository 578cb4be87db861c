namespace CellMatch.Radio.PathLoss;

/// <summary>The geometry of a link, in metres, and its user's building if it is in one.</summary>
internal readonly record struct Link(double GroundSquared, double SiteHeight, double UserHeight, Indoors? Indoors = null)
{
    public double Ground => Math.Sqrt(GroundSquared);

    public double RiseSquared => (SiteHeight - UserHeight) * (SiteHeight - UserHeight);

    public double DirectSquared => GroundSquared + RiseSquared;

    /// <summary>The user's angle below level as the site sees it, in degrees.</summary>
    public double Depression => double.RadiansToDegrees(Math.Atan2(SiteHeight - UserHeight, Ground));
}

/// <summary>What a link's random draws depend on. Only a model that draws opens a stream.</summary>
internal readonly record struct LinkSeed(long Seed, long User, long Cell, Position UserPosition)
{
    public RandomStream Open() => new(Seed, User, Cell);

    /// <summary>One of the streams that all links of the cell share.</summary>
    public RandomStream OpenForCell(int which) => new(~Seed, Cell, which);
}

/// <summary>A path-loss model with its keys resolved.</summary>
internal abstract class LinkModel
{
    /// <summary>False if the gain depends on the geometry alone and falls with distance.</summary>
    public abstract bool IsRandom { get; }

    /// <summary>The linear gain with shadowing and without fading.</summary>
    public abstract double Gain(in Link link, in LinkSeed seed);
}
