using System.Runtime.CompilerServices;

namespace CellMatch;

/// <summary>
/// Linear power gains, users by cells. Only gains above 0 are stored, so memory follows the number of heard pairs.
/// Immutable, and safe to share between threads.
/// </summary>
public sealed class GainMatrix
{
    private readonly int[] rowStart, entryCells;
    private readonly double[] entryGains;
    private readonly ReplacedRows replaced;

    private GainMatrix(int cellCount, int[] rowStart, int[] cells, double[] gains)
    {
        CellCount = cellCount;
        EntryCount = rowStart[^1];
        this.rowStart = rowStart;
        entryCells = cells;
        entryGains = gains;
    }

    private GainMatrix(GainMatrix source, int user, GainRow row)
        : this(source.CellCount, source.rowStart, source.entryCells, source.entryGains)
    {
        EntryCount = checked(source.EntryCount - source.HeardCells(user).Length + row.Cells.Length);
        replaced = source.replaced.With(user, row, UserCount);
    }

    /// <summary>The number of rows.</summary>
    public int UserCount => rowStart.Length - 1;

    /// <summary>The number of columns.</summary>
    public int CellCount { get; }

    /// <summary>The number of gains above 0.</summary>
    internal int EntryCount { get; }

    /// <summary>
    /// User k owns the entries from <c>RowStart[k]</c> up to <c>RowStart[k + 1]</c>, by rising cell. Once rows are replaced, the first use of these arrays
    /// copies all gains.
    /// </summary>
    internal int[] RowStart => Joined.rowStart;

    internal int[] EntryCells => Joined.entryCells;

    internal double[] EntryGains => Joined.entryGains;

    private GainMatrix Joined => replaced.IsEmpty ? this : field ??= Join();

    /// <summary>The gain between a user and a cell, both counted from 0; 0 where the cell is not heard.</summary>
    public double this[int user, int cell]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)user, (uint)UserCount, nameof(user));
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)cell, (uint)CellCount, nameof(cell));
            return Between(user, cell);
        }
    }

    /// <summary>Copies a full matrix, users by cells.</summary>
    /// <exception cref="ArgumentException">A gain is negative, NaN or above 1e50.</exception>
    public static GainMatrix FromDense(double[,] gains)
    {
        ArgumentNullException.ThrowIfNull(gains);
        var flat = new double[gains.Length];
        Buffer.BlockCopy(gains, 0, flat, 0, checked(flat.Length * sizeof(double)));
        return FromRowMajor(gains.GetLength(0), gains.GetLength(1), flat);
    }

    /// <summary>Copies a full matrix that lists one user's gains after another's.</summary>
    /// <exception cref="ArgumentException">The length is not users times cells, or a gain is negative, NaN or above 1e50.</exception>
    internal static GainMatrix FromRowMajor(int userCount, int cellCount, ReadOnlySpan<double> gains)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(userCount);
        ArgumentOutOfRangeException.ThrowIfNegative(cellCount);
        if (gains.Length != (long)userCount * cellCount)
        {
            throw new ArgumentException($"{userCount} users and {cellCount} cells need {(long)userCount * cellCount} gains, not {gains.Length}.", nameof(gains));
        }

        int heard = 0;
        foreach (double gain in gains)
        {
            heard += gain != 0 ? 1 : 0;
        }

        var (rowStart, cells, values) = (new int[userCount + 1], new int[heard], new double[heard]);
        for (int user = 0, at = 0; user < userCount; user++)
        {
            ReadOnlySpan<double> row = gains.Slice(user * cellCount, cellCount);
            for (int cell = 0; cell < row.Length; cell++)
            {
                if (row[cell] != 0)
                {
                    (cells[at], values[at]) = (cell, row[cell]);
                    at++;
                }
            }

            rowStart[user + 1] = at;
        }

        return Adopt(cellCount, rowStart, cells, values);
    }

    /// <summary>Builds a sparse matrix from the heard pairs, in any order. Indices count from 0.</summary>
    /// <exception cref="ArgumentException">A pair is out of range or repeated, or a gain is negative, NaN or above 1e50.</exception>
    public static GainMatrix FromEntries(int userCount, int cellCount, IEnumerable<(int User, int Cell, double Gain)> entries)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(userCount);
        ArgumentOutOfRangeException.ThrowIfNegative(cellCount);
        ArgumentNullException.ThrowIfNull(entries);
        var heard = entries.Where(entry => entry.Gain != 0).ToList();
        var rowStart = new int[userCount + 1];
        foreach (var (user, _, _) in heard)
        {
            if ((uint)user >= (uint)userCount)
            {
                throw new ArgumentException($"User index {user} is outside 0 to {userCount - 1}.", nameof(entries));
            }

            rowStart[user + 1]++;
        }

        for (int user = 0; user < userCount; user++)
        {
            rowStart[user + 1] += rowStart[user];
        }

        var (next, cells, values) = (rowStart[..userCount], new int[heard.Count], new double[heard.Count]);
        foreach (var (user, cell, gain) in heard)
        {
            int at = next[user]++;
            (cells[at], values[at]) = (cell, gain);
        }

        return Adopt(cellCount, rowStart, cells, values);
    }

    /// <summary>The cells that a user hears, in rising order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> HeardCells(int user) =>
        !replaced.IsEmpty && replaced[user] is { } row ? row.Cells : new ReadOnlySpan<int>(entryCells, rowStart[user], rowStart[user + 1] - rowStart[user]);

    /// <summary>The gains of <see cref="HeardCells"/>, in the same order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> HeardGains(int user) =>
        !replaced.IsEmpty && replaced[user] is { } row ? row.Gains : new ReadOnlySpan<double>(entryGains, rowStart[user], rowStart[user + 1] - rowStart[user]);

    /// <summary>The same matrix with other gains for one user, which takes no time or memory for the other users' gains.</summary>
    /// <param name="user">Its index.</param>
    /// <param name="gains">One for each cell; 0 where it is not heard.</param>
    /// <exception cref="ArgumentException">There is no such user, the length is not the number of cells, or a gain is negative, NaN or above 1e50.</exception>
    public GainMatrix WithUser(int user, ReadOnlySpan<double> gains)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)user, (uint)UserCount, nameof(user));
        if (gains.Length != CellCount)
        {
            throw new ArgumentException($"A user needs {CellCount} gains, one for each cell, and not {gains.Length}.", nameof(gains));
        }

        GainRow row = GainRow.Of(gains);
        CheckGains(user, row.Gains);
        return new GainMatrix(this, user, row);
    }

    /// <summary>The power that a user receives in all from cells that transmit these powers.</summary>
    internal double Received(int user, ReadOnlySpan<double> transmit)
    {
        ReadOnlySpan<int> heard = HeardCells(user);
        ReadOnlySpan<double> gains = HeardGains(user);
        if (heard.Length == CellCount)
        {
            return Kernels.Dot(gains, transmit);
        }

        double sum = 0;
        for (int i = 0; i < heard.Length; i++)
        {
            sum += transmit[heard[i]] * gains[i];
        }

        return sum;
    }

    /// <summary>The same, with each cell counted only up to a power.</summary>
    internal double ReceivedUpTo(int user, ReadOnlySpan<double> transmit, double most)
    {
        ReadOnlySpan<int> heard = HeardCells(user);
        ReadOnlySpan<double> gains = HeardGains(user);
        if (heard.Length == CellCount)
        {
            return Kernels.ClippedDot(gains, transmit, most);
        }

        double sum = 0;
        for (int i = 0; i < heard.Length; i++)
        {
            sum += double.MinNative(transmit[heard[i]] * gains[i], most);
        }

        return sum;
    }

    /// <summary>Adds a user's gains, each times a factor, to sums by cell.</summary>
    internal void AddScaled(int user, double factor, Span<double> sums)
    {
        ReadOnlySpan<int> heard = HeardCells(user);
        ReadOnlySpan<double> gains = HeardGains(user);
        int inVectors = heard.Length == CellCount ? CellCount & -Kernels.Width : 0;
        Kernels.AddScaled(gains, factor, sums[..inVectors]);
        for (int i = inVectors; i < heard.Length; i++)
        {
            sums[heard[i]] += factor * gains[i];
        }
    }

    /// <summary>The indexer, for a cell that is known to exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Between(int user, int cell)
    {
        ReadOnlySpan<double> gains = HeardGains(user);
        int at = gains.Length == CellCount ? cell : HeardCells(user).BinarySearch(cell);
        return at < 0 ? 0 : gains[at];
    }

    /// <summary>
    /// Takes compressed rows without copying: the caller gives up the arrays, which may be longer than the entries.
    /// Rows that are out of order are sorted in place. Every gain must be above 0.
    /// </summary>
    internal static GainMatrix Adopt(int cellCount, int[] rowStart, int[] cells, double[] gains)
    {
        for (int user = 0; user < rowStart.Length - 1; user++)
        {
            Range range = rowStart[user]..rowStart[user + 1];
            Span<int> row = cells.AsSpan(range);
            if (FirstOutOfOrder(row) >= 0)
            {
                row.Sort(gains.AsSpan(range));
                if (FirstOutOfOrder(row) is >= 0 and int at)
                {
                    throw new ArgumentException($"User index {user} has two gains for cell index {row[at]}.", nameof(gains));
                }
            }

            if (!row.IsEmpty && (row[0] < 0 || row[^1] >= cellCount))
            {
                throw new ArgumentException($"User index {user} hears a cell index outside 0 to {cellCount - 1}.", nameof(gains));
            }

            CheckGains(user, gains.AsSpan(range));
        }

        return new GainMatrix(cellCount, rowStart, cells, gains);
    }

    private static void CheckGains(int user, ReadOnlySpan<double> gains)
    {
        foreach (double gain in gains)
        {
            if (gain is not (> 0 and <= Decibels.LinearLimit))
            {
                throw new ArgumentException(FormattableString.Invariant($"User index {user} has the gain {gain}; a linear gain is from 0 to 1e50."), nameof(gains));
            }
        }
    }

    private GainMatrix Join()
    {
        var starts = new int[UserCount + 1];
        var cells = new int[EntryCount];
        var gains = new double[EntryCount];
        for (int user = 0; user < UserCount; user++)
        {
            HeardCells(user).CopyTo(cells.AsSpan(starts[user]));
            HeardGains(user).CopyTo(gains.AsSpan(starts[user]));
            starts[user + 1] = starts[user] + HeardCells(user).Length;
        }

        return new GainMatrix(CellCount, starts, cells, gains);
    }

    private static int FirstOutOfOrder(ReadOnlySpan<int> row)
    {
        for (int i = 1; i < row.Length; i++)
        {
            if (row[i] <= row[i - 1])
            {
                return i;
            }
        }

        return -1;
    }
}
