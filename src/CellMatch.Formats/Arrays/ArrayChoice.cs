using CellMatch.Formats.Readings;

namespace CellMatch.Formats.Arrays;

/// <summary>Picks the array that the user means, or says what there is to pick from.</summary>
internal sealed class ArrayChoice(string path)
{
    private const int MostListed = 40, MostOffered = 5;

    private const string SaveNumbers = "Save a plain numeric array: double(x) or table2array(t) in MATLAB, np.asarray(x, dtype=float) in Python.";

    public ArrayInfo Pick(IReadOnlyList<ArrayInfo> arrays, string? name, int? axes) => name is not null ? Named(arrays, name)
        : arrays.Where(array => array.HasNumbers && array.Shape.Length == axes).ToArray() is [ArrayInfo fitting] && fitting.Count == arrays.Max(array => array.Count) ? fitting
        : TheOnlyOne(arrays);

    // HDF5's own paths have slashes, and either kind of bracket will do for an element.
    private static string Loosely(string name) => name.Trim().TrimStart('/').Replace('/', '.').Replace('(', '{').Replace(')', '}').ToUpperInvariant();

    private static string Listed(IReadOnlyList<ArrayInfo> arrays) => arrays.Count == 0 ? "nothing"
        : string.Join(", ", arrays.OrderBy(array => !array.HasNumbers).Take(MostListed)) + (arrays.Count > MostListed ? $" and {arrays.Count - MostListed} more" : "");

    /// <summary>
    /// The matrices that may hold a network: those named like gains or levels, then the largest and those of as many cells.
    /// Coordinates, labels and the parts of a sparse matrix lie beside them, and would be read as readily.
    /// </summary>
    private static IEnumerable<ArrayInfo> Likeliest(IEnumerable<ArrayInfo> arrays)
    {
        ArrayInfo[] matrices = [.. arrays.Where(array => array.HasNumbers && array.Shape.Count(length => length > 1) > 1).OrderByDescending(array => array.Count)];
        ArrayInfo[] possible = Array.FindAll(matrices, array => NameOf(array).Role is not (Role.Quality or Role.Quantity or Role.Coordinate));

        // Papers call the gains G and the channel H.
        return matrices.Where(array => NameOf(array) is { Role: Role.Level } or { Words: ["g" or "h", ..] })
            .Union(possible.Where(array => array.Shape[^1] == possible[0].Shape[^1]));

        // Octave's HDF5 files hold each variable as the member "value" of a group.
        static ColumnName NameOf(ArrayInfo array) => new(array.Name.Split('.').LastOrDefault(part => part != "value") ?? "");
    }

    /// <summary>The elements of cell arrays and struct arrays count only where there is no other numeric array.</summary>
    private ArrayInfo TheOnlyOne(IReadOnlyList<ArrayInfo> arrays) => arrays.Where(array => array.HasNumbers).ToArray() switch
    {
        [ArrayInfo only] => only,
        [] when arrays.Any(array => array.Elements is not null) => TheOnlyOne([.. arrays.SelectMany(array => array.Elements?.Invoke() ?? [array])]),
        [] => throw new InputException(path, null, $"The file holds no numbers: it has {Listed(arrays)}.", SaveNumbers),
        _ => throw Choose($"The file holds several arrays: {Listed(arrays)}.", arrays),
    };

    private ArrayInfo Named(IReadOnlyList<ArrayInfo> arrays, string name)
    {
        string loose = Loosely(name);
        ArrayInfo[] named = [.. arrays.Where(array => array.Name == name)];
        named = named.Length > 0 ? named : [.. arrays.Where(array => Loosely(array.Name) == loose)];
        ArrayInfo[] fields = [.. arrays.Where(array => Loosely(array.Name).StartsWith(loose + ".", StringComparison.Ordinal))];
        ArrayInfo? owner = arrays.FirstOrDefault(array => loose.StartsWith(Loosely(array.Name) + "{", StringComparison.Ordinal));
        return named switch
        {
            [{ HasNumbers: true } or { Elements: not null }] => TheOnlyOne(named),
            [ArrayInfo other] => throw Choose($"{other} holds no numbers. The file holds {Listed(arrays)}.", arrays),
            [_, _, ..] => throw Choose($"{Names.Quote(name)} fits several arrays: {Listed(named)}.", named),
            _ when owner?.Elements is not null => Named(owner.Elements(), name),
            _ when fields.Length > 0 => throw Choose($"{Names.Quote(name)} is a struct with {Listed(fields)}.", fields),
            _ => throw Choose($"No array is named {Names.Quote(name)}. The file holds {Listed(arrays)}.", arrays),
        };
    }

    private InputException Choose(string cause, IReadOnlyList<ArrayInfo> arrays)
    {
        bool stacks = arrays is [{ Name: [.., '{', '1', '}'] }, _, ..]
            && arrays.All(array => array is { IsSparse: false, Name: [.., '}'] } && array.Shape.SequenceEqual(arrays[0].Shape));
        string batch = stacks ? $" If each is a network, cat(3, {arrays[0].Name[..^"{1}".Length]}{{:}}) makes a batch of them." : "";
        return new(path, null, cause, OptionText.In("Choose one with `variable`.") + batch)
        {
            Offers = [.. Likeliest(arrays).Take(MostOffered).Select(array => new Offer($"The array {Names.Quote(array.Name)}", OptionChange.Set("--variable", array.Name)))],
        };
    }
}
