using System.Runtime.CompilerServices;
using CellMatch.Radio.Antennas;
using CellMatch.Radio.Layouts;
using CellMatch.Radio.PathLoss;
using Keys = CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio;

/// <summary>From positions to mean gains: path loss, line of sight, shadowing and antennas, for all cells or each user's strongest.</summary>
internal sealed class Propagation
{
    /// <summary>The most gains in one network: as many as a network file may hold, so that every drop can be read back.</summary>
    private const long MostGains = 16_000_000;

    private readonly LinkModel cellModel, macroModel;
    private readonly double cellHeight, macroHeight, userHeight, leastSquared, indoorShare, highLossShare;
    private readonly bool hasBuildings, isGrid;
    private readonly int heard, heardAmong;
    private readonly Wrapping wrapping;
    private readonly Func<Station, double> powerOf;

    /// <summary>Null where the cells are drawn anew for each drop.</summary>
    private readonly Transmitter[]? masts;

    // Full matrices of one size share their indices. The box lets threads swap them in one step.
    private StrongBox<GainRows>? lastFull;

    public Propagation(Scenario scenario, Placer placer, Func<Station, double> powerOf)
    {
        (wrapping, this.powerOf) = (placer.Wrapping, powerOf);
        (cellHeight, macroHeight, userHeight) = (scenario.Number(Keys.CellHeight), scenario.Number(Keys.MacroHeight), scenario.Number(Keys.UserHeight));
        leastSquared = Math.Pow(scenario.Number(Keys.MinDistance), 2);
        (heard, heardAmong) = (scenario.Count(Keys.Heard), scenario.Count(Keys.HeardAmong));
        cellModel = Prepare(scenario, scenario.CellModel, false);
        macroModel = scenario.Layout.HasMacros(scenario) ? Prepare(scenario, scenario.MacroModel, true) : cellModel;
        masts = placer.Sites is { } sites ? OnMasts(sites, scenario) : null;
        isGrid = placer.Ground.GridStep is not null;
        hasBuildings = scenario.HasUsersIndoors;
        if (hasBuildings)
        {
            RequireBuildings(scenario);
            (indoorShare, highLossShare) = (scenario.Number(Keys.IndoorShare), scenario.Number(Keys.HighLossShare));
        }

        if (heardAmong < heard)
        {
            throw new ScenarioException(Keys.HeardAmong.Name, $"'heard_among' is {heardAmong}, below 'heard'. Raise it to at least {heard}.");
        }

        double gains = placer.Size.Users * (heard == 0 ? placer.Size.Cells : Math.Min(heard, placer.Size.Cells));
        if (gains > MostGains)
        {
            double most = Math.Floor(MostGains / placer.Size.Users);
            throw new ScenarioException(Keys.Heard.Name,
                $"A network would hold {gains:N0} gains; the limit is {MostGains:N0}. Keep each user's strongest cells: set 'heard' to at most {most}.");
        }
    }

    public GainRows MeanGains(Placement placement, DropStreams streams, int threads)
    {
        var links = new Links(masts ?? Transmitters(placement.Cells), Receivers(placement.Users, streams), wrapping, leastSquared, streams.SeedFor(Purpose.Links));
        if (heard == 0 || heard >= placement.Cells.Length)
        {
            return AllGains(links, placement.Users.Length, placement.Cells.Length);
        }

        int among = NearestAreStrongest(placement) ? heard : Math.Min(heardAmong, placement.Cells.Length);
        var strongest = new StrongestCells(placement, [.. placement.Cells.Select(powerOf)], wrapping, heard, among) { AreUsersInOrder = isGrid };
        return strongest.Select(links.NewSearch, threads);
    }

    private static LinkModel Prepare(Scenario scenario, PathLossModel model, bool forMacros)
    {
        model.SiteHeights.Check(model, scenario, forMacros ? Keys.MacroHeight : Keys.CellHeight, scenario.Survey?.SitesOfKind(forMacros));
        model.UserHeights.Check(model, scenario, Keys.UserHeight, scenario.Survey?.Users);
        return model.Prepare(scenario);
    }

    private static void RequireBuildings(Scenario scenario)
    {
        if (scenario.ModelWithoutBuildings is { } model)
        {
            throw new ScenarioException(
                Keys.PathLoss.Name,
                $"The list has users indoors, for whom the {model.Name} model has no loss. Use uma or umi, or set '{Keys.UsersList.Columns}' to indoor=none.");
        }
    }

    private bool NearestAreStrongest(Placement placement) => !cellModel.IsRandom && !macroModel.IsRandom
        && placement.Cells.All(cell => cell.Details is null or { PowerDbm: null, Height: null, Antenna: { Azimuth: null, Gigahertz: null } });

    private GainRows AllGains(Links links, int users, int cells)
    {
        if (lastFull is not { } last || last.Value.RowStart.Length != users + 1 || last.Value.Cells.Length != users * cells)
        {
            int[] rowStart = [.. Enumerable.Range(0, users + 1).Select(user => user * cells)];
            lastFull = last = new(new GainRows(rowStart, [.. Enumerable.Range(0, users * cells).Select(at => at % cells)], []));
        }

        double[] gains = GC.AllocateUninitializedArray<double>(users * cells);
        for (int user = 0, at = 0; user < users; user++)
        {
            for (int cell = 0; cell < cells; cell++)
            {
                gains[at++] = links.Gain(user, cell);
            }
        }

        return last.Value with { Gains = gains };
    }

    private Transmitter[] Transmitters(Station[] cells)
    {
        var transmitters = new Transmitter[cells.Length];
        (long, long) counts = default;
        for (int i = 0; i < cells.Length; i++)
        {
            var (position, isMacro, details) = cells[i];
            double height = details?.Height ?? (isMacro ? macroHeight : cellHeight);
            transmitters[i] = new(position, height, DropStreams.NextKey(isMacro, ref counts), isMacro ? macroModel : cellModel, i, null);
        }

        return transmitters;
    }

    /// <summary>The same for sites, which may have antennas and carriers of their own. Those at one place are a mast, and take the first one's key.</summary>
    private Transmitter[] OnMasts(Station[] sites, Scenario scenario)
    {
        Transmitter[] transmitters = Transmitters(sites);
        AntennaPattern pattern = AntennaPattern.BuiltIn[scenario.Text(Keys.Antenna)];
        double tilt = scenario.Number(Keys.Tilt);
        Dictionary<(bool IsMacro, double Gigahertz), LinkModel> models = [];
        Dictionary<Position, long> keys = [];
        Dictionary<(Position, double, LinkModel), int> paths = [];
        for (int i = 0; i < sites.Length; i++)
        {
            var (position, height, key, usual, _, _) = transmitters[i];
            AntennaDetails own = sites[i].Details!.Antenna;
            LinkModel model = own.Gigahertz is double gigahertz ? ModelAt(sites[i].IsMacro, gigahertz) : usual;
            _ = keys.TryAdd(position, key);
            _ = paths.TryAdd((position, height, model), i);
            Sector? sector = own.Azimuth is null ? null : new Sector(own, pattern, tilt);
            transmitters[i] = new(position, height, keys[position], model, paths[(position, height, model)], sector);
        }

        return transmitters;

        LinkModel ModelAt(bool isMacro, double gigahertz) => models.TryGetValue((isMacro, gigahertz), out LinkModel? known) ? known
            : models[(isMacro, gigahertz)] = (isMacro ? scenario.MacroModel : scenario.CellModel).Prepare(scenario.With(Keys.Frequency, gigahertz));
    }

    private Receiver[] Receivers(Station[] users, DropStreams streams)
    {
        var receivers = new Receiver[users.Length];
        long seed = hasBuildings ? streams.SeedFor(Purpose.Indoors) : 0;
        (long, long) counts = default;
        for (int i = 0; i < users.Length; i++)
        {
            var (position, isMacro, details) = users[i];
            long key = DropStreams.NextKey(isMacro, ref counts);
            Indoors? indoors = hasBuildings ? BuildingOf(details?.IsIndoors, new RandomStream(seed, key)) : null;
            receivers[i] = new(position, details?.Height ?? indoors?.Height ?? userHeight, key, indoors);
        }

        return receivers;
    }

    // A greater share only moves more users indoors.
    private Indoors? BuildingOf(bool? isListedIndoors, RandomStream random)
    {
        bool isDrawnIndoors = random.NextDouble() < indoorShare;
        return isListedIndoors ?? isDrawnIndoors ? Indoors.Draw(ref random, highLossShare) : null;
    }
}
