using System.CommandLine;
using CellMatch.Formats;
using CellMatch.Formats.Maps;
using CellMatch.Formats.Networks;

namespace CellMatch.Cli.Options;

/// <summary><c>--origin</c>, and the check that a network can be written as a map before any time is spent on solving it.</summary>
internal sealed class MapOptions
{
    private readonly Option<Position?> origin = CommonOptions.Parsed<Position?>(
        MapOrigin.Option, "LAT,LON", "For GeoJSON of positions in metres: where x = 0, y = 0 is on the earth. x runs east, and y north.",
        text => MapOrigin.Parse(text));

    public MapOptions(Command command) => command.Add(origin);

    /// <summary>The network with its place on the earth.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="loaded">The network.</param>
    /// <param name="savesNetwork">Whether the network itself is written, with its origin.</param>
    public Network Placed(ParseResult parsed, LoadedNetwork loaded, bool savesNetwork)
    {
        Network network = loaded.Network;
        string? map = parsed.WordsOf("--out").FirstOrDefault(path => InputFile.Extension(path) == GeoJsonWriter.Extension);
        if (parsed.GetValue(origin) is Position given)
        {
            network = MapOrigin.Placed(network, given);
            if (map is null && !savesNetwork)
            {
                throw NetworkUse.Refusal(origin.Name, "only GeoJSON and an exported network have a place on the earth. Leave it out.");
            }
        }

        string? obstacle = map is null ? null
            : loaded.IsInBatch ? "A map shows one network, but the file holds several. Choose one with --network N." : GeoJsonWriter.Obstacle(network);
        return obstacle is null ? network : throw new UsageException($"--out {map}: {obstacle}");
    }
}
