using System.Runtime.CompilerServices;

namespace CellMatch.Radio.Layouts;

/// <summary>Wrap-around: the area is ringed by shifted copies of itself, and a user hears the nearest copy of each cell.</summary>
internal sealed class Wrapping(Position[] shifts)
{
    // Within half the shortest shift of a place, there is room for only one copy of a cell.
    private readonly double surelyNearest = shifts.Select(shift => PlainSquared(shift, default) / 4).DefaultIfEmpty(double.PositiveInfinity).Min();

    public static Wrapping None { get; } = new([]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double PlainSquared(Position from, Position to) => ((from.X - to.X) * (from.X - to.X)) + ((from.Y - to.Y) * (from.Y - to.Y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DistanceSquared(Position cell, Position user)
    {
        double least = PlainSquared(cell, user);
        if (least >= surelyNearest)
        {
            foreach (Position shift in shifts)
            {
                least = Math.Min(least, PlainSquared(Shifted(cell, shift), user));
            }
        }

        return least;
    }

    /// <summary>The copy of a cell that a user hears.</summary>
    public Position NearestCopy(Position cell, Position user)
    {
        Position nearest = cell;
        foreach (Position shift in shifts)
        {
            Position copy = Shifted(cell, shift);
            nearest = PlainSquared(copy, user) < PlainSquared(nearest, user) ? copy : nearest;
        }

        return nearest;
    }

    public IEnumerable<Position> Copies(Position cell) => shifts.Select(shift => Shifted(cell, shift)).Prepend(cell);

    /// <summary>Whether the copy of a cell at this squared distance is the one that the user hears.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsNearestCopy(double squared, Position cell, Position user) => squared < surelyNearest || squared <= DistanceSquared(cell, user);

    private static Position Shifted(Position cell, Position shift) => new(cell.X + shift.X, cell.Y + shift.Y);
}
