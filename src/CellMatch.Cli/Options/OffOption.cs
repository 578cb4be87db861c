using System.CommandLine;
using CellMatch.Formats.Networks;

namespace CellMatch.Cli.Options;

/// <summary><c>--off</c>, which takes cells out of a network after every other option has had its say.</summary>
internal sealed class OffOption
{
    private readonly Option<string[]> off = CommonOptions.Repeated(
        "--off", "ID[,ID]", "Take these cells out. Every other gain stays as it was.", text => text);

    public OffOption(Command command) => command.Add(off);

    /// <param name="parsed">The command line.</param>
    /// <param name="network">The whole network.</param>
    /// <param name="path">Its file, for errors.</param>
    /// <param name="states">Whether to say on standard error what was taken out.</param>
    public Network AppliedTo(ParseResult parsed, Network network, string path, bool states)
    {
        if (parsed.GetValue(off) is not [_, ..] patterns)
        {
            return network;
        }

        return parsed.WordsOf("--pairing").Contains(nameof(Pairing.Diagonal), StringComparer.OrdinalIgnoreCase) ? throw CellsOff.DiagonalRefusal()
            : CellsOff.Without(network, patterns, path, states ? Terminal.Note : null);
    }
}
