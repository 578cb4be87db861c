namespace CellMatch;

/// <summary>The rate tables that go by name. Standards fix the rates but not the SINRs; docs/rates.md names the source of each.</summary>
internal static class BuiltInRates
{
    public const string SpectralEfficiency = "bit/s/Hz";
    private const string Megabits = "Mb/s";

    /// <summary>The bit error rate at which ns-3's LTE module chooses a CQI.</summary>
    private const double BitErrorRate = 0.00005;

    /// <summary>802.11's sensitivities assume -101 dBm of thermal noise in 20 MHz, a noise figure of 10 dB and a margin of 5 dB.</summary>
    private const double SensitivityFloorDbm = -86;

    /// <summary>MCS 0 to 13 of IEEE 802.11be at 20 MHz, with one stream and a guard interval of 800 ns.</summary>
    private static readonly double[] WifiRates = [8.6, 17.2, 25.8, 34.4, 51.6, 68.8, 77.4, 86.0, 103.2, 114.7, 129.0, 143.4, 154.9, 172.1];
    private static readonly double[] WifiSensitivitiesDbm = [-82, -79, -77, -74, -70, -66, -65, -64, -59, -57, -54, -52, -49, -46];

    /// <summary>mapc-optimal's, which are kept as published so that its results can be reproduced. MCS 11 is 0.2 below the standard's.</summary>
    private static readonly double[] MapcRates = [.. WifiRates[..11], 143.2, .. WifiRates[12..]];

    /// <summary>For the last eight rates. In the source, MCS 0 needs as much as the first of these, so the lower rates add nothing.</summary>
    private static readonly double[] MapcSinrsDb = [17.7917658, 18.2917658, 22.0737658, 23.5237658, 30.7727658, 32.7157658, 36.5197658, 38.5447658];

    /// <summary>3GPP TS 36.213, Table 7.2.3-1.</summary>
    public static RateModel LteCqi { get; } = Cqi(
        "lte-cqi", [0.1523, 0.2344, 0.3770, 0.6016, 0.8770, 1.1758, 1.4766, 1.9141, 2.4063, 2.7305, 3.3223, 3.9023, 4.5234, 5.1152, 5.5547]);

    /// <summary>3GPP TS 38.214, Table 5.2.2.1-3.</summary>
    public static RateModel NrCqi { get; } = Cqi(
        "nr-cqi", [0.1523, 0.3770, 0.8770, 1.4766, 1.9141, 2.4063, 2.7305, 3.3223, 3.9023, 4.5234, 5.1152, 5.5547, 6.2266, 6.9141, 7.4063]);

    public static RateModel WifiMcs { get; } = Table("wifi-mcs", Megabits, WifiSensitivitiesDbm.Select(dbm => dbm - SensitivityFloorDbm), WifiRates);

    /// <summary>What a stored result means that names <see cref="WifiMcs"/> without its steps.</summary>
    public static RateModel FirstWifiMcs { get; } = Table(WifiMcs.Name, Megabits, WifiMcs.Steps.Select(step => step.Sinr.Db), MapcRates);

    public static RateModel WifiMapc { get; } = Table("wifi-mapc", Megabits, MapcSinrsDb, MapcRates[^MapcSinrsDb.Length..]);

    public static IReadOnlyList<RateModel> All { get; } = [LteCqi, NrCqi, WifiMcs, WifiMapc];

    // Each efficiency is reached where log2(1 + SINR / gap) reaches it. Rounding to 0.01 dB makes the steps the same on every platform.
    private static RateModel Cqi(string name, double[] efficiencies)
    {
        double gap = -Math.Log(5 * BitErrorRate) / 1.5;
        return Table(name, SpectralEfficiency, efficiencies.Select(bits => Math.Round(Decibels.FromLinear(gap * (Math.Pow(2, bits) - 1)), 2)), efficiencies);
    }

    private static RateModel Table(string name, string unit, IEnumerable<double> sinrsDb, double[] rates) =>
        RateModel.FromTable(name, unit, [.. sinrsDb.Zip(rates, (db, rate) => new RateStep(Ratio.FromDb(db), rate))]);
}
