namespace CellMatch.Formats.Tables;

/// <summary>What stands in a field where a spreadsheet has no value to give. Read as empty, it would mean "not heard".</summary>
internal static class CellFaults
{
    public const string Unknown = "#ERROR!", Uncalculated = "#FORMULA_WITHOUT_VALUE!", Merged = "#MERGED!";

    /// <summary>Whether a field is an error such as #DIV/0! or #NAME?, in any language, or one of the marks above.</summary>
    public static bool Is(ReadOnlySpan<char> field) => field is ['#', _, _, .., '!' or '?'] && !field.ContainsAnyInRange('a', 'z');

    /// <summary>The field for a cell's error; null for #N/A, which is written on purpose to say that there is no value.</summary>
    public static string? OfError(string error) => error == "#N/A" ? null : Is(error) ? error : Unknown;

    public static (string Cause, string Remedy) Explain(ReadOnlySpan<char> field) => field switch
    {
        Merged => ("The cell is merged with one that holds a number.", "Unmerge them, and write the number in each cell that it holds for."),
        Uncalculated => ("The cell has a formula that was never calculated.", "Open the workbook in a spreadsheet program, and save it."),
        _ => ($"The cell holds the error {Names.Quote(field)}.", "Correct its formula, or empty it if there is no value."),
    };
}
