using System.Text.Json;
using CellMatch.Formats.Json;

namespace CellMatch.Formats.Results;

/// <summary>The results of single slots as JSON.</summary>
internal sealed class ResultJsonWriter(Stream stream, bool lines) : JsonDocumentWriter<Solution>(stream, lines)
{
    /// <summary>One served user's link, as an object.</summary>
    public static void WriteAssignment(Utf8JsonWriter json, Network network, Rules rules, LinkReport link)
    {
        json.WriteStartObject();
        json.WriteString("user"u8, network.Users[link.User].Id);
        json.WriteString("cell"u8, network.Cells[link.Cell].Id);
        JsonOutput.WriteLevel(json, "sinr_db"u8, link.Sinr.Db);
        JsonOutput.WriteLevel(json, "margin_db"u8, link.Margin.Db);
        JsonOutput.WriteLevel(json, "signal_dbm"u8, link.Signal.Dbm);
        JsonOutput.WriteLevel(json, "interference_dbm"u8, link.Interference.Dbm);
        if (rules.PowerControl)
        {
            JsonOutput.WriteLevel(json, "power_dbm"u8, link.TransmitPower.Dbm);
        }

        if (rules.Channels > 1)
        {
            json.WriteNumber("channel"u8, link.Channel + 1);
        }

        if (link.Rate is double rate)
        {
            json.WriteNumber("rate"u8, rate);
        }

        if (link.Probability is double probability)
        {
            json.WriteNumber("probability"u8, probability);
        }

        json.WriteEndObject();
    }

    /// <summary>The key "rules" and its object.</summary>
    public static void WriteRules(Utf8JsonWriter json, Rules rules)
    {
        json.WriteStartObject("rules"u8);
        json.WriteBoolean("power_control"u8, rules.PowerControl);
        JsonOutput.WriteLevel(json, "reliability"u8, rules.Reliability ?? double.NaN);
        json.WriteNumber("channels"u8, rules.Channels);
        if (rules.Pairing != Pairing.Free)
        {
            json.WriteString(RuleWords.PairingKey, RuleWords.Of(rules.Pairing));
        }

        if (rules.Rate is not null)
        {
            json.WriteString(RuleWords.RateKey, RuleWords.Of(rules.Rate));
        }

        if (RuleWords.StepsOf(rules.Rate) is string steps)
        {
            json.WriteString(RuleWords.StepsKey, steps);
        }

        json.WriteEndObject();
    }

    protected override void Write(Solution solution)
    {
        var (json, network, rules) = (Output.Writer, solution.Network, solution.Rules);
        json.WriteStartObject();
        json.WriteNumber("version"u8, ResultFile.Version);
        json.WriteString("status"u8, ResultWords.Of(solution.Status));
        json.WriteString("algorithm"u8, solution.Algorithm);
        json.WriteNumber("objective"u8, solution.Objective);
        json.WriteNumber("bound"u8, solution.Bound);
        json.WriteNumber("gap"u8, solution.Gap);
        json.WriteNumber("served"u8, solution.Served);
        json.WriteNumber("solve_seconds"u8, solution.SolveSeconds);
        WriteRules(json, rules);
        if (solution.SumRate is double sumRate)
        {
            json.WriteNumber("sum_rate"u8, sumRate);
        }

        if (rules.PowerControl)
        {
            json.WriteNumber("power_saved_mw"u8, solution.PowerSaved.Milliwatts);
        }

        if (solution.Learning is LearningTrace learning)
        {
            WriteLearning(json, learning);
        }

        Output.WriteList("assignments"u8, solution.Links.Count, (item, i) => WriteAssignment(item, network, rules, solution.Links[i]));
        Output.WriteList("protected"u8, solution.ProtectedLinks.Count, (item, i) => WriteAssignment(item, network, rules, solution.ProtectedLinks[i]));
        Output.WriteList("unserved"u8, solution.Unserved.Count, (item, i) =>
        {
            item.WriteStartObject();
            item.WriteString("user"u8, network.Users[solution.Unserved[i].User].Id);
            item.WriteString("reason"u8, ResultWords.Of(solution.Unserved[i].Reason));
            item.WriteEndObject();
        });
        json.WriteEndObject();
        Output.EndDocument();
    }

    private static void WriteLearning(Utf8JsonWriter json, LearningTrace learning)
    {
        json.WriteNumber("rounds"u8, learning.Rounds);
        json.WriteNumber("messages"u8, learning.Messages);
        json.WriteStartArray("convergence"u8);
        foreach (double objective in learning.ObjectiveByRound)
        {
            json.WriteNumberValue(objective);
        }

        json.WriteEndArray();
    }
}
