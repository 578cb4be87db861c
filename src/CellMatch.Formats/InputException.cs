using CellMatch.Formats.Readings;

namespace CellMatch.Formats;

/// <summary>A file cannot be read as asked. The message names the file, the place, the cause and the remedy.</summary>
public sealed class InputException : Exception
{
    internal InputException(string file, string? place, string cause, string remedy, Exception? inner = null)
        : base($"{file}{(place is null ? "" : ", " + place)}: {cause} {remedy}", inner)
    {
        File = file;
        Place = place;
        Cause = cause;
        Remedy = remedy;
    }

    /// <summary>The file, place, cause and remedy. Where the file can be read in several ways, a line follows with the options for each.</summary>
    public override string Message => string.Join('\n', [Summary, .. Offers.Select(offer => "  " + offer)]);

    /// <summary>The path as it was given.</summary>
    public string File { get; }

    /// <summary>Where in the file, such as "line 3, column 2"; null for the file as a whole.</summary>
    public string? Place { get; }

    /// <summary>What is wrong, as a sentence.</summary>
    public string Cause { get; }

    /// <summary>What to do about it, as a sentence.</summary>
    public string Remedy { get; }

    /// <summary>Ways to read the file that work, the likeliest first.</summary>
    internal IReadOnlyList<Offer> Offers { get; init; } = [];

    /// <summary>The doubts that make up the cause; or the cause itself, if it is no doubt.</summary>
    internal IReadOnlyList<Doubt> Doubts { get => field ?? [new(Cause, Remedy)]; init; }

    /// <summary>The message without its offers.</summary>
    internal string Summary => base.Message;
}
