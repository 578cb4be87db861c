using System.CommandLine;
using CellMatch.Formats;
using CellMatch.Formats.Text;

namespace CellMatch.Cli.Options;

/// <summary><c>--power-control</c>, <c>--reliability</c> and <c>--channels</c>.</summary>
internal sealed class RuleOptions
{
    private readonly Option<bool> powerControl = new("--power-control") { Description = "Let each active cell use any power up to its own." };

    private readonly Option<double?> reliability = CommonOptions.Parsed<double?>(
        "--reliability", "P", "The gains are means; every link must hold with probability P under Rayleigh fading.",
        text => NumberText.TryParse(text, out double value) && value is > 0 and < 1 ? value
            : throw new UsageException($"{Names.Quote(text)} is not a probability above 0 and below 1, such as 0.9."));

    private readonly Option<int?> channels = CommonOptions.Integer(
        "--channels", "The number of orthogonal channels. Default: 1.", 1, Rules.MaxChannels);

    public RuleOptions(Command command) => command.AddAll(powerControl, reliability, channels);

    /// <summary>The rules that were given, and for the rest those of <paramref name="basis"/>.</summary>
    public Rules Read(ParseResult parsed, Rules? basis = null) => new()
    {
        PowerControl = parsed.GetValue(powerControl) || basis?.PowerControl == true,
        Reliability = parsed.GetValue(reliability) ?? basis?.Reliability,
        Channels = parsed.GetValue(channels) ?? basis?.Channels ?? 1,
    };
}
