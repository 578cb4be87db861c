using static System.FormattableString;

namespace CellMatch.Formats;

/// <summary>The largest inputs that are read. A file within them is read in under 1 GB; one past them is refused before it gets there.</summary>
internal static class Limits
{
    public const int Users = 1_000_000;

    public const int Cells = 200_000;

    /// <summary>Heard pairs of one network; for a long table, its readings before merging.</summary>
    public const int Entries = 16_000_000;

    /// <summary>Numbers in one dense array, a whole batch included. A complex value counts twice.</summary>
    public const int ArrayValues = 40_000_000;

    /// <summary>Fields in one row of a table.</summary>
    public const int Columns = 200_000;

    /// <summary>Characters in one row of a table.</summary>
    public const int RowLength = 8_000_000;

    public const int IdLength = 1000;

    /// <summary>Characters in all the users' ids together, and in all the cells'.</summary>
    public const int IdText = 50_000_000;

    /// <summary>Bytes of one token of JSON, with the white space and comments before it.</summary>
    public const int JsonToken = 4 << 20;

    /// <summary>Bytes that a gzip file, the member of a zip archive or the pages of a Parquet file unpack to.</summary>
    public const int UnpackedBytes = 1 << 30;

    /// <summary>Lines that a packed file unpacks to. Empty ones count toward no other limit, yet take time to pass.</summary>
    public const int UnpackedLines = 50_000_000;

    /// <summary>Bytes of a packed file that has to be unpacked into memory, since its format is not read from start to end.</summary>
    public const int HeldBytes = 256 << 20;

    /// <summary>Rows times columns of a Parquet file, where a few bytes can stand for any number of equal values.</summary>
    public const int ParquetValues = 200_000_000;

    /// <summary>Bytes that a workbook unpacks to.</summary>
    public const int WorkbookBytes = 512 << 20;

    /// <summary>Bytes of a workbook's shared strings and styles, which are held in memory.</summary>
    public const int WorkbookTextBytes = 64 << 20;

    /// <summary>The size of a coordinate.</summary>
    public const double Metres = 1e12;

    /// <summary>Levels of lists, objects or structs inside one another.</summary>
    public const int Nesting = 32;

    /// <summary>
    /// A limit on users, cells or entries in the files that we write ourselves. A scenario at its largest adds macros and their
    /// users, and its numbers may be Poisson draws, so there is room for a tenth more.
    /// </summary>
    public static int Written(int limit) => limit + (limit / 10);

    /// <summary>The refusal of a file with more than <paramref name="limit"/> of <paramref name="what"/>, a plural such as "users".</summary>
    public static InputException Exceeded(string file, string? place, long limit, string what) =>
        new(file, place, Invariant($"It has more than the limit of {limit:N0} {what}."),
            "Split it into smaller parts, or leave out what is not needed.");
}
