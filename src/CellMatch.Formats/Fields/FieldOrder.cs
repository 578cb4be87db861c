namespace CellMatch.Formats.Fields;

/// <summary>The order of the columns of tables, which is not that of JSON. A new field needs no entry: it follows those that have one.</summary>
internal static class FieldOrder
{
    /// <summary>The last columns of a table, which it has all together, under rates or a pairing.</summary>
    public static readonly string[] RateColumns = ["rate", "rate_model", "pairing", "rate_steps"];

    public static readonly string[] Columns =
    [
        "slot", "repeat", "share", "user", "cell", "sinr_db", "margin_db", "signal_dbm", "interference_dbm", "power_dbm", "channel", "probability",
        "demand", "throughput", "longest_wait", "price", "cell_load", "left_out",
        "reason", "x", "y", "nearest_cell", "interferer", "second_cell", "second_sinr_db", "served_users", "served_weight", "lost_if_down",
        "goal", "jain", "network", "status", "algorithm", "objective", "bound",
        "served", "solve_seconds", "power_control", "reliability", "channels", "version", .. RateColumns,
    ];

    public static IEnumerable<Field> In(this IEnumerable<Field> fields, string[] order, Func<Field, string> nameOf) =>
        order.SelectMany(name => fields.Where(field => nameOf(field) == name)).Concat(fields.Where(field => !order.Contains(nameOf(field))));
}
