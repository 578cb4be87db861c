namespace CellMatch.Solvers.Links;

/// <summary>
/// The unit of which every link's weight is a multiple, such as 1 or 0.01; 0 if they have none. Every answer is then a multiple
/// too, so a bound can be rounded down and a better answer must be better by a whole unit.
/// </summary>
internal readonly record struct WeightGrid(double Unit)
{
    /// <summary>The share by which a weight may miss its multiple: the rounding of a decimal and of a product.</summary>
    private const double Slip = 1e-15;

    /// <summary>More than the slips and the rounding of any sum, as a share of it.</summary>
    private const double Margin = 1e-11;

    /// <summary>Beyond this many units in a weight, the margin would swallow the unit.</summary>
    private const double MostUnits = 1e8;

    public static WeightGrid Of(LinkTable table)
    {
        double lightest = double.MaxValue;
        foreach (ref readonly Link link in table.Links)
        {
            lightest = double.MinNative(lightest, link.Weight);
        }

        foreach (double unit in (ReadOnlySpan<double>)[lightest, 1, 1e-6])
        {
            long multiple = CommonMultiple(table.Links, unit);
            if (multiple > 0)
            {
                return new WeightGrid(multiple * unit);
            }
        }

        return new WeightGrid(0);
    }

    /// <summary>The grid of any amounts above 0.</summary>
    public static WeightGrid Of(double[] amounts)
    {
        foreach (double unit in (ReadOnlySpan<double>)[amounts.Length == 0 ? 1 : amounts.Min(), 1, 1e-6])
        {
            long multiple = 0;
            if (Array.TrueForAll(amounts, amount => TryDivide(ref multiple, amount, unit)))
            {
                return new WeightGrid(Math.Max(1, multiple) * unit);
            }
        }

        return new WeightGrid(0);
    }

    /// <summary>The least that a sum of the amounts can be above this bound.</summary>
    public double RoundUp(double bound) => Unit > 0 ? Math.Max(bound, Math.Ceiling(bound * (1 - Margin) / Unit) * Unit) : bound;

    /// <summary>The most that an answer can be worth under this bound.</summary>
    public double RoundDown(double bound) => Unit > 0 ? Math.Min(bound, Math.Floor(bound * (1 + Margin) / Unit) * Unit) : bound;

    /// <summary>A value that every answer better than this one exceeds.</summary>
    public double Cutoff(double value) => Math.Max(value * (1 + (Solver.WeightRounding / 4)), (value + Unit) * (1 - Margin));

    /// <summary>The greatest number of units that divides every weight; 0 if some weight is no multiple of the unit.</summary>
    private static long CommonMultiple(ReadOnlySpan<Link> links, double unit)
    {
        long common = 0;
        double last = 0;
        foreach (ref readonly Link link in links)
        {
            if (link.Weight == last)
            {
                continue;
            }

            last = link.Weight;
            if (!TryDivide(ref common, link.Weight, unit))
            {
                return 0;
            }
        }

        return common;
    }

    /// <summary>Lowers a number of units to one that also divides this amount. False if the amount is no multiple of the unit.</summary>
    private static bool TryDivide(ref long common, double amount, double unit)
    {
        double units = amount / unit;
        double whole = Math.Round(units);
        if (whole is < 1 or > MostUnits || Math.Abs(units - whole) > Slip * whole)
        {
            return false;
        }

        for (long other = (long)whole; other != 0;)
        {
            (common, other) = (other, common % other);
        }

        return true;
    }
}
