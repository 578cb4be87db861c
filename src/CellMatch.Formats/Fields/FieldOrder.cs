namespace CellMatch.Formats.Fields;

/// <summary>The order of the fields in outputs that do not follow JSON's. A new field needs no entry: it follows those that have one.</summary>
internal static class FieldOrder
{
    /// <summary>The last columns of a table, which it has all together, under rates or a pairing.</summary>
    public static readonly string[] RateColumns = ["rate", "rate_model", "pairing", "rate_steps"];

    public static readonly string[] Columns =
    [
        "slot", "repeat", "share", "user", "cell", "sinr_db", "margin_db", "signal_dbm", "interference_dbm", "power_dbm", "channel", "probability",
        "demand", "throughput", "longest_wait", "price", "cell_load", "left_out", "goal", "jain", "network", "status", "algorithm", "objective", "bound",
        "served", "solve_seconds", "power_control", "reliability", "channels", "version", .. RateColumns,
    ];

    /// <summary>Among the fields of a result, and among those of each of its lists.</summary>
    public static readonly string[] Arrays =
    [
        "network_index", "user_index", "cell_index", "user", "cell", "sinr_db", "margin_db", "signal_dbm", "interference_dbm", "power_dbm", "rate",
        "probability", "goal", "status", "algorithm", "objective", "bound", "gap", "served", "jain", "baseline", "solve_seconds", "sum_rate",
        "power_saved_mw", "rules", "slot_length", "slots", "assignments", "protected", "unserved", "users", "bottleneck_users", "left_out",
    ];

    public static IEnumerable<Field> In(this IEnumerable<Field> fields, string[] order, Func<Field, string> nameOf) =>
        order.SelectMany(name => fields.Where(field => nameOf(field) == name)).Concat(fields.Where(field => !order.Contains(nameOf(field))));
}
