namespace CellMatch.Solvers.Links;

/// <summary>A user and a cell that can serve it when every other switchable cell is silent.</summary>
/// <param name="User">The user's index.</param>
/// <param name="Cell">The cell's index.</param>
/// <param name="Signal">The power received from the cell at its full power.</param>
/// <param name="Ceiling">See <see cref="LinkCondition.Ceiling"/>.</param>
/// <param name="Budget">The load left for switchable cells after noise and always-on cells. Above 0.</param>
/// <param name="Weight">What serving it is worth.</param>
internal readonly record struct Link(int User, int Cell, double Signal, double Ceiling, double Budget, double Weight) : IComparable<Link>
{
    /// <summary>The larger budget first.</summary>
    public int CompareTo(Link other) => Budget > other.Budget ? -1 : Budget < other.Budget ? 1 : User - other.User;
}
