using System.CommandLine;
using CellMatch.Formats;
using CellMatch.Formats.Maps;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Text;

namespace CellMatch.Cli.Options;

/// <summary><c>--origin</c>, and the check that a network can be written as a map before any time is spent on solving it.</summary>
internal sealed class MapOptions
{
    private readonly Option<Position?> origin = CommonOptions.Parsed<Position?>(
        "--origin", "LAT,LON", "For GeoJSON of positions in metres: where x = 0, y = 0 is on the earth. x runs east, and y north.", text => Parse(text));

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
            string? idle = network.Ground.Origin is not null ? "the positions have their place on the earth already. Leave it out."
                : map is null && !savesNetwork ? "only GeoJSON and an exported network have a place on the earth. Leave it out." : null;
            network = idle is null ? new Network(network, network.Gains) { Ground = network.Ground with { Origin = given } }
                : throw NetworkUse.Refusal(origin.Name, idle);
        }

        string? obstacle = map is null ? null
            : loaded.IsInBatch ? "A map shows one network, but the file holds several. Choose one with --network N." : GeoJsonWriter.Obstacle(network);
        return obstacle is null ? network : throw new UsageException($"--out {map}: {obstacle}");
    }

    private static Position Parse(string text) =>
        Array.ConvertAll(text.Split(','), part => NumberText.TryParse(part, out double degrees) ? degrees : double.NaN)
            is [>= -90 and <= 90 and double latitude, >= -180 and <= 180 and double longitude] ? new Position(longitude, latitude)
            : throw new UsageException($"{Names.Quote(text)} is not a latitude and a longitude. Write them in degrees, such as 48.21,16.37.");
}
