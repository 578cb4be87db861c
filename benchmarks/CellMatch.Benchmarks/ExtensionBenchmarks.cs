namespace CellMatch.Benchmarks;

/// <summary>Power control, reliability, channels and distributed play, each beside its peer.</summary>
internal static class ExtensionBenchmarks
{
    public static void Run(Setting setting)
    {
        TextWriter output = setting.Output;
        Network[] networks = Families.Make("paper16", setting.Seed, 1000);
        output.Header("Work", "Ours", "Beside", "Ratio");

        Peers.WarmUp();
        var powerControl = new Rules { PowerControl = true };
        Timing[] ours = Ours.Time(networks, Ours.Exact with { Rules = powerControl }), scip = [.. networks.Select(network => Peers.Scip(network, powerControl, 30, tuned: false))];
        PeerBenchmarks.CheckAgreement("paper16 with power control", ours, scip);
        output.Row("Power control, `paper16`, median", Figures.Time(ours.Median()), $"SCIP: {Figures.Time(scip.Median())}", $"{scip.Median() / ours.Median():N0}");
        output.Row("Power control, `paper16`, mean", Figures.Time(ours.Mean()), $"SCIP: {Figures.Time(scip.Mean())}", $"{scip.Mean() / ours.Mean():N0}");

        foreach (string family in (string[])["paper16", "disc30", "field30"])
        {
            // The drawn gains stand in for means, so that both searches are timed on the same numbers.
            Network[] some = Array.ConvertAll(
                Families.Make(family, setting.Seed, 300), drawn => new Network(drawn.Cells, drawn.Users, drawn.Gains, drawn.Noise, drawn.Threshold));
            double plain = Ours.Time(some, Ours.Exact).Mean();
            foreach (double reliability in (double[])[0.5, 0.9])
            {
                double fading = Ours.Time(some, Ours.Exact with { Rules = new Rules { Reliability = reliability } }).Mean();
                output.Row($"Reliability {reliability}, `{family}`, mean", Figures.Time(fading), $"Known gains: {Figures.Time(plain)}", $"{fading / plain:0.0}");
            }
        }

        double learned = networks.Average(network => Solver.Solve(network, new SolveOptions { Algorithm = Algorithm.Distributed }).Objective);
        double optimum = networks.Average(network => Solver.Solve(network, Ours.Exact).Objective);
        output.Row("`distributed`, `paper16`, mean served after 200 rounds", $"{learned:0.000}", $"Optimum: {optimum:0.000}", $"{learned / optimum:0.0%}");

        if (LargeBenchmarks.Survey(setting) is { } survey)
        {
            Solution joint = Solver.Solve(survey, Ours.Auto(10) with { Rules = new Rules { Channels = 4 } });
            double inTurn = FillInTurn(survey, 4, Ours.Auto(2.5));
            output.Row(
                "UJIIndoorLoc validation on 4 channels, served", $"{joint.Objective} in {joint.SolveSeconds:0.0} s, bound {joint.Bound}",
                $"In turn, 2.5 s each: {inTurn}", $"{joint.Objective / inTurn:0.000}");
        }
    }

    private static double FillInTurn(Network network, int channels, SolveOptions options)
    {
        User[] users = [.. network.Users];
        double total = 0;
        for (int channel = 0; channel < channels; channel++)
        {
            Solution solution = Solver.Solve(new Network(network.Cells, users, network.Gains, network.Noise, network.Threshold), options);
            total += solution.Objective;
            foreach (Assignment pair in solution.Assignments)
            {
                users[pair.User] = users[pair.User] with { Weight = 0 };
            }
        }

        return total;
    }
}
