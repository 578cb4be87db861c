using CellMatch.Formats.Text;

namespace CellMatch.Formats.Maps;

/// <summary>The option that gives positions in metres their place on the earth.</summary>
internal static class MapOrigin
{
    public const string Option = "--origin";

    /// <exception cref="UsageException">The text is not a latitude and a longitude.</exception>
    public static Position Parse(string text) =>
        Array.ConvertAll(text.Split(','), part => NumberText.TryParse(part, out double degrees) ? degrees : double.NaN)
            is [>= -90 and <= 90 and double latitude, >= -180 and <= 180 and double longitude] ? new Position(longitude, latitude)
            : throw new UsageException($"{Names.Quote(text)} is not a latitude and a longitude. Write them in degrees, such as 48.21,16.37.");

    /// <exception cref="UsageException">The network has its place already.</exception>
    public static Network Placed(Network network, Position origin) => network.Ground.Origin is null
        ? new Network(network, network.Gains) { Ground = network.Ground with { Origin = origin } }
        : throw NetworkUse.Refusal(Option, "the positions have their place on the earth already. Leave it out.");
}
