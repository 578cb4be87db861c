using System.Globalization;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Readings;

/// <summary>The kinds of file that take different options.</summary>
[Flags]
internal enum Shapes { Json = 1, WideTable = 2, LongTable = 4, Array = 8, Table = WideTable | LongTable, Matrix = WideTable | Array, Values = Table | Array }

/// <summary>An option that says how to read a file.</summary>
/// <param name="Name">Its name on the command line.</param>
/// <param name="Fits">The files that it has an effect on.</param>
/// <param name="IsGiven">Whether it is set.</param>
/// <param name="Apply">Makes an offer's change to it; null if no offer has one.</param>
internal sealed record ReadOption(string Name, Shapes Fits, Func<ReadOptions, bool> IsGiven, Func<ReadOptions, OptionChange, ReadOptions>? Apply = null)
{
    private static readonly ReadOption[] All =
    [
        new("--paper", Shapes.Values, o => o.Paper),
        new("--unit", Shapes.Values, o => o.Unit is not null, (o, to) => o with { Unit = OptionValues.Unit(to.Values[0]) }),
        new("--negate", Shapes.Values, o => o.Negate, (o, to) => o with { Negate = to.Words.Count > 0 }),
        new("--missing", Shapes.Values, o => o.Missing.Count > 0, (o, to) => o with { Missing = [.. o.Missing, .. to.Values] }),
        new("--columns", Shapes.Matrix, o => o.Columns.Count > 0, (o, to) => o with { Columns = to.Values }),
        new("--skip-columns", Shapes.Values, o => o.SkipColumns.Count > 0, (o, to) => o with { SkipColumns = [.. o.SkipColumns, .. to.Values] }),
        new("--transpose", Shapes.Matrix, o => o.Transpose, (o, to) => o with { Transpose = to.Words.Count > 0 }),
        new("--variable", Shapes.Array, o => o.Variable is not null, (o, to) => o with { Variable = to.Values[0] }),
        new("--batch-axis", Shapes.Array, o => o.BatchAxis is not null, (o, to) => o with { BatchAxis = Whole(to) - 1 }),
        new("--cell-axis", Shapes.Array, o => o.CellAxis is not null, (o, to) => o with { CellAxis = Whole(to) - 1 }),
        new("--axes", Shapes.Array, o => o.Axes.Count > 0, (o, to) => o with { Axes = OptionValues.Axes(to.Values[0]) }),
        new("--where", Shapes.Table, o => o.Where.Count > 0, (o, to) => o with { Where = [.. o.Where, .. to.Values] }),
        new("--skip-bad-rows", Shapes.Table, o => o.SkipBadRows, (o, _) => o with { SkipBadRows = true }),
        new("--sheet", Shapes.Table, o => o.Sheet is not null, (o, to) => o with { Sheet = to.Values[0] }),
        new("--header-row", Shapes.Table, o => o.HeaderRow is not null, (o, to) => o with { HeaderRow = Whole(to) }),
        new("--user-column", Shapes.Table, o => o.UserColumns.Count > 0, (o, to) => o with { UserColumns = to.Values }),
        new("--cell-column", Shapes.Table, o => o.CellColumns.Count > 0, (o, to) => o with { CellColumns = to.Values }),
        new("--value-column", Shapes.LongTable, o => o.ValueColumn is not null, (o, to) => o with { ValueColumn = to.Values[0] }),
        new("--fill-down", Shapes.LongTable, o => o.FillDown, (o, _) => o with { FillDown = true }),
        new("--merge", Shapes.LongTable | Shapes.Array, o => o.Merge != MergeRule.Mean),
        new("--join-bssids", Shapes.Table | Shapes.Json, o => o.JoinBssids, (o, _) => o with { JoinBssids = true }),
        new("--literal", Shapes.Values, o => o.Literal, (o, _) => o with { Literal = true }),
        new("--encoding", Shapes.Table | Shapes.Json, o => o is { Encoding: not null, CellEdits: [], UserEdits: [], RadioTable: null },
            (o, to) => o with { Encoding = TextFile.FindEncoding(to.Values[0]) }),
        new(OptionChange.ForPlan.Option, Shapes.Table, o => false, (o, _) => o with { ForPlans = true }),
        new("--power-dbm", Shapes.Values | Shapes.Json, o => false, (o, _) => o with { Power = null }),
        new("--noise-dbm", Shapes.Values | Shapes.Json, o => false, (o, to) => o with { Noise = Power.FromDbm(OptionValues.Level(to.Values[0])) }),
    ];

    /// <summary>The options with an offer's change; null if that is not about reading.</summary>
    public static ReadOptions? Changed(ReadOptions options, OptionChange change) =>
        Array.Find(All, option => option.Name == change.Option)?.Apply?.Invoke(options, change);

    /// <summary>The options given that are of no use with this shape.</summary>
    public static string[] Misfits(ReadOptions options, Shapes shape) =>
        [.. All.Where(option => (option.Fits & shape) == 0 && option.IsGiven(options)).Select(option => option.Name)];

    /// <summary>Refuses an option that would have no effect on a file, since its user expects one.</summary>
    public static void CheckFit(string path, ReadOptions options, Shapes shape)
    {
        if (Misfits(options, shape) is [string name, ..])
        {
            string file = shape switch
            {
                Shapes.Json => "a JSON network",
                Shapes.WideTable => "a wide table",
                Shapes.LongTable => "a long table",
                _ => "an array",
            };
            throw new InputException(path, null, $"It is {file}, to which {OptionText.Name(name)} does not apply.", "Leave that option out.");
        }
    }

    private static int? Whole(OptionChange change) => change.Values is [string text] ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
