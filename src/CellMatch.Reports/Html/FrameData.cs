using System.Text.Json;
using CellMatch.Frames;
using static CellMatch.Reports.Html.PageJson;

namespace CellMatch.Reports.Html;

/// <summary>The JSON that the script of a frame's page reads.</summary>
internal static class FrameData
{
    private const int Version = 1, WorstNamed = 5;

    public static void Write(Frame frame, Stream stream)
    {
        // The default encoder escapes <, > and &, so no id can end the script element that holds this.
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteNumber("version", Version);
        json.WriteString("goal", GoalNames.Of(frame.Goal));
        json.WriteBoolean("hasPositions", HasPositions(frame.Network));
        WriteRules(json, frame.Rules);
        WriteLoads(json, frame);
        WriteUsers(json, frame);
        WriteCoverage(json, frame.Network, () => frame.Coverage);
        json.WriteStartObject("bottleneck");
        WriteList(json, "users", frame.BottleneckUsers, json.WriteNumberValue);
        WriteList(json, "cells", frame.BottleneckCells, json.WriteNumberValue);
        json.WriteEndObject();
        WriteList(json, "worstServed", frame.WorstServed.Take(WorstNamed), user => json.WriteNumberValue(user.User));
        json.WriteNumber("tiedForWorst", frame.TiedForWorst);
        json.WriteString("baselineMethod", frame.Baseline?.Method);
        json.WriteString("baselineFaults", frame.Baseline?.Faults);
        WriteList(json, "slots", frame.Slots, slot => WriteSlot(json, frame, slot));
        json.WriteEndObject();
    }

    private static void WriteLoads(Utf8JsonWriter json, Frame frame)
    {
        json.WriteStartObject("cells");
        WriteCells(json, frame.Network);
        WriteNumbers(json, "load", ByIndex(frame.Network.Cells.Length, frame.Cells.Select(cell => (cell.Cell, cell.Load))), load => load);
        json.WriteEndObject();
    }

    private static void WriteUsers(Utf8JsonWriter json, Frame frame)
    {
        int count = frame.Network.Users.Length;
        UserThroughput?[] served = ByIndex(count, frame.Users.Select(user => (user.User, (UserThroughput?)user)));
        LinkReport?[] guards = ByIndex(count, frame.ProtectedLinks.Select(link => (link.User, link)));
        json.WriteStartObject("users");
        WriteUsersOf(json, frame.Network);
        WriteList(json, "state", ByIndex(count, StatesOf(frame)), json.WriteStringValue);
        WriteNumbers(json, "demand", frame.Network.Users, user => user.Demand);
        WriteNumbers(json, "throughput", served, user => user?.Throughput);
        WriteNumbers(json, "baseline", served, user => user is { } known ? frame.Baseline!.Throughputs[known.User] : null);
        WriteNumbers(json, "wait", served, user => user?.LongestWait);
        WriteNumbers(json, "price", served, user => user?.Price);
        WriteNumbers(json, "cell", guards, link => link?.Cell);
        WriteNumbers(json, "sinr", guards, link => Level(link?.Sinr.Linear));
        json.WriteEndObject();
    }

    private static void WriteSlot(Utf8JsonWriter json, Frame frame, FrameSlot slot)
    {
        IReadOnlyList<LinkReport> links = frame.LinksOf(slot);
        json.WriteStartObject();
        json.WriteNumber("length", slot.Length);
        WriteNumbers(json, "user", links, link => link.User);
        WriteNumbers(json, "cell", links, link => link.Cell);
        WriteNumbers(json, "sinr", links, link => Level(link.Sinr.Linear));
        WriteNumbers(json, "rate", frame.Rules.Rate is null ? [] : links, link => link.Rate);
        WriteNumbers(json, "channel", frame.Rules.Channels > 1 ? links : [], link => link.Channel + 1);
        WriteNumbers(json, "power", frame.Rules.PowerControl ? links : [], link => Level(link.TransmitPower.Milliwatts));
        json.WriteEndObject();
    }

    /// <summary>The states as the script knows them. A later entry replaces an earlier one.</summary>
    private static IEnumerable<(int, string)> StatesOf(Frame frame) =>
    [
        .. frame.Users.Select(user => (user.User, "served")),
        .. frame.BottleneckUsers.Select(user => (user, "bottleneck")),
        .. frame.ProtectedLinks.Select(link => (link.User, "protected")),
        .. frame.LeftOut.Select(user => (user.User, user.Reason switch
        {
            LeftOutReason.OutOfReach => "unreachable",
            LeftOutReason.BlockedByProtection => "blocked",
            LeftOutReason.NotAllowed => "notallowed",
            LeftOutReason.NoDemand => "nodemand",
            LeftOutReason.NoWeight => "noweight",
            _ => "outage",
        })),
    ];

    private static T?[] ByIndex<T>(int count, IEnumerable<(int Index, T Value)> entries)
    {
        var values = new T?[count];
        foreach (var (index, value) in entries)
        {
            values[index] = value;
        }

        return values;
    }
}
