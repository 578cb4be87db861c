using CellMatch.Formats.Text;

namespace CellMatch.Formats;

/// <summary>What the text of a plan's options means. A bad value throws a <see cref="UsageException"/>, to which the caller adds the option's name.</summary>
internal static class PlanValues
{
    private static readonly char[] Separators = [',', ' ', ';', '|'];

    /// <summary>Whether the text of <c>--channels</c> lists their numbers, and is not their count.</summary>
    public static bool IsList(string text) => text.Trim().AsSpan().ContainsAny(Separators);

    /// <summary>Different numbers of channels, such as "1,6,11".</summary>
    public static int[] ChannelList(string text) => Listed(text, "channel", Rules.MaxChannels, Channel);

    public static int Channel(string text) =>
        NumberText.TryParse(text, out double number) && Cell.IsChannel(number)
            ? (int)number : throw new UsageException($"{Names.Quote(text)} is no channel. Give {Cell.ChannelRange}.");

    public static double[] Steps(string text) => Listed(text, "step", PlanOptions.MostPowerSteps, step =>
        NumberText.TryParse(step, out double db) && db is >= PlanOptions.LowestStepDb and <= 0
            ? db + 0.0
            : throw new UsageException($"{Names.Quote(step)} is not a step from -200 to 0 dB. A cell's own power is its most, so give steps such as 0,-6,-12."));

    public static double Share(string text) => NumberText.TryParse(text, out double share) && share is > 0 and <= 1
        ? share
        : throw new UsageException($"{Names.Quote(text)} is not a share above 0 and at most 1, such as 0.95 for 95%.");

    private static T[] Listed<T>(string text, string noun, int most, Converter<string, T> parse)
    {
        T[] values = Array.ConvertAll(text.Split(Separators, StringSplitOptions.RemoveEmptyEntries), parse);
        return values.Length == 0 || values.Length > most ? throw new UsageException($"Give from 1 to {most} {noun}s, with commas between them.")
            : values.Distinct().Count() < values.Length ? throw new UsageException($"{Names.Quote(text)} has a {noun} twice. Give each once.")
            : values;
    }
}
