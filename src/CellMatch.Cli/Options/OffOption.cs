using System.CommandLine;
using CellMatch.Formats;
using CellMatch.Formats.Networks;
using CellMatch.Radio;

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

        if (parsed.WordsOf("--pairing").Contains(nameof(Pairing.Diagonal), StringComparer.OrdinalIgnoreCase))
        {
            throw new UsageException(
                $"--pairing diagonal goes by the cells' order, which {ScenarioKeys.Off.Option} changes. Give each user its allowed_cells instead.");
        }

        List<int> cells = Selection.Pick([.. network.Cells.Select(cell => cell.Id)], patterns, path, Member.Cells.Noun);
        Network rest = CellRemoval.Without(network, cells);
        int freed = network.ProtectedUsers.Length - rest.ProtectedUsers.Length;
        if (states)
        {
            Terminal.Note($"Took out {Names.Count(cells.Count, "cell")}: {Names.List([.. cells.Select(cell => network.Cells[cell].Id)])}."
                + (freed > 0 ? $" That makes {Names.Count(freed, "protected user")} free." : ""));
        }

        return rest;
    }
}
