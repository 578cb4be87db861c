namespace CellMatch.Formats.Arrays;

/// <summary>One named variable of a result file, in terms that both MATLAB and NumPy have.</summary>
/// <param name="Name">Its name in the file.</param>
/// <param name="Shape">NumPy's shape: none for one value, and the fastest axis last. MATLAB's is the reverse.</param>
/// <param name="Values">An array of doubles, longs or strings.</param>
internal sealed record ResultVariable(string Name, int[] Shape, Array Values);
