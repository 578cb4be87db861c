namespace CellMatch.Formats.Readings;

/// <summary>What a word says of its column. Those up to <see cref="User"/> say what it holds, and the rest qualify that.</summary>
internal enum Role
{
    /// <summary>A measure of a link that is not its strength, and may well look like it: SINR, RSRQ, noise.</summary>
    Quality,

    /// <summary>Any other number: a speed, a count, a tilt.</summary>
    Quantity,

    /// <summary>A received power, a gain or a loss.</summary>
    Level,

    /// <summary>A carrier, or a technology or an operator, which has carriers of its own.</summary>
    Carrier,

    Coordinate,
    Time,
    Cell,

    /// <summary>A counter of repeats, a class or a remark.</summary>
    Label,

    User,
    Neighbour,
    Serving,
    Technology,

    /// <summary>One of several values of one link, as in "AP1_max" and "rssi_ul".</summary>
    Statistic,

    /// <summary>A word that says nothing, such as a unit.</summary>
    Filler,

    Unknown,
}

/// <summary>A word of a column's name, or several that run together.</summary>
/// <param name="Role">What it says of the column.</param>
/// <param name="Kind">The first word of its line in the vocabulary, which its synonyms share.</param>
/// <param name="Rank">Its line. In a name the lowest counts, and among the columns of a role the lowest is the best source.</param>
internal sealed record Term(Role Role, string Kind, int Rank);

/// <summary>
/// The one table of names: the words of drive-test and survey tools, simulators, LoRa and BLE loggers, fingerprint sets and regulators' lists
/// of sites. To teach a new one, add it to a line.
/// </summary>
internal static class Vocabulary
{
    private static readonly (Role Role, string Words)[] Lines =
    [
        (Role.Quality, "sinr snr rssnr cinr snir rsrq ecio ecno ecn0 qual rxqual cqi lqi noise interference sensitivity"),
        (Role.Quality, "txpower txpwr transmitpower eirp"),
        (Role.Quantity, "speed velocity heading bearing aoa aod doa dod toa phase doppler accuracy precision hdop vdop pdop satellites sats "
            + "alt altitude elevation bitrate rate throughput mcs bler ber per ping latency delay jitter ta timingadvance count num bytes packets "
            + "packetloss beacons battery temperature temp humidity pressure los nlos mcc lac tac age duration weight demand threshold offset diff error "
            + "percent pct load prb sir rtt asu margin std stdev stddev variance pdr prr cfo total sum mag magnetic magnetometer geomagnetic acc accel "
            + "accelerometer gyro gyroscope gravity yaw pitch roll mx my mz"),
        (Role.Quantity, "distance dist range"),
        (Role.Quantity, "setting tilt downtilt antennagain txgain rxgain"),
        (Role.Quantity, "direction angle orientation height bandwidth bw width datarate sf spreadingfactor"),
        (Role.Quantity, "azimuth"),
        (Role.Quantity, "quality"),
        (Role.Level, "rsrp ssrsrp ssbrsrp"),
        (Role.Level, "rscp rxlev rxlevel rxpower rxpwr receivedpower receivepower recvpower prx rss rsl signalstrength signallevel csirsrp esp"),
        (Role.Level, "rssi"),
        (Role.Level, "gain gains pathgain channelgain linkgain"),
        (Role.Level, "loss pathloss pl couplingloss attenuation"),
        (Role.Level, "level signal strength power pwr dbm value reading ec pegel empfangspegel signalstärke niveau puissance nivel potencia potência "
            + "potenza señal senal sinal segnale sinyal сигнал уровень 电平 信号强度"),
        (Role.Carrier, "channel ch chan arfcn earfcn uarfcn nrarfcn bcch frequency freq fc carrierfrequency componentcarrierid ccid kanal canal"),
        (Role.Carrier, "band carrier"),
        (Role.Carrier, "technology tech rat radio networktech networktype nettype networkmode radiotype act system systeme tecnologia generation transtype"),
        (Role.Carrier, "operator operatorname provider plmn mnc net operateur opérateur operador operadora betreiber"),
        (Role.Carrier, "type role kind category"),
        (Role.Coordinate, "lat latitude latitud latitudine breitengrad breite breedtegraad szer szerokość широта 纬度 緯度 위도"),
        (Role.Coordinate, "lon lng long longitude longitud longitudine längengrad laengengrad länge lengtegraad dł długość долгота 经度 経度 經度 경도"),
        (Role.Coordinate, "x easting rechtswert ostwert"),
        (Role.Coordinate, "y northing hochwert nordwert"),
        (Role.Coordinate, "z"),
        (Role.Coordinate, "floor storey building"),
        (Role.Time, "time times timestamp ts datetime utc epoch unixtime t elapsed seconds firstseen lastseen measuredat zeit hora время 时间"),
        (Role.Time, "date datum"),
        (Role.Cell, "bssid cgi ecgi ncgi eci nci rawcellid globalcellid longcellid"),
        (Role.Cell, "mac macaddress address addr"),
        (Role.Cell, "cellid cellidentity cid ci minor"),
        (Role.Cell, "cell cells pcell scell cellname ap wap accesspoint bs basestation tx transmitter gateway gw beacon anchor sector trp sender src "
            + "zelle cellule celda célula celula erb сота 小区 基站"),
        (Role.Cell, "pci pcid physicalcellid physcellid phycellid physicalcellidentity physicallayercellidentity psc sc scramblingcode bsic"),
        (Role.Cell, "site enb enodeb gnb gnodeb nodeb bts tower major"),
        (Role.Cell, "ssid essid"),
        (Role.User, "user users username ue imsi spot point rp rx receiver client station sta terminal mobile vehicle subscriber dst messpunkt punkt "
            + "nutzer punto ponto usuario"),
        (Role.User, "location loc position pos place room zone space"),
        (Role.User, "sample scan fingerprint measurement"),
        (Role.User, "node tag sensor deveui ed"),
        (Role.User, "device dev phone imei"),
        (Role.User, "rnti"),
        (Role.Label, "label class"),
        (Role.Label, "run trial seq sequence repeat iteration counter slot frame year month day hour minute second note notes comment comments remark "
            + "remarks description"),
        (Role.User, "id ids name"),
        (Role.Neighbour, "n nb nbr nc neigh neighbor neighbour neighbors neighbours neighboring neighbouring adjacent detected monitored listed"),
        (Role.Serving, "serving serv srv s primary connected associated best server"),
        (Role.Technology, "lte 4g"),
        (Role.Technology, "nr 5g ss"),
        (Role.Technology, "umts wcdma 3g"),
        (Role.Technology, "gsm 2g"),
        (Role.Technology, "wifi wlan"),
        (Role.Technology, "24ghz"),
        (Role.Technology, "5ghz"),
        (Role.Technology, "ble bluetooth"),
        (Role.Statistic, "mean avg average overall"),
        (Role.Statistic, "median"),
        (Role.Statistic, "raw"),
        (Role.Statistic, "filtered smoothed kalman predicted estimated"),
        (Role.Statistic, "max maximum strongest"),
        (Role.Statistic, "min minimum weakest"),
        (Role.Statistic, "ul uplink reverse rev backward remote rem"),
        (Role.Filler, "db mw w watt m km cm mm kmh ft feet deg degrees meters metres sec ms mhz ghz hz linear lin all current now gps utm coord coordinate dl downlink "
            + "forward fwd local index idx no number code ref reference relative test grid measured received in of top"),
    ];

    private static readonly Dictionary<string, Term> Terms = Index();

    /// <param name="word">In lower case, without spaces and punctuation.</param>
    public static Term? Find(string word) => Terms.GetValueOrDefault(word);

    /// <summary>The words of a kind's line.</summary>
    public static string[] Synonyms(string kind) => Lines[Terms[kind].Rank].Words.Split(' ');

    /// <summary>Whether a column of this name, or of none, may only count the rows.</summary>
    public static bool IsIndex(string name) => Key(name) is "" or "index" or "idx" or "row" or "no" or "nr" or "#" or "unnamed:0" or "unnamed:01" or "level0";

    /// <summary>Whether a row of this name sums up the others.</summary>
    public static bool IsTotal(string name) =>
        name is [.., not (>= '0' and <= '9')] && Key(name.TrimEnd(':')) is "total" or "totals" or "grandtotal" or "sum" or "mean" or "average";

    /// <summary>A name without its letter case, spaces and punctuation, so that "Noise (dBm)" is "noise_dbm".</summary>
    public static string Key(string name)
    {
        var key = new char[name.Length];
        int length = 0;
        foreach (char letter in name)
        {
            if (!char.IsWhiteSpace(letter) && !"_-.()[]/\\".Contains(letter))
            {
                key[length++] = char.ToLowerInvariant(letter);
            }
        }

        return new string(key, 0, length);
    }

    private static Dictionary<string, Term> Index()
    {
        Dictionary<string, Term> terms = [];
        for (int rank = 0; rank < Lines.Length; rank++)
        {
            string[] words = Lines[rank].Words.Split(' ');
            var term = new Term(Lines[rank].Role, words[0], rank);
            Array.ForEach(words, word => terms.Add(word, term));
        }

        return terms;
    }
}
