using System.Text.Json;

namespace CellMatch.Reports.Html;

/// <summary>The JSON that the page's script reads: a list for each property, which is far smaller than an object for each user.</summary>
internal static class ReportData
{
    private const int Version = 1;

    public static void Write(Solution solution, Stream stream)
    {
        // The default encoder escapes <, > and &, so no id can end the script element that holds this.
        using var json = new Utf8JsonWriter(stream);
        Network network = solution.Network;
        json.WriteStartObject();
        json.WriteNumber("version", Version);
        json.WriteNumber("objective", solution.Objective);
        json.WriteNumber("channels", solution.Rules.Channels);
        json.WriteBoolean("powerControl", solution.Rules.PowerControl);
        json.WriteBoolean("fading", solution.Rules.Reliability is not null);
        WriteCells(json, network);
        WriteUsers(json, solution);
        if (!network.Cells.Any(cell => cell.Position is not null) || !network.Users.Any(user => user.Position is not null))
        {
            json.WriteStartObject("heat");
            WriteHeatMap(json, "network", HeatMap.OfNetwork(network));
            WriteHeatMap(json, "links", HeatMap.OfLinks(solution));
            json.WriteEndObject();
        }

        WriteNumbers(json, "objectiveByRound", solution.Learning?.ObjectiveByRound ?? [], value => value);
        json.WriteEndObject();
    }

    private static void WriteCells(Utf8JsonWriter json, Network network)
    {
        json.WriteStartObject("cells");
        WriteList(json, "id", network.Cells, cell => json.WriteStringValue(cell.Id));
        WriteList(json, "alwaysOn", network.IsAlwaysOn, json.WriteBooleanValue);
        WritePositions(json, [.. network.Cells.Select(cell => cell.Position)]);
        json.WriteEndObject();
    }

    private static void WriteUsers(Utf8JsonWriter json, Solution solution)
    {
        Network network = solution.Network;
        Reception[] users = Reception.OfEveryUser(solution);
        json.WriteStartObject("users");
        WriteList(json, "id", network.Users, user => json.WriteStringValue(user.Id));
        WriteList(json, "state", users, user => json.WriteStringValue(user.State));
        WritePositions(json, [.. network.Users.Select(user => user.Position)]);
        WriteNumbers(json, "weight", network.UserWeight, weight => weight);
        WriteNumbers(json, "noise", network.UserNoise, noise => Level(noise));
        WriteNumbers(json, "threshold", network.UserThreshold, threshold => Level(threshold));
        WriteNumbers(json, "cell", users, user => user.Link?.Cell);
        WriteNumbers(json, "signal", users, user => Level(user.Link?.Signal.Milliwatts));
        WriteNumbers(json, "interference", users, user => Level(user.Link?.Interference.Milliwatts));
        WriteNumbers(json, "sinr", users, user => Level(user.Link?.Sinr.Linear));
        WriteNumbers(json, "channel", solution.Rules.Channels > 1 ? users : [], user => user.Link?.Channel + 1);
        WriteNumbers(json, "power", solution.Rules.PowerControl ? users : [], user => Level(user.Link?.TransmitPower.Milliwatts));
        WriteNumbers(json, "probability", solution.Rules.Reliability is null ? [] : users, user => Rounded(user.Link?.Probability, 6));
        WriteNumbers(json, "interfererCount", users, user => user.InterfererCount);
        WriteList(json, "interferers", users, user =>
        {
            // Each interferer's cell and then its level.
            json.WriteStartArray();
            foreach (var (cell, received) in user.Interferers)
            {
                json.WriteNumberValue(cell);
                WriteNumber(json, Level(received));
            }

            json.WriteEndArray();
        });
        json.WriteEndObject();
    }

    private static void WriteHeatMap(Utf8JsonWriter json, string name, HeatMap map)
    {
        json.WriteStartObject(name);
        json.WriteNumber("rows", map.Rows);
        json.WriteNumber("columns", map.Columns);
        WriteList(json, "users", map.Users, json.WriteNumberValue);
        WriteList(json, "cells", map.Cells, json.WriteNumberValue);
        WriteNumbers(json, "levels", map.Tiles, received => Rounded(Decibels.FromLinear(received), 1));
        json.WriteEndObject();
    }

    private static void WritePositions(Utf8JsonWriter json, Position?[] positions)
    {
        positions = positions.Any(position => position is not null) ? positions : [];
        WriteNumbers(json, "x", positions, position => Rounded(position?.X, 2));
        WriteNumbers(json, "y", positions, position => Rounded(position?.Y, 2));
    }

    private static double? Level(double? linear) => linear is double value ? Rounded(Decibels.FromLinear(value), 2) : null;

    private static double? Rounded(double? value, int digits) => value is double number ? Math.Round(number, digits) : null;

    private static void WriteNumbers<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Func<T, double?> number) =>
        WriteList(json, name, items, item => WriteNumber(json, number(item)));

    // The level of no power at all is minus infinity, which JSON lacks.
    private static void WriteNumber(Utf8JsonWriter json, double? value)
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

    private static void WriteList<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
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
