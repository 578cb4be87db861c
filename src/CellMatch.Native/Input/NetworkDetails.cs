using System.Text.Json;
using CellMatch.Formats;
using CellMatch.Formats.Maps;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Input;

/// <summary>
/// What a solve does not need of a network: its ids, its places, today's channels, and its true size in a batch that is filled up.
/// <see cref="Output.NetworkArrays"/> gives them out under the same names.
/// </summary>
internal sealed class NetworkDetails(Request request)
{
    private readonly string[][]? userIds = IdLists(request, "_users"), cellIds = IdLists(request, "_cells");
    private readonly ArrayView? userCount = request.Array("_user_count"), cellCount = request.Array("_cell_count");
    private readonly ArrayView? userPosition = request.Array("_user_position"), cellPosition = request.Array("_cell_position");
    private readonly ArrayView? azimuth = request.Array("_azimuth_deg"), channelToday = request.Array("_channel_today");
    private readonly Ground ground = new(
        request.Array("_origin") is { } own ? new Position(own.All[1], own.All[0]) : null, request.Array("_grid_m")?.All[0]);

    private readonly ArrayView? rateThreshold = request.Array("_rate_threshold_db");
    private readonly Position? origin = request.Value("origin", MapOrigin.Parse);
    private readonly string[] off = request.Texts("_off");

    /// <summary>A list of ids for all networks, or one for each.</summary>
    public static string[][]? IdLists(Request request, string name) => request.Json(name) is JsonElement lists
        ? [.. lists.EnumerateArray().Select(list => Request.TextsOf(list, name))] : null;

    public static string[]? IdsOf(string[][]? lists, int network) => lists?[lists.Length == 1 ? 0 : network];

    /// <param name="plain">A network whose ids are its members' indices.</param>
    /// <param name="index">Its place in the batch.</param>
    public Network AppliedTo(Network plain, int index)
    {
        int users = (int?)userCount?.All[index] ?? plain.Users.Length, cells = (int?)cellCount?.All[index] ?? plain.Cells.Length;
        string[]? ofUsers = IdsOf(userIds, index), ofCells = IdsOf(cellIds, index);
        if (ofUsers?.Length < users || ofCells?.Length < cells)
        {
            throw new UsageException("The network has fewer ids than its gains have users or cells. Give each of them one.");
        }

        Cell[] named = [.. plain.Cells.Take(cells).Select((cell, at) => cell with
        {
            Id = ofCells?[at] ?? cell.Id,
            Position = PositionOf(cellPosition, index, plain.Cells.Length, at),
            Azimuth = azimuth?.Part(index, plain.Cells.Length)[at] is double degrees and not double.NaN ? degrees : null,
            ChannelToday = channelToday?.Part(index, plain.Cells.Length)[at] is > 0 and double channel ? (int)channel : null,
        })];
        IEnumerable<User> members = plain.Users.Take(users).Select((user, at) => user with
        {
            Id = ofUsers?[at] ?? user.Id,
            Position = PositionOf(userPosition, index, plain.Users.Length, at),
            ServedBy = user.ServedBy is null ? null : named[plain.ServingCell[at]].Id,
            AllowedCells = plain.AllowedCells?[at]?.Where(cell => cell < cells).Select(cell => named[cell].Id).ToArray(),
        });
        try
        {
            var network = new Network(named, members, Corner(plain.Gains, users, cells), plain.Noise, plain.Threshold)
            {
                IsFaded = plain.IsFaded,
                Ground = ground,
                RateThreshold = rateThreshold is null ? null : Ratio.FromDb(rateThreshold.All[0]),
            };
            return origin is null ? network : MapOrigin.Placed(network, origin.Value);
        }
        catch (ArgumentException error)
        {
            throw new UsageException($"{Refusals.Sentence(error)} Give each user and each cell a label of its own.");
        }
    }

    /// <summary>The network as one that has lost the cells which <c>read</c> took out, so that a file of today's settings may still name them.</summary>
    public Network WithRemoval(Network network)
    {
        if (off.Length == 0)
        {
            return network;
        }

        GainMatrix gains = network.Gains;
        var whole = new Network(
            [.. network.Cells, .. off.Select(id => new Cell(id, Power.FromDbm(Decibels.Limit)))], network.Users,
            GainMatrix.Adopt(gains.CellCount + off.Length, gains.RowStart, gains.EntryCells, gains.EntryGains), network.Noise, network.Threshold);
        return CellRemoval.Without(whole, Enumerable.Range(gains.CellCount, off.Length));
    }

    private static Position? PositionOf(ArrayView? positions, int network, int count, int at) =>
        positions is not null && positions.Part(((long)network * count) + at, 2) is [not double.NaN and double x, double y] ? new Position(x, y) : null;

    private static GainMatrix Corner(GainMatrix gains, int users, int cells) => users == gains.UserCount && cells == gains.CellCount ? gains
        : GainMatrix.FromEntries(users, cells,
            from user in Enumerable.Range(0, users)
            from cell in gains.HeardCells(user).ToArray()
            where cell < cells
            select (user, cell, gains[user, cell]));
}
