using CellMatch.Radio.Layouts;
using Keys = CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio;

/// <summary>A scenario with its keys resolved, ready to draw. Safe to share between threads.</summary>
internal sealed class DropGenerator
{
    private const double ThermalNoiseDbmPerHertz = -174;
    private readonly Placer placer;
    private readonly Propagation propagation;
    private readonly Fading fading;
    private readonly Power noise, cellPower, macroPower;
    private readonly Power? minPower;
    private readonly Ratio threshold, macroThreshold;
    private readonly Ratio? rateThreshold;
    private readonly string[]? off;

    // Building a network checks every id, which costs more than the paper's whole drop; so drops share one where they can.
    private Network? template;

    public DropGenerator(Scenario scenario)
    {
        placer = scenario.Layout.Prepare(scenario);
        (cellPower, macroPower) = (Power.FromDbm(scenario.Number(Keys.Power)), Power.FromDbm(scenario.Number(Keys.MacroPower)));
        (threshold, macroThreshold) = (Ratio.FromDb(scenario.Number(Keys.Threshold)), Ratio.FromDb(scenario.Number(Keys.MacroThreshold)));
        rateThreshold = scenario.RateThresholdDb is double db ? Ratio.FromDb(db) : null;
        minPower = scenario.Get(Keys.MinPower) is double least ? Power.FromDbm(least) : null;
        RequireAboveLeast(scenario.Survey?.Sites ?? [default]);
        propagation = new Propagation(scenario, placer, cell => PowerOf(cell).Milliwatts);
        fading = Fading.Named(scenario.Text(Keys.Fading), Ratio.FromDb(scenario.Number(Keys.RicianFactor)));
        noise = Power.FromDbm(scenario.Applies(Keys.Noise) ? scenario.Number(Keys.Noise)
            : ThermalNoiseDbmPerHertz + Decibels.FromLinear(scenario.Number(Keys.Bandwidth) * 1e6) + scenario.Number(Keys.NoiseFigure));
        off = scenario.Get(Keys.Off) is string ids ? CheckedOff(ids) : null;
    }

    /// <summary>Draws a drop. Threads only share the search for each user's strongest cells, and do not change the result.</summary>
    public Drop Draw(long seed, long drop, bool keepPositions = false, int threads = 1)
    {
        var streams = new DropStreams(seed, drop);
        Placement placement = placer.Place(streams);
        GainRows means = propagation.MeanGains(placement, streams, threads);
        if (placer.ExtraGain is { } extra)
        {
            means.Scale(extra);
        }

        Network roles = keepPositions || !placer.HasFixedRoles ? Build(placement, means, keepPositions) : template ??= Build(placement, means, false);
        return new Drop(roles, means, fading, streams, off is null ? null : CellsOff(roles, off));
    }

    private static int[] CellsOff(Network roles, string[] parts)
    {
        string[] ids = [.. roles.Cells.Select(cell => cell.Id)];
        return [.. parts.SelectMany(part => NamePattern.Match(ids, part))];
    }

    // Drawn stations are numbered within their kind, and a lone macro or protected user has no number.
    private static string[] Ids(Station[] stations, string small, string macro)
    {
        var (macros, counts) = (stations.Count(station => station.IsMacro), default((long, long)));
        return Array.ConvertAll(stations, station => station.Details?.Id ?? DropStreams.NextKey(station.IsMacro, ref counts) switch
        {
            >= 0 and long key => FormattableString.Invariant($"{small}{key + 1}"),
            var key => macros == 1 ? macro : FormattableString.Invariant($"{macro}{-key}"),
        });
    }

    // Where the number of cells is random, one drop stands for all, and a later one may lack a cell that is named.
    private string[] CheckedOff(string text)
    {
        string[] ids = Ids(placer.Sites ?? placer.Place(default).Cells, "c", "macro");
        string[] parts = [.. NamePattern.Parts(ids, ids.Contains(text) ? [text] : text.Split(';'))];
        return Array.Find(parts, part => NamePattern.Match(ids, part).Count == 0) is not string unknown ? parts : throw new ScenarioException(
            Keys.Off.Name, $"'{Keys.Off}' names '{unknown}', which is no cell. The ids are such as {string.Join(", ", ids.Take(4))}.");
    }

    private Power PowerOf(Station cell) => cell.Details?.PowerDbm is double dbm ? Power.FromDbm(dbm) : cell.IsMacro ? macroPower : cellPower;

    private void RequireAboveLeast(IEnumerable<Station> cells)
    {
        foreach (Station cell in cells)
        {
            if (cell.Details?.MinPowerDbm is double own && Power.FromDbm(own).Milliwatts > PowerOf(cell).Milliwatts)
            {
                throw new ScenarioException(
                    Keys.SitesFile.Name,
                    $"The min_power_dbm of the site '{cell.Details.Id}' is above its power of {PowerOf(cell)}. Lower it, or raise its power.");
            }

            if (cell is { IsMacro: false, Details: null or { MinPowerDbm: null } } && minPower?.Milliwatts > PowerOf(cell).Milliwatts)
            {
                throw new ScenarioException(
                    Keys.MinPower.Name, $"'{Keys.MinPower}' is {minPower}, above the power of a small cell. Lower it, or raise '{Keys.Power}'.");
            }
        }
    }

    private Network Build(Placement placement, GainRows means, bool keepPositions)
    {
        Cell[] cells = [.. placement.Cells.Zip(Ids(placement.Cells, "c", "macro"), CellAt)];
        GainMatrix gains = means.ToMatrix(cells.Length);
        string[] userIds = Ids(placement.Users, "u", "mu");
        return new Network(cells, placement.Users.Select(UserAt), gains, noise, threshold) { RateThreshold = rateThreshold, Ground = placer.Ground };

        Cell CellAt(Station station, string id)
        {
            var cell = new Cell(id, PowerOf(station))
            {
                AlwaysOn = station.IsMacro,
                MinPower = station.IsMacro ? null : minPower,
                Azimuth = station.Details?.Antenna.Azimuth,
                Position = keepPositions ? station.Position : null,
            };
            return station.Details?.AppliedTo(cell) ?? cell;
        }

        User UserAt(Station station, int row)
        {
            var user = new User(userIds[row])
            {
                ServedBy = station.IsMacro ? station.Details?.ServedBy ?? StrongestMacro(row).Id : null,
                AllowedCells = placer.OwnCell is { } own ? [cells[own(row)].Id] : null,
                Threshold = station.IsMacro ? macroThreshold : null,
                Position = keepPositions ? station.Position : null,
            };
            return station.Details?.AppliedTo(user) ?? user;
        }

        Cell StrongestMacro(int user) =>
            cells[gains.HeardCells(user).ToArray().Where(cell => cells[cell].AlwaysOn).MaxBy(cell => gains[user, cell] * cells[cell].Power.Milliwatts)];
    }
}
