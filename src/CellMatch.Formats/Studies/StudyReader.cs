using CellMatch.Radio;
using CellMatch.Studies;
using Schema = CellMatch.Formats.Studies.StudySchema;

namespace CellMatch.Formats.Studies;

/// <summary>Turns the text of a study file into a study. Every refusal names the line.</summary>
internal sealed class StudyReader
{
    private readonly string file;
    private readonly IReadOnlyList<Algorithm> known;
    private readonly List<TomlEntry> entries;

    /// <exception cref="InputException">The text is not a study.</exception>
    public StudyReader(string text, string file, IReadOnlyList<Algorithm> known)
        : this(TomlEntries.Parse(text, file), file, known)
    {
    }

    /// <summary>The same for settings of which some may come from elsewhere than the file. Those have the line 0.</summary>
    public StudyReader(List<TomlEntry> entries, string file, IReadOnlyList<Algorithm> known)
    {
        (this.file, this.known, this.entries) = (file, known, entries);
        if (entries.Count == 0)
        {
            throw new InputException(file, null, "The file holds no settings.", "A study needs at least one, such as drops = 1000.");
        }

        if (Find(Schema.Top, "version") is { Value: not (long)Schema.Version } version)
        {
            throw Error(version, $"This release reads studies of version {Schema.Version} only.", "Correct the version, or use a newer CellMatch.");
        }

        entries.ForEach(CheckName);
        Folder = Find(Schema.Origin, "folder") is { } folder ? Text(folder) : Path.GetDirectoryName(Path.GetFullPath(file))!;

        // These refer to the algorithms, sweeps and schedule, and the figures' keys to the x axis, wherever in the file those stand.
        var empty = new Study { LoadFiles = SiteFiles.SharedLoader(Folder), LoadRates = RateFile.SharedLoader(Folder), LoadTrace = TraceFile.SharedLoader(Folder) };
        Study = entries.OrderBy(entry => entry.Path[0] is Schema.FewerDrops or Schema.Output or Schema.Differences)
            .ThenBy(entry => entry.Path is [Schema.Output, not Schema.XAxis, ..]).Aggregate(empty, Apply);
    }

    public Study Study { get; }

    /// <summary>Where the relative paths of site files, rate tables and traces start.</summary>
    public string Folder { get; }

    /// <summary>Reads the site files and checks every point of this study, or of a variant of it.</summary>
    /// <exception cref="InputException">The keys are at odds, or an algorithm refuses some point.</exception>
    public StudyPlan Prepare(Study study)
    {
        var plan = new StudyPlan(study);
        try
        {
            _ = plan.Points;
            return plan;
        }
        catch (ScenarioException error)
        {
            throw Error(Find(Schema.Sweep, error.Key) ?? Find(Schema.Scenario, error.Key) ?? Find(Schema.Schedule, error.Key) ?? Find(Schema.Top, error.Key), error);
        }
        catch (UnsupportedProblemException error)
        {
            throw Error(Find(Schema.Top, "algorithms"), error);
        }
    }

    private TomlEntry? Find(params string[] path) => entries.Find(entry => entry.Path.SequenceEqual(path.Where(part => part != Schema.Top)));

    private void CheckName(TomlEntry entry)
    {
        bool isTop = entry.Path.Length == 1 && entry.Value is not null;
        var (table, key) = isTop ? (Schema.Top, entry.Path[0]) : (entry.Path[0], entry.Path.ElementAtOrDefault(1));
        if (!isTop && !Schema.IsTable(table))
        {
            throw Error(entry, $"A study has no table {Names.Quote(table)}.", Schema.SuggestTable(table));
        }

        if (key is not null && table != Schema.FewerDrops && !Schema.Has(table, key))
        {
            throw Error(entry, $"{Names.Quote(key)} is not a key of {Schema.Title(table)}.",
                isTop && Schema.IsTable(key) ? $"It is a table: write [{key}] on a line of its own." : Schema.Remedy(table, key));
        }

        bool isNested = entry.Path.Length > 2 || (key is not null && entry.Value is null);
        bool isFigureTable = entry.Path is [Schema.Output, Schema.YLabel or Schema.YRange or Schema.CurveNames, ..];
        bool mayNest = entry.Path is [Schema.Sweep, _] or [Schema.Sweep, _, "from" or "to" or "step"]
            || (isFigureTable && (entry.Path.Length == 2 || entry is { Path.Length: 3, Value: not null }));
        if (isNested && !mayNest)
        {
            throw Error(
                entry, $"{Names.Quote(string.Join('.', entry.Path))} is not a setting.",
                table == Schema.Output ? "Only names, y_label and y_range take a table here. Put a name with a point in it in quotes."
                    : "Only a swept key takes a table, with from, to and step.");
        }
    }

    private Study Apply(Study study, TomlEntry entry)
    {
        try
        {
            return entry.Path switch
            {
                ["seed"] => study with { Seed = Whole(entry, long.MinValue, long.MaxValue) },
                ["drops"] => study with { Drops = Whole(entry, 1, Study.MostDrops) },
                ["algorithms"] => study with { Algorithms = Choose(entry, known, algorithm => algorithm.Name, mayBeEmpty: false) },
                [Schema.Differences] => study with
                {
                    DifferenceKeys = [.. Choose(entry, study.Axes, axis => axis.Key.Name, mayBeEmpty: true).Select(axis => axis.Key.Name)],
                },
                [Schema.Schedule] => study.With(StudyKeys.Slots, study.Get(StudyKeys.Slots)),
                [Schema.Sweep, string key, ..] => study.IsSwept(StudyKeys.Named(key)) ? study : study.Sweep(key, SweptValues(entry, key)),
                [Schema.FewerDrops, string name] => study with
                {
                    FewerDrops = study.FewerDrops.SetItem(Named(entry, name, study.Algorithms, algorithm => algorithm.Name), Whole(entry, 1, Study.MostDrops)),
                },
                [Schema.Output, _, ..] => study with { Output = ApplyOutput(study, entry) },
                ["version"] or [Schema.Origin, _] => study,
                _ => entry.Value is null ? study : study.With(StudyKeys.Named(entry.Path[^1]), Single(entry)),
            };
        }
        catch (ScenarioException error)
        {
            throw Error(entry, error);
        }
    }

    private StudyOutput ApplyOutput(Study study, TomlEntry entry) => entry.Path[1..] switch
    {
        ["per_drop"] => study.Output with { PerDrop = Flag(entry) },
        ["map"] => study.Output with { Map = Flag(entry) },
        ["figures"] => study.Output with { Figures = Choose(entry, new StudyPlan(study).Metrics, metric => metric.Name, mayBeEmpty: true) },
        [Schema.YLabel or Schema.YRange or Schema.CurveNames] => entry.Value is null ? study.Output : throw NeedsTable(entry),
        [Schema.YLabel, string metric] => study.Output with
        {
            YLabels = study.Output.YLabels.SetItem(MetricOf(study, entry, metric), Checked(study, new() { YLabel = Text(entry) }).YLabel!),
        },
        [Schema.YRange, string metric] => study.Output with
        {
            YRanges = study.Output.YRanges.SetItem(MetricOf(study, entry, metric), Checked(study, new() { YRange = Range(entry) }).YRange!.Value),
        },
        _ => study.Output with { Style = Checked(study, ApplyStyle(study, study.Output.Style, entry)) },
    };

    private FigureStyle ApplyStyle(Study study, FigureStyle style, TomlEntry entry) => entry.Path[1] switch
    {
        "width_in" => style with { WidthInches = Number(entry.Value) ?? throw Error(entry, "'width_in' must be a number.", "Give inches, such as 3.5 for a column.") },
        "intervals" => style with
        {
            Intervals = Enum.Parse<IntervalStyle>(Named(entry, Text(entry), Enum.GetNames<IntervalStyle>(), name => name.ToLowerInvariant())),
        },
        Schema.XAxis => style with { XAxis = Named(entry, Text(entry), study.Axes, axis => axis.Key.Name).Key.Name },
        "x_label" => style with { XLabel = Text(entry) },
        "x_range" => style with { XRange = Range(entry) },
        _ => style with { Names = new Dictionary<string, string>(style.Names) { [entry.Name] = Text(entry) } },
    };

    private static FigureStyle Checked(Study study, FigureStyle style)
    {
        _ = new FigureLayout(study, style);
        return style;
    }

    private Metric MetricOf(Study study, TomlEntry entry, string name) => Named(entry, name, new StudyPlan(study).Metrics, metric => metric.Name);

    private InputException NeedsTable(TomlEntry entry) => entry.Path[1] switch
    {
        Schema.CurveNames => Error(entry, "'names' must say which curve has which name.", "Write it as names.mrcg = \"UMRCG\"."),
        var key => Error(entry, $"'{key}' must say which metric it is for.", $"Write it as {key}.served = {TomlText.Literal(entry.Value!)}."),
    };

    private IEnumerable<object> SweptValues(TomlEntry entry, string key)
    {
        if (entry is { Path.Length: 2, Value: { } given })
        {
            return given as List<object> ?? [given];
        }

        // Decimal arithmetic makes steps of 0.1 land on 0.3.
        var (from, to, step) = (Part("from"), Part("to"), Find(Schema.Sweep, key, "step") is null ? 1 : Part("step"));
        return Math.Abs(step) >= 1e-12m && (to - from) / step is >= 0 and decimal steps
            ? Enumerable.Range(0, (int)Math.Min(steps, Study.MostPoints) + 1).Select(i => (object)(double)(from + (i * step)))
            : throw Error(entry, $"The steps of '{key}' never lead from {from} to {to}.", "Give the step another size or sign.");

        decimal Part(string name) => Find(Schema.Sweep, key, name)?.Value switch
        {
            long whole when Math.Abs((double)whole) <= 1e15 => whole,
            double number when Math.Abs(number) <= 1e15 => (decimal)number,
            _ => throw Error(entry, $"The range of '{key}' needs a number as '{name}'.", $"Write it as {key} = {{ from = 2, to = 16, step = 2 }}."),
        };
    }

    private T[] Choose<T>(TomlEntry entry, IReadOnlyList<T> choices, Func<T, string> nameOf, bool mayBeEmpty)
        where T : class
    {
        T[] chosen = [.. (entry.Value as List<object> ?? [entry.Value!]).Select(name => Named(entry, ScenarioKey.Format(name), choices, nameOf))];
        return (mayBeEmpty || chosen.Length > 0) && chosen.Distinct().Count() == chosen.Length ? chosen
            : throw Error(entry, $"'{entry.Path[^1]}' {(chosen.Length == 0 ? "is empty" : "has a name twice")}.", "List each that you want once.");
    }

    private T Named<T>(TomlEntry entry, string name, IReadOnlyList<T> choices, Func<T, string> nameOf)
        where T : class =>
        choices.FirstOrDefault(choice => nameOf(choice).Replace('-', '_').Equals(name.Trim().Replace('-', '_'), StringComparison.OrdinalIgnoreCase))
        ?? throw Error(
            entry, $"{Names.Quote(name)} cannot stand in '{string.Join('.', entry.Path)}' of this study.", Names.Suggest(name, choices.Select(nameOf)));

    private object Single(TomlEntry entry) =>
        entry.Value is List<object>
            ? throw Error(entry, $"'{entry.Path[^1]}' takes one value here, not a list.", "To try several, move the line to [sweep].") : entry.Value!;

    private long Whole(TomlEntry entry, long min, long max) => entry.Value switch
    {
        long whole when whole >= min && whole <= max => whole,
        double number when double.IsInteger(number) && number >= min && number <= max && Math.Abs(number) <= 1e15 => (long)number,
        _ => throw Error(
            entry, $"'{entry.Path[^1]}' must be a whole number{(min == long.MinValue ? "" : $" from {min} to {max}")}.", "Write one, without quotes."),
    };

    private static string? PlaceOf(TomlEntry? entry) => entry is { Line: > 0 } ? $"line {entry.Line}" : null;

    private static double? Number(object? value) => value as double? ?? value as long?;

    private (double Min, double Max) Range(TomlEntry entry) =>
        entry.Value is List<object> and [var first, var last] && (Number(first), Number(last)) is (double min, double max) ? (min, max)
        : throw Error(entry, $"'{string.Join('.', entry.Path[1..])}' must be a list of two numbers.", "Write the lower and the upper end, as in [0, 4].");

    private bool Flag(TomlEntry entry) => entry.Value as bool? ?? throw Error(entry, $"'{entry.Path[^1]}' must be true or false.", "Write it without quotes.");

    private string Text(TomlEntry entry) => entry.Value as string ?? throw Error(entry, $"'{entry.Path[^1]}' must be text.", "Put it in double quotes.");

    private InputException Error(TomlEntry entry, string cause, string remedy) => new(file, PlaceOf(entry), cause, remedy);

    // The library's messages give the cause in their first sentence and the remedy, if it is not plain from that, in the rest.
    private InputException Error(TomlEntry? entry, Exception error)
    {
        int end = error.Message.IndexOf(". ", StringComparison.Ordinal) + 1;
        var (cause, remedy) = end > 0 ? (error.Message[..end], error.Message[(end + 1)..]) : (error.Message, "Correct the value.");
        return new InputException(file, PlaceOf(entry), cause, remedy, error);
    }
}
