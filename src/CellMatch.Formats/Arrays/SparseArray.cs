namespace CellMatch.Formats.Arrays;

/// <summary>A matrix that stores only some of its elements, in any order. An element may be stored several times.</summary>
internal sealed class SparseArray : NumericArray
{
    /// <summary>Takes each entry's row, column and value. There are as many as the shorter list of indices has, and the rest is spare room.</summary>
    public SparseArray(int[] shape, int[] rows, int[] columns, double[] real, double[]? imaginary)
        : base(shape, real, imaginary)
    {
        Array.Resize(ref rows, Math.Min(rows.Length, columns.Length));
        Array.Resize(ref columns, rows.Length);
        Rows = rows;
        Columns = columns;
        Damage.If(real.Length < rows.Length || imaginary?.Length < rows.Length, "its indices and values differ in number");
        Damage.If(
            rows.ContainsAnyExceptInRange(0, shape[0] - 1) || columns.ContainsAnyExceptInRange(0, shape[1] - 1), "a sparse entry lies outside the matrix");
    }

    public int[] Rows { get; }

    public int[] Columns { get; }

    /// <summary>Turns the start offsets of compressed rows or columns into the row or column of each entry.</summary>
    public static int[] Expand(int[] starts, int lines, int stored)
    {
        Damage.If(starts.Length != lines + 1 || starts[0] != 0 || starts[^1] < 0 || starts[^1] > stored, "its sparse offsets do not fit its size");
        var lineOf = new int[starts[^1]];
        for (int line = 0; line < lines; line++)
        {
            Damage.If(starts[line + 1] < starts[line] || starts[line + 1] > lineOf.Length, "its sparse offsets do not rise");
            lineOf.AsSpan(starts[line]..starts[line + 1]).Fill(line);
        }

        return lineOf;
    }

    /// <summary>The values or gains, row after row and by rising column.</summary>
    /// <param name="rowAxis">The axis that counts rows: 1 turns the matrix round.</param>
    /// <param name="addsUp">Whether an element's entries are summed, as MATLAB and SciPy do. Otherwise they follow one another as stored.</param>
    public IEnumerable<(int Row, int Column, double Value)> Entries(int rowAxis, bool addsUp)
    {
        var (rows, columns) = rowAxis == 0 ? (Rows, Columns) : (Columns, Rows);
        int[] order = SortedBy(rows, Shape[rowAxis], Rises(columns) ? null : SortedBy(columns, Shape[1 - rowAxis], null));
        double real = 0, imaginary = 0;
        for (int i = 0; i < order.Length; i++)
        {
            int at = order[i];
            real += Real[at];
            imaginary += Imaginary?[at] ?? 0;
            if (!addsUp || i + 1 == order.Length || rows[order[i + 1]] != rows[at] || columns[order[i + 1]] != columns[at])
            {
                yield return (rows[at], columns[at], IsComplex ? GainOf(real, imaginary) : real);
                real = imaginary = 0;
            }
        }
    }

    // MATLAB's entries come by column already.
    private static bool Rises(int[] lineOf)
    {
        int at = 1;
        while (at < lineOf.Length && lineOf[at - 1] <= lineOf[at])
        {
            at++;
        }

        return at >= lineOf.Length;
    }

    // A counting sort of the entries. Equals keep the order given, or else the stored one.
    private static int[] SortedBy(int[] lineOf, int lines, int[]? order)
    {
        var next = new int[lines + 1];
        foreach (int line in lineOf)
        {
            next[line + 1]++;
        }

        for (int line = 1; line < next.Length; line++)
        {
            next[line] += next[line - 1];
        }

        var sorted = new int[lineOf.Length];
        for (int i = 0; i < sorted.Length; i++)
        {
            int entry = order?[i] ?? i;
            sorted[next[lineOf[entry]]++] = entry;
        }

        return sorted;
    }
}
