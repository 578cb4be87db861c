using CellMatch.Formats;
using CellMatch.Milp;
using CellMatch.Reports.Paper;

namespace CellMatch.Cli.Tests.Studies;

public class ReproduceTests
{
    [Fact]
    public void One_command_gives_eight_figures_the_complexity_table_and_a_verdict_on_every_claim()
    {
        using var folder = new TempFolder();
        ProgramRun run = Outside.Run(Tool.Path, ["reproduce", "--out", "paper", "--quick"], folder.Path);
        string[] claims = File.ReadAllLines(folder["paper/claims.csv"]);

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.All(["*.svg", "*.png", "*.pdf"], pattern => Assert.Equal(8, Directory.GetFiles(folder["paper/figures"], pattern).Length));
        Assert.Matches(@"UBF +brute-force .* 4\.1e18 +refused +[0-9]", run.Output);
        Assert.Equal(
            ["Fig. 2", "Fig. 3", "Fig. 4", "Fig. 5", "Fig. 6", "Fig. 7", "Fig. 8", "Table I"], claims[1..].Select(line => line.Split(',')[0]).Distinct());
        Assert.Contains(claims, line => line.Contains("About 5 users", StringComparison.Ordinal) && line.EndsWith(",differs", StringComparison.Ordinal));
        Assert.Contains(claims, line => line.Contains("WB&B is the fairest", StringComparison.Ordinal) && line.EndsWith(",agrees", StringComparison.Ordinal));
        foreach (string figure in new[] { "fig7-fairness", "fig8-load-balance" })
        {
            string svg = File.ReadAllText(folder[$"paper/figures/{figure}.svg"]);
            Assert.All(["UB&amp;B", "UMRCG", "WB&amp;B", "WMRCG"], name => Assert.Contains($">{name}<", svg, StringComparison.Ordinal));
        }

        // A copied study file is an ordinary one, and gives the same numbers by itself.
        _ = Tool.Output("study", folder["paper/studies/fig3-greedy.toml"], "--out", folder["own"], "--drops", "400");
        Assert.Equal(File.ReadAllText(folder["paper/results/fig3-greedy/summary.csv"]), File.ReadAllText(folder["own/summary.csv"]));
    }

    [Fact]
    public void The_one_slot_figures_have_at_least_ten_thousand_drops_a_point()
    {
        using var folder = new TempFolder();

        Assert.All([PaperStudies.Optimal, PaperStudies.Greedy, PaperStudies.Powers, PaperStudies.Thresholds], paper =>
        {
            Study study = StudyFile.Read(folder.Write("study.toml", paper.Text), IntegerProgram.Scip);
            Assert.All(study.Algorithms.Except([IntegerProgram.Scip]), algorithm => Assert.True(study.DropsOf(algorithm) >= 10_000));
        });
    }
}
