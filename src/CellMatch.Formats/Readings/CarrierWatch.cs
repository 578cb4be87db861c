using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Readings;

/// <summary>Follows the columns that give a cell's carrier, technology or operator. Every cell of a network disturbs every other, as on one carrier.</summary>
internal sealed class CarrierWatch
{
    private readonly TypedTable table;

    private readonly Kind[] kinds;

    /// <summary>The kind that may give a plan today's channels, if any.</summary>
    private readonly Kind? channels;

    private readonly bool isForPlans;

    private int channelCode = -1;
    private bool hasChannels;

    /// <param name="table">The table.</param>
    /// <param name="reading">Its reading. Unless that is long, each row is one cell.</param>
    /// <param name="isForPlans">Whether the channels of one band are today's settings, and so no doubt.</param>
    public CarrierWatch(TypedTable table, Reading reading, bool isForPlans)
    {
        this.table = table;
        this.isForPlans = isForPlans;
        Column[] levels = reading.IsLong ? [.. reading.Values] : [];

        Column? frequency = Array.Find(reading.Properties, given => given.Property.Name.StartsWith("frequency_", StringComparison.Ordinal))?.Column;
        Column[] candidates = [.. table.Open.Except(reading.Values.Concat(reading.IsLong ? reading.Ids : [])).Where(column => column == frequency
            || (column.Role == Role.Carrier && (column.Kind != "type" || GivesTechnology(column))))];
        IEnumerable<Column> own = candidates.Where(column => levels.Length == 0 || column.Name.IsBare || IsBeside(column, levels[0]))
            .OrderByDescending(table.IsFiltered).ThenByDescending(column => column.Distinct.Count > 1).ThenByDescending(column => column.Filled > 0)
            .DistinctBy(column => column.Kind).OrderBy(column => column.Name.Rank);
        kinds = [.. own.Select(column => new Kind(new ValueTally(column), [column, .. levels.Skip(1).Select(level => Beside(level, column.Kind))]))];
        channels = Array.Find(kinds, kind => GivesChannels(kind.Tally.Column));

        Column? Beside(Column level, string kind) => Array.Find(candidates, column => column.Kind == kind && IsBeside(column, level));
    }

    /// <summary>The channel of the slot that was last added, for a plan; otherwise null.</summary>
    public int? Channel => channelCode < 0 || !isForPlans ? null : RadioChannel.Of(channels!.Tally[channelCode], channels.Tally.Column.Name)?.Number;

    /// <summary>The columns that a <see cref="Channel"/> has come from; none before the first.</summary>
    public Column[] ChannelColumns => hasChannels ? [.. channels!.Columns.OfType<Column>()] : [];

    public string? Note => hasChannels ? $"Took the cells' channels from {table.List(ChannelColumns)}." : null;

    /// <summary>Whether a filter on the serving cell's carrier also lets this neighbour pass.</summary>
    public bool Admits(int slot)
    {
        foreach (var (tally, columns) in kinds)
        {
            foreach (RowFilter filter in table.Table.Filters)
            {
                if (filter.Column == tally.Column.Index && columns[slot] is Column own && !table.Table.IsMissing(own.Index)
                    && !filter.Keeps(table.Table[own.Index]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Counts a slot of the current row, and returns its carrier; null if that is not known.</summary>
    public string? Add(int slot = 0)
    {
        string? carrier = null;
        foreach (var (tally, columns) in kinds)
        {
            int code = columns[slot] is Column column ? tally.Add(table.Table[column.Index]) : -1;
            channelCode = tally == channels?.Tally ? code : channelCode;
            carrier = code >= 0 && tally == kinds[0].Tally ? tally[code] : carrier;
        }

        hasChannels = hasChannels || Channel is not null;
        return carrier;
    }

    /// <summary>A filter on a column is the user's word that the values which it keeps belong together.</summary>
    /// <param name="mostOffers">The most carriers to offer. Each offer is tried on the file.</param>
    public Doubt? Doubt(int mostOffers = ValueTally.UsualOffers)
    {
        ValueTally? mixed = kinds.Select(kind => kind.Tally)
            .FirstOrDefault(tally => tally.Count > 1 && !table.IsFiltered(tally.Column) && !(isForPlans && IsOneBand(tally)));

        // Python reads a file before it is known what for.
        Offer[] forPlan = mixed is not null && OptionText.IsPython && IsOneBand(mixed)
            ? [new Offer("For a plan, with these channels as today's", OptionChange.ForPlan)] : [];
        return mixed is null ? null : new Doubt(
            $"The cells differ in {table.List(mixed.Column)} ({Names.List([.. mixed.Values], most: 6)}), "
            + "and those on different carriers do not disturb each other.",
            "Solve one at a time.", [.. forPlan, .. mixed.OneAtATime(table, mostOffers)])
        {
            Kind = $"carriers in {mixed.Column.Index}",
            Literal = "with all cells on one carrier",
        };
    }

    private bool IsOneBand(ValueTally tally)
    {
        RadioChannel[] known = ChannelsOf(tally.Values, tally.Column);
        return tally == channels?.Tally && !tally.HasOverflowed && known.Length == tally.Count && RadioChannel.AreOfOneBand(known);
    }

    // One cellular carrier for all cells says where the band lies, and is no choice of channels.
    private static bool GivesChannels(Column column) =>
        column.Kind == "channel" && ChannelsOf(column.Distinct, column) is { Length: > 1 } or [{ WifiBand: not null }];

    private static RadioChannel[] ChannelsOf(IEnumerable<string> values, Column column) =>
        [.. values.Select(value => RadioChannel.Of(value, column.Name)).OfType<RadioChannel>()];

    // "Type" may be anything, so its values must name a technology. A mast that has several shares one with its neighbours.
    private static bool GivesTechnology(Column column)
    {
        ColumnName[] values = [.. column.Distinct.Take(ValueTally.MostValues).Select(value => new ColumnName(value))];
        return values.Any(value => value.Technology.Length > 0) && !values.Any(value => value.MixesTechnologies);
    }

    private static bool IsBeside(Column column, Column level) => column.Name.Numbers == level.Name.Numbers && column.Name.IsNeighbour == level.Name.IsNeighbour
        && (column.Name.Others == level.Name.Others || column.Name.Others.Length == 0 || level.Name.IsBare)
        && !column.Name.Key.Contains("second", StringComparison.Ordinal);

    /// <summary>The values of one kind of column, and the column that gives it for each slot.</summary>
    private sealed record Kind(ValueTally Tally, Column?[] Columns);
}
