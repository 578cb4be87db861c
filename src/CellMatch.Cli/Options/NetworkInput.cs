using System.CommandLine;
using CellMatch.Formats;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Sites;

namespace CellMatch.Cli.Options;

/// <summary>Where a command's networks come from: a file and the options that say how to read it, or lists of positions.</summary>
internal sealed class NetworkInput
{
    private readonly Argument<string?> file = new("NETWORK")
    {
        Description = "A JSON, JSON Lines, CSV, TSV, xlsx, Parquet, MAT, HDF5, netCDF, npy or npz file, packed or not, or - for standard input. Leave it out with --sites-file.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<double?> power = CommonOptions.Level("--power-dbm", "The cells' transmit power. Needed with gains and losses.");
    private readonly Option<double?> noise = CommonOptions.Level(
        "--noise-dbm", "The noise power. Needed for tables and arrays; it overrides a JSON network's default.");
    private readonly Option<double?> threshold = CommonOptions.Level(
        "--threshold-db", "The SINR threshold. Needed for tables and arrays, unless rates are asked for; it overrides a JSON network's default.");
    private readonly Option<double?> demand = CommonOptions.Parsed<double?>(
        "--demand", "X", "The demand of users that have none of their own, in a frame or of Poisson arrivals. Default: 1.",
        text => OptionValues.Of(MemberProperties.Demand, text));
    private readonly Option<bool> literal = new("--literal") { Description = "Take the files as they stand, and raise no doubt." };

    private readonly Argument<string?>? second;
    private readonly Option[] fileOptions;
    private readonly LayoutOptions layout;
    private readonly RoleOptions roles;
    private readonly OffOption off;
    private readonly MapOptions map;
    private readonly SiteOptions sites;

    /// <summary>Adds the argument and the options to a command, which must also have <c>--seed</c>.</summary>
    /// <param name="command">The command.</param>
    /// <param name="second">An argument that follows the network's, and takes its place when there is no network file.</param>
    public NetworkInput(Command command, Argument<string?>? second = null)
    {
        command.Add(file);
        this.second = second;
        if (second is not null)
        {
            command.Add(second);
        }

        command.AddAll(power, noise, threshold, demand, literal);
        int first = command.Options.Count;
        layout = new LayoutOptions(command);
        int afterLayout = command.Options.Count;
        roles = new RoleOptions(command);
        fileOptions = [.. command.Options.Take(afterLayout).Skip(first), roles.Paper];
        off = new OffOption(command);
        map = new MapOptions(command);
        sites = new SiteOptions(command);
    }

    /// <summary>Whether rates are asked for by something other than <c>--rate</c>, such as a stored result.</summary>
    public bool IsForRates { get; set; }

    /// <summary>Whether it is for a plan, to which the channels of one band are today's settings.</summary>
    public bool IsForPlans { get; set; }

    /// <summary>Whether the command writes the network itself.</summary>
    public bool SavesNetwork { get; set; }

    /// <summary>The network's file; null if it is made from positions.</summary>
    public string? Path(ParseResult parsed) =>
        second is not null && parsed.GetValue(second) is null && sites.IsGiven(parsed) ? null : parsed.GetValue(file);

    public string? SecondPath(ParseResult parsed) => parsed.GetValue(second!) ?? (Path(parsed) is null ? parsed.GetValue(file) : null);

    /// <inheritdoc cref="RoleOptions.WeightsSelectUsers"/>
    public bool WeightsSelectUsers => roles.WeightsSelectUsers;

    /// <summary>The files that are read, for <see cref="OutputPath.Check"/>. The first that is given names the network.</summary>
    public IEnumerable<string?> Paths(ParseResult parsed) =>
        [Path(parsed), .. sites.Paths(parsed), .. roles.Paths(parsed), layout.Read(parsed).RadioTable, RuleOptions.RateOf(parsed)];

    /// <summary>The value of <c>--network</c>.</summary>
    public int? Chosen(ParseResult parsed) => layout.Read(parsed).Only;

    /// <summary>The only network. What was read is stated on standard error.</summary>
    public Network ReadOne(ParseResult parsed)
    {
        Network network = Path(parsed) is string path ? NetworkFile.Read(path, Options(parsed)) : FromPositions(parsed);
        RefuseUnusedDefaults(parsed, network, []);
        return Finished(parsed, new LoadedNetwork(network, IsInBatch: false), isFirst: true).Network;
    }

    /// <summary>The networks, each read when it is reached.</summary>
    public IEnumerable<LoadedNetwork> ReadAll(ParseResult parsed)
    {
        if (Path(parsed) is not string path)
        {
            return [new LoadedNetwork(ReadOne(parsed), IsInBatch: false)];
        }

        ReadOptions options = Options(parsed);
        return NetworkFile.Load(path, options).Select((loaded, index) =>
        {
            if (index == 0)
            {
                bool hasOthers = loaded.IsInBatch && InputFile.CanBeReadAgain(path);
                RefuseUnusedDefaults(parsed, loaded.Network, hasOthers ? NetworkFile.ReadAll(path, options with { Log = null }) : []);
            }

            return Finished(parsed, loaded, isFirst: index == 0);
        });
    }

    private void RefuseUnusedDefaults(ParseResult parsed, Network first, IEnumerable<Network> all) => UnusedDefaults.Refuse(
        option => parsed.IsGiven(option) ? parsed.GetValue<double?>(option) : null, parsed.IsGiven("--cell-offset-db"), first, all, SavesNetwork);

    private LoadedNetwork Finished(ParseResult parsed, LoadedNetwork loaded, bool isFirst) =>
        loaded with { Network = off.AppliedTo(parsed, map.Placed(parsed, loaded, SavesNetwork), Source(parsed), isFirst) };

    private string Source(ParseResult parsed) => Paths(parsed).First(path => path is not null)!;

    private ReadOptions Options(ParseResult parsed) => sites.IsGiven(parsed)
        ? throw new UsageException($"Both the file {Path(parsed)} and options for a network from positions are given. Leave out one or the other.")
        : roles.AddTo(WithLevels(parsed, layout.Read(parsed)), parsed) with { Log = Terminal.Note };

    private ReadOptions WithLevels(ParseResult parsed, ReadOptions options) => options with
    {
        Power = parsed.GetValue(power) is double transmitted ? Power.FromDbm(transmitted) : null,
        Noise = parsed.GetValue(noise) is double floor ? Power.FromDbm(floor) : null,
        Threshold = parsed.GetValue(threshold) is double needed ? Ratio.FromDb(needed) : null,
        Demand = parsed.GetValue(demand),
        Literal = parsed.GetValue(literal),
        ForPlans = IsForPlans,
        ForRates = IsForRates || RuleOptions.RateOf(parsed) is not null,
    };

    private Network FromPositions(ParseResult parsed)
    {
        if (!sites.IsGiven(parsed))
        {
            throw new UsageException(
                $"Name a NETWORK file, or give positions with --sites-file. See 'cellmatch {parsed.CommandResult.Command.Name} --help'.");
        }

        if (Array.Find(fileOptions, option => parsed.GetResult(option) is { Implicit: false }) is Option misfit)
        {
            throw SiteNetwork.Misfit(misfit.Name);
        }

        Network drawn = sites.Build(parsed, WithLevels(parsed, new ReadOptions()), parsed.GetValue<long?>("--seed") ?? 0);
        return SiteNetwork.Edited(drawn, roles.AddTo(new ReadOptions(), parsed), Source(parsed), Terminal.Note);
    }
}
