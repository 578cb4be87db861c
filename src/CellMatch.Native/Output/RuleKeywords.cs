using System.Text.Json;
using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Results;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Output;

/// <summary>Gives the problem that a result answers as the keywords that pose it again.</summary>
internal static class RuleKeywords
{
    /// <param name="reply">It gets them as <c>rules</c>, but for the rates, which are spelled out in <c>rate_model</c>.</param>
    /// <param name="rules">The rules.</param>
    /// <param name="writeMore">Writes the keywords of the kind of result.</param>
    public static void Add(Reply reply, Rules rules, Action<Utf8JsonWriter>? writeMore = null)
    {
        var posed = new ResultView([], null!, rules, "");
        reply.Json("rules", json =>
        {
            json.WriteStartObject();
            foreach (Field rule in CommonFields.Rules.Parts.Where(rule => rule.Needs is not null && rule.AppliesTo(posed)))
            {
                Write(json, rule, new Row(posed));
            }

            writeMore?.Invoke(json);
            json.WriteEndObject();
        });
        if (rules.Rate is not null)
        {
            reply.Text("rate_model", RuleWords.Of(rules.Rate));
        }
    }

    public static void Add(Reply reply, PlanOptions options) => Add(reply, new Rules { Rate = options.Solve.Rules.Rate }, json =>
    {
        json.WritePropertyName("channels");
        json.WriteList(options.ChannelNumbers(), json.WriteNumberValue);
        json.WritePropertyName("power_steps_db");
        json.WriteList(options.PowerStepsDb, json.WriteNumberValue);
        Write(json, "budget", options.Budget);
        Write(json, "cover", options.Cover);
        Write(json, "min_signal_dbm", options.MinSignal?.Dbm);
        Write(json, "max_changes", options.MaxChanges);
        Write(json, "bias_db", options.Bias?.Db);
    });

    public static void Add(Reply reply, StoredResult result)
    {
        if (result.Plan.Goal is null)
        {
            Add(reply, result.Rules);
        }
        else
        {
            Add(reply, result.Plan.Options);
        }
    }

    /// <summary>A field under its key, unless it has no value.</summary>
    public static void Write(Utf8JsonWriter json, Field field, Row row)
    {
        if (field.IsText)
        {
            json.WriteString(field.Key, field.TextOf(row));
        }
        else if (field.Measure == Measure.Flag)
        {
            json.WriteBoolean(field.Key, field.Number(row) == 1);
        }
        else
        {
            Write(json, field.Key, field.Number(row));
        }
    }

    public static void Write(Utf8JsonWriter json, string name, double? value)
    {
        if (value is double number && double.IsFinite(number))
        {
            json.WriteNumber(name, number);
        }
    }
}
