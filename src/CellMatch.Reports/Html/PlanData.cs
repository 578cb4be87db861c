using System.Text.Json;
using CellMatch.Plans;
using static CellMatch.Reports.Html.PageJson;

namespace CellMatch.Reports.Html;

/// <summary>The JSON that the script of a plan's page reads. The plan and each baseline are <i>views</i> of one form.</summary>
internal static class PlanData
{
    private const int Version = 1;

    public static void Write(CellPlan plan, Stream stream)
    {
        // The default encoder escapes <, > and &, so no id can end the script element that holds this.
        using var json = new Utf8JsonWriter(stream);
        CellPlan[] outcomes = [.. plan.HasPlan ? [plan] : Array.Empty<CellPlan>(), .. plan.Baselines.Select(baseline => baseline.Outcome)];
        string[] names = [.. plan.HasPlan ? ["the plan"] : Array.Empty<string>(), .. plan.Baselines.Select(baseline => baseline.InWords)];
        json.WriteStartObject();
        json.WriteNumber("version", Version);
        json.WriteString("goal", PlanGoals.NameOf(plan.Options.Goal));
        json.WriteBoolean("hasPlan", plan.HasPlan);
        json.WriteBoolean("hasPositions", HasPositions(plan.Network));
        WriteRules(json, plan.Options.Solve.Rules);
        WriteList(json, "channelNumbers",
            plan.Options.ChannelNumbers().Union(outcomes.SelectMany(outcome => outcome.Settings).Select(setting => setting.Channel)), json.WriteNumberValue);
        json.WriteStartObject("cells");
        WriteCells(json, plan.Network);
        json.WriteEndObject();
        json.WriteStartObject("users");
        WriteUsersOf(json, plan.Network);
        WriteStates(json, outcomes[0]);
        json.WriteEndObject();
        WriteList(json, "views", outcomes.Zip(names), view => WriteView(json, view.First, view.Second));
        json.WriteStartObject("changes");
        WriteNumbers(json, "cell", plan.Changes, change => change.Cell);
        WriteNumbers(json, "worth", plan.Changes, change => change.Worth);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteView(Utf8JsonWriter json, CellPlan outcome, string name)
    {
        json.WriteStartObject();
        json.WriteString("name", name);
        json.WriteNumber("covered", outcome.Covered);
        json.WriteNumber("cost", outcome.Cost);
        WriteCoverage(json, outcome.Network, () => outcome.Coverage);
        WriteNumbers(json, "percentiles", outcome.Throughputs is var (low, median, high) ? [low, median, high] : Array.Empty<double>(), value => value);
        WriteNumbers(json, "cellChannel", outcome.Cells, cell => cell.Setting?.Channel);
        WriteNumbers(json, "cellPower", outcome.Cells, cell => Level(cell.Setting?.Power.Milliwatts));
        WriteNumbers(json, "cellUsers", outcome.Cells, cell => cell.Users);
        WriteNumbers(json, "cellLost", outcome.Cells, cell => cell.LostIfDown);
        WriteStates(json, outcome);
        WriteNumbers(json, "channel", outcome.Users, user => user.Channel);
        WriteNumbers(json, "signal", outcome.Users, user => Level(user.Signal.Milliwatts));
        WriteNumbers(json, "sinr", outcome.Users, user => Level(user.Sinr.Linear));
        WriteNumbers(json, "interferer", outcome.Users, user => user.Interferer);
        WriteNumbers(json, "second", outcome.Users, user => user.SecondCell);
        WriteNumbers(json, "secondSinr", outcome.Users, user => Level(user.SecondSinr.Linear));
        WriteNumbers(json, "throughput", outcome.Throughputs is null ? [] : outcome.Users, user => user.Throughput > 0 ? (float)user.Throughput : null);
        json.WriteEndObject();
    }

    private static void WriteStates(Utf8JsonWriter json, CellPlan outcome)
    {
        WriteNumbers(json, "cell", outcome.Users, user => user.Cell);
        WriteList(json, "state", outcome.Users, user => json.WriteStringValue(user.Hole switch
        {
            null => outcome.Network.ServingCell[user.User] < 0 ? "served" : "protected",
            HoleReason.OutOfReach => "unreachable",
            HoleReason.TooWeak => "tooweak",
            HoleReason.Interference => "drowned",
            HoleReason.NoWeight => "noweight",
            _ => "full",
        }));
    }
}
