using CellMatch.Formats;
using CellMatch.Formats.Sites;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Input;

/// <summary>The keywords of <c>read</c> that say where a file's values are and what they mean. Axes and networks count from 0.</summary>
internal static class FileKeywords
{
    /// <summary>Those that only a file of gains takes, and lists of positions do not.</summary>
    public static string[] OfLayout =>
    [
        "unit", "missing", "columns", "skip_columns", "transpose", "user_column", "cell_column", "value_column", "where", "merge", "variable", "axes",
        "batch_axis", "cell_axis", "network", "sheet", "header_row", "skip_bad_rows", "fill_down", "negate", "encoding", "join_bssids", "radio_table", "paper",
    ];

    /// <summary>What to say of a keyword of <c>read</c> that another function got; null for any other.</summary>
    public static string? AdviceOn(string name) =>
        OfLayout.Concat(["off", "cell_table", "user_table", "for_plan"]).Concat(SiteNetwork.Keys.Select(key => key.Name)).Contains(name)
            ? "It is one of read(), which makes the network." : null;

    /// <summary>Those that an array takes in the same way.</summary>
    public static ReadOptions Levels(Request request) => new()
    {
        Power = request.ValueIfSingle("power_dbm", OptionValues.Level) is double power ? Power.FromDbm(power) : null,
        Noise = request.ValueIfSingle("noise_dbm", OptionValues.Level) is double noise ? Power.FromDbm(noise) : null,
        Threshold = request.ValueIfSingle("threshold_db", OptionValues.Level) is double threshold ? Ratio.FromDb(threshold) : null,
        Literal = request.Flag("literal"),
    };

    public static ReadOptions WithLayout(Request request, ReadOptions levels) => levels with
    {
        Unit = request.Value("unit", OptionValues.Unit),
        Missing = request.Texts("missing"),
        Columns = request.Texts("columns"),
        SkipColumns = request.Texts("skip_columns"),
        Transpose = request.Flag("transpose"),
        UserColumns = request.Texts("user_column"),
        CellColumns = request.Texts("cell_column"),
        ValueColumn = Joined(request, "value_column"),
        Where = request.Texts("where"),
        Merge = request.Value("merge", MergeRuleOf) ?? default,
        Variable = request.Text("variable"),
        Axes = Joined(request, "axes") is string roles ? Request.Parsed("axes", roles, OptionValues.Axes) : [],
        BatchAxis = request.Value("batch_axis", BatchAxisOf),
        CellAxis = (int?)request.Integer("cell_axis", 0, int.MaxValue - 1),
        Only = (int?)request.Integer("network", 0, int.MaxValue - 1) + 1,
        Sheet = request.Text("sheet"),
        HeaderRow = (int?)request.Integer("header_row", 0, int.MaxValue),
        SkipBadRows = request.Flag("skip_bad_rows"),
        FillDown = request.Flag("fill_down"),
        Negate = request.Flag("negate"),
        Encoding = request.Text("encoding") is string name ? Request.Parsed("encoding", name, OptionValues.CodePage) : null,
        JoinBssids = request.Flag("join_bssids"),
        RadioTable = request.Text("radio_table"),
        Paper = request.Flag("paper"),
    };

    public static string? Joined(Request request, string name, char separator = ',') => request.Texts(name) is [_, ..] texts ? string.Join(separator, texts) : null;

    private static MergeRule MergeRuleOf(string text) =>
        OptionValues.MergeRules[OptionValues.IndexOf(text, Array.ConvertAll(OptionValues.MergeRules, known => known.Name))].Rule;

    private static int BatchAxisOf(string text) => text switch
    {
        "0" or "first" => 0,
        "1" => 1,
        "2" or "last" or "-1" => 2,
        _ => throw new UsageException($"{Names.Quote(text)} is no axis. Give 0, 1, 2, \"first\" or \"last\"."),
    };
}
