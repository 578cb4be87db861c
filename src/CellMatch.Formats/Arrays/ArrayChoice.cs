namespace CellMatch.Formats.Arrays;

/// <summary>Picks the array that the user means, or says what there is to pick from.</summary>
internal static class ArrayChoice
{
    private const int MostListed = 40;

    private const string SaveNumbers = "Save a plain numeric array: double(x) or cat(3, c{:}) in MATLAB, np.asarray(x, dtype=float) in Python.";

    public static ArrayInfo Pick(IReadOnlyList<ArrayInfo> arrays, string? name)
    {
        ArrayInfo[] usable = [.. arrays.Where(array => array.HasNumbers)];
        if (usable.Length == 0)
        {
            throw new ArrayException(arrays.Count == 0 ? "The file holds no arrays." : $"The file holds no numbers, only {Listed(arrays)}.", SaveNumbers);
        }

        if (name is null)
        {
            return usable is [ArrayInfo only] ? only : throw new ArrayException($"The file holds several arrays: {Listed(arrays)}.", Suggestion(usable));
        }

        ArrayInfo[] named = Named(arrays, name, StringComparison.Ordinal) is { Length: > 0 } exact
            ? exact
            : Named(arrays, name.Trim(), StringComparison.OrdinalIgnoreCase);
        ArrayInfo[] fields = [.. usable.Where(array => array.Name.StartsWith(name + ".", StringComparison.Ordinal))];
        return named switch
        {
            [{ HasNumbers: true } array] => array,
            [ArrayInfo other] => throw new ArrayException($"{other} holds no numbers. The file's numeric arrays are {Listed(usable)}.", Suggestion(usable)),
            [] when fields.Length > 0 => throw new ArrayException($"'{name}' is a struct with the arrays {Listed(fields)}.", Suggestion(fields)),
            [] => throw new ArrayException($"No array is named '{name}'. The file holds {Listed(arrays)}.", Suggestion(usable)),
            _ => throw new ArrayException(
                $"'{name}' fits several arrays: {Listed(named)}.", "Give the exact name, or save the array in a file of its own."),
        };
    }

    private static ArrayInfo[] Named(IEnumerable<ArrayInfo> arrays, string name, StringComparison comparison) =>
        [.. arrays.Where(array => array.Name.Equals(name, comparison))];

    private static string Listed(IReadOnlyList<ArrayInfo> arrays) =>
        string.Join(", ", arrays.OrderBy(array => !array.HasNumbers).Take(MostListed))
        + (arrays.Count > MostListed ? $" and {arrays.Count - MostListed} more" : "");

    private static string Suggestion(ArrayInfo[] usable) => $"Choose one with --variable, such as --variable {usable.MaxBy(array => array.Count)!.Name}.";
}
