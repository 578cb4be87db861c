using System.Text.Json;
using CellMatch.Formats.Json;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Claims;

/// <summary>Reads the figures of a JSON result. A value of another form than ours is another program's own, and is passed over.</summary>
internal static class JsonClaims
{
    private const string BaselineKey = "baseline", UnusedKey = "unused_cells";

    private static readonly Dictionary<string, Section> Lists = new()
    {
        ["protected"] = new(Subject.ProtectedUser, "user"),
        ["unserved"] = new(Subject.UnservedUser, "user"),
        ["left_out"] = new(Subject.UnservedUser, "user"),
        ["users"] = new(Subject.ServedUser, "user"),
        ["cells"] = new(Subject.Cell, "cell"),
    };

    private static readonly Section Whole = new(Subject.Result), Baseline = new(Subject.Baseline), Link = new(Subject.Link);

    public static string[] ResultKeys { get; } = [.. Whole.Figures.Keys, .. Lists.Keys, BaselineKey, UnusedKey];

    public static string[] LinkKeys { get; } = [.. Link.Figures.Keys];

    /// <summary>Reads the value of one of <see cref="ResultKeys"/>.</summary>
    public static void ReadOfResult(ref JsonInput json, string key, List<Claim> claims)
    {
        if (Whole.Figures.TryGetValue(key, out Figure? figure))
        {
            Read(ref json, figure, 0, claims);
        }
        else if (key == BaselineKey)
        {
            ReadObject(ref json, Baseline, claims);
        }
        else if (json.Token == JsonTokenType.StartArray)
        {
            ReadList(ref json, key, claims);
        }
        else
        {
            json.Skip();
        }
    }

    /// <summary>Reads the value of one of <see cref="LinkKeys"/>, for the link at this place.</summary>
    public static void ReadOfLink(ref JsonInput json, string key, int link, List<Claim> claims) => Read(ref json, Link.Figures[key], link, claims);

    private static void ReadList(ref JsonInput json, string key, List<Claim> claims)
    {
        for (int count = 0; json.NextItem(); count++)
        {
            if (count >= Limits.Written(Limits.Users))
            {
                throw json.Error($"The list \"{key}\" is longer than any network has users or cells.", "Check the file.");
            }

            if (key != UnusedKey)
            {
                ReadObject(ref json, Lists[key], claims);
            }
            else if (TextOf(ref json) is string cell)
            {
                claims.Add(new Claim(Figures.UsersOfCell, 0, Id: cell));
            }
        }
    }

    private static void ReadObject(ref JsonInput json, Section section, List<Claim> claims)
    {
        if (json.Token != JsonTokenType.StartObject)
        {
            json.Skip();
            return;
        }

        int first = claims.Count;
        string? id = null;
        for (int seen = 0; json.NextKey(section.Keys, ref seen, out string key);)
        {
            if (key == section.IdKey)
            {
                id = TextOf(ref json);
            }
            else
            {
                Read(ref json, section.Figures[key], 0, claims);
            }
        }

        // The id may follow the figures. Without one they are about nobody.
        if (id is null && section.IdKey is not null)
        {
            claims.RemoveRange(first, claims.Count - first);
        }

        for (int at = first; at < claims.Count; at++)
        {
            claims[at] = claims[at] with { Id = id };
        }
    }

    private static void Read(ref JsonInput json, Figure figure, int index, List<Claim> claims)
    {
        double value = (figure.Measure, json.Token) switch
        {
            (Measure.Reason, _) => TextOf(ref json) is string word ? Figures.ReasonOf(word) : double.NaN,
            (Measure.Flag, JsonTokenType.True or JsonTokenType.False) => json.Token == JsonTokenType.True ? 1 : 0,
            (_, JsonTokenType.String) => NumberText.TryParse(json.Characters([]), out double quoted) ? quoted : double.NaN,
            _ => json.NumberOrNaN(),
        };
        json.Skip();
        if (!double.IsNaN(value))
        {
            claims.Add(new Claim(figure, value, index));
        }
    }

    /// <summary>A text, or a number's digits. Any other value is passed over, and is null.</summary>
    private static string? TextOf(ref JsonInput json)
    {
        string? text = json.Token switch
        {
            JsonTokenType.String => json.Characters([]).ToString(),
            JsonTokenType.Number => json.Name("an id"),
            _ => null,
        };
        json.Skip();
        return text;
    }

    /// <summary>The objects that hold one subject's figures.</summary>
    private sealed class Section
    {
        public Section(Subject subject, string? idKey = null)
        {
            IdKey = idKey;
            Figures = Claims.Figures.Of(subject).ToDictionary(figure => figure.Key);
            Keys = new JsonKeys("an entry", idKey is null ? [.. Figures.Keys] : [idKey, .. Figures.Keys]) { AllowsOthers = true };
        }

        public string? IdKey { get; }

        public Dictionary<string, Figure> Figures { get; }

        public JsonKeys Keys { get; }
    }
}
