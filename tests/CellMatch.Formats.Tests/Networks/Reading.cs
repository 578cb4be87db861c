using System.Globalization;
using System.Text;

namespace CellMatch.Formats.Tests.Networks;

/// <summary>A network read from a text, with the statement of what was read.</summary>
internal sealed record Reading(Network Network, string Log)
{
    public static ReadOptions Dbm { get; } = new() { Unit = ValueUnit.Dbm, Noise = Power.FromDbm(-95), Threshold = Ratio.FromDb(10) };

    public static ReadOptions Linear { get; } = Dbm with { Unit = ValueUnit.Linear, Power = Power.FromDbm(0) };

    /// <summary>Each heard pair with its received power in dBm, such as "u1:c1=-60.5".</summary>
    public string Pairs =>
        string.Join(' ', Network.Users.SelectMany((user, k) => Network.Cells.Select((cell, n) => (user, cell, Gain: Network.Gains[k, n])))
        .Where(pair => pair.Gain > 0)
        .Select(pair => string.Create(
            CultureInfo.InvariantCulture, $"{pair.user.Id}:{pair.cell.Id}={Math.Round(pair.cell.Power.Dbm + (10 * Math.Log10(pair.Gain)), 3) + 0.0}")));

    public static Reading Of(string text, ReadOptions? options = null, string name = "t.csv") => Of(Encoding.UTF8.GetBytes(text), options, name);

    public static Reading Of(byte[] bytes, ReadOptions? options = null, string name = "t.csv")
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder[name], bytes);
        return OfFile(folder[name], options ?? (name.Contains(".json", StringComparison.OrdinalIgnoreCase) ? new ReadOptions() : Dbm));
    }

    public static Reading OfFile(string path, ReadOptions options)
    {
        var log = new List<string>();
        return new Reading(NetworkFile.Read(path, options with { Log = log.Add }), string.Join('\n', log));
    }

    public static InputException Refusal(string text, ReadOptions? options = null, string name = "t.csv") =>
        Assert.Throws<InputException>(() => Of(text, options, name));
}
