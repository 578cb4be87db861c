using CellMatch.Formats.Arrays;
using CellMatch.Formats.Claims;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Results;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats;

/// <summary>Writes plans as JSON, JSON Lines, CSV, MATLAB or NumPy files, checks stored ones, and reads and writes the settings of cells.</summary>
public static class PlanFile
{
    /// <summary>Writes the plans of one network or of a batch, whole or not at all.</summary>
    /// <param name="path">The file. Its extension chooses the format: .json, .jsonl, .csv, .mat, .npz or .geojson.</param>
    /// <param name="plans">One plan or more.</param>
    /// <exception cref="ArgumentException">The extension is not one of those, or there is no plan.</exception>
    public static void Write(string path, params IEnumerable<CellPlan> plans)
    {
        ArgumentNullException.ThrowIfNull(plans);
        ResultFile.Write(path, ResultFile.Writers.Keys, plans.Select(ResultView.Of), nameof(plans));
    }

    /// <summary>Writes a CSV file with a row for each switchable cell, to edit and read again. A cell that is off has no channel.</summary>
    public static void WriteSettings(string path, CellPlan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        AtomicFile.Write(path, stream => WriteSettings(stream, plan));
    }

    /// <summary>Reads the settings of a stored plan, or of a table with the columns cell, channel and power_dbm, for <see cref="PlanOptions.Today"/>.</summary>
    /// <param name="path">The file. A cell that it does not list, or whose channel is empty, is off. Without a power a cell has its own.</param>
    /// <param name="network">The network that they are for.</param>
    /// <exception cref="InputException">The file cannot be read, names a cell that the network does not have, or has a setting that is none.</exception>
    public static IReadOnlyList<CellSetting> ReadSettings(string path, Network network)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(network);
        if (network.Removal is { } removal)
        {
            // Today's settings still name the cells that were taken out.
            IEnumerable<CellSetting> all = ReadSettings(path, removal.Whole).Select(setting => setting with { Cell = removal.NewIndex(setting.Cell) });
            return [.. all.Where(setting => setting.Cell >= 0)];
        }

        if (InputFile.Extension(path) is not (".json" or ".jsonl" or ".html") && !ArrayFiles.IsArrayFile(path))
        {
            using Table table = Table.Open(path);
            return SettingsIn(table, network);
        }

        StoredResult result = ResultFile.ReadOne(path, network, isPlan: true);
        if (result.Plan.Goal is null || result.Status is SolveStatus.Infeasible or SolveStatus.Unknown)
        {
            throw new InputException(path, null, "It holds no plan.", "Give a stored plan, or a table with the columns cell, channel and power_dbm.");
        }

        List<string> misfits = [];
        CellSetting[] settings = result.Plan.SettingsIn(network, result.Plan.Options.ChannelNumbers()[0], misfits);
        return misfits.Concat(PlanVerifier.FaultsOfForm(network, settings)).FirstOrDefault() is string fault
            ? throw new InputException(path, null, fault, "Give the settings of this network.")
            : settings;
    }

    /// <summary>Checks a stored plan, and what it claims, against its network under the goal and rules that it records.</summary>
    /// <param name="path">A JSON, CSV, MATLAB or NumPy file with one plan.</param>
    /// <param name="network">The network that was planned.</param>
    /// <param name="today">The settings that it started from. Without them a limit on changes is not checked.</param>
    /// <exception cref="InputException">The file cannot be read, or does not hold exactly one plan.</exception>
    public static PlanVerification Verify(string path, Network network, IReadOnlyList<CellSetting>? today = null)
    {
        StoredPlan plan = ResultFile.ReadOne(path, network).Plan;
        if (plan.Goal is null)
        {
            throw new InputException(path, null, "It holds no plan.", "Check it with ResultFile.Verify or FrameFile.Verify.");
        }

        Verification found = plan.Verify(network, plan.Options with { Today = today, MaxChanges = today is null ? null : plan.Options.MaxChanges }).Whole;
        return new PlanVerification(found.Objective, found.Violations);
    }

    /// <summary>The settings that the network's own file gives; null if it gives none.</summary>
    internal static CellSetting[]? SettingsOf(Network network) => !network.Cells.Any(cell => cell is { AlwaysOn: false, ChannelToday: not null }) ? null :
    [
        .. from cell in network.Cells.Index()
           where cell.Item is { AlwaysOn: false, ChannelToday: not null }
           select new CellSetting(cell.Index, cell.Item.ChannelToday!.Value, cell.Item.Power),
    ];

    internal static void WriteSettings(Stream stream, CellPlan plan)
    {
        using StreamWriter writer = AtomicFile.TextOver(stream);
        var whole = new Row(ResultView.Of(plan));
        Field[] columns = Array.FindAll(PlanFields.Cells.Parts, field => field.IsFor(Outputs.Table));
        Csv.WriteRow(writer, columns.Select(column => column.Column));
        foreach (PlannedCell cell in plan.Cells.Where(cell => !plan.Network.IsAlwaysOn[cell.Cell]))
        {
            writer.WriteLine(string.Join(',', columns.Select(column => ResultCsvWriter.TextOf(column, whole with { Cell = cell.Cell }))));
        }
    }

    // A plan's own table repeats a cell for each of its users, and has rows without one.
    private static CellSetting[] SettingsIn(Table table, Network network)
    {
        int id = table.Find("cell", "id"), channel = table.Find("channel"), power = table.Find("power_dbm");
        if (id < 0 || (channel < 0 && power < 0))
        {
            throw new InputException(table.Path, table.Place(table.FirstLine),
                "It lacks the column 'cell', or both 'channel' and 'power_dbm'.", "Add a header with these names.");
        }

        Dictionary<string, int> cells = new MemberIndex(network).Cells;
        SortedDictionary<int, CellSetting?> settings = [];
        while (table.Read())
        {
            if (table[id].IsEmpty)
            {
                continue;
            }

            int cell = cells.TryGetValue(table.Text(id), out int known) ? known
                : throw table.Error(id, $"The network has no cell {Names.Quote(table[id])}.", Names.Suggest(table.Text(id), cells.Keys));
            CellSetting? setting = network.IsAlwaysOn[cell] ? null : SettingOf(table, network, cell, channel, power);
            if (!settings.TryAdd(cell, setting) && !CellSetting.AreSame(settings[cell], setting))
            {
                throw table.Error(id, $"An earlier row gives cell {Names.Quote(table[id])} another setting.", "Give each cell one.");
            }
        }

        return [.. settings.Values.OfType<CellSetting>()];
    }

    private static CellSetting? SettingOf(Table table, Network network, int cell, int channel, int power)
    {
        int deciding = channel < 0 ? power : channel;
        if (table.IsMissing(deciding) || table[deciding].Equals("off", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        double number = channel < 0 ? 1 : table.TryNumber(channel, out double stated) && Cell.IsChannel(stated) ? stated
            : throw table.Error(channel, $"{Names.Quote(table[channel])} is no channel.", $"Write {Cell.ChannelRange}, or nothing for a cell that is off.");
        Power own = network.Cells[cell].Power, level = power < 0 || table.IsMissing(power) ? own : Power.FromDbm(table.Level(power));
        return level.Dbm <= own.Dbm + CellSetting.SameDb ? new CellSetting(cell, (int)number, level) : throw table.Error(
            power,
            $"Cell {Names.Quote(network.Cells[cell].Id)} has {level}, above its own power of {own}.",
            $"Lower it, or give the power at which the network was measured with {OptionText.Name("--power-dbm")}.");
    }
}
