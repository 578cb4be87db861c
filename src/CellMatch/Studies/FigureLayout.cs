using System.Globalization;
using CellMatch.Radio;

namespace CellMatch.Studies;

/// <summary>What a style means for one study: the key along the x axis, and the curves that it names. Making it checks the style.</summary>
internal sealed class FigureLayout
{
    /// <summary>In a <see cref="CurvePart"/>, the algorithms in place of a swept key.</summary>
    public const int Algorithms = -1;

    private const double LeastWidth = 2, MostWidth = 20, MostOnAxis = 1e15, LeastSpan = 1e-6;
    private const int LongestLabel = 200;

    private readonly Study study;

    /// <exception cref="ScenarioException">The style makes no sense, or none for this study. The key is that of a study file.</exception>
    public FigureLayout(Study study, FigureStyle style)
    {
        this.study = study;
        Require(
            style.WidthInches is >= LeastWidth and <= MostWidth, "width_in", $"A figure's width must be from {LeastWidth} to {MostWidth} inches. A column has about 3.5.");
        Require(Enum.IsDefined(style.Intervals), "intervals", $"There is no such style of intervals. Use bands or bars.");
        Require(
            style.XAxis is null || study.Axes.Exists(axis => axis.Key.Name == style.XAxis), "x_axis",
            $"'{style.XAxis}' is not swept. Choose a swept key for the x axis.");
        XAt = study.Axes.Index().OrderByDescending(axis => (axis.Item.Key.Name == style.XAxis, axis.Item.IsNumeric, axis.Item.Values.Count))
            .Select(axis => axis.Index).FirstOrDefault(Algorithms);
        XValues = XAt != Algorithms && study.Axes[XAt].IsNumeric
            ? [.. study.Axes[XAt].Values.Select(value => Convert.ToDouble(value, CultureInfo.InvariantCulture))] : null;
        CheckLabel("x_label", style.XLabel);
        CheckLabel("y_label", style.YLabel);
        CheckRange("x_range", style.XRange);
        CheckRange("y_range", style.YRange);
        if (style.XRange is var (min, max))
        {
            Require(XValues is not null, "x_range", $"The x axis has names and not numbers, so it has no range. Leave the range out, or sweep a number.");
            Require(XValues!.Any(x => x >= min && x <= max), "x_range", $"No value of '{study.Axes[XAt].Key}' lies from {min} to {max}. Widen the range.");
        }

        Require(style.YRange is not { Max: <= 0 } || study.HasEstimates, "y_range", $"No metric of this study lies below 0. Let the range end above it.");
        Names = [.. style.Names.Select(name => new CurveName(PartsOf(name.Key), name.Value))];
        foreach (var (at, name) in Names.Index())
        {
            CheckLabel("names", name.Text ?? throw new ScenarioException("names", $"A name is null. Give text."));
            Require(!Names.Take(at).Any(other => other.Parts.SequenceEqual(name.Parts)), "names", $"'{name.Text}' is a second name for the same curves. Keep one.");
        }
    }

    /// <summary>The place of the x axis among the swept keys; <see cref="Algorithms"/> if none is swept.</summary>
    public int XAt { get; }

    /// <summary>Null unless they are numbers.</summary>
    public double[]? XValues { get; }

    public IReadOnlyList<CurveName> Names { get; }

    private static void Require(bool holds, string key, FormattableString message)
    {
        if (!holds)
        {
            throw new ScenarioException(key, message);
        }
    }

    private static void CheckLabel(string key, string? label) => Require(
        label is null || (label.Length <= LongestLabel && !label.Any(char.IsControl)), key,
        $"A label must be one line of at most {LongestLabel} characters. Shorten it.");

    private static void CheckRange(string key, (double Min, double Max)? range)
    {
        if (range is var (min, max))
        {
            double largest = Math.Max(Math.Abs(min), Math.Abs(max));
            Require(largest <= MostOnAxis && min < max, key, $"The range from {min} to {max} makes no sense. Give two numbers within ±1e15, the lower one first.");
            Require(max - min >= LeastSpan * Math.Max(1, largest), key, $"The range from {min} to {max} is too narrow to label. Widen it.");
        }
    }

    /// <summary>Letter case, and hyphens for underscores, count no more than elsewhere in a study file.</summary>
    private static bool IsSame(string given, string known) => given.Trim().Replace('-', '_').Equals(known.Replace('-', '_'), StringComparison.OrdinalIgnoreCase);

    private static bool IsValue(string given, object value) => IsSame(given, ScenarioKey.Format(value))
        || (value is long or double && double.TryParse(given, CultureInfo.InvariantCulture, out double number)
            && number == Convert.ToDouble(value, CultureInfo.InvariantCulture));

    private CurvePart[] PartsOf(string text)
    {
        // An algorithm's name or a file's may itself hold a comma.
        CurvePart[] parts = Find(text) is CurvePart whole ? [whole] : [.. text.Split(',').Select(Named).OrderBy(part => part.Axis)];
        Require(parts.DistinctBy(part => part.Axis).Count() == parts.Length, "names", $"No curve is '{text}'. Name one algorithm and one value of a key at most.");
        Require(
            Array.TrueForAll(parts, part => part.Axis != XAt) || (parts.Length == 1 && XValues is null), "names",
            $"'{text}' names a point along the x axis, and not a curve. Leave that key out, or choose another x_axis.");
        return parts;
    }

    private CurvePart Named(string text) => Find(text) ?? throw new ScenarioException(
        "names",
        $"'{text.Trim()}' is neither an algorithm of this study nor a swept key with one of its values. Write it as {string.Join(" or ", Examples())}.");

    private IEnumerable<string> Examples() => study.Contenders.Select(contender => $"'{contender.Name}'")
        .Concat(study.Axes.Select(axis => $"'{axis.Key}={ScenarioKey.Format(axis.Values[0])}'"));

    private CurvePart? Find(string text)
    {
        IEnumerable<CurvePart> algorithms =
            from contender in study.Contenders.Index()
            where IsSame(text, contender.Item.Name)
            orderby text.Trim() != contender.Item.Name
            select new CurvePart(Algorithms, contender.Index);
        IEnumerable<CurvePart> values = text.Split('=', 2) is not [string key, string given] ? [] :
            from axis in study.Axes.Index()
            where IsSame(key, axis.Item.Key.Name)
            from value in axis.Item.Values.Index()
            where IsValue(given, value.Item)
            select new CurvePart(axis.Index, value.Index);
        return algorithms.Concat(values).Cast<CurvePart?>().FirstOrDefault();
    }
}

/// <summary>One thing that sets a curve apart: the place of its algorithm, or of its value of a swept key.</summary>
/// <param name="Axis">The key's place in the sweep, or <see cref="FigureLayout.Algorithms"/>.</param>
/// <param name="Place">Among that key's values, or among the contenders.</param>
internal readonly record struct CurvePart(int Axis, int Place);

/// <summary>The user's text for some parts of a curve together. They are in the order of their axes.</summary>
internal sealed record CurveName(CurvePart[] Parts, string Text);
