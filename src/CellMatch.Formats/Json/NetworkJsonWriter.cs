using System.Text.Json;

namespace CellMatch.Formats.Json;

/// <summary>Writes a network as JSON, at full precision.</summary>
internal static class NetworkJsonWriter
{
    public const int Version = 1;

    /// <summary>Other programs read full rows most easily, so only networks above this many pairs may take the sparse form.</summary>
    private const int AlwaysDensePairs = 4_000_000;

    /// <summary>Writes one document and a line feed. Calls with <paramref name="oneLine"/> make JSON Lines.</summary>
    public static void Write(Network network, Stream stream, bool oneLine)
    {
        using var output = new JsonOutput(stream, oneLine);
        output.Writer.WriteStartObject();
        output.Writer.WriteNumber("version"u8, Version);
        JsonOutput.WriteLevel(output.Writer, "noise_dbm"u8, network.Noise.Dbm);
        JsonOutput.WriteLevel(output.Writer, "threshold_db"u8, network.Threshold.Db);
        if (network.RateThreshold is Ratio forRates)
        {
            JsonOutput.WriteLevel(output.Writer, "rate_threshold_db"u8, forRates.Db);
        }

        if (network.IsFaded)
        {
            output.Writer.WriteBoolean("faded"u8, true);
        }

        WriteGround(output.Writer, network.Ground);
        output.WriteList("cells"u8, network.Cells.Length, (json, cell) =>
            WriteMember(json, network.Cells[cell], MemberProperties.OfCells, network.Cells[cell].Id, network.Cells[cell].Position));
        output.WriteList("users"u8, network.Users.Length, (json, user) =>
            WriteMember(json, network.Users[user], MemberProperties.OfUsers, network.Users[user].Id, network.Users[user].Position));
        bool sparse = (long)network.Users.Length * network.Cells.Length > Math.Max(AlwaysDensePairs, 4L * network.Gains.EntryCount);
        output.WriteList("gains"u8, network.Users.Length,
            sparse ? (json, user) => WriteHeard(json, network, user) : (json, user) => WriteRow(json, network.Gains, user));
        output.Writer.WriteEndObject();
        output.EndDocument();
    }

    private static void WriteGround(Utf8JsonWriter json, Ground ground)
    {
        if (ground.Origin is var (longitude, latitude))
        {
            json.WriteNumber("origin_lat"u8, latitude);
            json.WriteNumber("origin_lon"u8, longitude);
        }

        if (ground.GridStep is double step)
        {
            json.WriteNumber("grid_m"u8, step);
        }
    }

    private static void WriteMember<T>(Utf8JsonWriter json, T member, MemberProperty<T>[] properties, string id, Position? position)
    {
        json.WriteStartObject();
        json.WriteString("id"u8, id);
        foreach (MemberProperty<T> property in properties)
        {
            switch (property.Get(member))
            {
                case var usual when Equals(usual, property.Default):
                    break;
                case double number:
                    json.WriteNumber(property.Name, number);
                    break;
                case bool flag:
                    json.WriteBoolean(property.Name, flag);
                    break;
                case string cell:
                    json.WriteString(property.Name, cell);
                    break;
                case IReadOnlyList<int> channels:
                    json.WriteStartArray(property.Name);
                    channels.ToList().ForEach(json.WriteNumberValue);
                    json.WriteEndArray();
                    break;
                case IReadOnlyList<string> cells:
                    json.WriteStartArray(property.Name);
                    foreach (string cell in cells)
                    {
                        json.WriteStringValue(cell);
                    }

                    json.WriteEndArray();
                    break;
            }
        }

        if (position is var (x, y))
        {
            json.WriteNumber("x"u8, x);
            json.WriteNumber("y"u8, y);
        }

        if (member is Cell { Azimuth: double azimuth })
        {
            json.WriteNumber("azimuth_deg"u8, azimuth);
        }

        json.WriteEndObject();
    }

    private static void WriteRow(Utf8JsonWriter json, GainMatrix gains, int user)
    {
        ReadOnlySpan<int> heard = gains.HeardCells(user);
        ReadOnlySpan<double> values = gains.HeardGains(user);
        json.WriteStartArray();
        for (int cell = 0, next = 0; cell < gains.CellCount; cell++)
        {
            json.WriteNumberValue(next < heard.Length && heard[next] == cell ? values[next++] : 0);
        }

        json.WriteEndArray();
    }

    private static void WriteHeard(Utf8JsonWriter json, Network network, int user)
    {
        ReadOnlySpan<int> heard = network.Gains.HeardCells(user);
        ReadOnlySpan<double> values = network.Gains.HeardGains(user);
        json.WriteStartObject();
        for (int i = 0; i < heard.Length; i++)
        {
            json.WriteNumber(network.Cells[heard[i]].Id, values[i]);
        }

        json.WriteEndObject();
    }
}
