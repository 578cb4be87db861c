using System.Text.Json;
using static CellMatch.Reports.Html.PageJson;

namespace CellMatch.Reports.Html;

/// <summary>The JSON that the script of one slot's page reads.</summary>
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
        WriteRules(json, solution.Rules);
        json.WriteStartObject("cells");
        WriteCells(json, network);
        json.WriteEndObject();
        WriteUsers(json, solution);
        WriteCoverage(json, network, () => Coverage.Of(network, solution.Links));
        if (!HasPositions(network))
        {
            json.WriteStartObject("heat");
            WriteHeatMap(json, "network", HeatMap.OfNetwork(network));
            WriteHeatMap(json, "links", HeatMap.OfLinks(solution));
            json.WriteEndObject();
        }

        WriteNumbers(json, "objectiveByRound", solution.Learning?.ObjectiveByRound ?? [], value => value);
        json.WriteEndObject();
    }

    private static void WriteUsers(Utf8JsonWriter json, Solution solution)
    {
        Network network = solution.Network;
        Reception[] users = Reception.OfEveryUser(solution);
        json.WriteStartObject("users");
        WriteUsersOf(json, network);
        WriteList(json, "state", users, user => json.WriteStringValue(user.State));
        WriteNumbers(json, "noise", network.UserNoise, noise => Level(noise));
        WriteNumbers(json, "cell", users, user => user.Link?.Cell);
        WriteNumbers(json, "signal", users, user => Level(user.Link?.Signal.Milliwatts));
        WriteNumbers(json, "interference", users, user => Level(user.Link?.Interference.Milliwatts));
        WriteNumbers(json, "sinr", users, user => Level(user.Link?.Sinr.Linear));
        WriteNumbers(json, "channel", solution.Rules.Channels > 1 ? users : [], user => user.Link?.Channel + 1);
        WriteNumbers(json, "power", solution.Rules.PowerControl ? users : [], user => Level(user.Link?.TransmitPower.Milliwatts));
        WriteNumbers(json, "probability", solution.Rules.Reliability is null ? [] : users, user => Rounded(user.Link?.Probability, 6));
        if (solution.Rules.Rate is not null)
        {
            WriteNumbers(json, "rate", users, user => user.Link?.Rate);
        }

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
        WriteBreaks(json, solution, users);
        json.WriteEndObject();
    }

    /// <summary>By the cell and the channel of a crowded-out user's offer: how many links it would break, and then the first few of their users.</summary>
    private static void WriteBreaks(Utf8JsonWriter json, Solution solution, Reception[] users)
    {
        HashSet<(int, int)> offers = [.. users.Where(user => user is { State: "crowded", Link: not null }).Select(user => (user.Link!.Cell, user.Link.Channel))];
        json.WriteStartObject("breaks");
        foreach (IGrouping<(int Cell, int Channel), int> broken in Reception.BrokenBy(solution, offers))
        {
            WriteList(
                json, FormattableString.Invariant($"{broken.Key.Cell} {broken.Key.Channel + 1}"), broken.Take(Reception.InterferersShown).Prepend(broken.Count()),
                json.WriteNumberValue);
        }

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
}
