using System.Runtime.CompilerServices;
using CellMatch.Radio.Layouts;
using CellMatch.Radio.PathLoss;
using Keys = CellMatch.Radio.ScenarioKeys;

namespace CellMatch.Radio;

/// <summary>From positions to mean gains: path loss, line of sight and shadowing, for all cells or each user's strongest.</summary>
internal sealed class Propagation
{
    /// <summary>The most gains in one network: as many as a network file may hold, so that every drop can be read back.</summary>
    private const long MostGains = 16_000_000;

    private readonly LinkModel cellModel, macroModel;
    private readonly double cellHeight, macroHeight, userHeight, leastSquared;
    private readonly int heard, heardAmong;
    private readonly Wrapping wrapping;
    private readonly Func<Station, double> powerOf;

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
        var links = new Links(this, placement, streams.SeedFor(Purpose.Links));
        if (heard == 0 || heard >= placement.Cells.Length)
        {
            return AllGains(links, placement.Users.Length, placement.Cells.Length);
        }

        int among = NearestAreStrongest(placement) ? heard : Math.Min(heardAmong, placement.Cells.Length);
        return new StrongestCells(placement, [.. placement.Cells.Select(powerOf)], wrapping, heard, among).Select(links.Gain, threads);
    }

    private static LinkModel Prepare(Scenario scenario, PathLossModel model, bool forMacros)
    {
        model.SiteHeights.Check(model, scenario, forMacros ? Keys.MacroHeight : Keys.CellHeight, scenario.Survey?.SitesOfKind(forMacros));
        model.UserHeights.Check(model, scenario, Keys.UserHeight, scenario.Survey?.Users);
        return model.Prepare(scenario);
    }

    private bool NearestAreStrongest(Placement placement) =>
        !cellModel.IsRandom && !macroModel.IsRandom && placement.Cells.All(cell => cell.Details is null or { PowerDbm: null, Height: null });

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

    /// <summary>The links of one drop. Each has its own stream, so its gain does not depend on which others are drawn.</summary>
    private sealed class Links(Propagation owner, Placement placement, long seed)
    {
        private readonly Antenna[] users = Antennas(placement.Users, owner.userHeight, owner.userHeight);
        private readonly Antenna[] cells = Antennas(placement.Cells, owner.cellHeight, owner.macroHeight);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Gain(int user, int cell)
        {
            ref readonly Antenna from = ref cells[cell], to = ref users[user];
            double squared = owner.wrapping.DistanceSquared(from.Position, to.Position);
            var link = new Link(squared > owner.leastSquared ? squared : owner.leastSquared, from.Height, to.Height);
            LinkModel model = from.Key < 0 ? owner.macroModel : owner.cellModel;
            return GainRows.InRange(model.Gain(in link, new LinkSeed(seed, to.Key, from.Key, to.Position)));
        }

        private static Antenna[] Antennas(Station[] stations, double height, double macroHeight)
        {
            var antennas = new Antenna[stations.Length];
            (long, long) counts = default;
            for (int i = 0; i < stations.Length; i++)
            {
                var (position, isMacro, details) = stations[i];
                antennas[i] = new(position, details?.Height ?? (isMacro ? macroHeight : height), DropStreams.NextKey(isMacro, ref counts));
            }

            return antennas;
        }

        private readonly record struct Antenna(Position Position, double Height, long Key);
    }
}
