using System.Globalization;
using System.Text;
using CellMatch.Formats.Text;

namespace CellMatch.Formats;

/// <summary>
/// What the text of an option means, for the command line and for Python's keywords alike. A bad value throws a
/// <see cref="UsageException"/>, to which the caller adds the option's name.
/// </summary>
internal static class OptionValues
{
    private const double LongestSeconds = 1e9;
    private const int MostThreads = 4096;

    /// <summary>The units, the usual ones first.</summary>
    public static readonly string[] UnitNames = ["dbm", "watt", "mw", "linear", "db", "loss-db", "loss-linear"];

    /// <summary>In the order in which help lists them.</summary>
    public static (string Name, MergeRule Rule)[] MergeRules =>
    [
        ("mean", MergeRule.Mean), ("mean-db", MergeRule.MeanDb), ("median", MergeRule.Median), ("max", MergeRule.Max), ("min", MergeRule.Min),
        ("first", MergeRule.First), ("last", MergeRule.Last), ("refuse", MergeRule.Refuse),
    ];

    /// <summary>The algorithms that a command, a keyword or a file may name without another package.</summary>
    public static readonly Algorithm[] Algorithms = [.. Algorithm.BuiltIn, Algorithm.FpLinQ, Algorithm.Wmmse, Algorithm.FullPower];

    private static readonly ValueUnit[] Units =
        [ValueUnit.Dbm, ValueUnit.Watt, ValueUnit.Milliwatt, ValueUnit.Linear, ValueUnit.Db, ValueUnit.LossDb, ValueUnit.LossLinear];

    public static double Number(string text, double min, double max) =>
        NumberText.TryParse(text, out double value) && value >= min && value <= max ? value : throw new UsageException(
            $"{Names.Quote(text)} is not a number from {NumberText.Brief(min)} to {NumberText.Brief(max)}."
                + (text.Contains(',') ? " Use a decimal point." : ""));

    public static long Integer(string text, long min, long max)
    {
        bool isWhole = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) && decimal.IsInteger(value);
        if (isWhole && value >= min && value <= max)
        {
            return (long)value;
        }

        string range = max == long.MaxValue ? $" of {min} or more" : $" from {min} to {max}";
        throw new UsageException($"{Names.Quote(text)} is not a whole number{(min == long.MinValue ? "" : range)}.");
    }

    /// <summary>The place of a name among the valid ones, in any letter case.</summary>
    public static int IndexOf(string text, string[] names) =>
        Array.FindIndex(names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase)) is >= 0 and int index ? index
        : throw new UsageException($"{Names.Quote(text)} is not known. {Names.Suggest(text, names)}");

    /// <summary>A level in dB or dBm.</summary>
    public static double Level(string text) => Number(text, -Decibels.Limit, Decibels.Limit);

    public static ValueUnit Unit(string text) => Units[IndexOf(text, UnitNames)];

    public static string NameOf(ValueUnit unit) => UnitNames[Array.IndexOf(Units, unit)];

    /// <summary>The roles of an array's axes, such as "network,cell,user,sum".</summary>
    public static AxisRole[] Axes(string text) =>
        Array.ConvertAll(text.Split(',', StringSplitOptions.TrimEntries), role => (AxisRole)IndexOf(role, ["network", "user", "cell", "sum"]));

    public static Encoding CodePage(string text) =>
        TextFile.FindEncoding(text) ?? throw new UsageException($"{Names.Quote(text)} is not known. Give a name such as windows-1250, shift_jis or gbk.");

    /// <summary>A number for a property of cells or users.</summary>
    public static double Of(MemberProperty property, string text) => property.Limits is not var (admits, inWords) ? Number(text, property.Range.Min, property.Range.Max)
        : NumberText.TryParse(text, out double value) && admits(value) ? value : throw new UsageException($"{Names.Quote(text)} is no {property.Name}. Give {inWords}.");

    public static int Threads(string text) => (int)Integer(text, 1, MostThreads);

    /// <summary>Infinity for no limit.</summary>
    public static double Seconds(string text) => text is "none" or "inf" ? double.PositiveInfinity : Number(text, 0, LongestSeconds);

    /// <summary>The default limits, with those that were given. A work limit alone lifts the time limit, so that the run repeats.</summary>
    public static SolveOptions Limited(double? seconds, long? workLimit)
    {
        var options = new SolveOptions { WorkLimit = workLimit };
        return seconds switch
        {
            null when workLimit is null => options,
            null or double.PositiveInfinity => options with { TimeLimit = null },
            double limit => options with { TimeLimit = TimeSpan.FromSeconds(limit) },
        };
    }

    /// <summary>The rate model of this name, or the table in this file. A refusal names the option itself.</summary>
    public static RateModel Rate(string text)
    {
        if (RateModel.Find(text.ToLowerInvariant()) is { } named)
        {
            return named;
        }

        return Path.HasExtension(text) || Path.Exists(text) ? RateFile.Read(text)
            : throw new UsageException($"{OptionText.Name("--rate")}: {Names.Quote(text)} is neither a rate's name nor a file. {Names.Suggest(text, RateModel.Names)}");
    }
}
