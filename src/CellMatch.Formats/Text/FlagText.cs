namespace CellMatch.Formats.Text;

/// <summary>Yes and no as people and spreadsheets write them.</summary>
internal static class FlagText
{
    /// <summary>Null if the text is neither.</summary>
    public static bool? Parse(string text) => text.ToLowerInvariant() switch
    {
        "true" or "yes" or "y" or "1" or "1.0" => true,
        "false" or "no" or "n" or "0" or "0.0" => false,
        _ => null,
    };
}
