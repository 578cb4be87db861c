namespace CellMatch.Formats.Tests.Sites;

/// <summary>Invented lists in the shapes that databases, regulators, portals and GIS programs export.</summary>
public sealed class SiteExportTests : IDisposable
{
    /// <summary>A hundredth of a degree of longitude at latitude 60 on WGS 84, which is 36 seconds of arc.</summary>
    private const double Apart = 558.0;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Operator,Opref,Antennaht,Freqband,Sitelat,Sitelng\nO,A1,20,900,60,10\nO,A1,21,900,60,10.01\n", null)]
    [InlineData("eNodeB ID,Cell ID,eNodeB Longitude,eNodeB Latitude\n7,1,10,60\n8,1,10.01,60\n", null)]
    [InlineData("IdStacji;Dł geogr stacji;Szer geogr stacji\n1;10E00'00'';60N00'00''\n2;10E00'36'';60N00'00''\n", null)]
    [InlineData("name\tlatitude\tlongitude\na\t60°0′0″ S\t10°0′0″ W\nb\tS 60\t9°59,4′ W\n", null)]
    [InlineData("SUP_ID;COR_NB_DG_LAT;COR_NB_MN_LAT;COR_NB_SC_LAT;COR_CD_NS_LAT;COR_NB_DG_LON;COR_NB_MN_LON;COR_NB_SC_LON;COR_CD_EW_LON\n"
        + "1;60;0;0;N;0;0;18;W\n2;60;0;0;N;0;0;18;E\n", null)]
    [InlineData("lat_deg,lat_min,lon_deg,lon_min\n60,0,10,0\n60,0,10,0.6\n", null)]
    [InlineData("id;coordonnees;statut\n1;60.0 , 10.0;ok\n2;;ok\n3;60.0 , 10.01;ok\n", null)]
    [InlineData("id,lnglat\n1,\"10.0,60.0\"\n2,\"10.01,60.0\"\n", null)]
    [InlineData("id,location\n1,\"(110.0, 60.0)\"\n2,\"(110.01, 60.0)\"\n", null)]
    [InlineData("id,shape\n1,\"{'geometry': {'coordinates': [10, 60]}}\"\n2,\"{'geometry': {'coordinates': [10.01, 60]}}\"\n", null)]
    [InlineData("id,the_geom\n1,POINT (10 60)\n2,POINT (10.01 60)\n", null)]
    [InlineData("基站,经度,纬度\n甲,10,60\n乙,10.01,60\n", null)]
    [InlineData("id,x_km,y_km\n1,0,0\n2,0.558,0\n", null)]
    [InlineData("id,x (cm),y (cm)\n1,0,0\n2,55800,0\n", null)]
    [InlineData("id,x_mm,y_mm\n1,0,0\n2,558000,0\n", null)]
    [InlineData("bs,bs_x,bs_y\n1,0,0\n2,558,0\n", null)]
    [InlineData("x_ft,y_ft\n1000,0\n2830.71,0\n", null)]
    [InlineData("a,b,c\ns,10,60\nt,10.01,60\n", "lon=b,lat=3,id=a")]
    public void Two_sites_are_found_at_their_distance(string list, string? columns)
    {
        Scenario scenario = Sites(folder.Write("s.csv", list));
        Assert.Equal(Apart, Distance(SiteFiles.Load(columns is null ? scenario : scenario.With("sites_columns", columns))), 0.01);
    }

    [Fact]
    public void A_cell_number_is_joined_with_its_area_only_where_it_repeats()
    {
        Scenario towers = Sites(Input("towers.csv"));
        Assert.Equal(["LTE-1-1-10-501", "LTE-1-2-77-501", "GSM-1-1-10-502"], Ids(SiteFiles.Load(towers.With("literal", true))));
        Assert.Equal("--sites-where radio=LTE --sites-where net=1", Advice(towers));
        Assert.Equal(["501", "502"], Ids(SiteFiles.Load(towers.With("sites_where", "net=1; area=10").With("literal", true))));
    }

    [Fact]
    public void An_export_without_a_header_is_offered_by_column_numbers()
    {
        Scenario towers = Sites(Input("towers-nohead.csv"));
        Offer first = Assert.Throws<InputException>(() => SiteFiles.Load(towers)).Offers[0];
        Assert.Equal("--sites-columns lat=7,lon=6", Assert.Single(first.Changes).ToString());
        Assert.Equal(3, Ids(Followed(towers, first)).Length);
    }

    [Fact]
    public void A_pair_in_one_field_has_its_order_stated()
    {
        Scenario sites = SiteFiles.Load(Sites(Input("semi-point.csv")));
        Assert.Equal(["A", "B", "C"], Ids(sites));
        Assert.Contains("column 'point', as latitude then longitude", sites.Survey!.Notes[0], StringComparison.Ordinal);

        // At latitude 10 a degree is 109,639 m to the east and 110,608 m to the north.
        Assert.Equal(double.Hypot(219.278, 110.608), Distance(sites), 0.01);
    }

    [Fact]
    public void A_row_without_a_position_is_skipped_and_counted()
    {
        Scenario sites = SiteFiles.Load(Sites(Input("sites-gap.csv")));
        Assert.Equal(["A", "C"], Ids(sites));
        Assert.Contains("Skipped 1 site without a position, at line 3.", sites.Survey!.Notes);
    }

    [Fact]
    public void One_file_of_nodes_is_refused_and_filtered_into_sites_and_users()
    {
        Scenario nodes = Sites(Input("nodes.csv"));
        Scenario split = SiteFiles.Load(nodes.With("sites_where", "node_type=0").With("users_file", Input("nodes.csv")).With("users_where", "node_code=STA*"));

        Assert.Equal("--sites-where node_type=0", Advice(nodes));
        Assert.Equal([0, 60, 2, 62], split.Survey!.Sites.Concat(split.Survey.Users!).Select(station => station.Position.X));
    }

    [Theory]
    [InlineData("x,y,DL EARFCN\n0,0,100\n90,0,6300\n", "--sites-where 'DL EARFCN=100'")]
    [InlineData("x,y,type\n0,0,UE\n90,0,BS\n", "--sites-where type=BS")]
    [InlineData("x,y,f_mhz\n0,0,800\n90,0,1800\n", "--sites-where f_mhz=800")]
    [InlineData("x,y,frequency\n0,0,3.5\n90,0,3.5\n", "--sites-columns frequency_ghz=frequency")]
    [InlineData("x,y,operateur,type\n0,0,A,3G/4G\n90,0,A,4G\n0,90,B,4G\n", "--sites-where operateur=A")]
    [InlineData("x_px,y_px\n0,0\n90,0\n", "--literal")]
    [InlineData("lat,lon\n35.81,127.1\n35.82,127.12\n38.8,127.1\n35.83,127.11\n", "--area 127.1,35.81,127.12,35.83")]
    [InlineData("x,y\n500100,5000000\n0,0\n500200,5000300\n500000,5000100\n", "--area 500000,5000000,500200,5000300")]
    [InlineData("x,y,Height\n0,0,212\n90,0,240\n", "--sites-columns height_m=none")]
    [InlineData("lat,lon\n43.25,76.95\n43.55,77.25\n51.15,71.45\n50.25,57.15\n", "--area 76.9,43.2,77.3,43.6")]
    public void Rows_that_may_not_belong_together_are_refused(string list, string advice) => Assert.Equal(advice, Advice(Sites(folder.Write("s.csv", list))));

    [Theory]
    [InlineData("tower_id,x,y\n5,0,0\n3,90,0\n", "5")]
    [InlineData("BaseStationId,x,y\nT7,0,0\nT3,90,0\n", "T7")]
    [InlineData("bs_id,name,x,y\n5,north,0,0\n3,south,90,0\n", "north")]
    [InlineData("tower_id,x,y\n5,0,0\n5,90,0\n", "1")]
    [InlineData("operator_id,x,y\n5,0,0\n5,90,0\n", "1")]
    public void An_id_that_is_named_for_sites_serves_if_its_values_differ(string list, string first) =>
        Assert.Equal(first, Ids(SiteFiles.Load(Sites(folder.Write("s.csv", list))))[0]);

    [Theory]
    [InlineData("lat,lon\n47100000,8100000\n47110000,8110000\n")]
    [InlineData("x,y,height_m\n0,0,25 m\n90,0,8 m\n")]
    public void What_would_give_other_sites_than_were_meant_is_not_offered(string list) =>
        Assert.Empty(Assert.Throws<InputException>(() => SiteFiles.Load(Sites(folder.Write("s.csv", list)))).Offers);

    [Fact]
    public void Masts_and_rooftops_belong_together() =>
        Assert.Equal(2, Ids(SiteFiles.Load(Sites(folder.Write("s.csv", "x,y,type,tower_type\n0,0,mast,a\n90,0,roof,b\n")))).Length);

    [Fact]
    public void The_ids_of_properties_outrank_the_index_of_a_feature()
    {
        Network network = SiteFiles.Load(Sites(Input("indexed-sites.geojson")).With("users_file", Input("indexed-users.geojson"))).Drop(0);
        Assert.Equal(("a", 0), (network.Users[0].Id, network.ServingCell[0]));
    }

    [Theory]
    [InlineData("\"n/1\"", "\"n/2\"", 5, 6, "n/1")]
    [InlineData("0", "1", 5, 5, "0")]
    [InlineData("3", "1", 5, 6, "5")]
    public void A_features_own_id_stays_where_it_is_no_index_or_the_properties_repeat(string first, string second, int site, int other, string id)
    {
        string path = folder.Write("s.geojson", $$$"""
            {"features": [{"id": {{{first}}}, "properties": {"site_id": {{{site}}} }, "geometry": {"type": "Point", "coordinates": [10, 60]}},
            {"id": {{{second}}}, "properties": {"site_id": {{{other}}} }, "geometry": {"type": "Point", "coordinates": [10.01, 60]}}]}
            """);
        Assert.Equal(id, Ids(SiteFiles.Load(Sites(path)))[0]);
    }

    [Fact]
    public void GeoJSON_is_filtered_and_a_null_geometry_is_skipped() => Assert.Equal(["a"], Ids(SiteFiles.Load(Sites(folder.Write("s.geojson", """
        {"features": [{"properties": {"id": "a", "band": 3}, "geometry": {"type": "Point", "coordinates": [10, 60]}},
        {"properties": {"id": "b", "band": 3}, "geometry": null}, {"properties": {"id": "c", "band": 7}, "geometry": {"type": "Polygon"}}]}
        """)).With("sites_where", "band=3"))));

    [Theory]
    [InlineData("auto")]
    [InlineData("metres")]
    public void Web_mercator_is_converted(string coordinates) =>
        Assert.Equal(Apart, Distance(SiteFiles.Load(Sites(Input("mercator.geojson")).With("coordinates", coordinates))), 0.01);

    [Theory]
    [InlineData("urn:ogc:def:crs:EPSG::2263", "986000, 212000", "987830.71, 212000", "auto")]
    [InlineData("EPSG:2263", "986000, 212000", "987830.71, 212000", "metres")]
    [InlineData("EPSG:32632", "500000, 6650000", "500558, 6650000", "auto")]
    [InlineData("my grid", "500000, 6650000", "500558, 6650000", "metres")]
    [InlineData("urn:ogc:def:crs:OGC:1.3:CRS84", "10, 60", "10.01, 60", "auto")]
    [InlineData("urn:ogc:def:crs:EPSG::4258", "10, 60", "10.01, 60", "auto")]
    [InlineData("EPSG:3857", "10, 60", "10.01, 60", "degrees")]
    [InlineData("EPSG:28992+5709", "155000, 463000", "155558, 463000", "auto")]
    [InlineData("urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701", "155000, 463000", "155558, 463000", "auto")]
    public void A_crs_gives_true_distances(string crs, string first, string second, string coordinates) =>
        Assert.Equal(Apart, Distance(SiteFiles.Load(InSystem(crs, first, second).With("coordinates", coordinates))), 0.01);

    [Theory]
    [InlineData("EPSG:3395")]
    [InlineData("my grid")]
    public void A_crs_that_may_not_keep_distances_is_refused_by_name(string crs)
    {
        InputException error = Assert.Throws<InputException>(() => SiteFiles.Load(InSystem(crs, "1113194, 8362698", "1114308, 8362698")));
        Assert.Contains($"crs '{crs}'", error.Cause, StringComparison.Ordinal);
        Assert.DoesNotContain("metres (--coordinates", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void GeoJSON_as_a_network_is_offered_as_sites() => Assert.Equal(
        ["--sites-file", "--unit"],
        Assert.Single(Assert.Throws<InputException>(() => NetworkFile.Read(Input("sites.geojson"), new ReadOptions { Unit = ValueUnit.Dbm })).Offers)
            .Changes.Select(change => change.Option));

    [Theory]
    [InlineData("id,lat,lon,power\na,60,10,5\na,60,10.01,5\n")]
    [InlineData("lat,lon\n110,60\n110.01,60\n")]
    [InlineData("lat,lon\n60,10\n0,0\n60,10.01\n")]
    [InlineData("lat,lon\n60,10\n999,999\n60,10.01\n")]
    [InlineData("lat,lon\n70,25\n60.001,10.01\n40,3\n60.001,10.02\n50,-5\n")]
    [InlineData("x,y\n10,60\n10.01,60\n")]
    [InlineData("lat,lon\n6650000,500000\n6650000,500558\n")]
    [InlineData("tx_lat,tx_lon,rx_lat,rx_lon\n60,10,61,11\n60,10.01,61,11.5\n")]
    [InlineData("a,60.0001,10.001\nb,60.0001,10.011\n")]
    [InlineData("name,e,n\na,0,0\nb,558,0\n")]
    [InlineData("lat,lon,noise,band\n60,10,1,3\n60,10.01,1,3\n60,10.02,1,7\n")]
    [InlineData("lat,lon,height\n60,10,-999\n60,10.01,30\n")]
    public void Every_offer_works_and_the_first_reads_what_was_meant(string list)
    {
        Scenario scenario = Sites(folder.Write("s.csv", list));
        IReadOnlyList<Offer> offers = Assert.Throws<InputException>(() => SiteFiles.Load(scenario)).Offers;

        Assert.All(offers, offer => Followed(scenario, offer).Validate());
        Assert.Equal(Apart, Distance(Followed(scenario, offers[0])), 0.1);
    }

    [Fact]
    public void A_study_is_told_keys_instead_of_options()
    {
        InputException error = Assert.Throws<InputException>(() => SiteFiles.SharedLoader("")(Sites(Input("towers-nohead.csv"))));
        Assert.Empty(error.Offers);
        Assert.Contains("sites_columns = \"lat=7,lon=6\"", error.Remedy, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("sites_columns", "lat", "not a role and a column")]
    [InlineData("sites_columns", "latt=1", "no role 'latt'")]
    [InlineData("sites_columns", "lat=2", "do not make one position")]
    [InlineData("sites_columns", "id=nam", "no column 'nam'")]
    [InlineData("sites_where", "id=Z", "No row meets")]
    [InlineData("sites_sheet", "1", "no sheets")]
    [InlineData("sites_encoding", "klingon", "not known")]
    [InlineData("area", "1,2,3", "not a rectangle")]
    [InlineData("area", "1,2,3,4", "None of its sites")]
    public void A_key_that_does_not_fit_is_refused(string key, string value, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() => SiteFiles.Load(Sites(Input("sites-gap.csv")).With(key, value))).Cause, StringComparison.Ordinal);

    [Fact]
    public void A_column_of_demands_that_holds_something_else_is_refused_and_offered_away() => Assert.Equal(
        "--users-columns demand=none", Advice(Sites(Input("sites-gap.csv")).With("users_file", folder.Write("u.csv", "lat,lon,demand\n10,20,2.5\n10,20.001,high\n"))));

    private static string Input(string name) => Samples.Path("inputs/" + name);

    private static Scenario Sites(string path) => Scenario.Paper.With("sites_file", path);

    private static string[] Ids(Scenario loaded) => [.. loaded.Survey!.Sites.Select(site => site.Details!.Id!)];

    private static string Advice(Scenario scenario) => string.Join(' ', Assert.Throws<InputException>(() => SiteFiles.Load(scenario)).Offers[0].Changes);

    private static double Distance(Scenario loaded)
    {
        var (first, second) = (loaded.Survey!.Sites[0].Position, loaded.Survey.Sites[1].Position);
        return double.Hypot(first.X - second.X, first.Y - second.Y);
    }

    private static Scenario Followed(Scenario scenario, Offer offer) => SiteFiles.Load(offer.Changes.GroupBy(change => change.Option).Aggregate(
        scenario, (changed, option) => changed.With(option.Key[2..].Replace('-', '_'), string.Join(';', option.Select(change => change.Words.ElementAtOrDefault(1) ?? "true")))));

    private Scenario InSystem(string crs, string first, string second) => Sites(folder.Write("s.geojson", $$$"""
        {"crs": {"type": "name", "properties": {"name": "{{{crs}}}"}}, "features": [
        {"geometry": {"type": "Point", "coordinates": [{{{first}}}]}}, {"geometry": {"type": "Point", "coordinates": [{{{second}}}]}}]}
        """));
}
