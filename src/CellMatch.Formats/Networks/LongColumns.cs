using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Networks;

/// <summary>The columns of a long table that identify the user and the cell, and the one with the reading.</summary>
internal sealed record LongColumns(int[] User, int[] Cell, int Value)
{
    private const string Remedy = "Name the columns with --user-column, --cell-column and --value-column.";

    /// <summary>The columns that the options name. One that they leave out is found by its usual name.</summary>
    public static LongColumns Named(Table table, ReadOptions options)
    {
        var (user, cell, value) = Candidates(table, options);
        string? unclear = user.Length == 0 ? "users" : cell.Length == 0 ? "cells" : value.Length != 1 ? "readings" : null;
        return unclear is not null
            ? throw new InputException(
                table.Path, null, $"It is not clear which of the columns {Names.List(table.Labels)} holds the {unclear}.", Remedy)
            : user.Intersect(cell).Any() || user.Concat(cell).Contains(value[0])
                ? throw new InputException(table.Path, null, "One column is named for two purposes.", Remedy)
            : new LongColumns(user, cell, value[0]);
    }

    /// <summary>The columns of a table whose header plainly says user, cell and value; null for any other.</summary>
    public static LongColumns? Recognised(Table table, ReadOptions options) =>
        OptionFit.FirstMisfit(options, Shapes.LongTable) is null
            && Candidates(table, options) is ({ Length: > 0 } user, { Length: > 0 } cell, [int value])
        && !table.HoldsLevels(cell[0])
            ? new LongColumns(user, cell, value) : null;

    private static (int[] User, int[] Cell, int[] Value) Candidates(Table table, ReadOptions options)
    {
        int[] user = Pick(
            options.UserColumns, name => ColumnNames.IsId(name) && !ColumnNames.IsCellId(name) && !ColumnNames.IsIndex(name), single: true);
        int[] cell = Pick(options.CellColumns, ColumnNames.IsCellId, single: true);
        int[] value = Pick(
            options.ValueColumn is null ? [] : [options.ValueColumn], name => !ColumnNames.IsId(name) && !ColumnNames.IsIndex(name), single: false);
        if (options.ValueColumn is null)
        {
            int[] numeric = [.. value.Except(user).Except(cell).Where(column => table.Sample.Any(row => row.Kind(column) != FieldKind.Text))];
            value = numeric.Length == 1 ? numeric : [.. numeric.Where(column => ColumnNames.Meaning(table.Label(column)) is null)];
        }

        return (user, cell, value);

        int[] Pick(IReadOnlyList<string> given, Func<string, bool> isUsual, bool single)
        {
            int[] usual = [.. Enumerable.Range(0, table.Width).Where(column => isUsual(table.Label(column)))];
            return given.Count > 0 ? [.. Selection.Pick(table.Labels, given, table.Path, "column")] : single && usual.Length > 1 ? [] : usual;
        }
    }
}
