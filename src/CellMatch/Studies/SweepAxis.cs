using CellMatch.Radio;

namespace CellMatch.Studies;

/// <summary>A swept key and its values, in the key's own type.</summary>
internal sealed class SweepAxis
{
    /// <exception cref="ScenarioException">There is no value, or one is wrong or repeated.</exception>
    public SweepAxis(ScenarioKey key, IEnumerable<object> values)
    {
        (Key, Values) = (key, [.. values.Take(Study.MostPoints + 1).Select(value => StudyKeys.Coerce(key, value))]);
        if (Values.Count == 0)
        {
            throw new ScenarioException(key.Name, $"The sweep of '{key}' has no values. List at least one.");
        }

        if (Values.CountBy(value => value).FirstOrDefault(counted => counted.Value > 1).Key is { } repeated)
        {
            throw new ScenarioException(key.Name, $"The sweep of '{key}' has '{ScenarioKey.Format(repeated)}' twice. List each value once.");
        }
    }

    public ScenarioKey Key { get; }

    public IReadOnlyList<object> Values { get; }

    public bool IsNumeric => Values.All(value => value is long or double);
}
