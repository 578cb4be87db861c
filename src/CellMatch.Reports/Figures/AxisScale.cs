using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace CellMatch.Reports.Figures;

/// <summary>A linear or logarithmic axis: where values go, its range, and tick labels that are the same under every locale.</summary>
internal sealed class AxisScale(bool isLog)
{
    private const int MostTicks = 11, LettersAcross = 62;
    private double low = double.PositiveInfinity, high = double.NegativeInfinity;

    public static NumericAutomatic AutomaticTicks(bool wholeOnly = false) =>
        new() { LabelFormatter = Label, IntegerTicksOnly = wholeOnly, MinorTickGenerator = new EvenlySpacedMinorTickGenerator(1), TickDensity = 0.7 };

    public static void ApplyCategories(IAxis axis, IReadOnlyList<string> names)
    {
        axis.Range.Set(-0.5, names.Count - 0.5);
        axis.TickGenerator = new NumericManual([.. names.Select((name, at) => Tick.Major(at, name))]);
        if (names.Max(name => name.Length + 1) * names.Count > LettersAcross)
        {
            (axis.TickLabelStyle.Rotation, axis.TickLabelStyle.Alignment) = (-35, Alignment.UpperRight);
            axis.MinimumSize = 40 + (4 * Math.Min(30, names.Max(name => name.Length)));
        }
    }

    public double Place(double value) => isLog ? Math.Log10(value) : value;

    /// <summary>The place of an interval's end, or of the value where that end has none.</summary>
    public double Edge(double value, double offset) => Place(value + offset) is double place && double.IsFinite(place) ? place : Place(value);

    public void Include(IEnumerable<double> places)
    {
        foreach (double place in places)
        {
            (low, high) = (Math.Min(low, place), Math.Max(high, place));
        }
    }

    /// <summary>Sets the range and the ticks. A few evenly spaced <paramref name="values"/> become the ticks themselves.</summary>
    public void ApplyTo(IAxis axis, IEnumerable<double>? values = null)
    {
        var (from, to) = low > high ? (0, 1) : high - low > 1e-9 * Math.Abs(high) ? (low, high) : (low == 0 ? 0 : low - 1, high + 1);
        from = !isLog && values is null && from > 0 && from < to / 4 ? 0 : from;
        double margin = 0.05 * (to - from);
        axis.Range.Set(from - margin, to + margin);

        double[] own = [.. (values ?? []).Distinct().Order()];
        bool ownFit = own.Length is > 0 and <= MostTicks
            && own.Zip(own.Skip(1)).All(pair => Place(pair.Second) - Place(pair.First) >= (to - from) / (MostTicks + 2));
        axis.TickGenerator = ownFit ? new NumericManual([.. own.Select(value => Tick.Major(Place(value), Label(value)))])
            : isLog ? new NumericManual([.. LogTicks(from - margin, to + margin)])
            : AutomaticTicks(own.Length > 0 && own.All(double.IsInteger));
    }

    private static IEnumerable<Tick> LogTicks(double first, double last) =>
        from decade in Enumerable.Range((int)Math.Floor(first), (int)(last - first) + 2)
        from digit in Enumerable.Range(1, 9)
        let value = digit * Math.Pow(10, decade)
        select digit == 1 || (last - first < 2.5 && digit is 2 or 5) || last - first < 0.7
            ? Tick.Major(Math.Log10(value), Label(value)) : Tick.Minor(Math.Log10(value));

    private static string Label(double value) =>
        (Math.Abs(value) < 1e-12 ? "0" : value.ToString(Math.Abs(value) is >= 1e-4 and < 1e7 ? "#,0.########" : "0.###e0", CultureInfo.InvariantCulture))
            .Replace('-', '\u2212');
}
