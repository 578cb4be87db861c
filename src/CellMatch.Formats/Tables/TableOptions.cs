using System.Text;

namespace CellMatch.Formats.Tables;

/// <summary>What a user may say about a table where it cannot be detected.</summary>
internal sealed record TableOptions
{
    /// <summary>How the options for this file begin, such as "--" or "--sites-"; null if it has none.</summary>
    public string? Prefix { get; init; }

    /// <summary>A sheet's name, or its number from 1.</summary>
    public string? Sheet { get; init; }

    public Encoding? Encoding { get; init; }

    /// <summary>The line of the column names, from 1; 0 if there are none.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>Conditions such as "floor=2" that a row must all meet to be read.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>Words that stand for a missing number, besides the usual ones.</summary>
    public IReadOnlyList<string> MissingWords { get; init; } = [];

    /// <summary>Whether rows with too few or too many fields are skipped; null where the user has no option for it.</summary>
    public bool? SkipsBadRows { get; init; }

    /// <summary>The table is taken to end after this many fields.</summary>
    public long? MostFields { get; init; }

    /// <summary>Collects the doubts about the file; null where there is no option to take it as it stands.</summary>
    public Readings.Doubts? Doubts { get; init; }

    /// <summary>Whether columns may be named by whole numbers, as cells are.</summary>
    public bool AllowsNumberedColumns { get; init; }

    /// <summary>This file's option of a name such as "sheet", for a message or an offer; null if it has none.</summary>
    public string? Option(string name) => Prefix is null ? null : Prefix + name;
}
