namespace CellMatch.Frames.Goals;

/// <summary>Mends lengths so that they meet the users' needs, and no more.</summary>
internal static class SlotLengths
{
    /// <summary>A need counts as met within this share of it, or of one slot if that is less.</summary>
    public const double Tolerance = 1e-10;

    /// <summary>The least whole number that meets a need.</summary>
    public static double WholeAtLeast(double need) => Math.Ceiling(need - (Tolerance * Math.Min(need, 1)));

    /// <summary>Gives columns that serve each user once the lengths that meet the needs.</summary>
    public static Draft Meeting(double[] needs, IReadOnlyList<Column> columns)
    {
        var lengths = new double[columns.Count];
        TopUp(needs, columns, lengths, new double[columns.Count], whole: false);
        return new Draft(columns, lengths);
    }

    /// <summary>
    /// Lengthens columns until every need is met. A user that is short takes the column that serves it and falls furthest below its
    /// wish. Some column must serve each user with a need.
    /// </summary>
    public static void TopUp(double[] needs, IReadOnlyList<Column> columns, double[] lengths, double[] wishes, bool whole)
    {
        double[] got = Draft.Throughputs(columns, lengths, needs.Length);
        foreach (int at in Enumerable.Range(0, columns.Count).OrderBy(at => lengths[at] - wishes[at]).ThenByDescending(at => wishes[at]))
        {
            Column column = columns[at];
            double more = Math.Max(0, Shortfall(column, needs, got));
            more = whole ? WholeAtLeast(more) : more;
            if (more > 0)
            {
                lengths[at] += more;
                column.AddTo(got, more);
            }
        }
    }

    /// <summary>Shortens each column, the shortest first, as far as its users can spare.</summary>
    public static void Trim(double[] needs, IReadOnlyList<Column> columns, double[] lengths, bool whole)
    {
        double[] got = Draft.Throughputs(columns, lengths, needs.Length);
        foreach (int at in Enumerable.Range(0, columns.Count).Where(at => lengths[at] > 0).OrderBy(at => lengths[at]))
        {
            double spare = Math.Clamp(-Shortfall(columns[at], needs, got), 0, lengths[at]);
            spare = whole ? Math.Floor(spare) : spare;
            lengths[at] -= spare;
            columns[at].AddTo(got, -spare);
        }
    }

    /// <summary>The further length of a column that would meet the needs of all its users; negative if they have some to spare.</summary>
    private static double Shortfall(Column column, double[] needs, double[] got)
    {
        double most = double.NegativeInfinity;
        for (int i = 0; i < column.Users.Length; i++)
        {
            most = Math.Max(most, (needs[column.Users[i]] - got[column.Users[i]]) / column.Rates[i]);
        }

        return most;
    }
}
