using static System.FormattableString;

namespace CellMatch.Cli.Tests.Tables;

public enum TableShape { Wide, Readings, Slots }

/// <summary>A random network, written as some tool might have saved it.</summary>
internal sealed class RandomTable
{
    private readonly Random random;
    private readonly List<(int User, int Cell, double Dbm)> links = [];
    private readonly List<(string Name, Func<int, string> Field)> columns = [];
    private readonly Func<int, string> cellId;

    public RandomTable(TableShape shape, int seed)
    {
        random = new Random(seed);
        Unit = Any("dbm", "dbm", "dbm", "db", "loss-db", "linear", "watt", "mw", "loss-linear");
        UserCount = Any(3, 5, 8, 50);
        CellCount = random.Next(2, 7);
        cellId = Any<Func<int, string>>(cell => $"{cell + 1}", cell => $"{100 + (37 * cell)}", cell => $"02:00:5e:00:0{cell}:00", cell => $"mast {(char)('A' + cell)}");
        DrawLinks();

        int[] userOfRow = shape switch
        {
            TableShape.Wide => AddWide(),
            TableShape.Readings => AddLong(),
            _ => AddSlots(),
        };
        AddUsers(userOfRow, mayBeUnnamed: shape != TableShape.Readings);
        AddUnrelated();
        Text = Write(userOfRow.Length);
    }

    public string Unit { get; }

    public int UserCount { get; }

    public int CellCount { get; }

    public string Text { get; }

    public List<(string User, string Cell, double Dbm)> Levels => links.ConvertAll(link => ($"{link.User}", $"{link.Cell}", link.Dbm));

    private T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

    // The first two users hear every cell.
    private void DrawLinks()
    {
        int[] tenths = [.. Enumerable.Range(450, 600)];
        random.Shuffle(tenths);
        for (int user = 0; user < UserCount; user++)
        {
            int sure = random.Next(CellCount);
            foreach (int cell in Enumerable.Range(0, CellCount).Where(cell => user < 2 || cell == sure || random.Next(2) == 0))
            {
                links.Add((user, cell, -tenths[links.Count] / 10.0));
            }
        }
    }

    // Cells send 20 dBm.
    private string Value(double dbm) => Unit switch
    {
        "dbm" => Invariant($"{dbm}"),
        "db" => Invariant($"{dbm - 20:0.0}"),
        "loss-db" => Invariant($"{20 - dbm:0.0}"),
        "mw" => Invariant($"{Math.Pow(10, dbm / 10):e5}"),
        "watt" => Invariant($"{Math.Pow(10, (dbm - 30) / 10):e5}"),
        "linear" => Invariant($"{Math.Pow(10, (dbm - 20) / 10):e5}"),
        _ => Invariant($"{Math.Pow(10, (20 - dbm) / 10):e5}"),
    };

    private string Measure() => Unit switch
    {
        "dbm" => Any("rsrp", "rssi", "signal strength", "rx power", "level", "rx lev"),
        "watt" or "mw" => Any("rsrp", "rx power", "rss"),
        "db" or "linear" => Any("gain", "path gain", "channel gain"),
        _ => Any("path loss", "loss", "coupling loss"),
    };

    private int[] AddWide()
    {
        string measure = Measure(), gap = Any("", "", "NaN", "-", Unit == "dbm" ? "100" : "NA");
        Func<int, string> name = Any<Func<int, string>>(
            cell => $"ap {cell + 1}", cell => $"cell {cell}", cell => $"{measure} {cell + 1}", cell => $"bs {cell} {measure}", cell => $"02:00:5e:00:0{cell}:00",
            cell => new[] { "lobby", "north", "kitchen", "room 12", "roof", "lab east" }[cell]);
        for (int at = 0; at < CellCount; at++)
        {
            int cell = at;
            columns.Add((name(cell), user => links.Where(link => link.User == user && link.Cell == cell).Select(link => Value(link.Dbm)).FirstOrDefault(gap)));
        }

        return [.. Enumerable.Range(0, UserCount)];
    }

    private int[] AddLong()
    {
        (int User, int Cell, double Dbm)[] rows = [.. links];
        if (random.Next(3) == 0)
        {
            random.Shuffle(rows);
        }

        columns.Add((Any("cell", "cell id", "pci", "bssid", "ap", "tx id", "gateway", "base station", "beacon"), row => cellId(rows[row].Cell)));
        columns.Add((Measure(), row => Value(rows[row].Dbm)));
        return Array.ConvertAll(rows, row => row.User);
    }

    private int[] AddSlots()
    {
        var heard = links.OrderByDescending(link => link.Dbm).ToLookup(link => link.User);
        string id = Any("pci", "cell id", "bssid", "cell"), measure = Measure(), gap = Any("", "", "NaN", "-");
        Func<string, int, string> name = Any<Func<string, int, string>>(
            (word, slot) => $"{word} {slot + 1}", (word, slot) => slot == 0 ? word : $"n {word} {slot}",
            (word, slot) => slot == 0 ? $"serving {word}" : $"neighbor {slot} {word}", (word, slot) => slot == 0 ? $"lte {word}" : $"lte nbr {word} {slot - 1}");
        for (int at = 0; at < CellCount; at++)
        {
            int slot = at;
            columns.Add((name(id, slot), user => heard[user].Skip(slot).Select(link => cellId(link.Cell)).FirstOrDefault(gap)));
            columns.Add((name(measure, slot), user => heard[user].Skip(slot).Select(link => Value(link.Dbm)).FirstOrDefault(gap)));
        }

        return [.. Enumerable.Range(0, UserCount)];
    }

    private void AddUsers(int[] userOfRow, bool mayBeUnnamed)
    {
        switch (random.Next(mayBeUnnamed ? 6 : 5))
        {
            case 0:
                columns.Add((Any("user", "ue", "spot", "point id", "location", "rx"), row => $"p{userOfRow[row]}"));
                break;
            case 1:
                columns.Add((Any("user id", "ue", "imsi", "point"), row => $"{userOfRow[row] + 1}"));
                break;
            case 2:
                double north = Any(46.5, -33.9), east = Any(7.1, -78.9);
                columns.Add((Any("lat", "latitude", "gps lat"), row => Invariant($"{north + (userOfRow[row] * 0.0003):0.00000}")));
                columns.Add((Any("lon", "longitude", "lng"), row => Invariant($"{east + (userOfRow[row] * 0.0002):0.00000}")));
                break;
            case 3:
                string prefix = Any("", "pos ", "ue ");
                columns.Add((prefix + "x", row => Invariant($"{userOfRow[row] % 3 * 2.5}")));
                columns.Add((prefix + "y", row => Invariant($"{userOfRow[row] / 3 * 40}")));
                break;
            case 4:
                columns.Add((Any("standort", "desk"), row => $"d{userOfRow[row]}"));
                break;
        }
    }

    private void AddUnrelated()
    {
        (string Name, Func<int, string> Field)[] unrelated =
        [
            ("timestamp", row => $"{1_700_000_000 + row}"), ("time", row => $"10:{row / 60:00}:{row % 60:00}"), ("speed kmh", row => $"{row * 7 % 50}"),
            ("rsrq", row => $"-{9 + (row * 5 % 11)}"), ("sinr db", row => $"{(row * 7 % 31) - 6}"), ("altitude", row => $"{400 + row}.5"),
            ("earfcn", _ => "1300"), ("operator", _ => "Acme Mobile"), ("distance m", row => $"{60 + (row * 13 % 70)}"), ("noise floor", row => $"-{92 + (row % 4)}"),
            ("comment", row => row % 4 == 1 ? "near the 40\" screen, left" : ""), ("battery", row => $"{90 - (row / 4)}"), ("tx power", _ => "20"),
            ("firmware", _ => "v2.1b"), ("odometer", row => $"{-3000 - (row * 17)}"),
        ];
        random.Shuffle(unrelated);

        // As losses, large numbers are levels, and nothing could tell them from a cell's.
        columns.AddRange(unrelated.Take(random.Next(6)).Where(column => column.Name != "odometer" || !Unit.StartsWith("loss", StringComparison.Ordinal)));
    }

    private string Write(int rows)
    {
        (string Name, Func<int, string> Field)[] order = [.. columns];
        random.Shuffle(order);
        Func<string, string> spell = Any<Func<string, string>>(
            name => name, name => name.Replace(' ', '_'), name => name.ToUpperInvariant().Replace(' ', '_'), name => name.Replace(' ', '-'),
            name => string.Concat(name.Split(' ').Select(word => char.ToUpperInvariant(word[0]) + word[1..])));
        string separator = Any(",", ",", ";", "\t", "|", ", ");
        bool hasDecimalCommas = separator == ";" && random.Next(2) == 0;
        IEnumerable<string> lines = Enumerable.Range(0, rows).Select(row => string.Join(separator, order.Select(column => Field(column.Field(row)))));
        return Any("", "", "# Exported by a tool\n", "Survey of March\n\n") + string.Join(separator, order.Select(column => spell(column.Name))) + "\n"
            + string.Join(Any("\n", "\r\n"), lines) + Any("", "\n", "\n\nEnd of export\n");

        string Field(string text) => text.Contains(separator[0], StringComparison.Ordinal) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text.Replace('.', hasDecimalCommas ? ',' : '.');
    }
}
