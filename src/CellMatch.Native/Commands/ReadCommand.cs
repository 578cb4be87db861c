using CellMatch.Formats;
using CellMatch.Formats.Maps;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Sites;
using CellMatch.Native.Input;
using CellMatch.Native.Output;
using CellMatch.Native.Wire;
using CellMatch.Radio;

namespace CellMatch.Native.Commands;

/// <summary>Reads the networks of a file, or makes one from lists of positions, by the same steps as the tool.</summary>
internal sealed class ReadCommand
{
    private readonly Request request;
    private readonly List<string> notes = [];
    private readonly ReadOptions levels;
    private readonly MemberSettings members;
    private readonly (ScenarioKey Key, string Text)[] siteKeys;
    private readonly long? seed;

    private ReadCommand(Request request)
    {
        this.request = request;
        levels = FileKeywords.Levels(request) with
        {
            Demand = request.ValueIfSingle("demand", text => OptionValues.Of(MemberProperties.Demand, text)),
            ForPlans = request.Flag("for_plan"),
            Log = notes.Add,
        };
        members = new NamedRoles(request).Settings();
        siteKeys = [.. from key in SiteNetwork.Keys let text = FileKeywords.Joined(request, key.Name, key.IsList ? ';' : ',') where text is not null select (key, text)];
        seed = request.Integer("seed", long.MinValue);
    }

    public static Reply Run(Request request, CancellationToken cancellation) => new ReadCommand(request).Read(cancellation);

    private static string? AdviceOn(string name) =>
        RuleValues.Keywords.Contains(name) ? "It is a rule of the problem, so give it to solve(), frame(), plan() or schedule()." : null;

    private Reply Read(CancellationToken cancellation)
    {
        string? path = request.Text("_path");
        string[] off = request.Texts("off");
        Position? origin = FileKeywords.Joined(request, "origin") is string place ? Request.Parsed("origin", place, MapOrigin.Parse) : null;
        bool? isSparse = request.Value("sparse", Request.FlagOf);
        ReadOptions options = FileKeywords.WithLayout(request, levels);
        request.RefuseOthers(AdviceOn);

        string source = path ?? Array.Find(siteKeys, given => given.Key == ScenarioKeys.SitesFile).Text ?? throw (siteKeys is [var (stray, _), ..]
            ? SiteNetwork.Stray(stray) : new UsageException("Name a file of gains, or give positions with sites_file."));
        Network[] networks = path is null ? [FromPositions(source)] : FromFile(path, options, cancellation);
        UnusedDefaults.Refuse(LevelOf, members.Offsets.Length > 0, networks[0], networks, savesNetwork: false);
        networks = origin is null ? networks : Array.ConvertAll(networks, network => MapOrigin.Placed(network, origin.Value));
        networks = off is [] ? networks : [.. networks.Select((network, index) => CellsOff.Without(network, off, source, index == 0 ? notes.Add : null))];

        Reply reply = NetworkArrays.Of(networks, isBatch: networks.Length > 1, isSparse);
        reply.Texts("notes", notes);
        reply.Texts("off", networks[0].Removal?.Ids ?? Enumerable.Empty<string>());
        reply.Number("measured", options.Unit is ValueUnit.Dbm or ValueUnit.Watt or ValueUnit.Milliwatt ? 1 : 0);
        bool hasThreshold = path is null || options.Threshold is not null || networks[0].Threshold.Db != RateModel.NoThresholdDb || options.Unit is null;
        reply.Number("has_threshold", hasThreshold ? 1 : 0);
        return reply;
    }

    private double? LevelOf(string option) => option switch
    {
        "--threshold-db" => levels.Threshold?.Db,
        "--noise-dbm" => levels.Noise?.Dbm,
        "--power-dbm" => levels.Power?.Dbm,
        "--demand" => levels.Demand,
        _ => members.MinPowerDbm,
    };

    private Network[] FromFile(string path, ReadOptions options, CancellationToken cancellation)
    {
        if (siteKeys is [var (key, _), ..])
        {
            throw new UsageException($"Both the file {path} and {key} are given, which is for a network from positions. Leave out one or the other.");
        }

        if (seed is not null)
        {
            throw NetworkUse.Refusal("--seed", "only a network from positions is drawn at random. Leave it out.");
        }

        List<Network> networks = [];
        foreach (LoadedNetwork loaded in NetworkFile.Load(path, members.AddTo(options with { MayLackThreshold = options.Unit is not null })))
        {
            cancellation.ThrowIfCancellationRequested();
            networks.Add(loaded.Network);
        }

        return [.. networks];
    }

    private Network FromPositions(string path)
    {
        if (Array.Find(FileKeywords.OfLayout, name => request.WasGiven(name) && !request.WasGiven(name, bool.FalseString)) is string misfit)
        {
            throw SiteNetwork.Misfit("--" + misfit.Replace('_', '-'));
        }

        Scenario described = siteKeys.Aggregate(Scenario.Paper, (scenario, given) => scenario.With(given.Key, given.Text));
        return SiteNetwork.Edited(SiteNetwork.Build(described, levels, seed ?? 0, notes.Add), members.AddTo(new ReadOptions()), path, notes.Add);
    }
}
