using System.Text.RegularExpressions;
using CellMatch.Radio;
using CellMatch.Radio.Layouts;
using CellMatch.Radio.PathLoss;

namespace CellMatch.Tests.Radio;

public class ScenarioTests
{
    public static TheoryData<string> SmallPresets => [.. Presets.Names.Where(name => name != "city")];

    [Theory]
    [InlineData("userz=3", "userz", "not a key")]
    [InlineData("users=0", "users", "from 1 to 1000000")]
    [InlineData("users=2.5", "users", "whole number")]
    [InlineData("radius_m=1,5", "radius_m", "a number from")]
    [InlineData("exponent=NaN", "exponent", "a number from")]
    [InlineData("layout=ring", "layout", "disc, poisson")]
    [InlineData("wrap_around=maybe", "wrap_around", "true or false")]
    [InlineData("frequency_ghz=2", "frequency_ghz", "'path_loss' is power-law")]
    [InlineData("preset=indoor exponent=3", "exponent", "'path_loss' is inh")]
    [InlineData("layout=indoor radius_m=3", "radius_m", "'layout' is indoor")]
    [InlineData("users_file=a.csv", "users_file", "'layout' is disc")]
    [InlineData("macros=0 macro_power_dbm=30", "macro_power_dbm", "no macros")]
    [InlineData("macro_users=0 macro_threshold_db=3", "macro_threshold_db", "no protected users")]
    [InlineData("noise_dbm=-90 bandwidth_mhz=10", "bandwidth_mhz", "'noise_dbm'")]
    [InlineData("rician_k_db=3", "rician_k_db", "not rician")]
    [InlineData("layout=poisson cells=3 cells_per_km2=5", "cells", "'cells_per_km2' is set")]
    [InlineData("layout=poisson cells_per_km2=1e9", "cells_per_km2", "limit")]
    [InlineData("macros=2", "macros", "one macro or none")]
    [InlineData("preset=hetnet macros=8", "macros", "19")]
    [InlineData("preset=hetnet site_distance_m=80", "cluster_radius_m", "at most 40")]
    [InlineData("preset=hetnet user_height_m=1", "user_height_m", "1.5 to 22.5")]
    [InlineData("preset=rural frequency_ghz=40", "frequency_ghz", "30 GHz")]
    [InlineData("users=100000 cells=20000", "heard", "at most 159")]
    [InlineData("heard=8 heard_among=4", "heard_among", "at least 8")]
    [InlineData("preset=urban-macro masts=8", "masts", "19")]
    [InlineData("preset=urban-micro min_distance_m=150", "min_distance_m", "at most 100")]
    [InlineData("preset=indoor indoor_share=0.5", "indoor_share", "'path_loss' is inh")]
    [InlineData("preset=hetnet macro_path_loss=rma indoor_share=0.5", "indoor_share", "rma model has no loss")]
    [InlineData("preset=hetnet high_loss_share=1", "high_loss_share", "no user is indoors")]
    [InlineData("preset=urban-macro indoor_share=1 user_height_m=2", "user_height_m", "every user is indoors")]
    [InlineData("off=c1,c99", "off", "'c99', which is no cell")]
    [InlineData("layout=sites", "layout", "'sites_file'")]
    [InlineData("sites_file=a.csv", "sites_file", "SiteFiles.Load")]
    public void Bad_keys_are_refused_with_the_key_and_the_cause(string settings, string key, string cause)
    {
        var error = Assert.Throws<ScenarioException>(() => Parse(settings).Validate());
        Assert.Equal(key, error.Key);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("preset=paper", 0)]
    [InlineData("bandwidth_mhz=10 noise_figure_db=7", -97)]
    [InlineData("path_loss=umi", -91.9897)]
    [InlineData("path_loss=umi noise_dbm=−100", -100)]
    public void Noise_is_given_or_follows_from_bandwidth_and_noise_figure(string settings, double dbm) =>
        Assert.Equal(dbm, Parse(settings).Drop(1).Noise.Dbm, 1e-4);

    [Fact]
    public void The_order_of_the_keys_does_not_matter() =>
        Assert.Equal(Parse("preset=hetnet users=5 frequency_ghz=2").Settings, Parse("frequency_ghz=2 users=5 preset=HetNet").Settings);

    [Theory]
    [MemberData(nameof(SmallPresets))]
    public void A_presets_settings_alone_give_the_same_drop(string preset)
    {
        Scenario spelledOut = Scenario.Preset(preset).Settings.Where(setting => setting.Key != "preset")
            .Aggregate(Scenario.Paper, (scenario, setting) => scenario.With(setting.Key, ScenarioKey.Format(setting.Value)));
        Network expected = Scenario.Preset(preset).Drop(1), actual = spelledOut.Drop(1);
        Assert.Equal(expected.AllGains(), actual.AllGains());
        Assert.Equal((expected.Noise, expected.Threshold), (actual.Noise, actual.Threshold));
        Assert.Equal<Cell>(expected.Cells, actual.Cells);
    }

    // A key that is accepted and then ignored would mislead a whole study.
    [Theory]
    [MemberData(nameof(SmallPresets))]
    public void Every_key_that_applies_changes_the_network(string preset)
    {
        Scenario scenario = Scenario.Preset(preset);
        Assert.All(scenario.Settings.Where(setting => setting.Key is not ("preset" or "layout")), setting => Assert.Contains(
            Neighbours(setting), value => Changes(setting.Key, value)));

        static IEnumerable<object> Neighbours(KeyValuePair<string, object> setting) => setting.Value switch
        {
            bool flag => [!flag],
            string => ScenarioKeys.Find(setting.Key)!.Choices,
            _ => [Convert.ToDouble(setting.Value, null) is var number && number is > 0 and < 1 ? 0.9 : number + 12, number == 1 ? 0 : number + 1, number + 18],
        };

        bool Changes(string key, object value)
        {
            try
            {
                return !Describe(scenario.With(key, ScenarioKey.Format(value)).Drop(1)).SequenceEqual(Describe(scenario.Drop(1)));
            }
            catch (ScenarioException)
            {
                return false;
            }
        }

        static IEnumerable<double> Describe(Network network) =>
            [.. network.AllGains(), .. network.CellPower, .. network.UserNoise, .. network.UserThreshold, .. network.Cells.Select(cell => cell.MinPower?.Dbm ?? 0)];
    }

    [Fact]
    public void In_a_sweep_a_key_need_only_apply_at_some_point()
    {
        Scenario[] points = Scenario.AcrossSweep([Parse("fading=rayleigh rician_k_db=3"), Parse("fading=rician rician_k_db=3")]);
        Assert.Equal(Scenario.Paper.Drop(1).AllGains(), points[0].Drop(1).AllGains());
        Assert.Equal(3, points[1].Number(ScenarioKeys.RicianFactor));
        Assert.Throws<ScenarioException>(
            Scenario.AcrossSweep([Parse("fading=rayleigh rician_k_db=3"), Parse("fading=none rician_k_db=3")])[0].Validate);
    }

    [Fact]
    public void Every_layout_works_with_every_model() => Assert.All(
        from layout in CellLayout.All
        where layout is not GivenSites
        from model in PathLossModel.All
        select Parse($"layout={layout.Name} path_loss={model.Name}").Drop(1),
        network => Assert.Equal(network.Users.Length * network.Cells.Length, network.Gains.EntryCount));

    [Fact]
    public void The_manual_lists_every_preset_layout_and_model()
    {
        string manual = File.ReadAllText(Path.Combine(Outside.RepositoryRoot, "docs", "scenarios.md"));
        IEnumerable<string> layouts = CellLayout.All.Where(layout => layout is not GivenSites).Select(layout => layout.Name);
        string[] names = [.. Presets.Names, .. layouts, .. PathLossModel.All.Select(model => model.Name)];
        Assert.Equal(names.Order(), Regex.Matches(manual, @"^\| `(\w[\w-]*)` \|", RegexOptions.Multiline).Select(row => row.Groups[1].Value).Order());
    }

    private static Scenario Parse(string settings) =>
        settings.Split(' ').Select(setting => setting.Split('=')).Aggregate(Scenario.Paper, (scenario, pair) => scenario.With(pair[0], pair[1]));
}
