using CellMatch.Formats;
using CellMatch.Formats.Results;
using CellMatch.Formats.Text;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Input;

/// <summary>
/// Answers as arrays: each user's cell, perhaps with its channel and power, and for a frame a row of those for each slot. An answer from another
/// network brings its own ids. A mask tells which links are on: by user where each has one cell, or by user and cell.
/// </summary>
/// <param name="request">It gives up their keywords, and still has those of the rules.</param>
/// <param name="goal">Null unless they are frames.</param>
/// <param name="name">What messages call them.</param>
/// <param name="channelName">The keyword of their channels.</param>
/// <param name="powerName">That of their powers.</param>
internal sealed class Answers(Request request, FrameGoal? goal, string name = "answer", string channelName = "channel", string powerName = "link_power_dbm")
{
    private readonly CellNumbering numbering = new(name, 0, IsStated: true);
    private readonly ArrayView servingCell = request.Array("_answer")!;
    private readonly string[][]? userIds = NetworkDetails.IdLists(request, "_answer_users"), cellIds = NetworkDetails.IdLists(request, "_answer_cells");
    private readonly ArrayView? channel = request.Array(channelName);
    private readonly ArrayView? power = request.Array(powerName);
    private readonly ArrayView? lengths = request.Array("slot_length");
    private readonly bool statesChannels = request.Has("channels");
    private readonly bool statesPowerControl = request.Has("power_control");
    private readonly bool statesPairing = request.Has("pairing");

    /// <summary>The length of a row, and that of a user's part of a mask by user and cell; 0 for any other answer.</summary>
    private int users, cells;

    private bool isSquare;

    private bool IsMask => servingCell.Kind == ArrayKind.Mask;

    /// <summary>The rows of each answer.</summary>
    public long Slots => lengths?.Shape.LastOrDefault() ?? 1;

    /// <summary>Whether user k belongs to cell k because nothing else tells which links a mask by user means. The shapes come first.</summary>
    public bool ImpliesDiagonal(Network network) => IsMask && cells == 0 && isSquare && !statesPairing && network.AllowedCells is null;

    /// <summary>The rules, and where none was stated what the answers' powers and channels imply.</summary>
    public Rules Implied(Rules rules)
    {
        double highest = channel?.All.ToArray().Where(double.IsFinite).DefaultIfEmpty().Max() ?? 0;
        return rules with
        {
            PowerControl = statesPowerControl ? rules.PowerControl : power is not null,
            Channels = statesChannels ? rules.Channels : (int)Math.Clamp(highest + 1, 1, Rules.MaxChannels),
        };
    }

    /// <summary>Throws unless the arrays fit the networks and each other.</summary>
    public void CheckShapes(Networks networks) => CheckShapes((networks.Batch, networks.Users, networks.Cells));

    /// <inheritdoc cref="CheckShapes(Networks)"/>
    public void CheckShapes((int? Batch, int Users, int Cells) networks)
    {
        if (goal is null != lengths is null)
        {
            throw new UsageException("A frame needs both goal and slot_length. Give both, or neither for a single slot.");
        }

        long[] batch = networks.Batch is int count ? [count] : [];
        long[] rows = lengths is null ? batch : [.. batch, Slots];
        if (lengths?.HasShape(rows) == false)
        {
            throw lengths.Misfit($"a length for each slot{(batch.Length > 0 ? " of each network" : "")}");
        }

        users = userIds is null ? networks.Users : (int)servingCell.Shape[^1];
        long[] shape = [.. rows, users];
        cells = IsMask && servingCell.HasShape([.. shape, networks.Cells]) ? networks.Cells : 0;
        string wanted = $"the shape {ArrayView.Describe(shape)}";
        if (cells == 0 && !servingCell.HasShape(shape))
        {
            throw new UsageException($"The {name} has the shape {ArrayView.Describe(servingCell.Shape)}. "
                + $"Give each user's cell as a whole number, or -1 for none, protected users included, in {wanted}. Or give a mask of the links that are on.");
        }

        isSquare = networks.Users == networks.Cells;
        if (channel?.Kind == ArrayKind.Mask)
        {
            throw new UsageException("channel is a mask of True and False. Give each user's channel as a whole number.");
        }

        if (Array.Find([channel, power], array => array?.HasShape(shape) == false) is { } misfit)
        {
            throw misfit.Misfit($"a value for each user, in {wanted}");
        }
    }

    public StoredResult At(int index, Network network, Rules rules)
    {
        StoredFrame? frame = goal is null ? null : new StoredFrame { Goal = goal.Value };
        List<Assignment> links = [];
        for (int slot = 0; slot < Slots; slot++)
        {
            long row = (index * Slots) + slot;
            Assignment[] pairs = Pairs(row, network, rules);

            // A batch fills its shorter frames up with empty slots of no length.
            if (frame is not null && (pairs.Length > 0 || lengths!.Part(row, 1)[0] != 0))
            {
                frame.SlotOfLink.AddRange(Enumerable.Repeat(frame.Lengths.Count, pairs.Length));
                frame.Lengths.Add(lengths!.Part(row, 1)[0]);
            }

            links.AddRange(pairs);
        }

        var result = new StoredResult { Frame = frame, RecordedRules = rules, Numbered = userIds is null ? new NumberedAnswer(numbering, null, links) : null };
        result.Links.AddRange(userIds is null ? [] : Named(links, index));
        return result;
    }

    /// <summary>The links in a row. A protected user may have its own cell, as in our results, or none.</summary>
    public Assignment[] Pairs(long row, Network network, Rules rules)
    {
        List<Assignment> pairs = [];
        int[] ownCells = userIds is null ? network.ServingCell : OwnCells((int)(row / Slots), network);
        for (int user = 0; user < users; user++)
        {
            int own = user < ownCells.Length ? ownCells[user] : CellNumbering.NoCell;
            if (IsMask)
            {
                pairs.AddRange(CellsOn(row, user, network, rules, own).Select(cell => Link(row, user, cell)));
            }
            else if (CellOf(row, user) is not CellNumbering.NoCell and int cell && cell != own)
            {
                pairs.Add(Link(row, user, cell));
            }
        }

        return [.. pairs];
    }

    private Power PowerOf(double dbm) => dbm <= StoredLink.Levels.Max ? StoredLink.PowerOf(dbm)
        : throw new UsageException($"{powerName}: {NumberText.Brief(dbm)} is no power in dBm. Give one for each served user.");

    private Assignment Link(long row, int user, int cell) => new(user, cell)
    {
        Channel = channel is null ? 0 : MemberValues.IndexOf(channel.Name, channel.Part(row, users)[user], Rules.MaxChannels, "channel"),
        Power = power is null ? null : PowerOf(power.Part(row, users)[user]),
    };

    private int CellOf(long row, int user)
    {
        double number = servingCell.Part(row, users)[user];
        return double.IsNaN(number) || double.IsInteger(number) ? numbering.IndexOf(number)
            : throw new UsageException($"The {name} gives user {user} the cell {NumberText.Brief(number)}. Give a whole number, or -1 for none.");
    }

    private int[] CellsOn(long row, int user, Network network, Rules rules, int own)
    {
        if (cells > 0)
        {
            return [.. Enumerable.Range(0, cells).Where(cell => cell != own && servingCell.Part((row * users) + user, cells)[cell] == 1)];
        }

        return servingCell.Part(row, users)[user] != 1 || own != CellNumbering.NoCell ? [] : (rules.Pairing, network.AllowedCells?.ElementAtOrDefault(user)) switch
        {
            (Pairing.Diagonal, _) => [user],
            (Pairing.Strongest, _) when user < network.Users.Length && Permit.StrongestCell(network, user) is >= 0 and int strongest => [strongest],
            (_, [int only]) => [only],
            _ => throw new UsageException($"The mask switches on user {user}, which has no single cell. "
                + "Give pairing or allowed_cells, a mask of users by cells, or each user's cell."),
        };
    }

    /// <summary>The cell of each user that the network protects, by the answer's own ids.</summary>
    private int[] OwnCells(int index, Network network)
    {
        Dictionary<string, string> guarded = network.ProtectedUsers.ToDictionary(user => network.Users[user].Id, user => network.Users[user].ServedBy!);
        return Array.ConvertAll(NetworkDetails.IdsOf(userIds, index)!,
            user => guarded.TryGetValue(user, out string? cell) ? Array.IndexOf(NetworkDetails.IdsOf(cellIds, index)!, cell) : CellNumbering.NoCell);
    }

    private IEnumerable<StoredLink> Named(List<Assignment> links, int index)
    {
        var (ofUsers, ofCells) = (NetworkDetails.IdsOf(userIds, index)!, NetworkDetails.IdsOf(cellIds, index)!);
        return links.Select(link => new StoredLink(ofUsers[link.User], ofCells[link.Cell], link.Power, link.Channel + 1));
    }
}
