namespace CellMatch.Cli.Tests.Tables;

/// <summary>Tables that could be taken for another kind, and what their refusals advise.</summary>
public sealed class DoubtfulTableTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("ue,serving_cell,rsrp_1,rsrp_2\na,2,-80,-70\nb,1,-60,\n", "a:rsrp_1=-80 a:rsrp_2=-70 b:rsrp_1=-60")]
    [InlineData("user,AP1_rssi,AP1_state,AP2_rssi,AP2_state\na,-60,ok,-70,ok\nb,-61,ok,,lost\n", "a:AP1_rssi=-60 a:AP2_rssi=-70 b:AP1_rssi=-61")]
    [InlineData("RP,Room 1,Speed-5G,Quality Inn,LoS\n101,-60,-70,-80,1\n102,-62,,,0\n", "101:Room 1=-60 101:Speed-5G=-70 101:Quality Inn=-80 102:Room 1=-62")]
    [InlineData("spot,a_rsrp,a_rssi,a_rsrq,b_rsrp,b_rssi\np,-80,-50,-15,-90,-52\n", "p:a_rsrp=-80 p:b_rsrp=-90")]
    [InlineData("id,lat,lon,pci,rsrp\n1,10,20,5,-60\n2,10,20,6,-70\n3,11,20,6,-80\n", "10|20:5=-60 10|20:6=-70 11|20:6=-80")]
    [InlineData("x,y,floor,ap,rssi\n1,2,0,a,-60\n1,2,1,a,-70\n", "1|2|0:a=-60 1|2|1:a=-70")]
    [InlineData("lat,lon,PCI_0,RSRP_0,PCI_1,RSRP_1\n1,2,5,-80,-1,-1\n3,4,6,-81,5,-99\n5,6,6,-82,0,0\n", "1|2:5=-80 3|4:5=-99 3|4:6=-81 5|6:6=-82")]
    [InlineData("spot,ci,pci,rsrp\np,1281,5,-60\np,0,6,-70\np,0,7,-80\n", "p:5=-60 p:6=-70 p:7=-80")]
    [InlineData("user,a,b\n,-,-\nu,-60,-\n", "u:a=-60")]
    [InlineData("spot,Long Room,hall,ssid\np,-60,-70,a\nq,-61,,b\n", "p:Long Room=-60 p:hall=-70 q:Long Room=-61")]
    [InlineData("mac,RSSI A,time\naa,-60,1\nbb,-61,2\n", "aa:RSSI A=-60 bb:RSSI A=-61")]
    [InlineData("site,macro,phone\ns1,-60,A\ns2,-61,A\ns3,-62,B\n", "s1:macro=-60 s2:macro=-61 s3:macro=-62")]
    [InlineData("name,bssid,ssid,rssi,phone\nu,aa,x,-60,A\nv,aa,y,-61,A\nw,aa,y,-62,B\n", "u:aa=-60 v:aa=-61 w:aa=-62")]
    [InlineData("bssid,ssid,rssi\naa,home,-60\nbb,home,-70\n", "1:aa=-60 1:bb=-70")]
    [InlineData("user,cell,rsrp\na,007,-60\na,7,-70\na,1.1,-80\na,1.10,-90\n", "a:007=-60 a:7=-70 a:1.1=-80 a:1.10=-90")]
    [InlineData("user,cell,rsrp\na,x,-60\n# second run\nuser,cell,rsrp\nb,x,-70\n\nRows,2\nMade by hand, in March\n", "a:x=-60 b:x=-70")]
    [InlineData("user,a,b\nu,-60,-\n,,\nExported by a tool,,\n", "u:a=-60")]
    [InlineData("\"a\" \"b\"\n\"1\" -60 -70\n\"2\" -61 NA\n", "1:a=-60 1:b=-70 2:a=-61")]
    [InlineData("% ue cell rsrp\n1 1 -60\n1 2 -70\n", "1:1=-60 1:2=-70")]
    [InlineData("u1 -60\t-70\nu2 -61\t-71\n", "u1:1=-60 u1:2=-70 u2:1=-61 u2:2=-71")]
    [InlineData("-60\t-70\n-61   -71\n-62\t\t-72\n", "1:1=-60 1:2=-70 2:1=-61 2:2=-71 3:1=-62 3:2=-72")]
    [InlineData("Room 3\t-60\nRoom 4\t-61\n", "Room 3:1=-60 Room 4:1=-61")]
    [InlineData("spot\ta\tnote\n1 2\t-60\t\n1 3\t-61\t\n", "1 2:a=-60 1 3:a=-61")]
    [InlineData("time,raw,kalman\n10:00,-60,-61.5\n10:01,-70,-66.2\n", "1:raw=-60 2:raw=-70")]
    [InlineData("user,channel 1,channel 2\nu,-60,-70\n", "u:channel 1=-60 u:channel 2=-70")]
    [InlineData("user,AP1 900 MHz,AP2 900MHz\nu,-60,-70\n", "u:AP1 900 MHz=-60 u:AP2 900MHz=-70")]
    [InlineData("user,a,where\nu,-60,\"{'coordinates': [-33.9, -78.9]}\"\n", "u:a=-60")]
    [InlineData("a,b,mx,my,mz\n-60,-70,-20.5,-31.2,-44.1\n", "1:a=-60 1:b=-70")]
    [InlineData("user,rx1,rx2\nu,-60,-70\n", "u:rx1=-60 u:rx2=-70")]
    [InlineData("user,ap1_rssi,ap1_channel,ap2_rssi,ap2_channel\nu,-60,6,-70,6\n", "u:ap1_rssi=-60 u:ap2_rssi=-70")]
    [InlineData("spot,CellID,PSC,Level,NCellid1,NRxLev1\np,9001,5,-80,6,-90\nq,9002,6,-81,5,-95\n", "p:5=-80 p:6=-90 q:5=-95 q:6=-81")]
    [InlineData("a,b,c\n-80,-74,-79\n-80,-75,-78\n-80,-73,-72\n", "1:a=-80 1:b=-74 1:c=-79 2:a=-80 2:b=-75 2:c=-78 3:a=-80 3:b=-73 3:c=-72")]
    public void The_one_plausible_reading_is_taken(string text, string pairs) => Assert.Equal(pairs, Attempt.Of(folder, text).Pairs);

    [Theory]
    [InlineData("who,where,level\nu,a,-70\nv,a,-50\nu,b,-90\n", "'who', 'where'", "u:a=-70 u:b=-90 v:a=-50")]
    [InlineData("t,gateway,mac,rssi\n1,g,aa,-60\n1,h,aa,-70\n2,g,bb,-80\n", "'gateway', 'mac'", "aa:g=-60 aa:h=-70 bb:g=-80")]
    [InlineData("ue,serving_cell,serving_rsrp,rsrp_1,rsrp_2\na,2,-70,-80,-70\n", "'serving_rsrp', 'rsrp_1'", "a:rsrp_1=-80 a:rsrp_2=-70")]
    [InlineData("aa,-60,bb,-70\nbb,-65,aa,-90\n", "'column 1', 'column 2'", "1:aa=-60 1:bb=-70 2:aa=-90 2:bb=-65")]
    [InlineData("spot,q1,q2,w1,w2\np,5,7,-80,-90\nq,7,5,-81,-99\n", "'q1', 'q2', 'w1', 'w2'", "p:5=-80 p:7=-90 q:5=-99 q:7=-81")]
    [InlineData("Nummer,a,b,Etage,Stufe\n101,-60,-70,3,12\n102,-61,,4,17\n", "'Nummer', 'Etage', 'Stufe'", "101:a=-60 101:b=-70 102:a=-61")]
    [InlineData("t,pci,rsrp,state\n1,5,-70,D\n2,5,-74,D\n3,6,-90,I\n4,6,-91,D\n", "'state'", "1:5=-70 2:5=-74 3:6=-90 4:6=-91")]
    [InlineData("user,t,ap,rssi\n7,0,a,-60\n7,0,b,-70\n7,1,a,-75\n", "'user', 't'", "0:a=-60 0:b=-70 1:a=-75")]
    [InlineData("ue,cell,beam,rsrp\n1,a,0,-60\n1,a,1,-80\n1,a,2,-90\n", "'beam'", "1:a=-60")]
    [InlineData("point,a,b\np,-60,100\np,-999,-70\n", "100", "1:a=-60 2:b=-70")]
    [InlineData("user,a\nu,85\nv,100\nw,72\n", "85", "u:a=-85 v:a=-100 w:a=-72")]
    [InlineData("user,a,b\nu,-60,lost\nv,-70,-80\n", "'lost'", "u:a=-60 v:a=-70 v:b=-80")]
    [InlineData("user,cell,rsrp\na,x,-60\nb,x,-61\nc,y", "line 4", "a:x=-60 b:x=-61")]
    [InlineData("user,a,b\nu,-60,-70\nsignal lost here\nv,-61,\n", "line 3", "u:a=-60 u:b=-70 v:a=-61")]
    [InlineData("user,pci,rsrp,others\nu,5,-60,6:-70;7:-80\n", "'others' would be left out", "u:5=-60")]
    [InlineData("user,900MHz,1800MHz\nu,-60,-70\n", "carrier", "u:900MHz=-60")]
    [InlineData("user,rssi_ch37,rssi_ch38\nu,-60,-70\n", "carrier", "u:rssi_ch37=-60")]
    [InlineData("user,ap,distance,rssi\nu,a,1,-50\nu,a,4,-62\n", "'distance'", "u|1:a=-50 u|4:a=-62")]
    [InlineData("spot,lab,hall,best\np,-60,-70,-60\nq,-75,-62,-62\n", "'best'", "p:lab=-60 p:hall=-70 q:lab=-75 q:hall=-62")]
    [InlineData("spot,lab,hall,strongest\np,-60,-70,-60\n", "'strongest'", "p:lab=-60 p:hall=-70")]
    [InlineData("distance,Trial 1,Trial 2\n1,-50,-52\n2,-58,-57\n", "one link", "1:Trial 1=-50 2:Trial 1=-58")]
    [InlineData(",UE1,UE2\nlab,-60,-70\n", "named as users", "UE1:lab=-60 UE2:lab=-70")]
    [InlineData(",rx1,rx2\nAP1,-60,-70\n", "named as users", "rx1:AP1=-60 rx2:AP1=-70")]
    [InlineData("time,mac,rssi\n1.1,aa,-60\n1.2,bb,-70\n1.4,aa,-60\n1.7,bb,-70\n", "into scans", "1:aa=-60 1:bb=-70")]
    [InlineData("distance,beacon,rssi\n1,a,-60\n1,b,-70\n1,a,-60\n1,b,-70\n2,a,-66\n2,b,-75\n", "into scans", "1:a=-60 1:b=-70 2:a=-66 2:b=-75")]
    [InlineData("a,b,est_x,est_y\n-60,-70,-14.2,-20.1\n", "'est_x', 'est_y'", "1:a=-60 1:b=-70")]
    [InlineData("user,ap1_rssi,ap1_channel,ap2_rssi,ap2_channel\nu,-60,1,-70,6\n", "carrier", "u:ap1_rssi=-60")]
    [InlineData("building,point,ap,rssi\nA,1,a,-60\nB,1,b,-65\nA,2,a,-66\n", "'building'", "A|1:a=-60 B|1:b=-65 A|2:a=-66")]
    public void A_refusal_names_its_doubts_and_offers_the_likeliest_first(string text, string doubts, string pairs)
    {
        Attempt refused = Attempt.Of(folder, text);
        Assert.False(refused.IsRead, refused.Log);
        Assert.Contains(doubts, refused.Log.Split('\n')[0], StringComparison.Ordinal);
        Assert.Equal(pairs, refused.Followed().Pairs);
    }

    [Fact]
    public void A_list_in_a_field_does_not_outweigh_the_header()
    {
        using var table = Formats.Tables.Table.Open(folder.Write("users.csv", "id,allowed_cells\n1,2;3\n2,6\n"));
        Assert.Equal(["1", "2;3"], table.Sample[0].Fields);
    }

    [Theory]
    [InlineData("user,a\nu,-60\nv,-6O\n")]
    [InlineData("user,a,b\nu,-60\nv,-61\nw,-62,-70\n")]
    [InlineData("user,a\nu,100\n")]
    [InlineData("user,a\nu,-60\nv,-70\n,-130\n")]
    public void What_would_lose_readings_is_not_offered(string text)
    {
        Attempt refused = Attempt.Of(folder, text);
        Assert.Equal((false, 0), (refused.IsRead, refused.Offers.Length));
    }

    [Theory]
    [InlineData("user,a\nu,\n", "no reading at all")]
    [InlineData("user,cell,rsrp\nu,a,\n", "no reading at all")]
    [InlineData("user,11,11.0\nu,-60,-70\n", "'11' and '11.0'")]
    [InlineData("user,cell,rsrp\nu,lab,-60\nv,Lab,-70\n", "'lab' and 'Lab'")]
    [InlineData("user,lte_rsrp,wifi_rssi\nu,-60,-70\n", "differ in quantity")]
    [InlineData("x,y,AP1_2.4GHz,AP1_5GHz\n0,0,-50,-60\n", "or technology")]
    [InlineData("time,rssi_0,rssi_1\n1,-60,-62\n2,-70,-71\n3,-80,-83\n4,-65,-66\n", "measures of one link")]
    [InlineData("lat,lon,pci,rsrp\n,,5,-60\n1,2,5,-62\n1,2,,-61\n", "no id in 'pci'")]
    [InlineData("lat,lon,cell_id,rsrp,n1_pci,n1_rsrp\n1,2,128001,-80,11,-90\n", "different kinds of id")]
    [InlineData("spot,ap,rssi,config\np,a,-60,low\np,a,-70,high\nq,a,-61,low\nq,a,-72,high\n", "differ in 'config'")]
    [InlineData("x,y,ap,rssi,phone\n1,2,a,-60,A\n1,2,a,-70,B\n3,4,a,-61,A\n", "differ in 'phone'")]
    [InlineData("user,a,b\nu,-60,-70\n\nSecond floor\nuser,a,b,c\nv,-61,-71,-80\n", "second table")]
    [InlineData(",n1,n2\nn1,,-60\nn2,-61,\n", "both users and cells")]
    public void What_may_change_the_answer_unseen_is_refused_unless_the_file_is_taken_as_it_stands(string text, string cause)
    {
        Attempt refused = Attempt.Of(folder, text);
        Assert.False(refused.IsRead, refused.Log);
        Assert.Contains(cause, refused.Log.Split('\n')[0], StringComparison.Ordinal);
        Assert.True(Attempt.Of(folder, text, "--unit dbm --literal").IsRead);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(30, true)]
    public void Levels_that_overlap_and_never_change_places_are_ranks(int apartDb, bool areCells)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 12).Select(row => $"{-40 - (row % 5)},{-44 - apartDb - (row % 3 * 3)},{-50 - (2 * apartDb) - (row % 4)}\n");
        Attempt attempt = Attempt.Of(folder, "rsrp1,rsrp2,rsrp3\n" + string.Concat(rows) + $"-55,{-55 - apartDb},{-55 - (2 * apartDb)}\n");
        Assert.Equal((areCells, !areCells), (attempt.IsRead, attempt.Log.Contains("fall in every row", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_weakest_reading_above_a_floor_is_no_second_floor()
    {
        string rows = string.Concat(Enumerable.Range(0, 12).Select(row => $"-95,-95,-83,{-50 - row}\n"));
        Assert.EndsWith("--unit dbm --missing -95", Attempt.Of(folder, "a,b,c,d\n" + rows).Offers[0].Command, StringComparison.Ordinal);
    }

    [Fact]
    public void A_setting_that_changes_only_after_thousands_of_rows_is_seen()
    {
        IEnumerable<string> rows = from tilt in (int[])[2, 9] from user in Enumerable.Range(0, 3000) select $"u{user},a,{tilt},{-60 - tilt - (user % 30)}\n";
        Assert.EndsWith("--where tilt=2", Attempt.Of(folder, "user,cell,tilt,rsrp\n" + string.Concat(rows)).Offers[0].Command, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("u2999,a,0,0,9,-70\n", "--where tilt=2")]
    [InlineData("u2999,a,500,0,2,-70\n", "--user-column user,x,y")]
    public void One_late_repeat_that_differs_among_thousands_that_agree_is_seen(string last, string advice)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 6000).Select(row => $"u{row / 2},a,{(row < 10 ? row / 2 : 0)},0,2,{-60 - (row % 30)}\n");
        Assert.Contains(advice, Attempt.Of(folder, "user,cell,x,y,tilt,rsrp\n" + string.Concat(rows) + last).Offers[0].Command, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("tilt", 20, "--where tilt=0")]
    [InlineData("beam_id", 64, "--where beam_id=0")]
    [InlineData("packet", 50, "--literal")]
    public void A_sweep_of_many_values_is_not_merged_unasked(string column, int count, string advice)
    {
        IEnumerable<string> rows = from user in "uv" from value in Enumerable.Range(0, count) select $"{user},a,{value},{-60 - (value % 30)}\n";
        Assert.EndsWith(advice, Attempt.Of(folder, $"user,cell,{column},rsrp\n" + string.Concat(rows)).Offers[0].Command, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_doubt_that_the_first_offer_settles_is_named_once()
    {
        IEnumerable<string> rows = from tilt in "29" from gain in "35" from user in "uv" select $"{user},a,{tilt},{gain},-{tilt}{gain}\n{user},b,{tilt},{gain},0\n";
        string causes = Attempt.Of(folder, "user,cell,tilt,tx_gain,rsrp\n" + string.Concat(rows)).Log.Split('\n')[0];
        Assert.Matches("differ in 'tilt'.*differ in 'tx_gain'", causes);
        Assert.Equal(1, causes.AsSpan().Count("exactly 0"));
    }

    [Fact]
    public void A_cell_that_has_only_a_word_in_the_first_rows_is_not_skipped_as_text()
    {
        string rows = string.Concat(Enumerable.Range(0, 3000).Select(user => $"u{user},{-50 - (user % 40)},no signal\n"));
        Assert.Equal((3001, 2, 3002), Attempt.Of(folder, $"user,a,b\n{rows}v,-60,-70\n").Followed().Size);
    }

    [Theory]
    [InlineData("--where kind=A", "1:a=-60 3:a=-62")]
    [InlineData("--where kind=a,b --where run=2.0", "2:a=-61 3:a=-62")]
    [InlineData("--where 'kind=c*'", "4:a=-63")]
    [InlineData("--where '#2=c, d'", "4:a=-63")]
    public void Filtered_rows_keep_their_numbers(string filters, string pairs) =>
        Assert.Equal(pairs, Attempt.Of(folder, "run,kind,a\n1,a,-60\n2,b,-61\n2,a,-62\n3,\"c, d\",-63\n", "--unit dbm " + filters).Pairs);

    [Theory]
    [InlineData("--where floor=3", "values such as '1', '2'")]
    [InlineData("--where flor=1", "Did you mean 'floor'?")]
    [InlineData("--where floor", "joined by '='")]
    public void A_filter_that_keeps_nothing_says_why(string filter, string words) =>
        Assert.Contains(words, Attempt.Of(folder, "floor,a\n1,-60\n2,-70\n", "--unit dbm " + filter).Log, StringComparison.Ordinal);

    [Fact]
    public void A_filter_on_the_carrier_also_holds_for_neighbours()
    {
        const string Log = "spot,pci,earfcn,rsrp,n1_pci,n1_earfcn,n1_rsrp\np,5,100,-80,6,200,-85\nq,5,100,-81,7,100,-90\nr,6,200,-70,5,100,-99\n";
        Assert.EndsWith("--where earfcn=100", Attempt.Of(folder, Log).Offers[0].Command, StringComparison.Ordinal);
        Assert.Equal("p:5=-80 q:5=-81 q:7=-90", Attempt.Of(folder, Log, "--unit dbm --where earfcn=100").Pairs);
    }

    [Fact]
    public void A_list_of_positions_is_offered_as_sites() => Assert.Matches(
        "^cellmatch solve --sites-file [^ ]+$", Assert.Single(Attempt.Of(folder, "id,lat,lon\na,10.001,20.001\nb,10.002,20.003\n").Offers).Command);

    [Fact]
    public void Slots_that_are_named_out_of_order_pair_by_name() => Assert.Equal(
        "1:5=-80 1:6=-90", Attempt.Of(folder, "pci2,pci1,rsrp1,rsrp2\n6,5,-80,-90\n", "--unit dbm --cell-column 'pci*' --value-column 'rsrp*'").Pairs);

    [Fact]
    public void A_marker_that_is_also_a_cells_number_leaves_the_cell() =>
        Assert.Equal("u:100=-60", Attempt.Of(folder, "user,pci,rsrp\nu,100,-60\nu,5,100\n", "--unit dbm --missing 100").Pairs);

    [Fact]
    public void A_log_that_begins_long_before_its_first_fix_and_reading_is_read()
    {
        string idle = string.Concat(Enumerable.Range(0, 3000).Select(second => $"{second},,,,\n"));
        Assert.Equal("1|2:5=-60 3|4:6=-70", Attempt.Of(folder, $"time,lat,lon,pci,rsrp\n{idle}3000,1,2,5,-60\n3001,3,4,6,-70\n").Pairs);
    }
}
