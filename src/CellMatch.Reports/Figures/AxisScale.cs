using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace CellMatch.Reports.Figures;

/// <summary>A linear or logarithmic axis: where values go, its range, and tick labels that are the same under every locale.</summary>
/// <param name="isLog">Whether it is logarithmic.</param>
/// <param name="range">Its ends, exactly; null to show all that is included, with a margin.</param>
internal sealed class AxisScale(bool isLog, (double Min, double Max)? range)
{
    private const int MostTicks = 11, LetterWidth = 8;
    private double low = double.PositiveInfinity, high = double.NegativeInfinity;

    public static NumericAutomatic AutomaticTicks(bool wholeOnly = false) =>
        new() { LabelFormatter = Label, IntegerTicksOnly = wholeOnly, MinorTickGenerator = new EvenlySpacedMinorTickGenerator(1), TickDensity = 0.7 };

    /// <summary>The height that names need below the axis where they are slanted to fit a width; 0 where they fit level.</summary>
    public static int RoomForSlant(IReadOnlyList<string> names, int width) =>
        names.Max(name => name.Length + 1) * names.Count * LetterWidth > width ? 4 * Math.Min(30, names.Max(name => name.Length)) : 0;

    public static void ApplyCategories(IAxis axis, IReadOnlyList<string> names, int width)
    {
        axis.Range.Set(-0.5, names.Count - 0.5);
        axis.TickGenerator = new NumericManual([.. names.Select((name, at) => Tick.Major(at, name))]);
        if (RoomForSlant(names, width) is > 0 and int room)
        {
            (axis.TickLabelStyle.Rotation, axis.TickLabelStyle.Alignment) = (-35, Alignment.UpperRight);
            axis.MinimumSize = 40 + room;
        }
    }

    public double Place(double value) => isLog ? Math.Log10(value) : value;

    /// <summary>The place of an interval's end, or of the value where that end has none.</summary>
    public double Edge(double value, double offset) => Place(value + offset) is double place && double.IsFinite(place) ? place : Place(value);

    public bool Shows(double value) => range is not var (min, max) || (value >= min && value <= max);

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
        (from, to) = range is var (min, max) ? (Place(min), Place(max)) : (from, to);
        double margin = range is null ? 0.05 * (to - from) : 0;
        axis.Range.Set(from - margin, to + margin);

        double[] own = [.. (values ?? []).Where(Shows).Distinct().Order()];
        bool ownFit = own.Length is > 0 and <= MostTicks && (range is null || Place(own[^1]) - Place(own[0]) >= 0.75 * (to - from))
            && own.Zip(own.Skip(1)).All(pair => Place(pair.Second) - Place(pair.First) >= (to - from) / (MostTicks + 2));
        axis.TickGenerator = ownFit ? new NumericManual([.. own.Select(value => Tick.Major(Place(value), Label(value)))])
            : isLog ? new NumericManual([.. LogTicks(from - margin, to + margin)])
            : AutomaticTicks(own.Length > 1 && own.All(double.IsInteger));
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
