using CellMatch.Formats.Fields;

namespace CellMatch.Formats.Claims;

/// <summary>A figure as a file states it.</summary>
/// <param name="Field">Which one.</param>
/// <param name="Value">The number. A reason of another program's own is -1, and claims only that the user is unserved.</param>
/// <param name="Index">The place of its link in the result, or of its user or cell in the network.</param>
/// <param name="Id">The user or cell, where the file names it in place of <paramref name="Index"/>.</param>
internal readonly record struct Claim(Field Field, double Value, int Index = 0, string? Id = null);
