using CellMatch.Radio;

namespace CellMatch.Formats.Studies;

/// <summary>Writes settings as TOML, leaving out those whose value is null. Stored fingerprints are hashes of this text, so its form never changes.</summary>
internal static class TomlText
{
    /// <summary>Before a key, it makes the setting a comment.</summary>
    public const string Comment = "# ";

    /// <summary>Empty if it would hold nothing but comments, since its header would count toward a fingerprint.</summary>
    public static string Table(string name, IEnumerable<(string Key, object? Value)> settings) =>
        settings.Any(setting => setting.Value is not null && !setting.Key.StartsWith(Comment, StringComparison.Ordinal)) ? $"\n[{name}]\n{Lines(settings)}"
            : "";

    public static string Lines(IEnumerable<(string Key, object? Value)> settings) =>
        string.Concat(settings.Where(setting => setting.Value is not null).Select(setting => $"{setting.Key} = {Literal(setting.Value!)}\n"));

    public static string Literal(object value) => value switch
    {
        string text => $"\"{string.Concat(text.Select(Escaped))}\"",
        IEnumerable<object> list => $"[{string.Join(", ", list.Select(Literal))}]",
        0.0 => "0",
        _ => ScenarioKey.Format(value),
    };

    private static string Escaped(char letter) =>
        letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) || letter is '\u2028' or '\u2029' ? $"\\u{(int)letter:X4}" : letter.ToString();
}
