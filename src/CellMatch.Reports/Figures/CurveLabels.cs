using CellMatch.Radio;
using CellMatch.Studies;

namespace CellMatch.Reports.Figures;

/// <summary>What a figure calls the curves of a study: the user's names as far as they go, and our words for the rest.</summary>
internal sealed class CurveLabels(Study study, IReadOnlyList<CurveName> names)
{
    /// <summary>The label of a curve with these parts. Where names overlap, the one of more parts is taken.</summary>
    public string Of(IEnumerable<CurvePart> parts)
    {
        List<CurvePart> unnamed = [.. parts];
        List<CurveName> taken = [];
        foreach (CurveName name in names.OrderByDescending(name => name.Parts.Length).Where(name => name.Parts.All(unnamed.Contains)))
        {
            taken.Add(name);
            _ = unnamed.RemoveAll(name.Parts.Contains);
        }

        IEnumerable<CurveName> all = taken.Concat(unnamed.Select(part => new CurveName([part], InWords(part))));
        return Printable(string.Join(", ", all.Where(name => name.Text.Length > 0).OrderBy(name => name.Parts[0].Axis).Select(name => name.Text)));
    }

    /// <summary>The label of a tick on an axis of names, which says its key already.</summary>
    public string OfTick(CurvePart part) => part.Axis == FigureLayout.Algorithms || names.Any(name => name.Parts.SequenceEqual([part])) ? Of([part])
        : Printable(Text(study.Axes[part.Axis].Values[part.Place]));

    /// <summary>A file name may hold characters that XML forbids, or that would break a label into lines.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) || !System.Xml.XmlConvert.IsXmlChar(letter) ? '?' : letter));

    private static string Text(object value) => value is bool flag ? flag ? "on" : "off" : value as string ?? ScenarioKey.Format(value).Replace('-', '\u2212');

    private string InWords(CurvePart part)
    {
        if (part.Axis == FigureLayout.Algorithms)
        {
            var (name, drops, _) = study.Contenders[part.Place];
            return drops < study.Drops ? FormattableString.Invariant($"{name} ({drops:N0} drops)") : name;
        }

        // An abbreviation such as SINR keeps its capital in the middle of a label.
        ScenarioKey key = study.Axes[part.Axis].Key;
        object value = study.Axes[part.Axis].Values[part.Place];
        string label = char.IsUpper(key.Label[1]) ? key.Label : char.ToLowerInvariant(key.Label[0]) + key.Label[1..];
        return $"{label}{(value is string ? ":" : "")} {Text(value)} {key.Unit}".TrimEnd();
    }
}
