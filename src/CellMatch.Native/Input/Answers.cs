using CellMatch.Formats;
using CellMatch.Formats.Results;
using CellMatch.Formats.Text;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Input;

/// <summary>The answers to verify: each user's cell, perhaps with its channel and power, and for a frame a row of those for each slot.</summary>
/// <param name="request">It gives up their keywords, and still has those of the rules.</param>
/// <param name="goal">Null unless they are frames.</param>
internal sealed class Answers(Request request, FrameGoal? goal)
{
    private static readonly CellNumbering Numbering = new("answer", 0, IsStated: true);

    private readonly ArrayView servingCell = request.Array("_answer")!;
    private readonly ArrayView? channel = request.Array("channel");
    private readonly ArrayView? power = request.Array("link_power_dbm");
    private readonly ArrayView? lengths = request.Array("slot_length");
    private readonly bool statesChannels = request.Has("channels");
    private readonly bool statesPowerControl = request.Has("power_control");

    private long Slots => lengths?.Shape.LastOrDefault() ?? 1;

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
    public void CheckShapes(Networks networks)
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

        long[] shape = [.. rows, networks.Users];
        string wanted = $"the shape {ArrayView.Describe(shape)}";
        if (servingCell.Kind != ArrayKind.Real || !servingCell.HasShape(shape))
        {
            throw new UsageException($"The answer has the shape {ArrayView.Describe(servingCell.Shape)}. "
                + $"Give each user's cell as a whole number, or -1 for none, protected users included, in {wanted}.");
        }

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
            Assignment[] pairs = [.. Pairs(row, network)];

            // A batch fills its shorter frames up with empty slots of no length.
            if (frame is not null && (pairs.Length > 0 || lengths!.Part(row, 1)[0] != 0))
            {
                frame.SlotOfLink.AddRange(Enumerable.Repeat(frame.Lengths.Count, pairs.Length));
                frame.Lengths.Add(lengths!.Part(row, 1)[0]);
            }

            links.AddRange(pairs);
        }

        return new StoredResult { Frame = frame, RecordedRules = rules, Numbered = new NumberedAnswer(Numbering, null, links) };
    }

    private static Power PowerOf(double dbm) => dbm <= StoredLink.Levels.Max ? StoredLink.PowerOf(dbm)
        : throw new UsageException($"link_power_dbm: {NumberText.Brief(dbm)} is no power in dBm. Give one for each served user.");

    // A protected user may have its own cell, as in our results, or none.
    private IEnumerable<Assignment> Pairs(long row, Network network)
    {
        int users = network.Users.Length;
        for (int user = 0; user < users; user++)
        {
            double number = servingCell.Part(row, users)[user];
            int cell = double.IsNaN(number) || double.IsInteger(number) ? Numbering.IndexOf(number)
                : throw new UsageException($"The answer gives user {user} the cell {NumberText.Brief(number)}. Give a whole number, or -1 for none.");
            if (cell != CellNumbering.NoCell && cell != network.ServingCell[user])
            {
                yield return new Assignment(user, cell)
                {
                    Channel = channel is null ? 0 : MemberValues.IndexOf(channel.Name, channel.Part(row, users)[user], Rules.MaxChannels, "channel"),
                    Power = power is null ? null : PowerOf(power.Part(row, users)[user]),
                };
            }
        }
    }
}
