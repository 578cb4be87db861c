using System.Text.Json;

namespace CellMatch.Reports.Html;

/// <summary>What the JSON of every page has. It holds a list for each property, which is far smaller than an object for each user.</summary>
internal static class PageJson
{
    public static bool HasPositions(Network network) => network.Users.Any(user => user.Position is not null);

    public static void WriteRules(Utf8JsonWriter json, Rules rules)
    {
        json.WriteNumber("channels", rules.Channels);
        json.WriteBoolean("powerControl", rules.PowerControl);
        json.WriteBoolean("fading", rules.Reliability is not null);
        if (rules.Rate is { } rate)
        {
            json.WriteString("rateUnit", rate.Unit ?? "");
        }
    }

    public static void WriteCells(Utf8JsonWriter json, Network network)
    {
        WriteList(json, "id", network.Cells, cell => json.WriteStringValue(cell.Id));
        WriteList(json, "alwaysOn", network.IsAlwaysOn, json.WriteBooleanValue);
        WritePositions(json, [.. network.Cells.Select(cell => cell.Position)]);
        WriteNumbers(json, "azimuth", network.Cells.Any(cell => cell.Azimuth is not null) ? network.Cells : [], cell => cell.Azimuth);
    }

    /// <summary>Each user's best server, where lines cannot show who covers what: on a grid, and where no cell has a position.</summary>
    public static void WriteCoverage(Utf8JsonWriter json, Network network, Func<Coverage> coverage)
    {
        if (!HasPositions(network) || (network.Ground.GridStep is null && network.Cells.Any(cell => cell.Position is not null)))
        {
            return;
        }

        (int Cell, LinkLevels Levels)?[] best = [.. Enumerable.Range(0, network.Users.Length).Select(coverage().At)];
        json.WriteStartObject("coverage");
        json.WritePropertyName("step");
        WriteNumber(json, network.Ground.GridStep);
        WriteNumbers(json, "cell", best, server => server?.Cell);
        WriteNumbers(json, "sinr", best, server => Level(server?.Levels.Sinr));
        json.WriteEndObject();
    }

    public static void WriteUsersOf(Utf8JsonWriter json, Network network)
    {
        WriteList(json, "id", network.Users, user => json.WriteStringValue(user.Id));
        WritePositions(json, [.. network.Users.Select(user => user.Position)]);
        WriteNumbers(json, "weight", network.UserWeight, weight => weight);
        WriteNumbers(json, "threshold", network.UserThreshold, threshold => Level(threshold) is > RateModel.NoThresholdDb and double db ? db : null);
    }

    private static void WritePositions(Utf8JsonWriter json, Position?[] positions)
    {
        positions = positions.Any(position => position is not null) ? positions : [];
        WriteNumbers(json, "x", positions, position => Rounded(position?.X, 2));
        WriteNumbers(json, "y", positions, position => Rounded(position?.Y, 2));
    }

    public static double? Level(double? linear) => linear is double value ? Rounded(Decibels.FromLinear(value), 2) : null;

    public static double? Rounded(double? value, int digits) => value is double number ? Math.Round(number, digits) : null;

    public static void WriteNumbers<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Func<T, double?> number) =>
        WriteList(json, name, items, item => WriteNumber(json, number(item)));

    // The level of no power at all is minus infinity, which JSON lacks.
    public static void WriteNumber(Utf8JsonWriter json, double? value)
    {
        if (value is double number && double.IsFinite(number))
        {
            json.WriteNumberValue(number);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    public static void WriteList<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
        json.Flush();
    }
}
