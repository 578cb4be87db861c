namespace CellMatch.Formats.Claims;

/// <summary>A figure as a file states it.</summary>
/// <param name="Figure">Which one.</param>
/// <param name="Value">The number. A flag is 0 or 1, and a reason is its place in <see cref="Figures.Reasons"/>.</param>
/// <param name="Index">The place of its link in the result, or of its user or cell in the network.</param>
/// <param name="Id">The user or cell, where the file names it in place of <paramref name="Index"/>.</param>
internal readonly record struct Claim(Figure Figure, double Value, int Index = 0, string? Id = null);
