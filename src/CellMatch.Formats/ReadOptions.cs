using System.Text;
using CellMatch.Formats.Networks;

namespace CellMatch.Formats;

/// <summary>
/// How to read a network. JSON needs none of this; a table or an array needs <see cref="Unit"/>, <see cref="Noise"/> and
/// <see cref="Threshold"/>. Messages name these settings as the command line does, such as --noise-dbm for <see cref="Noise"/>.
/// </summary>
public sealed record ReadOptions
{
    /// <summary>What a table's or an array's numbers stand for. It is never guessed, except that complex values are channel coefficients.</summary>
    public ValueUnit? Unit { get; init; }

    /// <summary>
    /// The transmit power of the cells. In JSON it replaces that of every switchable cell. With received powers it is 0 dBm by default.
    /// </summary>
    public Power? Power { get; init; }

    /// <summary>The noise power of users that have none of their own. It replaces a JSON network's.</summary>
    public Power? Noise { get; init; }

    /// <summary>The SINR threshold of users that have none of their own. It replaces a JSON network's.</summary>
    public Ratio? Threshold { get; init; }

    /// <summary>Whether the network is for <see cref="Rules.Rate"/>. Its free users then need no threshold, and without one get -200 dB.</summary>
    public bool ForRates { get; init; }

    /// <summary>Whether it is not yet known if the network is for rates. Free users without a threshold then get -200 dB too.</summary>
    internal bool MayLackThreshold { get; init; }

    /// <summary>Whether the network is for a plan, to which the Wi-Fi channels of one band are today's settings.</summary>
    internal bool ForPlans { get; init; }

    /// <summary>The demand of users that have none of their own; 1 by default.</summary>
    public double? Demand
    {
        get;
        init => field = value is not double demand || User.IsDemand(demand) ? value
            : throw new ArgumentOutOfRangeException(nameof(Demand), value, $"A demand must be {User.DemandRange}.");
    }

    /// <summary>Numbers or words that mean "not heard", such as "100". Empty fields and NaN always do.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>Whether values in dB have the other sign, as where a logger writes 60 for -60 dBm.</summary>
    public bool Negate { get; init; }

    /// <summary>Whether a blank id in a long table repeats the one above it.</summary>
    public bool FillDown { get; init; }

    /// <summary>Whether the file is taken as it stands. Otherwise a doubt that would change the answer is a refusal.</summary>
    public bool Literal { get; init; }

    /// <summary>The columns that hold values: names, patterns with * and ?, or ranges such as "2-9". Empty for all that look like values.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Columns to leave out, written like <see cref="Columns"/>.</summary>
    public IReadOnlyList<string> SkipColumns { get; init; } = [];

    /// <summary>Whether rows are cells and columns are users.</summary>
    public bool Transpose { get; init; }

    /// <summary>The array of a MATLAB or NumPy file, such as "G" or "database.testMacs"; null for the only one.</summary>
    public string? Variable { get; init; }

    /// <summary>The axis of a 3-D array that counts networks, from 0. By default it is the last in MATLAB files and the first in NumPy's.</summary>
    public int? BatchAxis
    {
        get;
        init => field = value is null or (>= 0 and <= 2) ? value
            : throw new ArgumentOutOfRangeException(nameof(BatchAxis), value, "The axis must be 0, 1 or 2.");
    }

    /// <summary>The axis of an array that counts cells, from 0. The other axes together count users, as in a radio map.</summary>
    public int? CellAxis
    {
        get;
        init => field = value is null or >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(CellAxis), value, "Axes count from 0.");
    }

    /// <summary>
    /// The role of each axis of an array, in the file's order; empty for the usual ones. Axes of one role are joined. It takes the place of
    /// <see cref="Transpose"/>, <see cref="BatchAxis"/> and <see cref="CellAxis"/>.
    /// </summary>
    public IReadOnlyList<AxisRole> Axes
    {
        get;
        init => field = value.All(Enum.IsDefined) ? value : throw new ArgumentOutOfRangeException(nameof(Axes), "Each must be a member of AxisRole.");
    } = [];

    /// <summary>Conditions such as "floor=2" or "channel=1,6". Only the rows of a table that meet them all are read.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>A workbook's sheet, by name or by number from 1; null for the only one with data.</summary>
    public string? Sheet { get; init; }

    /// <summary>The line that names a table's columns, from 1; 0 if there is none; null to detect it.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>Whether a table's few rows with too few or too many fields are skipped instead of refused.</summary>
    public bool SkipBadRows { get; init; }

    /// <summary>The encoding of a text file without a byte-order mark; null for UTF-8.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The columns that together identify a user. In a wide table they name the rows.</summary>
    public IReadOnlyList<string> UserColumns { get; init; } = [];

    /// <summary>The columns of a long table that together identify a cell.</summary>
    public IReadOnlyList<string> CellColumns { get; init; } = [];

    /// <summary>The column of a long table that holds the readings; or several with commas, one for each of <see cref="CellColumns"/>.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>How the repeated readings of a long table, or of a sparse matrix in dB, are merged; by default, by their mean in linear power.</summary>
    public MergeRule Merge { get; init; }

    /// <summary>Whether cells whose ids and levels look like the BSSIDs of one radio become one cell, with the id of the first.</summary>
    public bool JoinBssids { get; init; }

    /// <summary>The path of a table with the columns <c>id</c> and <c>radio</c>. The cells of one radio become one cell with its name.</summary>
    public string? RadioTable { get; init; }

    /// <summary>
    /// Whether the matrix is the paper's G: linear gains whose first column is a macro at 40 dBm and whose first row is its
    /// protected user at 0 dB. <see cref="Power"/> is then 20 dBm, <see cref="Noise"/> 0 dBm and <see cref="Threshold"/> 1 dB by default.
    /// </summary>
    public bool Paper { get; init; }

    /// <summary>Changes each cell once it is read, to give it a role, power or weight. Received powers in dBm stay as measured.</summary>
    public Func<Cell, Cell>? ConfigureCell { get; init; }

    /// <summary>Changes each user once it is read, to protect it or give it a threshold, noise or weight.</summary>
    public Func<User, User>? ConfigureUser { get; init; }

    /// <summary>Told, a sentence at a time, what was read, skipped and assumed. In a batch it hears of the first network.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>The one network of a batch to read, from 1.</summary>
    internal int? Only { get; init; }

    /// <summary>A table is taken to end after this many fields.</summary>
    internal long? MostFields { get; init; }

    internal IReadOnlyList<Edit<Cell>> CellEdits { get; init; } = [];

    internal IReadOnlyList<Edit<User>> UserEdits { get; init; } = [];

    /// <summary>
    /// Gets the cells and the file's path, and gives the dB by which each cell is turned up once the gains are known. NaN leaves one as it is.
    /// </summary>
    internal Func<Cell[], string, double[]>? CellOffsets { get; init; }

    /// <summary>Whether the values hold a draw of fading, which only JSON can say for itself.</summary>
    internal bool IsFaded { get; init; }
}
