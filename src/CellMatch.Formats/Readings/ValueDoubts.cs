using CellMatch.Formats.Networks;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Readings;

/// <summary>What the values alone say against their unit and their columns, in tables and arrays alike.</summary>
internal static class ValueDoubts
{
    /// <summary>A coordinate that is taken for dB varies by less than this; readings vary by more.</summary>
    public const double LeastSpreadDb = 0.2;

    /// <summary>More columns than this are no strays, and would not fit in a command.</summary>
    private const int MostStrays = 100;

    /// <summary>Normalised levels lie around 0 dB, and each falls within a given dB with about this chance at most.</summary>
    private const double ChancePerDb = 0.1;

    /// <summary>What a clean draw shows more often than this is no doubt, since it would end a loop over draws.</summary>
    private const double RareChance = 1e-6;

    private const double LeastUnixTime = 1e9;

    private static readonly double LeastSpread = Decibels.ToLinear(LeastSpreadDb);

    public static Doubt NothingHeard =>
        new("It has no reading at all, so nobody could be served.", OptionText.In("Check `missing`, and the choice of rows and columns."))
        {
            Literal = "with nothing heard",
        };

    /// <summary>The doubts about all the values that a scale has converted: of their unit, and of levels that look like markers of "not heard".</summary>
    public static IEnumerable<Doubt> Of(ValueScale scale)
    {
        if (OfUnit(scale) is Doubt unit)
        {
            yield return unit;
        }

        foreach (var (level, count, sign) in scale.HasRealLevels ? scale.Levels.Suspects() : [])
        {
            // A file has one floor, and what lies just above it is a reading.
            if (level < -1 && scale.HasMarkedBelow(level))
            {
                continue;
            }

            double value = (scale.Sign * level) + 0.0;
            yield return new Doubt(
                $"{count} of {scale.Levels.Count} values are exactly {NumberText.Brief(value)}, {sign}.", "Say whether that means \"not heard\".",
                AsUnheard(value))
            {
                Kind = $"marker {value}",
                Literal = $"with {NumberText.Brief(value)} as a level",
            };
        }
    }

    /// <summary>The doubt about columns that look like coordinates, times, ids or counters; null if there are none.</summary>
    /// <param name="matrix">The linear values.</param>
    /// <param name="scale">Their scale.</param>
    /// <param name="name">A column's name.</param>
    /// <param name="offers">Makes the offers to leave some columns out.</param>
    public static Doubt? OfColumns(SparseRows matrix, ValueScale scale, Func<int, string> name, Func<int[], Offer[]> offers)
    {
        // Most linear values are too weak for any stray, which spares a small solve the pass over them.
        if (!scale.IsInDecibels && scale.Strongest <= (scale.HasRealLevels ? ValueScale.WeakLinear : LeastUnixTime))
        {
            return null;
        }

        int[] strays = StrayColumns(matrix, scale);
        return strays.Length == 0 ? null : Strays([.. strays.Select(name)], strays.Length <= MostStrays ? offers(strays) : []);
    }

    public static Doubt Strays(string[] names, Offer[] offers) =>
        new("The values are unlike the other columns', and look like coordinates, times, ids or other quantities.", "Leave such columns out.", offers)
        {
            Place = $"{(names.Length > 1 ? "columns" : "column")} {Names.List(names, MostStrays)}",
            Literal = "with every column as a cell",
        };

    /// <summary>The refusal of a value that <see cref="ValueScale.TryConvert"/> could not take.</summary>
    /// <param name="scale">The scale.</param>
    /// <param name="place">The value's place.</param>
    /// <param name="value">The value.</param>
    /// <param name="isAmongLevels">Whether the values around it are plausible, so that it may be dropped whatever it is; null if that is not known.</param>
    public static InputException Impossible(ValueScale scale, string place, double value, bool? isAmongLevels = null)
    {
        string shown = NumberText.Brief(value);
        if (HasWrongSign(scale) && !(isAmongLevels ?? scale.IsUsualMarker(value)))
        {
            return new InputException(scale.Path, place, $"Values such as {shown} have the wrong sign for a {scale.Name}.", "Check the unit.")
            {
                Offers = [OtherSign(scale)],
            };
        }

        string cause = !scale.IsInDecibels && value < 0 ? $"A {scale.Name} cannot be negative, but this is {shown}."
            : $"The value {shown} is not plausible as {scale.Name}.";
        string remedy = $"If it means \"not heard\", give {OptionText.Setting("--missing", NumberText.Exact(value))}. "
            + (scale.IsInDecibels ? "If its column holds something else, leave that out; or check the unit."
                : $"For values in dB, give {OptionText.Setting("--unit", "dbm")} or {OptionText.Value("db")}.");
        bool isMarker = scale.IsUsualMarker(value) || (isAmongLevels == true && double.IsFinite(value));
        return new InputException(scale.Path, place, cause, remedy) { Offers = isMarker ? [AsUnheard(value)] : [] };
    }

    public static Offer AsUnheard(string word) => new($"With {Names.Quote(word)} as \"not heard\"", OptionChange.Add("--missing", word));

    /// <summary>Received powers need no transmit power.</summary>
    public static Offer As(ValueUnit unit) => new(
        $"As {ValueScale.NameOf(unit)}",
        [OptionChange.Set("--unit", OptionValues.NameOf(unit)),
            .. unit is ValueUnit.Dbm or ValueUnit.Watt or ValueUnit.Milliwatt ? new[] { OptionChange.Remove("--power-dbm") } : []]);

    private static int[] StrayColumns(SparseRows matrix, ValueScale scale)
    {
        var columns = new Spread[matrix.ColumnCount];
        for (int at = 0; at < matrix.EntryCount; at++)
        {
            columns[matrix.Columns[at]].Add(matrix.Values[at]);
        }

        if (!Array.Exists(columns, column => column.IsUnixTime || column.IsLoud || column.HardlyVaries))
        {
            return [];
        }

        // Where few columns are quiet, gains may really be near 1. Received powers never are.
        int quiet = columns.Count(column => column.IsQuiet);
        bool loudIsOdd = scale.HasRealLevels && quiet > 0 && (scale.IsReceivedPower || 3 * quiet >= columns.Count(column => column.Count > 0));
        double weakestVarying = columns.Where(column => column.Max > 2 * column.Min).Select(column => column.Min).DefaultIfEmpty(double.PositiveInfinity).Min();
        return [.. Enumerable.Range(0, columns.Length)
            .Where(at => columns[at].IsUnixTime || (loudIsOdd && columns[at].IsLoud) || (scale.IsInDecibels && IsCoordinate(at)))];

        // Far cells may hardly vary too. But coordinates come in pairs, and a latitude taken for dB is not weaker than every reading.
        bool IsCoordinate(int at) => IsPair(at - 1, at) || IsPair(at, at + 1);

        bool IsPair(int left, int right) => IsSteady(left) && IsSteady(right) && Math.Max(columns[left].Max, columns[right].Max) > weakestVarying;

        bool IsSteady(int at) => at >= 0 && at < columns.Length && columns[at].Count == matrix.RowCount && columns[at].HardlyVaries;
    }

    private static Offer AsUnheard(double value) =>
        new($"With {NumberText.Brief(value)} as \"not heard\"", OptionChange.Add("--missing", NumberText.Exact(value)));

    private static bool HasWrongSign(ValueScale scale) =>
        scale is { IsInDecibels: true, HasRealLevels: true } && (scale.Sign > 0 ? scale.Min >= 0 : scale.Max <= 0);

    private static Offer OtherSign(ValueScale scale) => scale.Unit switch
    {
        _ when scale.Negates => new Offer("With the values' own sign", OptionChange.Remove("--negate")),
        ValueUnit.Dbm => new Offer("With the values negated", OptionChange.Flag("--negate")),
        ValueUnit.Db => As(ValueUnit.LossDb),
        _ => As(ValueUnit.Db),
    };

    private static Doubt? OfUnit(ValueScale scale) => scale.Unit switch
    {
        _ when scale.Min > scale.Max => null,
        _ when LooksLinear(scale) => new(
            $"Every value lies between 0 and 1, which looks like linear values and not {scale.Name}.",
            $"Give {OptionText.Setting("--unit", "linear")} for gains, or {OptionText.Value("watt")} or {OptionText.Value("mw")} for received powers."),
        _ when !scale.HasRealLevels => null,
        _ when HasWrongSign(scale) => Odd($"No {scale.Name} is {(scale.Sign > 0 ? "negative" : "positive")}.", scale, OtherSign(scale)),
        ValueUnit.Linear when scale is { Min: > 1, Max: > Decibels.Limit } => Odd("Every gain is above 1.", scale, As(ValueUnit.LossLinear)),
        ValueUnit.Linear when scale.Min >= 20 => Odd("Every gain is far above 1.", scale, As(ValueUnit.LossDb)),
        ValueUnit.LossLinear when scale.Max < 1 => Odd("Every loss is below 1.", scale, As(ValueUnit.Linear)),
        ValueUnit.LossLinear when scale.Max <= Decibels.Limit => Odd("Every loss is very small.", scale, As(ValueUnit.LossDb)),
        ValueUnit.Watt or ValueUnit.Milliwatt when scale.Min >= 1 => Odd("Every value is far more than a receiver gets.", scale),
        _ => null,
    };

    private static bool LooksLinear(ValueScale scale) => scale is { IsInDecibels: true, Min: >= 0, Max: > 0 and < 1 } && scale.Min < scale.Max
        && (scale.HasRealLevels || Math.Pow(ChancePerDb * scale.Max, scale.Levels.Count) < RareChance);

    private static Doubt Odd(string cause, ValueScale scale, params Offer[] offers) =>
        new(cause, "Check the unit.", offers) { Literal = scale.IsReceivedPower ? null : $"with each value as a {scale.Name}" };

    /// <summary>One column's linear values. A real link has a gain far below 1, and receives far less than 1 mW.</summary>
    private struct Spread
    {
        private int aboveOne;

        public int Count { get; private set; }

        public double Min { get; private set; }

        public double Max { get; private set; }

        public readonly bool IsQuiet => Count > 0 && Max < ValueScale.WeakLinear;

        public readonly bool IsLoud => (Count > 1 && Max > 1 && 2 * aboveOne > Count) || (Count > 2 && Min > ValueScale.WeakLinear);

        public readonly bool IsUnixTime => Min > LeastUnixTime && Min < Max && Max < 1.1 * Min;

        public readonly bool HardlyVaries => Count > 2 && Min < Max && Max < LeastSpread * Min;

        public void Add(double value)
        {
            Min = Count == 0 ? value : Math.Min(Min, value);
            Max = Math.Max(Max, value);
            aboveOne += value >= 1 ? 1 : 0;
            Count++;
        }
    }
}
