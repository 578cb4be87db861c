using System.Globalization;

namespace CellMatch.Cli.Tests.Tables;

/// <summary>One network in many layouts, orders, spellings and separators, among unrelated columns: read right, or refused with a command that does.</summary>
public sealed class LayoutPropertyTests
{
    private const int Seeds = 600;

    [Theory]
    [InlineData(TableShape.Wide)]
    [InlineData(TableShape.Readings)]
    [InlineData(TableShape.Slots)]
    public void No_table_is_misread(TableShape shape)
    {
        using var folder = new TempFolder();
        List<string> faults = [];
        int readAtOnce = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            var table = new RandomTable(shape, seed);
            File.Delete(folder["t.csv"]);
            Attempt first = Attempt.Of(folder, table.Text, "--unit " + table.Unit);
            readAtOnce += first.IsRead ? 1 : 0;
            if ((!first.IsRead && first.Offers.Length == 0) || Canonical(first.Followed().Levels) != Canonical(table.Levels)
                || first.Followed().Size != (table.UserCount, table.CellCount, table.Levels.Count))
            {
                faults.Add($"Seed {seed}, --unit {table.Unit}:\n{string.Join('\n', table.Text.Split('\n').Take(6))}\n{first.Log}");
            }
        }

        Assert.True(faults.Count == 0, $"{faults.Count} faults.\n{string.Join("\n\n", faults.Take(8))}");
        Assert.True(readAtOnce >= Seeds * 2 / 3, $"Only {readAtOnce} of {Seeds} tables were read without a further option.");
    }

    // Every level is another number, so the levels of each user and those of each cell tell the network whatever its ids.
    private static string Canonical(IEnumerable<(string User, string Cell, double Dbm)> levels) =>
        Groups(levels.GroupBy(pair => pair.User, pair => pair.Dbm)) + "\n" + Groups(levels.GroupBy(pair => pair.Cell, pair => pair.Dbm));

    private static string Groups(IEnumerable<IGrouping<string, double>> groups) => string.Join(
        ';', groups.Select(group => string.Join(' ', group.Order().Select(dbm => dbm.ToString(CultureInfo.InvariantCulture)))).Order(StringComparer.Ordinal));
}
