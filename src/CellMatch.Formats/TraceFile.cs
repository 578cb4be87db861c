using System.Collections.Concurrent;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Readings;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats;

/// <summary>
/// Reads a trace of arrivals from a table. It has the column <c>slot</c>, and then either <c>user</c> and perhaps <c>packets</c>, or a column of
/// packets for each user.
/// </summary>
public static class TraceFile
{
    private const string Layouts = "Start it with the header 'slot,user,packets', or with 'slot' and then the users' ids.";

    /// <summary>A trace that starts later most likely holds times, and would run for hours before its first packet.</summary>
    private const int LatestStart = 1_000_000;

    /// <summary>The arrivals in a file. Its slots count from 1, unless it has a slot 0.</summary>
    /// <param name="path">A text file, a workbook or a Parquet file.</param>
    /// <param name="network">The network that it is for, so that an id of no free user is refused with its line; null to take any id.</param>
    /// <exception cref="InputException">The file cannot be read, lacks a column or a value, or has a slot, a user or a count that cannot be.</exception>
    public static Traffic Read(string path, Network? network = null) => Read(path, network, _ => { });

    /// <summary>As the public call, and tells <paramref name="log"/> what was read, skipped and assumed.</summary>
    internal static Traffic Read(string path, Network? network, Action<string> log)
    {
        ArgumentNullException.ThrowIfNull(path);

        // The users of a table without names have numbers for ids.
        using Table table = Table.Open(path, new TableOptions { AllowsNumberedColumns = true });
        var reader = new Reader(table, network);
        Traffic traffic = reader.Read();
        log($"Read {path}: {Names.Count((long)reader.Packets, "packet")} in {Names.Count(traffic.Slots!.Value, "slot")}, counted from {reader.FirstSlot}.");
        table.Notes.ToList().ForEach(log);
        return traffic;
    }

    /// <summary>Reads each trace of a study once.</summary>
    internal static Func<string, Traffic> SharedLoader(string folder)
    {
        var traces = new ConcurrentDictionary<string, Traffic>();
        return name => traces.GetOrAdd(Path.Combine(folder, name), path => Read(path));
    }

    private sealed class Reader(Table table, Network? network)
    {
        private readonly IdIndex ids = new(table.Path, Member.Users);
        private readonly Dictionary<string, User>? users = network?.Users.ToDictionary(user => user.Id, StringComparer.Ordinal);
        private readonly List<(int Slot, int User, long Packets)> entries = [];
        private int leastSlot = int.MaxValue, lastSlot;

        public double Packets { get; private set; }

        public int FirstSlot => Math.Min(1, leastSlot);

        public Traffic Read()
        {
            string[] header = table.Header ?? throw new InputException(table.Path, null, "The trace has no header.", Layouts);
            int slot = table.Find("slot", "time_slot", "tti");
            int user = table.Find("user", "user_id", "id", "ue");

            // A data frame writes its index as a first column without a name. Beside a column of slots or users, that only counts the rows.
            int index = Vocabulary.IsIndex(header[0]) && users?.ContainsKey(header[0]) != true ? 0 : -1;
            slot = slot < 0 && user < 0 ? index : slot;
            if (slot < 0)
            {
                throw HeaderError(null, "The trace has no column 'slot'.", Layouts);
            }

            int[] others = [.. Enumerable.Range(0, header.Length).Except([slot, user, index])];
            Action<int> readRow = user >= 0 ? LongRow(user, others) : WideRow(others);
            while (table.Read())
            {
                int number = (int)Whole(slot, "slot", int.MaxValue - 1);
                leastSlot = Math.Min(leastSlot, number);
                lastSlot = Math.Max(lastSlot, number);
                readRow(number);
            }

            if (entries.Count == 0)
            {
                throw new InputException(table.Path, null, "The trace holds no packet.", "Give it a row with a slot, a user and 1 packet or more.");
            }

            if (leastSlot > LatestStart)
            {
                throw new InputException(
                    table.Path, null, $"The trace starts in slot {NumberText.Exact(leastSlot)}, which looks like a time.",
                    "Count the slots from its start. If so many empty slots are meant, add a row of 0 packets in slot 1.");
            }

            // Slots and users without packets still belong to the trace.
            IEnumerable<Arrival> named = ids.Ids.Select(id => new Arrival(lastSlot - FirstSlot, id, 0));
            return Traffic.FromTrace(entries.Select(entry => new Arrival(entry.Slot - FirstSlot, ids.Ids[entry.User], entry.Packets)).Concat(named));
        }

        private Action<int> LongRow(int user, int[] others)
        {
            // Without a count each row is one packet, so a count under another name must not be passed over.
            int packets = table.Find("packets", "arrivals", "count");
            if (packets < 0 && others is [int unknown, ..])
            {
                throw HeaderError(
                    unknown, $"The column {Names.Quote(table.Labels[unknown])} is not known.",
                    "If it counts packets, name it 'packets'. If each row is one packet, delete it.");
            }

            return slot => Add(slot, UserOf(table.Name(user), table.Line, user), packets < 0 ? 1 : Whole(packets, "number of packets", Traffic.MostPackets));
        }

        private Action<int> WideRow(int[] columns)
        {
            if (columns.Length == 0 || (table.Find("packets") is >= 0 and int count && users?.ContainsKey(table.Labels[count]) != true))
            {
                throw HeaderError(null, "The trace has no column 'user'.", Layouts);
            }

            for (int user = 0; user < columns.Length; user++)
            {
                if (UserOf(table.Labels[columns[user]], table.FirstLine, columns[user]) != user)
                {
                    throw HeaderError(columns[user], $"Two columns are named {Names.Quote(table.Labels[columns[user]])}.", "Give each user one column.");
                }
            }

            return slot =>
            {
                for (int user = 0; user < columns.Length; user++)
                {
                    Add(slot, user, table.IsMissing(columns[user]) ? 0 : Whole(columns[user], "number of packets", Traffic.MostPackets));
                }
            };
        }

        private void Add(int slot, int user, long packets)
        {
            Packets += packets;
            if (Packets > Traffic.MostPackets)
            {
                throw table.Error(null, "The trace has more than 1e15 packets.", "Count them in a larger unit.");
            }

            if (packets > 0)
            {
                entries.Add(entries.Count < Limits.Entries ? (slot, user, packets) : throw Limits.Exceeded(table.Path, null, Limits.Entries, "counts above 0"));
            }
        }

        private int UserOf(ReadOnlySpan<char> name, long line, int column)
        {
            if (ids.Find(name) is >= 0 and int known)
            {
                return known;
            }

            string id = name.ToString();
            User? user = users?.GetValueOrDefault(id);
            var (cause, remedy) = id.Length == 0 ? ("The user is missing.", "Write its id.")
                : user?.ServedBy is not null ? ($"{Names.Quote(id)} is a protected user, and has no queue.", "Leave its packets out.")
                : users is not null && user is null ? ($"The network has no user {Names.Quote(id)}.", Names.Suggest(id, FreeIds()))
                : (null, "");
            return cause is null ? ids.FindOrAdd(id) : throw new InputException(table.Path, table.Place(line, column), cause, remedy);
        }

        private IEnumerable<string> FreeIds() => network!.Users.Where(user => user.ServedBy is null).Select(user => user.Id);

        private long Whole(int column, string what, double most)
        {
            if (table.TryNumber(column, out double value) && value >= 0 && value <= most && double.IsInteger(value))
            {
                return (long)value;
            }

            throw table.Error(
                column, table.IsMissing(column) ? $"The {what} is missing." : $"{Names.Quote(table.Text(column))} is no {what}.",
                $"Write a whole number from 0 to {NumberText.Brief(most)}.");
        }

        private InputException HeaderError(int? column, string cause, string remedy) => new(table.Path, table.Place(table.FirstLine, column), cause, remedy);
    }
}
