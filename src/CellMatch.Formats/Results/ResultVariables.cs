using CellMatch.Formats.Arrays;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Results;

/// <summary>The variables of an array file of results, each read when it is asked for and held to its size and range.</summary>
internal sealed class ResultVariables(string path)
{
    public const string Rewrite = "Write the result again.";

    public IReadOnlyList<ArrayInfo> All { get; } = ArrayFiles.List(path);

    public bool Has(string name) => All.Any(array => array.Name == name);

    public DenseArray Dense(string? name) => ArrayFiles.Read(path, name) as DenseArray is { IsComplex: false } dense ? dense
        : throw new InputException(path, name, "The array is sparse or complex.", "Save it as a full array of real numbers.");

    /// <param name="name">The variable.</param>
    /// <param name="count">How many values it must have; null for any number.</param>
    public double[] Numbers(string name, int? count)
    {
        ArrayInfo info = All.FirstOrDefault(array => array.Name == name) ?? throw new InputException(path, null, $"The result has no {name}.", Rewrite);
        return Counted(name, info.OtherKind is null && info.Count == 0 ? [] : Dense(name).Real, count);
    }

    public double[] Numbers(string name, int? count, double min, double max, bool mayLack = false)
    {
        double[] values = Numbers(name, count);
        int wrong = Array.FindIndex(values, value => !(value >= min && value <= max) && !(mayLack && double.IsNaN(value)));
        return wrong < 0 ? values : throw new InputException(path, name, $"Its value {NumberText.Brief(values[wrong])} is out of range.", Rewrite);
    }

    public int[] Integers(string name, int? count, int min, int max) => Array.ConvertAll(Numbers(name, count, min, max), value =>
        double.IsInteger(value) ? (int)value : throw new InputException(path, name, $"{NumberText.Brief(value)} is not a whole number.", Rewrite));

    /// <summary>Null if the file has no such variable.</summary>
    public string[]? Words(string name, int count) => !Has(name) ? null : count == 0 ? [] : Counted(name, ArrayFiles.ReadWords(path, name)
        ?? throw new InputException(
            path, name, "It is not text, or is in a format whose text is not read.", "Save it with save -v7 or np.savez, or take it out."), count);

    private T[] Counted<T>(string name, T[] values, int? count) => values.Length == (count ?? values.Length) ? values
        : throw new InputException(path, name, $"It has {Names.Count(values.Length, "value")} instead of {count}.", Rewrite);
}
