namespace CellMatch;

/// <summary>What maps need to know of a network beyond its positions. Solvers ignore it.</summary>
/// <param name="Origin">The longitude and latitude at which the plane of the positions touches the earth; null if they have no place on it.</param>
/// <param name="GridStep">The side in metres of the square that each user stands for; null if users are points.</param>
internal sealed record Ground(Position? Origin, double? GridStep)
{
    public static Ground Unknown { get; } = new(null, null);
}
