using System.Collections.Concurrent;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats;

/// <summary>Reads a rate table: a CSV file or a workbook with the columns <c>sinr_db</c> and <c>rate</c>, and a row for each step.</summary>
public static class RateFile
{
    private const string SinrColumn = "sinr_db", RateColumn = "rate";
    private const string Remedy = "Give each step a row with sinr_db and a rate of 0 or more, by rising SINR and rate.";

    /// <summary>The table in a file. Other columns, such as the name of a modulation, are passed over.</summary>
    /// <exception cref="InputException">The file cannot be read, lacks a column or a value, or has a step that is negative or out of order.</exception>
    public static RateModel Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        using Table table = Table.Open(path);
        int sinr = ColumnOf(table, SinrColumn);
        int rate = ColumnOf(table, RateColumn);
        List<RateStep> steps = [];
        while (table.Read())
        {
            RequireValue(table, sinr);
            RequireValue(table, rate);
            steps.Add(new RateStep(Ratio.FromDb(table.Level(sinr)), table.Number(rate)));
            if (RateModel.FaultOf(steps, steps.Count - 1) is string fault)
            {
                throw table.Error(null, fault, Remedy);
            }
        }

        return steps.Exists(step => step.Rate > 0) ? RateModel.FromTable(steps) : throw new InputException(path, null, "It has no step with a rate above 0.", Remedy);
    }

    /// <summary>Reads each table of a study once. A value that can only be a mistyped name gives null.</summary>
    internal static Func<string, RateModel?> SharedLoader(string folder)
    {
        var tables = new ConcurrentDictionary<string, RateModel>();
        return name => Path.HasExtension(name) || Path.Exists(Path.Combine(folder, name)) ? tables.GetOrAdd(Path.Combine(folder, name), Read) : null;
    }

    private static int ColumnOf(Table table, string name) => table.Find(name) is >= 0 and int column ? column : throw new InputException(
        table.Path, table.Header is null ? null : table.Place(table.FirstLine), $"The rate table has no column '{name}'.",
        $"Start it with the header '{SinrColumn},{RateColumn}'.");

    private static void RequireValue(Table table, int column)
    {
        if (table.IsMissing(column))
        {
            throw table.Error(column, $"The step's {table.Labels[column]} is missing.", Remedy);
        }
    }
}
