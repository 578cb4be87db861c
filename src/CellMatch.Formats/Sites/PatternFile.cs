using System.Text;
using System.Text.RegularExpressions;
using CellMatch.Formats.Text;
using CellMatch.Radio.Antennas;

namespace CellMatch.Formats.Sites;

/// <summary>Reads an antenna's pattern from an MSI (Planet) file: lines of a key and its value, and two cuts with rows of an angle and a loss.</summary>
internal sealed partial class PatternFile
{
    private const int MostCharacters = 1 << 20, FewestRows = 4;
    private const double DipoleDbi = 2.15, MostGain = 70, MostLoss = 1000, WidestGap = 90;

    /// <summary>Rounding leaves a loss at the peak this far below 0 at most.</summary>
    private const double Slack = 0.5;

    private readonly string path;

    /// <summary>The lines that are not blank.</summary>
    private readonly (int Number, string[] Words)[] lines;

    private PatternFile(string path)
    {
        this.path = path;

        // Only comments go beyond ASCII, in whatever code page the vendor had.
        lines =
        [
            .. TextFile.ReadAll(path, MostCharacters, encoding: Encoding.Latin1).Split('\n')
                .Select((line, at) => (Number: at + 1, Words: line.Split([' ', '\t', ';', '\u001A'], StringSplitOptions.RemoveEmptyEntries)))
                .Where(line => line.Words.Length > 0),
        ];
    }

    [GeneratedRegex(@"^(?:[(\[]?(?<unit>dB[id])[)\]]?)?(?<number>[-+]?[0-9.,]+)(?:[(\[]?(?<unit>dB[id])[)\]]?|dB)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex GainText { get; }

    /// <exception cref="InputException">The file is absent or damaged.</exception>
    public static MeasuredPattern Read(string path)
    {
        var file = new PatternFile(path);
        PatternCut horizontal = file.Cut("HORIZONTAL");
        PatternCut vertical = file.Cut("VERTICAL");
        return new MeasuredPattern(file.Gain(), horizontal, vertical);
    }

    private static double Number(string word) => NumberText.TryParse(word, decimalComma: true, out double value) ? value : double.NaN;

    private int Find(string key)
    {
        int[] found = [.. Enumerable.Range(0, lines.Length).Where(at => lines[at].Words[0].Equals(key, StringComparison.OrdinalIgnoreCase)).Take(2)];
        return found switch
        {
            [int only] => only,
            [] => throw new InputException(path, null, $"It has no line {key}, so it is no whole MSI (Planet) pattern.", "Get the file from the vendor again."),
            _ => throw Error(found[1], $"{key} comes twice.", "Keep one pattern in each file."),
        };
    }

    private double Gain()
    {
        int at = Find("GAIN");
        Match text = GainText.Match(string.Concat(lines[at].Words[1..]));
        double gain = Number(text.Groups["number"].Value);
        return Math.Abs(gain) <= MostGain ? gain + (text.Groups["unit"].Value is [.., 'i' or 'I'] ? 0 : DipoleDbi)
            : throw Error(at, $"{Quoted(at)} gives no antenna's gain.", "Write it as GAIN 17.5 dBi, or in dBd.");
    }

    private PatternCut Cut(string key)
    {
        int start = Find(key);
        int count = lines.Skip(start + 1).TakeWhile(line => line.Words[0][0] is (>= '0' and <= '9') or '-' or '+' or '.').Count();
        double stated = lines[start].Words is [_, string number, ..] ? Number(number) : 360;
        if (count != stated || count < FewestRows)
        {
            throw Error(start, $"{Quoted(start)} is followed by {Names.Count(count, "row")}.", "Give as many rows as it says, around the whole circle.");
        }

        (double Angle, double Loss)[] rows = [.. Enumerable.Range(start + 1, count).Select(Row)];

        // Some vendors write gains below the peak, and not losses.
        double sign = rows.All(row => row.Loss <= 0) ? -1 : 1;
        var losses = new SortedDictionary<double, double>();
        foreach (var (index, (angle, loss)) in rows.Index())
        {
            bool closesCircle = index == count - 1 && angle == rows[0].Angle + 360;
            if (sign * loss < -Slack)
            {
                throw Error(start + 1 + index, $"The loss {NumberText.Brief(loss)} is negative.", "Write each as the dB below the antenna's gain.");
            }

            if (!closesCircle && !losses.TryAdd(PatternCut.OnCircle(angle), sign * loss))
            {
                throw Error(start + 1 + index, $"The angle {NumberText.Brief(angle)} comes twice.", "Give each angle one row.");
            }
        }

        double[] angles = [.. losses.Keys];
        double gap = angles.Zip([.. angles[1..], angles[0] + 360], (angle, next) => next - angle).Max();
        return gap <= WidestGap ? new PatternCut(angles, [.. losses.Values])
            : throw Error(start, $"Its rows leave a gap of {NumberText.Brief(gap)} degrees.", "Give losses around the whole circle.");
    }

    private (double Angle, double Loss) Row(int at) =>
        Array.ConvertAll(lines[at].Words, Number) is [>= -360 and <= 360 and double angle, >= -MostLoss and <= MostLoss and double loss] ? (angle, loss)
            : throw Error(at, $"{Quoted(at)} is not an angle and a loss.", "Write degrees from 0 to 360 and then dB, such as 12 0.4.");

    private string Quoted(int at) => Names.Quote(string.Join(' ', lines[at].Words));

    private InputException Error(int at, string cause, string remedy) => new(path, $"line {lines[at].Number}", cause, remedy);
}
