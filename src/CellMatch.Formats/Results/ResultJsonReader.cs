using System.Text.Json;
using CellMatch.Formats.Claims;
using CellMatch.Formats.Frames;
using CellMatch.Formats.Json;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Results;

/// <summary>Reads results from JSON. Keys that are not checked are passed over, so that other programs may add their own.</summary>
internal sealed class ResultJsonReader(string path, ResultReading reading)
{
    private static readonly JsonKeys ResultKeys = new(
        "a result", ["version", "status", "objective", "bound", "served", "rules", "assignments", "goal", "slots", CellNumbering.Variable, .. JsonClaims.ResultKeys])
    { AllowsOthers = true };
    private static readonly JsonKeys LinkKeys = new("an assignment", ["user", "cell", "power_dbm", "channel", .. JsonClaims.LinkKeys]) { AllowsOthers = true };
    private static readonly JsonKeys RuleKeys = new(
        "the rules", "power_control", "reliability", "channels", RuleWords.PairingKey, RuleWords.RateKey, RuleWords.StepsKey);

    /// <summary>Room for the text of a table whose every number has all its digits.</summary>
    private readonly char[] rateText = new char[64 * RateModel.MostSteps];
    private CellNumbering? numbering;

    public static IEnumerable<StoredResult> Read(TextFile file, ResultReading reading) =>
        JsonDocuments.Read(file, new ResultJsonReader(file.Path, reading).ReadResult).Select(read => read.Document);

    private StoredResult ReadResult(ref JsonInput json)
    {
        List<double>? servingCell = null;
        var frame = new FrameJsonReader();
        bool hasVersion = false, hasSteps = false;
        var (result, start, hasLinks) = (new StoredResult(), json.Position, false);
        for (int seen = 0; json.NextKey(ResultKeys, ref seen, out string key);)
        {
            switch (key)
            {
                case "version":
                    json.ExpectVersion(ResultFile.Version);
                    hasVersion = true;
                    break;
                case "status":
                    result.Status = StoredResult.StatusOf(json.Name(key)) ?? throw json.Unexpected(key, "optimal, feasible or infeasible");
                    break;
                case "objective":
                    result.Objective = json.Number(key, double.MinValue, double.MaxValue);
                    break;
                case "bound":
                    result.Bound = json.Number(key, double.MinValue, double.MaxValue);
                    break;
                case "served":
                    result.Served = json.Integer(key, 0, int.MaxValue);
                    break;
                case "rules":
                    result.RecordedRules = ReadRules(ref json, out hasSteps);
                    break;
                case "goal":
                    frame.ReadGoal(ref json);
                    break;
                case "slots":
                    frame.ReadSlots(ref json);
                    break;
                case CellNumbering.Variable:
                    servingCell = ReadNumbers(ref json);
                    break;
                case "assignments":
                    hasLinks = true;
                    for (json.ExpectList(key); json.NextItem();)
                    {
                        result.Links.Add(result.Links.Count < Limits.Written(Limits.Users) ? ReadLink(ref json, result.Links.Count, result.Claims)
                            : throw json.Error("There are more assignments than a network has users.", "Check the file."));
                    }

                    break;
                default:
                    JsonClaims.ReadOfResult(ref json, key, result.Claims);
                    break;
            }
        }

        if (hasVersion && !hasSteps && result.RecordedRules is { } named)
        {
            result.RecordedRules = named with { Rate = RuleWords.WithoutSteps(named.Rate) };
        }

        if (!hasLinks && frame.IsFrame)
        {
            return frame.Into(result, ref json, start);
        }

        if (!hasLinks && servingCell is not null)
        {
            numbering ??= reading.Numbering(path, 0);
            result.Numbered = new NumberedAnswer(numbering, [.. servingCell.Select(numbering.IndexOf)]);
            return result;
        }

        return hasLinks ? result : throw json.ErrorAt(
            start, "The result has no \"assignments\", and no list of numbers as \"serving_cell\".",
            "Name the network first and the result second. The least result is {\"assignments\": [{\"user\": \"u1\", \"cell\": \"c1\"}]}.");
    }

    /// <summary>Null unless it is a list of numbers and nulls. That is no error, since beside assignments the key is the other program's own.</summary>
    private static List<double>? ReadNumbers(ref JsonInput json)
    {
        if (json.Token != JsonTokenType.StartArray)
        {
            json.Skip();
            return null;
        }

        List<double>? numbers = [];
        while (json.NextItem())
        {
            if (json.Token is JsonTokenType.Number or JsonTokenType.Null && numbers?.Count < Limits.Written(Limits.Users))
            {
                numbers.Add(json.Token == JsonTokenType.Null ? double.NaN : json.NumberOrNaN());
            }
            else
            {
                numbers = null;
                json.Skip();
            }
        }

        return numbers;
    }

    /// <summary>Reads the link at this place of its result, and adds its figures to the claims.</summary>
    public static StoredLink ReadLink(ref JsonInput json, int place, List<Claim> claims)
    {
        json.ExpectObject("an assignment");
        var (link, start) = (new StoredLink("", "", null, null), json.Position);
        for (int seen = 0; json.NextKey(LinkKeys, ref seen, out string key);)
        {
            if (JsonClaims.LinkKeys.Contains(key))
            {
                JsonClaims.ReadOfLink(ref json, key, place, claims);
                continue;
            }

            link = key switch
            {
                "user" => link with { User = json.Name(key) },
                "cell" => link with { Cell = json.Name(key) },
                "power_dbm" => link with { Power = StoredLink.PowerOf(json.Number(key, -StoredLink.LevelLimit, StoredLink.LevelLimit)) },
                _ => link with { Channel = json.Integer(key, 0, int.MaxValue - 1) },
            };
        }

        return link.User.Length > 0 && link.Cell.Length > 0 ? link
            : throw json.ErrorAt(start, "The assignment lacks its user or its cell.", "Give both \"user\" and \"cell\".");
    }

    private Rules ReadRules(ref JsonInput json, out bool hasSteps)
    {
        json.ExpectObject("rules");
        JsonPlace start = json.Position;
        Rules rules = Rules.Default;
        string? steps = null;
        for (int seen = 0; json.NextKey(RuleKeys, ref seen, out string key);)
        {
            if (key == RuleWords.StepsKey)
            {
                steps = RateText(ref json, key);
                continue;
            }

            rules = key switch
            {
                "power_control" => rules with { PowerControl = json.Flag(key) },
                "reliability" => rules with { Reliability = json.Number(key, double.Epsilon, Math.BitDecrement(1.0)) },
                RuleWords.PairingKey => rules with { Pairing = RuleWords.PairingOf(json.Name(key)) ?? throw json.Unexpected(key, RuleWords.PairingForms) },
                RuleWords.RateKey => rules with { Rate = RuleWords.RateOf(RateText(ref json, key)) ?? throw json.Unexpected(key, RuleWords.RateForms) },
                _ => rules with { Channels = json.Integer(key, 1, Rules.MaxChannels) },
            };
        }

        hasSteps = steps is not null;
        return steps is null ? rules : rules with
        {
            Rate = RuleWords.WithSteps(rules.Rate, steps) ?? throw json.ErrorAt(start, $"The {RuleWords.StepsKey} are not valid.", $"Write {RuleWords.StepsForm}."),
        };
    }

    // It may be longer than a name.
    private string RateText(ref JsonInput json, string key) => json.Token == JsonTokenType.String ? json.Characters(rateText).ToString() : json.Name(key);
}
