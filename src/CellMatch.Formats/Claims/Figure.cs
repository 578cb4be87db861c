namespace CellMatch.Formats.Claims;

/// <summary>What a figure is about.</summary>
internal enum Subject { Result, Baseline, Link, ProtectedUser, ServedUser, UnservedUser, Cell }

/// <summary>What kind of value a figure has, which decides how it is read and how it may be rounded.</summary>
internal enum Measure { Amount, Share, Level, Count, Flag, Reason }

/// <summary>A figure that results or frames state, and that can be worked out from the network and the links.</summary>
/// <param name="Subject">What it is about.</param>
/// <param name="Key">Its name in JSON.</param>
/// <param name="Measure">Its kind of value.</param>
/// <param name="ValueOf">Its true value for a subject's index: NaN if there is none, and null if it has no meaning in this result.</param>
internal sealed record Figure(Subject Subject, string Key, Measure Measure, Func<Facts, int, double?> ValueOf)
{
    /// <summary>How far the rounding of the file's other numbers can move it, for a subject's index.</summary>
    public Func<Facts, int, double>? Slack { get; init; }

    /// <summary>The option for the rule without which it has no value; null if it needs none.</summary>
    public string? Needs { get; init; }
}
