namespace CellMatch;

/// <summary>A place on the ground, in metres. Solvers ignore positions; maps and scenarios use them.</summary>
/// <param name="X">Metres east of the origin.</param>
/// <param name="Y">Metres north of the origin.</param>
public readonly record struct Position(double X, double Y);
